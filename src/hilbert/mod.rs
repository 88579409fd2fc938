//! Index and cell conversion, and box queries, for the Hilbert curves in 2D and 3D, Skilling's curve and Z-order.
//! For any other curve on a grid, see [`Cells`](crate::Cells).
//!
//! ```
//! use curvescope::hilbert::{Curve, Hilbert2, Hilbert3};
//!
//! let curve = Hilbert2::new(3)?;
//! assert_eq!(curve.index([7, 7])?, 42);
//! assert_eq!(curve.cell(42)?, [7, 7]);
//! assert_eq!(Hilbert3::new(1)?.cell(3)?, [0, 1, 0]);
//! assert_eq!(Curve::morton(3)?.index([7, 0])?, 21);
//! assert!(curve.ranges([0, 0], [3, 7])?.eq([0..=31]));
//! # Ok::<(), curvescope::Error>(())
//! ```

#[cfg(target_arch = "x86_64")]
mod avx512;
mod batch;
mod boxes;
mod curve;
pub(crate) mod gaps;
mod lookup;
mod morton;
mod prefix;
pub(crate) mod states;
pub(crate) mod tiles;

pub use boxes::Ranges;
pub use curve::Curve;

use crate::error::{Error, Result};
use std::ops::RangeInclusive;

/// The Hilbert curve of one order in `D` dimensions, 2 or 3. It runs from the origin to the far end of the x axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hilbert<const D: usize>(Curve<D>);

/// The classic curve in the plane, to order 32.
pub type Hilbert2 = Hilbert<2>;
/// The curve of `X -> ^<XF^<XFX-F^>>XFXvF+>>XFX-F>X->`, to order 21.
pub type Hilbert3 = Hilbert<3>;

impl<const D: usize> From<Hilbert<D>> for Curve<D> {
    fn from(hilbert: Hilbert<D>) -> Self {
        hilbert.0
    }
}

impl<const D: usize> Hilbert<D> {
    /// The highest order whose indices fit in 64 bits.
    pub const MAX_ORDER: u32 = Curve::<D>::MAX_ORDER;

    /// The curve with `2^order` cells along each axis. Fails above [`Self::MAX_ORDER`].
    pub fn new(order: u32) -> Result<Self> {
        Curve::hilbert(order).map(Self)
    }

    /// The number of levels.
    pub fn order(self) -> u32 {
        self.0.order()
    }

    /// The index of the last cell.
    pub fn last_index(self) -> u64 {
        self.0.last_index()
    }

    /// The highest coordinate on each axis.
    pub fn last_coordinate(self) -> u32 {
        self.0.last_coordinate()
    }

    /// The cell at `index`.
    pub fn cell(self, index: u64) -> Result<[u32; D]> {
        self.0.cell(index)
    }

    /// The index of `cell`.
    pub fn index(self, cell: [u32; D]) -> Result<u64> {
        self.0.index(cell)
    }

    /// See [`Curve::cells`].
    pub fn cells(self, indices: &[u64], out: &mut [[u32; D]]) -> Result<()> {
        self.0.cells(indices, out)
    }

    /// See [`Curve::indices`].
    pub fn indices(self, cells: &[[u32; D]], out: &mut [u64]) -> Result<()> {
        self.0.indices(cells, out)
    }

    /// See [`Curve::fill`].
    pub fn fill(self, first: u64, out: &mut [[u32; D]]) -> Result<()> {
        self.0.fill(first, out)
    }

    /// See [`Curve::par_fill`].
    pub fn par_fill(self, first: u64, out: &mut [[u32; D]]) -> Result<()> {
        self.0.par_fill(first, out)
    }

    /// See [`Curve::ranges`].
    pub fn ranges(self, corner: [u32; D], opposite: [u32; D]) -> Result<Ranges<D>> {
        self.0.ranges(corner, opposite)
    }

    /// See [`Curve::cover`].
    pub fn cover(
        self,
        corner: [u32; D],
        opposite: [u32; D],
        max_runs: usize,
    ) -> Result<Vec<RangeInclusive<u64>>> {
        self.0.cover(corner, opposite, max_runs)
    }
}

pub(crate) fn check_max_runs(max_runs: usize) -> Result<()> {
    if max_runs == 0 {
        return Err(Error::Argument("a cover needs at least 1 run".into()));
    }
    Ok(())
}
