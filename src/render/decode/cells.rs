//! Decodes indices into integer cells and reads them back, for `points --engine gpu`.

use super::Kernel;
use crate::error::{Error, Result};
use crate::hilbert::{Curve, tiles};
use crate::primitive::wgsl;
use crate::render::bind_groups::Resource;
use crate::render::gpu::Gpu;
use crate::render::instances::GrowingBuffer;
use crate::render::recorder::Recorder;
use wgpu::BufferUsages as Usage;

/// One workgroup decodes a tile of 2^TILE_BITS cells.
const TILE_BITS: u32 = 12;

pub fn source(dimensions: usize, is_narrow: bool) -> String {
    format!("const DIMENSIONS = {dimensions}u; const IS_NARROW = {is_narrow};\n")
        + wgsl!("decode/hilbert", "decode/decode_cells")
}

pub struct CellDecoder<const D: usize> {
    gpu: Gpu,
    curve: Curve<D>,
    /// Whether coordinates come back in 16 bits.
    is_narrow: bool,
    kernel: Kernel,
    recorder: Recorder,
    tiles: GrowingBuffer<[u32; 4]>,
    steps: wgpu::Buffer,
    leaves: wgpu::Buffer,
    cells: wgpu::Buffer,
}

impl<const D: usize> CellDecoder<D> {
    /// The most cells for one call. They stay far below the 128 MiB that a binding may have.
    pub const BATCH: usize = 1 << 20;

    pub fn new(gpu: &Gpu, curve: Curve<D>) -> Result<Self> {
        if !gpu.can_decode {
            return Err(Error::Graphics(
                "this adapter has no compute shaders; use --engine cpu, or another with --adapter"
                    .into(),
            ));
        }
        let machine = curve.kind.machine();
        let is_narrow = D == 2 && curve.order() <= 16;
        // A leaf is a block of 64 cells. The shader looks its cells up by state, at four bits a coordinate.
        let leaf = |i: u32| {
            machine
                .descend(i / 64, (i % 64).into(), 6 / D as u32)
                .0
                .into_iter()
                .take(D)
        };
        let mut coordinates: Vec<u32> = (0..machine.state_count() * 64).flat_map(leaf).collect();
        // In 2D the shader reads the leaves of four states, even if the curve has fewer.
        coordinates.resize(coordinates.len().max(4 * 64 * D), 0);
        let packed: Vec<u32> = coordinates
            .chunks(8)
            .map(|eight| eight.iter().rev().fold(0, |bits, c| bits << 4 | c))
            .collect();
        Ok(Self {
            gpu: gpu.clone(),
            curve,
            is_narrow,
            recorder: Recorder::new(gpu),
            tiles: GrowingBuffer::with_usage(gpu, "tiles", Usage::STORAGE),
            kernel: Kernel::new(gpu, "decode cells", source(D, is_narrow)),
            steps: gpu.buffer_with("steps", &machine.steps, Usage::STORAGE),
            leaves: gpu.buffer_with("leaves", &packed, Usage::STORAGE),
            cells: gpu.buffer(
                "cells",
                ((Self::BATCH + (1 << TILE_BITS)) * D * 4) as u64,
                Usage::STORAGE | Usage::COPY_SRC,
            ),
        })
    }

    /// Submits the decoding of the tiles that hold `count` cells from `first`, at least 1 and at most [`Self::BATCH`].
    pub fn decode(&mut self, first: u64, count: usize) -> Result<()> {
        let tile = |number| {
            let ([x, y, z], state) = tiles::resolve(
                self.curve.kind.machine(),
                self.curve.order(),
                TILE_BITS / D as u32,
                number,
            );
            [x, y, z, state]
        };
        let tiles: Vec<_> = (first >> TILE_BITS..=(first + (count as u64 - 1)) >> TILE_BITS)
            .map(tile)
            .collect();
        self.tiles.replace(&self.gpu, &tiles);
        let resources =
            [&self.steps, self.tiles.buffer(), &self.cells, &self.leaves].map(Resource::storage);
        self.kernel
            .dispatch(&self.gpu, &mut self.recorder, &resources, [tiles.len(), 1]);
        self.recorder.submit()
    }

    /// Gives the same cells as [`Curve::fill`].
    pub fn fill(&mut self, first: u64, out: &mut [[u32; D]]) -> Result<()> {
        self.curve.check_run(first, out.len())?;
        self.gpu
            .clone()
            .guarded(|| self.fill_by_batches(first, out))
    }

    fn fill_by_batches(&mut self, first: u64, out: &mut [[u32; D]]) -> Result<()> {
        let cell_bytes = D as u64 * if self.is_narrow { 2 } else { 4 };
        for (i, out) in out.chunks_mut(Self::BATCH).enumerate() {
            let first = first + (i * Self::BATCH) as u64;
            self.decode(first, out.len())?;
            let skipped = first % (1 << TILE_BITS) * cell_bytes;
            let size = out.len() as u64 * cell_bytes;
            let out = out.as_flattened_mut();
            let copy = |encoder: &mut wgpu::CommandEncoder, buffer: &_| {
                encoder.copy_buffer_to_buffer(&self.cells, skipped, buffer, 0, size)
            };
            let read = self
                .gpu
                .read_back(size, copy, |bytes| match self.is_narrow {
                    true => out
                        .iter_mut()
                        .zip(bytes.as_chunks().0)
                        .for_each(|(to, &from)| *to = u16::from_le_bytes(from).into()),
                    false => bytemuck::cast_slice_mut(out).copy_from_slice(bytes),
                });
            pollster::block_on(read)?;
        }
        Ok(())
    }
}
