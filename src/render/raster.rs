//! Finished pictures of any size, drawn tile by tile and handed over in strips of rows.

use super::gpu::{AdapterChoice, Gpu, lost};
use super::painter::{Painter, Quality};
use crate::contain::contained;
use crate::error::{Error, Result, grouped};
use crate::plan::{Canvas, Detail, Planner};
use crate::platform::limit;
use crate::view::scene::Scene;

pub const LARGEST_SIDE: u32 = 100_000;
/// Every adapter has textures of this size.
const LARGEST_TILE: [u32; 2] = [2048, 1280];
/// A strip has about this many pixels, which bounds the memory.
const STRIP_PIXELS: u32 = 8 << 20;
/// If the device fails, a tile is tried again on a new one, up to this many times in all.
/// In a browser only the host can open a device.
const ATTEMPTS: u32 = limit(3, 1);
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

/// The strips of one picture, from the top.
pub struct Strips {
    size: [u32; 2],
    tile: [u32; 2],
    next_row: u32,
    rgba: Vec<u8>,
}

impl Strips {
    pub fn new(size: [u32; 2]) -> Result<Self> {
        check_size(size)?;
        let [width, height] = size;
        // All tiles have one size, so that each gets the same budget. Tiles on the edge reach past the picture.
        let even = |side: u32, max: u32| side.div_ceil(side.div_ceil(max));
        let tile = [
            even(width, LARGEST_TILE[0]),
            even(height, LARGEST_TILE[1].min(STRIP_PIXELS / width)),
        ];
        Ok(Self {
            size,
            tile,
            next_row: 0,
            rgba: Vec::new(),
        })
    }

    /// Draws the next strip, and returns its RGBA rows.
    pub async fn next(
        &mut self,
        rasterizer: &mut Rasterizer,
        scene: &Scene,
    ) -> Result<Option<&[u8]>> {
        let [width, height] = self.size;
        let rows = self.tile[1].min(height - self.next_row);
        if rows == 0 {
            return Ok(None);
        }
        self.rgba
            .resize((rows * width) as usize * BYTES_PER_PIXEL, 0);
        for left in (0..width).step_by(self.tile[0] as usize) {
            let canvas = Canvas {
                size: self.size,
                corner: [left, self.next_row],
                viewport: self.tile,
                detail: Detail::Finished,
            };
            rasterizer.draw_tile(scene, &canvas, &mut self.rgba).await?;
        }
        self.next_row += rows;
        Ok(Some(&self.rgba))
    }

    pub fn fraction_done(&self) -> f64 {
        f64::from(self.next_row) / f64::from(self.size[1])
    }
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

    /// The whole picture as RGBA rows.
    pub async fn pixels(&mut self, scene: &Scene, size: [u32; 2]) -> Result<Vec<u8>> {
        let mut pixels = Vec::new();
        let mut strips = Strips::new(size)?;
        while let Some(rows) = strips.next(self, scene).await? {
            pixels.extend_from_slice(rows);
        }
        Ok(pixels)
    }

    async fn draw_tile(&mut self, scene: &Scene, canvas: &Canvas, strip: &mut [u8]) -> Result<()> {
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
            let drawn = match gpu.guarded(|| painter.paint(&plan, Quality::EXPORT)) {
                Ok(picture) => copy_tile(&gpu, &picture, canvas, strip).await,
                Err(error) => Err(error),
            };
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

async fn copy_tile(
    gpu: &Gpu,
    tile: &wgpu::TextureView,
    canvas: &Canvas,
    strip: &mut [u8],
) -> Result<()> {
    let [left, width] =
        [canvas.corner[0], canvas.size[0]].map(|pixels| pixels as usize * BYTES_PER_PIXEL);
    let mut rows = strip.chunks_mut(width);
    gpu.read_rows(tile, |from| {
        if let Some(row) = rows.next() {
            let length = from.len().min(width - left);
            row[left..][..length].copy_from_slice(&from[..length]);
        }
    })
    .await
}
