//! Finished pictures of any size, drawn tile by tile and handed over in strips of rows.

use super::gpu::{AdapterChoice, Gpu, lost};
use super::painter::{Painter, Quality};
use crate::contain::contained;
use crate::error::{Error, Result, grouped};
use crate::plan::{Canvas, Detail, Planner};
use crate::view::scene::Scene;

pub const LARGEST_SIDE: u32 = 100_000;
/// Every adapter has textures of this size.
const LARGEST_TILE: [u32; 2] = [2048, 1280];
/// A strip has about this many pixels, which bounds the memory.
const STRIP_PIXELS: u32 = 8 << 20;
/// If the device fails, a tile is tried again on a new one, up to this many times in all.
const ATTEMPTS: u32 = 3;
const BYTES_PER_PIXEL: usize = 4;

pub fn check_size([width, height]: [u32; 2]) -> Result<()> {
    if width.min(height) == 0 || width.max(height) > LARGEST_SIDE {
        return Err(Error::Argument(format!(
            "the size {width}x{height} is out of range: each side can be 1 to {} pixels",
            grouped(LARGEST_SIDE)
        )));
    }
    Ok(())
}

pub struct Rasterizer {
    /// `None` after the device has failed, until a new one is needed.
    stages: Option<(Planner, Painter)>,
    choice: AdapterChoice,
    pub adapter: wgpu::AdapterInfo,
}

impl Rasterizer {
    pub fn new(gpu: Gpu) -> Self {
        let painter = gpu.guarded(|| Ok(Painter::new(gpu.clone())));
        Self {
            stages: painter
                .ok()
                .map(|painter| (Planner::new(gpu.can_decode), painter)),
            choice: gpu.choice.clone(),
            adapter: gpu.adapter.get_info(),
        }
    }

    /// Hands `take` the picture as RGBA rows, from the top, some at a time.
    pub fn rasterize(
        &mut self,
        scene: &Scene,
        size: [u32; 2],
        take: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        check_size(size)?;
        let [width, height] = size;
        // All tiles have one size, so that each gets the same budget. Tiles on the edge reach past the picture.
        let even = |side: u32, max: u32| side.div_ceil(side.div_ceil(max));
        let viewport = [
            even(width, LARGEST_TILE[0]),
            even(height, LARGEST_TILE[1].min(STRIP_PIXELS / width)),
        ];
        let mut strip = Vec::new();
        for top in (0..height).step_by(viewport[1] as usize) {
            let rows = viewport[1].min(height - top) as usize;
            strip.resize(rows * width as usize * BYTES_PER_PIXEL, 0);
            for left in (0..width).step_by(viewport[0] as usize) {
                let canvas = Canvas {
                    size,
                    corner: [left, top],
                    viewport,
                    detail: Detail::Finished,
                };
                self.draw_tile(scene, &canvas, &mut strip)?;
            }
            take(&strip)?;
        }
        Ok(())
    }

    /// The whole picture as RGBA rows.
    pub fn pixels(&mut self, scene: &Scene, size: [u32; 2]) -> Result<Vec<u8>> {
        let mut pixels = Vec::new();
        self.rasterize(scene, size, &mut |rows| {
            pixels.extend_from_slice(rows);
            Ok(())
        })?;
        Ok(pixels)
    }

    fn draw_tile(&mut self, scene: &Scene, canvas: &Canvas, strip: &mut [u8]) -> Result<()> {
        let mut failure = None;
        for _ in 0..ATTEMPTS {
            if self.stages.is_none() {
                *self = Self::new(Gpu::headless(&self.choice)?);
            }
            let Some((planner, painter)) = &mut self.stages else {
                continue;
            };
            let plan = planner.plan(scene, canvas);
            let gpu = painter.gpu().clone();
            let drawn = gpu.guarded(|| {
                let picture = painter.paint(&plan, Quality::EXPORT)?;
                copy_tile(&gpu, &picture, canvas, strip)
            });
            failure = Some(match drawn {
                Ok(()) => return Ok(()),
                Err(error) => error,
            });
            // The failed device is closed before the next is opened, to free its memory.
            let failed = (self.stages.take(), gpu);
            _ = contained(|| drop(failed));
        }
        Err(failure.unwrap_or_else(lost))
    }
}

fn copy_tile(gpu: &Gpu, tile: &wgpu::TextureView, canvas: &Canvas, strip: &mut [u8]) -> Result<()> {
    let [left, width] =
        [canvas.corner[0], canvas.size[0]].map(|pixels| pixels as usize * BYTES_PER_PIXEL);
    let mut rows = strip.chunks_mut(width);
    gpu.read_rows(tile, |from| {
        if let Some(row) = rows.next() {
            let length = from.len().min(width - left);
            row[left..][..length].copy_from_slice(&from[..length]);
        }
    })
}
