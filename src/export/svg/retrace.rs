//! Finds the parts of lines that a pen has not been over yet.

use glam::{DVec2, IVec2};
use rustc_hash::FxHashMap;

/// Bounds the time in a figure whose lines crowd into one spot.
const MAX_LINES_PER_CELL: usize = 512;

pub struct DrawnLines {
    cell: f64,
    tolerance: f64,
    lines: FxHashMap<IVec2, Vec<[DVec2; 2]>>,
}

impl DrawnLines {
    /// `cell` is the spacing of the spatial hash, about a line's length. Lines within `tolerance` of each other
    /// coincide.
    pub fn new(cell: f64, tolerance: f64) -> Self {
        Self {
            cell,
            tolerance,
            lines: FxHashMap::default(),
        }
    }

    /// Records the line, and returns its stretches that are new, in order.
    pub fn add(&mut self, line @ [from, to]: [DVec2; 2]) -> Vec<[DVec2; 2]> {
        let length = from.distance(to);
        if length <= self.tolerance {
            return vec![line];
        }
        let cells = self.cells(line);
        let along = (to - from) / length;
        let earlier = cells
            .iter()
            .filter_map(|cell| self.lines.get(cell))
            .flatten()
            .filter(|&&other| self.are_collinear(line, other));
        let mut covered: Vec<_> = earlier
            .map(|other| other.map(|end| (end - from).dot(along)))
            .map(|[a, b]| (a.min(b), a.max(b)))
            .collect();
        covered.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut reached = 0.0;
        let mut fresh = Vec::new();
        for (start, end) in covered.into_iter().chain([(length, length)]) {
            if start.min(length) - reached > self.tolerance {
                fresh.push([from + along * reached, from + along * start.min(length)]);
            }
            reached = end.max(reached);
        }
        for cell in cells.into_iter().filter(|_| !fresh.is_empty()) {
            let lines = self.lines.entry(cell).or_default();
            lines.extend((lines.len() < MAX_LINES_PER_CELL).then_some(line));
        }
        fresh
    }

    /// The shorter line is measured against the longer, whose direction is more certain.
    fn are_collinear(&self, a: [DVec2; 2], b: [DVec2; 2]) -> bool {
        let ([from, to], shorter) = if a[0].distance_squared(a[1]) >= b[0].distance_squared(b[1]) {
            (a, b)
        } else {
            (b, a)
        };
        shorter.iter().all(|&end| {
            (end - from).perp_dot(to - from).abs() <= self.tolerance * from.distance(to)
        })
    }

    fn cells(&self, [from, to]: [DVec2; 2]) -> Vec<IVec2> {
        let steps = (from.distance(to) / self.cell).ceil();
        let mut cells = Vec::new();
        for step in 0..steps as u32 {
            let [a, b] = [step, step + 1].map(|i| from.lerp(to, f64::from(i) / steps));
            let [low, high] = [a.min(b) - self.tolerance, a.max(b) + self.tolerance]
                .map(|corner| (corner / self.cell).floor().as_ivec2());
            cells.extend(
                (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y))),
            );
        }
        cells.sort_unstable_by_key(|cell| cell.to_array());
        cells.dedup();
        cells
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_new_parts_of_an_overlapping_line_are_left() {
        let line = |from: f64, to: f64| [DVec2::new(from, 3.0), DVec2::new(to, 3.0)];
        let mut drawn = DrawnLines::new(1.5, 1e-3);
        assert_eq!(drawn.add(line(2.0, 4.0)), [line(2.0, 4.0)]);
        assert_eq!(drawn.add(line(8.0, 0.0)), [line(8.0, 4.0), line(2.0, 0.0)]);
        assert!(drawn.add(line(1.0, 7.0)).is_empty());
    }
}
