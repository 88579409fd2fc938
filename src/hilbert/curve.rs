//! Range-checked conversions and box queries for every curve that has a state machine.

use super::boxes::{self, Ranges};
use super::states::CurveKind;
use super::{batch, tiles};
use crate::error::{Error, Result};
use crate::simd::StreamWriter;
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// A Hilbert, Skilling or Z-order curve of one order in `D` dimensions, 2 or 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Curve<const D: usize> {
    pub(crate) kind: CurveKind,
    order: u32,
}

impl Curve<3> {
    /// The preset `skilling3d`, which many libraries mean by the Hilbert curve in 3D.
    pub fn skilling(order: u32) -> Result<Self> {
        Self::new(CurveKind::Skilling3, order)
    }
}

impl<const D: usize> Curve<D> {
    /// The highest order whose indices fit in 64 bits.
    pub const MAX_ORDER: u32 = 64 / D as u32;

    /// The presets `hilbert` and `hilbert3d`.
    pub fn hilbert(order: u32) -> Result<Self> {
        Self::new(CurveKind::hilbert(D), order)
    }

    /// Z-order: the presets `morton` and `morton3d`.
    pub fn morton(order: u32) -> Result<Self> {
        Self::new(
            if D == 2 {
                CurveKind::Morton2
            } else {
                CurveKind::Morton3
            },
            order,
        )
    }

    pub(crate) fn new(kind: CurveKind, order: u32) -> Result<Self> {
        const { assert!(D == 2 || D == 3, "curves come in 2 and 3 dimensions") };
        if order > Self::MAX_ORDER {
            let highest = Self::MAX_ORDER;
            return Err(Error::Argument(format!(
                "order {order} is out of range: a {D}D curve has orders 0 to {highest}"
            )));
        }
        Ok(Self { kind, order })
    }

    /// The number of levels.
    pub fn order(self) -> u32 {
        self.order
    }

    /// The index of the last cell.
    pub fn last_index(self) -> u64 {
        ((1u128 << (self.order * D as u32)) - 1) as u64
    }

    /// The highest coordinate on each axis.
    pub fn last_coordinate(self) -> u32 {
        ((1u64 << self.order) - 1) as u32
    }

    /// The cell at `index`.
    pub fn cell(self, index: u64) -> Result<[u32; D]> {
        let mut cell = [[0; D]];
        self.cells(&[index], &mut cell).map(|()| cell[0])
    }

    /// The index of `cell`.
    pub fn index(self, cell: [u32; D]) -> Result<u64> {
        let mut index = [0];
        self.indices(&[cell], &mut index).map(|()| index[0])
    }

    /// The cell of each index. Fails if one is out of range, or if the slices differ in length.
    pub fn cells(self, indices: &[u64], out: &mut [[u32; D]]) -> Result<()> {
        check_same_length(indices.len(), out.len())?;
        for (indices, out) in indices.chunks(CHECK_BATCH).zip(out.chunks_mut(CHECK_BATCH)) {
            if indices.iter().fold(0, |all, index| all | index) > self.last_index() {
                self.check_index(indices.iter().fold(0, |max, &index| index.max(max)).into())?;
            }
            batch::cells(self.kind, self.order, indices, out);
        }
        Ok(())
    }

    /// The index of each cell. Fails if one is out of range, or if the slices differ in length.
    pub fn indices(self, cells: &[[u32; D]], out: &mut [u64]) -> Result<()> {
        check_same_length(cells.len(), out.len())?;
        for (cells, out) in cells.chunks(CHECK_BATCH).zip(out.chunks_mut(CHECK_BATCH)) {
            let coordinates = cells.as_flattened();
            if coordinates
                .iter()
                .fold(0, |all, coordinate| all | coordinate)
                > self.last_coordinate()
            {
                return Err(self.coordinate_error(coordinates.iter().fold(0, |max, &c| c.max(max))));
            }
            batch::indices(self.kind, self.order, cells, out);
        }
        Ok(())
    }

    /// Fills `out` with consecutive cells, starting at index `first`. Fails if they run past the end.
    pub fn fill(self, first: u64, out: &mut [[u32; D]]) -> Result<()> {
        self.check_run(first, out.len())?;
        tiles::fill(
            self.kind,
            self.order,
            first,
            out,
            StreamWriter::for_buffer(size_of_val(out)),
        );
        Ok(())
    }

    /// [`Self::fill`] on all the threads of the current rayon pool.
    pub fn par_fill(self, first: u64, out: &mut [[u32; D]]) -> Result<()> {
        /// A task must be long enough to repay handing it to another thread.
        const CELLS_PER_TASK: usize = 1 << 16;
        self.check_run(first, out.len())?;
        let bytes = size_of_val(out);
        let tasks = out.par_chunks_mut(CELLS_PER_TASK).enumerate();
        tasks.for_each(|(i, out)| {
            tiles::fill(
                self.kind,
                self.order,
                first + (i * CELLS_PER_TASK) as u64,
                out,
                StreamWriter::for_buffer(bytes),
            )
        });
        Ok(())
    }

