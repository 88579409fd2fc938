//! Decodes the bricks of a 3D grid curve into the texture that rays march through.

use super::{Kernel, grid_constants};
use crate::plan::Engine;
use crate::plan::space::grid::Bricks;
use crate::primitive::wgsl;
use crate::render::bind_groups::Resource;
use crate::render::gpu::Gpu;
use crate::render::recorder::Recorder;
use crate::render::targets::{TableTexture, padded};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wgpu::{BufferUsages, TextureFormat, TextureUsages, TextureView};

/// A code of 32 bits is stored as four bytes, because a texture of integers cannot be sampled.
pub const CODES: TextureFormat = TextureFormat::Rgba8Unorm;
const WORKGROUP: usize = 64;
/// This many textures cover a figure, its ghost, and the orders above and below it.
const MAX_KEPT: usize = 4;

#[derive(Default)]
pub struct BrickDecoder {
    /// The key is the curve's radix.
    kernels: FxHashMap<u32, Kernel>,
    /// The newest is last.
    decoded: Vec<(Arc<Bricks>, Engine, TextureView)>,
}

pub fn source(radix: u32) -> String {
    grid_constants(radix, 3) + wgsl!("decode/grid_curve", "decode/decode_bricks")
}

impl BrickDecoder {
    /// Returns the cached texture of the bricks, or decodes a new one.
    pub fn texture(
        &mut self,
        gpu: &Gpu,
        recorder: &mut Recorder,
        bricks: &Arc<Bricks>,
        engine: Engine,
    ) -> TextureView {
        let is_wanted = |(known, by, _): &&(Arc<Bricks>, Engine, _)| {
            Arc::ptr_eq(known, bricks) && *by == engine
        };
        if let Some((.., texture)) = self.decoded.iter().find(is_wanted) {
            return texture.clone();
        }
        let texture = match engine {
            Engine::Gpu => self.decode(gpu, recorder, bricks),
            Engine::Cpu => TableTexture::default().upload(
                gpu,
                "bricks",
                bricks.texture_size()[0],
                CODES,
                &bricks.cells(),
            ),
        };
        if self.decoded.len() == MAX_KEPT {
            self.decoded.remove(0);
        }
        self.decoded.push((bricks.clone(), engine, texture.clone()));
        texture
    }

    fn decode(&mut self, gpu: &Gpu, recorder: &mut Recorder, bricks: &Bricks) -> TextureView {
        let grid = &bricks.grid;

        let usage = TextureUsages::STORAGE_BINDING | TextureUsages::TEXTURE_BINDING;
        let texture = gpu.texture("bricks", &padded(bricks.texture_size()), CODES, usage);
        let table: Vec<u32> = grid.packed_table(0).collect();
        let table = gpu.buffer_with("state table", &table, BufferUsages::STORAGE);
        let jobs: Vec<[u32; 2]> = bricks
            .states
            .iter()
            .map(|&state| [state, bricks.side()])
            .collect();
        let workgroups = [
            (bricks.side().pow(3) as usize).div_ceil(WORKGROUP),
            jobs.len(),
        ];
        let jobs = gpu.buffer_with("brick states", &jobs, BufferUsages::STORAGE);
        let kernel = (self.kernels.entry(grid.radix))
            .or_insert_with(|| Kernel::new(gpu, "decode bricks", source(grid.radix)));
        kernel.dispatch(
            gpu,
            recorder,
            &[
                Resource::storage(&table),
                Resource::storage(&jobs),
                Resource::texture(&texture),
            ],
            workgroups,
        );
        texture
    }
}
