//! Hairlines are blended from the back, but those that stay on the device cannot be sorted for each frame. So they
//! are grouped by the cells of a coarse grid, and a frame sorts only those bins.

use crate::primitive::hairline::Hairline;
use glam::{DVec3, Vec3};
use std::ops::Range;

/// The number of bins along each axis. Each bin costs a draw call.
const SIDE: usize = 6;

pub struct Bin {
    center: DVec3,
    hairlines: Range<u32>,
}

/// Sorts the hairlines by bin, and returns the bins that have any.
pub fn sort_into_bins(hairlines: &mut Vec<Hairline>) -> Vec<Bin> {
    let middle = |line: &Hairline| Vec3::from(line.start).midpoint(line.end.into());
    let (low, high) = (hairlines.iter().map(middle))
        .fold((Vec3::MAX, Vec3::MIN), |(low, high), point| {
            (low.min(point), high.max(point))
        });
    let size = ((high - low) / SIDE as f32).max(Vec3::splat(f32::MIN_POSITIVE));
    let bin_of = |line: &Hairline| {
        let cell = ((middle(line) - low) / size).to_array();
        let [x, y, z] = cell.map(|coordinate| (coordinate as usize).min(SIDE - 1));
        (x + SIDE * (y + SIDE * z)) as u8
    };
    let numbers: Vec<u8> = hairlines.iter().map(bin_of).collect();
    let mut counts = [0; SIDE.pow(3)];
    for &number in &numbers {
        counts[usize::from(number)] += 1;
    }
    let mut end = 0;
    let mut ranges = counts.map(|count| {
        end += count;
        end - count..end - count
    });
    let mut sorted = hairlines.clone();
    for (&line, number) in hairlines.iter().zip(numbers) {
        let range = &mut ranges[usize::from(number)];
        sorted[range.end as usize] = line;
        range.end += 1;
    }
    *hairlines = sorted;
    let bin = |(number, hairlines): (usize, Range<u32>)| {
        let cell = [1, SIDE, SIDE * SIDE].map(|stride| (number / stride % SIDE) as f32);
        let center = low + size * (Vec3::from(cell) + 0.5);
        (!hairlines.is_empty()).then(|| Bin {
            center: center.into(),
            hairlines,
        })
    };
    ranges.into_iter().enumerate().filter_map(bin).collect()
}

/// The hairlines of each bin, for a camera that looks in this direction.
pub fn from_the_back(bins: &[Bin], forward: DVec3) -> Vec<Range<u32>> {
    let mut sorted = Vec::from_iter(bins);
    sorted.sort_by(|a, b| b.center.dot(forward).total_cmp(&a.center.dot(forward)));
    sorted.iter().map(|bin| bin.hairlines.clone()).collect()
}
