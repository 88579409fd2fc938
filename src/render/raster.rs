//! Finished pictures of any size, drawn tile by tile and handed over in strips of rows.

use super::gpu::{AdapterChoice, Gpu, lost};
use super::painter::{Painter, Quality};
use crate::contain::contained;
use crate::error::{Error, Result, grouped};
use crate::figure::Figure;
use crate::plan::division::{Division, OutOfReach, max_batches};
use crate::plan::{Canvas, Detail, Plan, Planner, Simplification};
use crate::platform::limit;
use crate::view::scene::{Scene, aspect_of};
use std::borrow::Cow;

pub const LARGEST_SIDE: u32 = 100_000;
/// Every adapter has textures of this size.
const LARGEST_TILE: [u32; 2] = [2048, 1280];
/// A strip has about this many pixels, which bounds the memory.
const STRIP_PIXELS: u32 = 8 << 20;
/// If the device fails, a tile is tried again on a new one, up to this many times in all.
/// In a browser only the host can open a device.
const ATTEMPTS: u32 = limit(3, 1);
/// Dividing a picture into batches counts as this share of its progress.
const DIVISION_SHARE: f64 = 0.3;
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

/// Gets the fraction of the picture that is done, and fails if the work has been cancelled.
pub type OnProgress<'a> = &'a dyn Fn(f64) -> Result<()>;

/// The strips of one picture, from the top.
pub struct Strips<'a> {
    scene: Cow<'a, Scene>,
    on_progress: OnProgress<'a>,
    size: [u32; 2],
    strip_height: u32,
    /// The rectangles that are drawn one by one, strip after strip, and how many of them are done.
    batches: Vec<Canvas>,
    drawn: usize,
    /// Most pictures are one batch, whose trial need not be planned again.
    only_plan: Option<Plan>,
    rgba: Vec<u8>,
}

impl<'a> Strips<'a> {
    pub fn new(
        rasterizer: &mut Rasterizer,
        scene: &'a Scene,
        size: [u32; 2],
        on_progress: OnProgress<'a>,
    ) -> Result<Self> {
        check_size(size)?;
        let mut strips = Self::undivided(scene, size, on_progress);
        // Once a frame of an animation is out of reach, the others are not tried, which would be slow and flicker.
        let is_out_of_reach = !rasterizer.simplification.is_whole();
        // A map has no budget to exceed.
        if scene.content.has_lines()
            && (is_out_of_reach || strips.divide(&mut rasterizer.planner)? == Err(OutOfReach))
        {
            if !rasterizer.may_simplify {
                return Err(strips.refusal(&mut rasterizer.planner)?);
            }
            strips.simplify(rasterizer)?;
        }
        Ok(strips)
    }

    fn undivided(scene: &'a Scene, size: [u32; 2], on_progress: OnProgress<'a>) -> Self {
        let tiles = tiles(size);
        Self {
            scene: Cow::Borrowed(scene),
            on_progress,
            size,
            strip_height: tiles[0].viewport[1],
            batches: tiles,
            drawn: 0,
            only_plan: None,
            rgba: Vec::new(),
        }
    }

    /// The error for a picture that cannot be whole. It names the highest order that can.
    fn refusal(&self, planner: &mut Planner) -> Result<Error> {
        let figure = &self.scene.figure;
        let aspect = aspect_of(self.size);
        let is_fitted = self.scene.is_fitted(aspect);
        let (mut highest, mut too_high) = (0, figure.order());
        while highest + 1 < too_high {
            let order = highest.midpoint(too_high);
            let mut lower = Scene {
                figure: Figure::new(figure.grammar(), order)?,
                ghost: None,
                morph: None,
                ..Scene::clone(&self.scene)
            };
            if is_fitted {
                lower.camera = lower.whole(aspect);
            }
            let mut trial = Strips::undivided(&lower, self.size, self.on_progress);
            let tiles = trial.batches.len();
            if trial.divide(planner)?.is_err() {
                too_high = order;
                continue;
            }
            highest = order;
            // The trial that fails narrowly is the slowest, so it is left out where the growth foretells its end.
            let marks = |figure: &Figure| figure.tree.top().summary.marks() as f64;
            let growth = marks(&Figure::new(figure.grammar(), order + 1)?) / marks(&lower.figure);
            let batches = trial.batches.len();
            if batches > tiles && batches as f64 * growth > max_batches(tiles) as f64 {
                break;
            }
        }
        let lower = match figure.order() {
            0 => String::new(),
            _ => format!("; the highest order that fits is {highest}"),
        };
        Ok(Error::Limit(format!(
            "{} at order {} is too dense to be drawn whole in this view{lower}. \
             --simplify, or a tick in the Export tab, gives a simplified picture",
            figure.grammar().name(),
            figure.order(),
        )))
    }

    /// Divides the tiles until each batch is whole.
    fn divide(&mut self, planner: &mut Planner) -> Result<Result<(), OutOfReach>> {
        let mut division = Division::new(&self.batches);
        while let Some(canvas) = division.next_trial() {
            (self.on_progress)(DIVISION_SHARE * division.fraction_done())?;
            let plan = planner.plan(&self.scene, &canvas);
            let is_whole = plan.simplification().is_whole();
            self.only_plan = (is_whole && canvas.viewport == self.size).then_some(plan);
            if division.record(is_whole).is_err() {
                return Ok(Err(OutOfReach));
            }
        }
        self.batches = division.into_batches();
        Ok(Ok(()))
    }

