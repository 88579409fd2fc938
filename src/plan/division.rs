//! Divides a picture that exceeds one budget into batches: rectangles that each fit a budget in full detail.
//!
//! ```text
//!   +-------+---+-+-+     A rectangle is planned on trial, and halved if it does not fit. Nothing is drawn
//!   |       |   +-+-+     until all fit, so no finished picture mixes two levels of detail. Memory
//!   +-------+---+---+     stays bounded, because only one batch is held at a time.
//! ```

use super::{Canvas, Detail};

/// These bound the time that a picture takes. One with many tiles may have more than `MAX_BATCHES`.
const MAX_BATCHES: usize = 64;
const MAX_BATCHES_PER_TILE: usize = 8;
/// A batch is not halved below this side, in pixels. What overfills it then reaches across its neighbours too.
const MIN_SIDE: u32 = 32;

pub fn max_batches(tiles: usize) -> usize {
    MAX_BATCHES.max(MAX_BATCHES_PER_TILE * tiles)
}

/// The picture would take too many batches.
#[derive(Debug, PartialEq)]
pub struct OutOfReach;

pub struct Division {
    /// The next is last.
    untried: Vec<Canvas>,
    batches: Vec<Canvas>,
    max_batches: usize,
}

impl Division {
    /// No batch crosses the border of a tile, and the batches keep the order of their tiles.
    pub fn new(tiles: &[Canvas]) -> Self {
        let in_full_detail = |&tile: &Canvas| Canvas {
            detail: Detail::Batch { lod_level: 0 },
            ..tile
        };
        Self {
            untried: tiles.iter().rev().map(in_full_detail).collect(),
            batches: Vec::new(),
            max_batches: max_batches(tiles.len()),
        }
    }

    /// The canvas to plan next. `None` once the division is complete.
    pub fn next_trial(&self) -> Option<Canvas> {
        self.untried.last().copied()
    }

    /// Takes in whether the plan for [`Self::next_trial`] was whole.
    pub fn record(&mut self, is_whole: bool) -> Result<(), OutOfReach> {
        let Some(canvas) = self.untried.pop() else {
            return Ok(());
        };
        if is_whole {
            self.batches.push(canvas);
            return Ok(());
        }
        let axis = usize::from(canvas.viewport[1] > canvas.viewport[0]);
        let half = canvas.viewport[axis] / 2;
        let mut first = canvas;
        let mut second = canvas;
        first.viewport[axis] = half;
        second.viewport[axis] -= half;
        second.corner[axis] += half;
        // A tile on the edge of a poster may reach past it.
        let is_in_picture = |half: &Canvas| half.corner[axis] < half.size[axis];
        self.untried
            .extend([second, first].into_iter().filter(is_in_picture));
        if half < MIN_SIDE || self.untried.len() + self.batches.len() > self.max_batches {
            return Err(OutOfReach);
        }
        Ok(())
    }

    /// The share of the area whose batches are known.
    pub fn fraction_done(&self) -> f64 {
        let area = |canvases: &[Canvas]| -> f64 {
            canvases
                .iter()
                .map(|canvas| f64::from(canvas.viewport[0]) * f64::from(canvas.viewport[1]))
                .sum()
        };
        area(&self.batches) / (area(&self.batches) + area(&self.untried))
    }

    pub fn into_batches(self) -> Vec<Canvas> {
        self.batches
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn divided(size: [u32; 2], fits: impl Fn(Canvas) -> bool) -> Result<Vec<Canvas>, OutOfReach> {
        let mut division = Division::new(&[Canvas::whole(size, Detail::Finished)]);
        while let Some(canvas) = division.next_trial() {
            division.record(fits(canvas))?;
        }
        Ok(division.into_batches())
    }

    #[test]
    fn batches_cover_each_pixel_once() {
        let fits = |canvas: Canvas| {
            canvas.corner[0] > 150 || canvas.viewport[0] * canvas.viewport[1] < 6000
        };
        let mut covered = [[0; 333]; 201];
        for Canvas {
            corner, viewport, ..
        } in divided([333, 201], fits).unwrap()
        {
            for row in &mut covered[corner[1] as usize..][..viewport[1] as usize] {
                row[corner[0] as usize..][..viewport[0] as usize]
                    .iter_mut()
                    .for_each(|count| *count += 1);
            }
        }
        assert!(covered.as_flattened().iter().all(|&count| count == 1));
    }

    #[test]
    fn too_many_or_too_small_batches_are_out_of_reach() {
        let up_to =
            |side: u32| move |canvas: Canvas| canvas.viewport.iter().all(|&own| own <= side);
        assert_eq!(
            divided([1024; 2], up_to(128)).map(|batches| batches.len()),
            Ok(64)
        );
        assert_eq!(divided([1024; 2], up_to(127)), Err(OutOfReach));
        assert_eq!(
            divided([1024; 2], |canvas| canvas.corner != [0, 0]),
            Err(OutOfReach)
        );
    }
}
