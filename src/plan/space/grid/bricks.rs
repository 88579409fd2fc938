//! Bricks: the few ways in which a curve runs through a small cube of cells.
//!
//! The Hilbert cube has twelve, whatever its order. They are decoded once into one texture, which
//! is all the geometry that the GPU ever holds of it.

use crate::figure::grid::{Block, GridCurve, GridState};
use glam::I64Vec3;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The limit on a brick's side, in cells. Rays stay within a brick's neighbours, so they can go at least one
/// side.
const MAX_SIDE: i64 = 32;
/// A ray tests all of a parent's cells at each step of a morph, which would stall with a larger radix.
const MAX_RADIX: u32 = 3;
/// Every adapter has textures high enough for this many bricks.
const MAX_SLOTS: usize = 64;
/// The bits of a link: one for each direction.
pub const LINK_BITS: u32 = 6;

pub struct Bricks {
    pub grid: Arc<GridCurve>,
    pub levels: u32,
    /// For each slot of the texture, one of the states that give its brick.
    pub states: Vec<GridState>,
    slot_of_state: FxHashMap<GridState, u32>,
}

/// Encodes a unit step, or none, as shaders/space/brick.wgsl reads it.
pub fn link_bits(step: I64Vec3) -> u32 {
    step.cmpgt(I64Vec3::ZERO).bitmask() | step.cmplt(I64Vec3::ZERO).bitmask() << 3
}

impl Bricks {
    /// The levels of the largest brick. `None` if the radix is too large to march.
    pub fn max_levels(grid: &GridCurve) -> Option<u32> {
        (grid.radix <= MAX_RADIX).then(|| MAX_SIDE.ilog(grid.radix.into()))
    }

    /// `None` if the curve has more than `MAX_SLOTS` different bricks.
    pub fn new(grid: Arc<GridCurve>, levels: u32) -> Option<Self> {
        let patterns = patterns(&grid, levels);
        let mut states = Vec::new();
        let mut slot_of_pattern = FxHashMap::default();
        let mut slot_of_state = FxHashMap::default();
        let mut open = vec![grid.root];
        while let Some(block) = open.pop() {
            if block.levels < levels || slot_of_state.contains_key(&block.state) {
                continue;
            }
            let slot = *slot_of_pattern
                .entry(patterns[block.state as usize])
                .or_insert_with(|| {
                    states.push(block.state);
                    states.len() as u32 - 1
                });
            slot_of_state.insert(block.state, slot);
            open.extend(grid.children(block));
        }
        (states.len() <= MAX_SLOTS).then_some(Self {
            grid,
            levels,
            states,
            slot_of_state,
        })
    }

    /// The slot of the brick that shows a block's first levels. The block must have at least as many levels as
    /// a brick.
    pub fn slot(&self, block: &Block) -> u32 {
        self.slot_of_state[&block.state]
    }

    pub fn side(&self) -> u32 {
        self.grid.side(self.levels) as u32
    }

    /// A row of the texture holds one z slice of a brick, and the bricks follow each other downwards.
    pub fn texture_size(&self) -> [u32; 2] {
        [
            self.side() * self.side(),
            self.side() * self.states.len() as u32,
        ]
    }

    /// The texture's content: the twin of shaders/decode/decode_bricks.wgsl.
    pub fn cells(&self) -> Vec<u32> {
        let side = i64::from(self.side());
        let mut cells = vec![0; self.texture_size().iter().product::<u32>() as usize];
        for (brick, &state) in cells.chunks_mut(side.pow(3) as usize).zip(&self.states) {
            let mut open = vec![Block {
                state,
                levels: self.levels,
                ..self.grid.root
            }];
            while let Some(block) = open.pop() {
                if block.levels > 0 {
                    open.extend(self.grid.children(block));
                    continue;
                }
                let [back, ahead] = block.links.map(link_bits);
                let texel = block.corner.dot(I64Vec3::new(1, side, side * side));
                brick[texel as usize] =
                    back | ahead << LINK_BITS | (block.first as u32) << (2 * LINK_BITS);
            }
        }
        cells
    }
}

/// Numbers the states so that two get the same number if they agree in their first `levels` levels.
fn patterns(grid: &GridCurve, levels: u32) -> Vec<usize> {
    let mut patterns = vec![0; grid.state_count()];
    for _ in 0..levels {
        let mut numbers = FxHashMap::default();
        let number_of = |state: usize| {
            let row = grid.row(state as GridState).iter();
            let pattern: Vec<_> = row
                .map(|entry| (entry.corner, patterns[entry.next as usize]))
                .collect();
            let next_number = numbers.len();
            *numbers.entry(pattern).or_insert(next_number)
        };
        patterns = (0..grid.state_count()).map(number_of).collect();
    }
    patterns
}