    /// Simplifies all tiles as much as the densest of them needs.
    fn simplify(&mut self, rasterizer: &mut Rasterizer) -> Result<()> {
        if self.batches.len() == 1 {
            return Ok(());
        }
        let mut needed = Simplification::default();
        for tile in &self.batches {
            (self.on_progress)(DIVISION_SHARE)?;
            needed = needed.union(rasterizer.planner.plan(&self.scene, tile).simplification());
        }
        for tile in &mut self.batches {
            tile.detail = Detail::Batch {
                lod_level: needed.lod_level,
            };
        }
        if needed.has_sharp_corners {
            self.scene.to_mut().style.rounding = 0.0;
            rasterizer.simplification.has_sharp_corners = true;
        }
        Ok(())
    }

    /// Draws the next strip, and returns its RGBA rows.
    pub async fn next(&mut self, rasterizer: &mut Rasterizer) -> Result<Option<&[u8]>> {
        let [width, height] = self.size;
        let Some(top) = self.batches.get(self.drawn).map(|first| first.corner[1]) else {
            return Ok(None);
        };
        let bottom = (top + self.strip_height).min(height);
        let row_bytes = width as usize * BYTES_PER_PIXEL;
        self.rgba.resize((bottom - top) as usize * row_bytes, 0);
        while let Some(canvas) = self
            .batches
            .get(self.drawn)
            .filter(|batch| batch.corner[1] < bottom)
        {
            let rows = &mut self.rgba[(canvas.corner[1] - top) as usize * row_bytes..];
            rasterizer
                .draw_batch(&self.scene, canvas, self.only_plan.take(), rows)
                .await?;
            self.drawn += 1;
            let fraction_left = 1.0 - self.drawn as f64 / self.batches.len() as f64;
            (self.on_progress)(1.0 - (1.0 - DIVISION_SHARE) * fraction_left)?;
        }
        Ok(Some(&self.rgba))
    }
}

/// The tiles of a picture, row by row. All have one size, so those on the edge reach past the picture.
fn tiles(size: [u32; 2]) -> Vec<Canvas> {
    let [width, height] = size;
    let even = |side: u32, max: u32| side.div_ceil(side.div_ceil(max));
    let viewport = [
        even(width, LARGEST_TILE[0]),
        even(height, LARGEST_TILE[1].min(STRIP_PIXELS / width)),
    ];
    let starts = |axis: usize| (0..size[axis]).step_by(viewport[axis] as usize);
    let tile = |corner| Canvas {
        size,
        corner,
        viewport,
        detail: Detail::Finished,
    };
    starts(1)
        .flat_map(|top| starts(0).map(move |left| [left, top]))
        .map(tile)
        .collect()
}

pub struct Rasterizer {
    planner: Planner,
    /// `None` after the device has failed, until a new one is needed.
    painter: Option<Painter>,
    choice: AdapterChoice,
    pub adapter: wgpu::AdapterInfo,
    /// Whether a picture that cannot be whole is simplified, and not refused.
    pub may_simplify: bool,
    /// All that the pictures so far have left out.
    pub simplification: Simplification,
}

impl Rasterizer {
    pub fn new(gpu: Gpu) -> Self {
        Self {
            planner: Planner::new(gpu.abilities()),
            painter: gpu.guarded(|| Ok(Painter::new(gpu.clone()))).ok(),
            choice: gpu.choice.clone(),
            adapter: gpu.adapter.get_info(),
            may_simplify: false,
            simplification: Simplification::default(),
        }
    }

    /// The whole picture as RGBA rows.
    pub async fn pixels(
        &mut self,
        scene: &Scene,
        size: [u32; 2],
        on_progress: OnProgress<'_>,
    ) -> Result<Vec<u8>> {
        let mut pixels = Vec::new();
        let mut strips = Strips::new(self, scene, size, on_progress)?;
        while let Some(rows) = strips.next(self).await? {
            pixels.extend_from_slice(rows);
        }
        Ok(pixels)
    }

    /// `rows` are the picture's, from the batch's top row on. The batch is planned unless `plan` is given.
    async fn draw_batch(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        mut plan: Option<Plan>,
        rows: &mut [u8],
    ) -> Result<()> {
        let mut failure = None;
        for _ in 0..ATTEMPTS {
            if self.painter.is_none() {
                *self = Self {
                    may_simplify: self.may_simplify,
                    simplification: self.simplification,
                    ..Self::new(Gpu::headless(&self.choice)?)
                };
                // The new device may lack compute shaders.
                plan = None;
            }
            let Some(painter) = &mut self.painter else {
                continue;
            };
            let plan = plan
                .take()
                .unwrap_or_else(|| self.planner.plan(scene, canvas));
            self.simplification = self.simplification.union(plan.simplification());
            let gpu = painter.gpu().clone();
            let drawn = match gpu.guarded(|| painter.paint(&plan, Quality::EXPORT)) {
                Ok(picture) => copy_batch(&gpu, &picture, canvas, rows).await,
                Err(error) => Err(error),
            };
            failure = Some(match drawn {
                Ok(()) => return Ok(()),
                Err(error) => error,
            });
            // The failed device is closed before the next is opened, to free its memory.
            let failed = (self.painter.take(), gpu);
            _ = contained(|| drop(failed));
        }
        Err(failure.unwrap_or_else(lost))
    }
}

async fn copy_batch(
    gpu: &Gpu,
    batch: &wgpu::TextureView,
    canvas: &Canvas,
    rows: &mut [u8],
) -> Result<()> {
    let [left, width] =
        [canvas.corner[0], canvas.size[0]].map(|pixels| pixels as usize * BYTES_PER_PIXEL);
    let mut rows = rows.chunks_mut(width);
    gpu.read_rows(batch, |from| {
        if let Some(row) = rows.next() {
            let length = from.len().min(width - left);
            row[left..][..length].copy_from_slice(&from[..length]);
        }
    })
    .await
}
