//! A bound on a walk's work. Culling bounds it for most figures, but one that overdraws itself
//! can put any number of segments on the same pixels.

use super::{Canvas, Detail};

/// This many instances, with rounded corners and guides added, still fit a storage binding of 128 MiB.
const MAX_INSTANCES: f64 = 1_500_000.0;
/// A finished picture may have an instance for each pixel, and a moving one this fraction of that.
const MOVING_FRACTION: f64 = 0.25;
const MIN_WHEN_MOVING: f64 = 25_000.0;
const MIN_WHEN_FINISHED: f64 = 250_000.0;
/// The budget is also spent once instances cover the viewport this many times over.
const MAX_OVERDRAW: f64 = 50.0;
/// A lit fragment costs several times as much, and a picture in space has several samples.
const MAX_OVERDRAW_IN_SPACE: f64 = 16.0;
/// A hairline's cost hardly depends on the viewport, so in space even a small viewport gets this many
/// instances.
const MIN_IN_SPACE: f64 = 1_050_000.0;
/// Smaller viewports count as this many pixels, so that a thumbnail is not all dots.
const MIN_PIXELS: f64 = 30_000.0;
/// A smaller batch counts as this many pixels, so that halving a batch gives each half a whole budget.
const MIN_BATCH_PIXELS: f64 = 1024.0 * 1024.0;

/// The work that a walk may still do, counted in instances. Other work is converted by the time that it takes.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub left: f64,
    /// The cost of covering one pixel.
    per_pixel: f64,
}

impl Budget {
    pub fn of(instances: f64) -> Self {
        Self {
            left: instances,
            per_pixel: 0.0,
        }
    }

    pub fn in_the_plane(canvas: &Canvas) -> Self {
        match canvas.detail {
            Detail::Moving { .. } => {
                Self::for_viewport(canvas, MOVING_FRACTION, MIN_WHEN_MOVING, MAX_OVERDRAW)
            }
            Detail::Finished | Detail::Batch { .. } => {
                Self::for_viewport(canvas, 1.0, MIN_WHEN_FINISHED, MAX_OVERDRAW)
            }
        }
    }

    /// At full resolution a moving picture has the budget of the finished one, so only batches add shapes at rest.
    pub fn in_space(canvas: &Canvas) -> Self {
        if canvas.detail.render_scale() < 1.0 {
            Self::for_viewport(
                canvas,
                MOVING_FRACTION,
                MIN_WHEN_MOVING,
                MAX_OVERDRAW_IN_SPACE,
            )
        } else {
            Self::for_viewport(canvas, 1.0, MIN_IN_SPACE, MAX_OVERDRAW_IN_SPACE)
        }
    }

    fn for_viewport(
        canvas: &Canvas,
        instances_per_pixel: f64,
        min_instances: f64,
        overdraw: f64,
    ) -> Self {
        let mut pixels = canvas.viewport_size().element_product();
        if matches!(canvas.detail, Detail::Batch { .. }) {
            pixels = pixels.max(MIN_BATCH_PIXELS);
        }
        let instances = (pixels * instances_per_pixel).clamp(min_instances, MAX_INSTANCES);
        Self {
            left: instances,
            per_pixel: instances / (overdraw * pixels.max(MIN_PIXELS)),
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            left: self.left * factor,
            ..self
        }
    }

    pub fn spend(&mut self, instances: f64) {
        self.left -= instances;
    }

    /// Pays for one instance that covers `pixels`.
    pub fn spend_on(&mut self, pixels: f64) {
        self.left -= 1.0 + pixels * self.per_pixel;
    }

    pub fn is_spent(&self) -> bool {
        self.left < 0.0
    }
}

/// The outcome of a walk at one LOD level.
pub struct Attempt<T> {
    pub result: T,
    pub fits: bool,
    pub instances: usize,
}

/// The attempt at the LOD level that `detail` fixes, or else at the finest that fits.
pub fn chosen_attempt<T>(detail: Detail, mut attempt: impl FnMut(i32) -> Attempt<T>) -> Attempt<T> {
    match detail {
        Detail::Batch { lod_level } => attempt(lod_level),
        Detail::Moving { .. } | Detail::Finished => finest_that_fits(attempt),
    }
}

/// Finds the finest LOD level at which `attempt` fits its budget; 0 is the finest of all. A failed attempt
/// spends the whole budget, so the level rises in doubling steps and is then bisected.
fn finest_that_fits<T>(mut attempt: impl FnMut(i32) -> Attempt<T>) -> Attempt<T> {
    const MAX_LOD_LEVEL: i32 = 15;
    /// A result has collapsed if its level is above the first of these, and it has fewer instances than the
    /// second.
    const MAX_FINE_LOD_LEVEL: i32 = 4;
    const MIN_INSTANCES: usize = 50;
    let finest = attempt(0);
    if finest.fits {
        return finest;
    }
    let mut too_fine = 0;
    let mut lod_level = 1;
    let mut best = attempt(lod_level);
    while !best.fits && lod_level < MAX_LOD_LEVEL {
        too_fine = lod_level;
        lod_level = 2 * lod_level + 1;
        best = attempt(lod_level);
    }
    while best.fits && too_fine + 1 < lod_level {
        let middle = too_fine.midpoint(lod_level);
        let finer = attempt(middle);
        if finer.fits {
            lod_level = middle;
            best = finer;
        } else {
            too_fine = middle;
        }
    }
    // In a figure that stays in one place, all subtrees are of one size and become dots at once. The
    // unfinished finest walk, which draws the figure's beginning, then shows more.
    let has_collapsed = best.instances < MIN_INSTANCES && lod_level > MAX_FINE_LOD_LEVEL;
    if has_collapsed { finest } else { best }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(first_that_fits: i32, instances: usize) -> i32 {
        let attempt = |lod_level| Attempt {
            result: lod_level,
            fits: lod_level >= first_that_fits,
            instances,
        };
        finest_that_fits(attempt).result
    }

    #[test]
    fn the_finest_attempt_that_fits_is_taken_unless_it_has_collapsed() {
        assert!((0..=15).all(|first| chosen(first, 1000) == first));
        assert_eq!(chosen(99, 1000), 15);
        assert_eq!(chosen(9, 3), 0);
    }
}