    /// The fewest runs of indices that hold exactly the cells of a box, in ascending order. The corners are
    /// inclusive, and may be any two opposite ones. The time is proportional to the number of runs.
    pub fn ranges(self, corner: [u32; D], opposite: [u32; D]) -> Result<Ranges<D>> {
        let [low, high] = self.sorted_corners(corner, opposite)?;
        Ok(Ranges::new(self.kind, self.order, low, high))
    }

    /// At most `max_runs` runs that hold the box and few other cells. The cover is exact if that many runs suffice.
    /// The time grows with `max_runs`, which must be at least 1.
    pub fn cover(
        self,
        corner: [u32; D],
        opposite: [u32; D],
        max_runs: usize,
    ) -> Result<Vec<RangeInclusive<u64>>> {
        let [low, high] = self.sorted_corners(corner, opposite)?;
        super::check_max_runs(max_runs)?;
        Ok(boxes::cover(self.kind, self.order, low, high, max_runs))
    }

    fn sorted_corners(self, a: [u32; D], b: [u32; D]) -> Result<[[u32; D]; 2]> {
        let [low, high] =
            [u32::min, u32::max].map(|pick| std::array::from_fn(|axis| pick(a[axis], b[axis])));
        match high
            .into_iter()
            .find(|&coordinate| coordinate > self.last_coordinate())
        {
            Some(coordinate) => Err(self.coordinate_error(coordinate)),
            None => Ok([low, high]),
        }
    }

    pub(crate) fn check_run(self, first: u64, count: usize) -> Result<()> {
        self.check_index(u128::from(first) + count.saturating_sub(1) as u128)
    }

    fn check_index(self, index: u128) -> Result<()> {
        let order = self.order;
        let last = self.last_index();
        if index > last.into() {
            return Err(Error::Argument(format!(
                "index {index} is out of range: order {order} has indices 0 to {last}"
            )));
        }
        Ok(())
    }

    pub(crate) fn coordinate_error(self, coordinate: impl std::fmt::Display) -> Error {
        let order = self.order;
        let last = self.last_coordinate();
        Error::Argument(format!(
            "coordinate {coordinate} is out of range: order {order} has coordinates 0 to {last}"
        ))
    }
}

/// Keys are range-checked this many at a time, so that they are still in cache when they are converted.
const CHECK_BATCH: usize = 1024;

fn check_same_length(given: usize, capacity: usize) -> Result<()> {
    if given != capacity {
        return Err(Error::Argument(format!(
            "{given} values were given, but the output holds {capacity}"
        )));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hilbert::{Hilbert2, Hilbert3};

    fn portable_and_dispatched_paths_match_the_plain_machine<const D: usize>(kind: CurveKind) {
        for order in 0..=Curve::<D>::MAX_ORDER {
            let curve = Curve::<D>::new(kind, order).unwrap();
            let plain =
                |index| std::array::from_fn(|axis| kind.machine().descend(0, index, order).0[axis]);
            let indices: Vec<u64> = (0..203u64)
                .map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) & curve.last_index())
                .collect();
            let expected: Vec<[u32; D]> = indices.iter().map(|&i| plain(i)).collect();
            for decode in [batch::cells_portable::<D>, batch::cells::<D>] {
                let mut cells = vec![[0; D]; indices.len()];
                decode(kind, order, &indices, &mut cells);
                assert_eq!(cells, expected, "order {order}");
            }
            for encode in [batch::indices_portable::<D>, batch::indices::<D>] {
                let mut back = vec![0; indices.len()];
                encode(kind, order, &expected, &mut back);
                assert_eq!(back, indices, "order {order}");
            }
            let first = curve.last_index().saturating_sub(1300);
            let run: Vec<[u32; D]> = (first..=curve.last_index()).map(plain).collect();
            for (fill, bytes) in [
                (tiles::fill_portable::<D> as fn(_, _, _, &mut _, _), 0),
                (tiles::fill::<D>, usize::MAX),
            ] {
                let mut cells = vec![[0; D]; run.len()];
                fill(
                    kind,
                    order,
                    first,
                    &mut cells,
                    StreamWriter::for_buffer(bytes),
                );
                assert_eq!(cells, run, "order {order}");
            }
        }
    }

    #[test]
    fn every_code_path_agrees_at_every_order() {
        for kind in CurveKind::ALL {
            match kind.machine().dimensions {
                2 => portable_and_dispatched_paths_match_the_plain_machine::<2>(kind),
                _ => portable_and_dispatched_paths_match_the_plain_machine::<3>(kind),
            }
        }
    }

    #[test]
    fn values_out_of_range_are_refused_with_the_range() {
        let curve = Hilbert2::new(2).unwrap();
        assert!(curve.cell(16).unwrap_err().to_string().contains("0 to 15"));
        assert!(
            curve
                .index([0, 4])
                .unwrap_err()
                .to_string()
                .contains("0 to 3")
        );
        assert!(curve.fill(15, &mut [[0; 2]; 2]).is_err());
        assert!(curve.cells(&[1], &mut []).is_err());
        assert!(
            Hilbert3::new(22)
                .unwrap_err()
                .to_string()
                .contains("0 to 21")
        );
    }
}
