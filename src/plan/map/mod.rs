//! Plans of data in a curve's cells.
//!
//! ```text
//!   dataset --tiles--> colours of blocks --+--square--> a mosaic --+-- marks: outlines, close_up, legend
//!                                          +--cube----> voxels ----+
//! ```

mod close_up;
mod cube;
pub mod label_colors;
pub mod legend;
pub mod marks;
mod outlines;
mod square;
mod tiles;
mod voxels;

pub use square::MosaicPlan;

use super::memo::Memo;
use crate::view::map::BlockRange;
use marks::Typesetter;
use tiles::{ColorKey, TileCache};
use voxels::Voxels;

/// Caches the work that is too slow to redo for every frame.
#[derive(Default)]
pub struct MapPlanner {
    tiles: TileCache,
    voxels: Memo<(ColorKey, BlockRange), Voxels>,
    typesetter: Typesetter,
}
