//! Decodes tiles of a 2D grid curve into lines, straight into the buffer that is drawn.

use super::{Kernel, grid_constants};
use crate::plan::flat::tile::{RADIX, Tile};
use crate::primitive::wgsl;
use crate::render::bind_groups::Resource;
use crate::render::gpu::Gpu;
use crate::render::instances::GrowingBuffer;
use crate::render::recorder::Recorder;
use wgpu::BufferUsages;

/// Workgroups are dispatched in rows of this length, because a dimension holds only 65,535.
const ROW: usize = 1024;

pub struct LineDecoder {
    kernel: Kernel,
    tables: GrowingBuffer<u32>,
    tiles: GrowingBuffer<Tile>,
}

pub fn source() -> String {
    grid_constants(RADIX, 2)
        + wgsl!(
            "decode/grid_curve",
            "flat/line_instance",
            "decode/decode_lines"
        )
}

impl LineDecoder {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            kernel: Kernel::new(gpu, "decode lines", source()),
            tables: GrowingBuffer::with_usage(gpu, "state tables", BufferUsages::STORAGE),
            tiles: GrowingBuffer::with_usage(gpu, "tiles", BufferUsages::STORAGE),
        }
    }

    pub fn decode(
        &mut self,
        gpu: &Gpu,
        recorder: &mut Recorder,
        tables: &[u32],
        mut tiles: Vec<Tile>,
        lines: &wgpu::Buffer,
    ) {
        let workgroups = [tiles.len().min(ROW), tiles.len().div_ceil(ROW)];
        // The last row is filled up with tiles of one cell, which have no lines.
        let filler = Tile {
            cells: 1,
            ..bytemuck::Zeroable::zeroed()
        };
        tiles.resize(workgroups[0] * workgroups[1], filler);
        self.tables.replace(gpu, tables);
        self.tiles.replace(gpu, &tiles);
        let resources = [self.tables.buffer(), self.tiles.buffer(), lines].map(Resource::storage);
        self.kernel.dispatch(gpu, recorder, &resources, workgroups);
    }
}
