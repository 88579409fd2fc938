//! Bricks: the few ways in which a curve runs through a small cube of cells.
//!
//! The Hilbert cube has twelve, whatever its order. They are decoded once into one texture, which
//! is all the geometry that the GPU ever holds of it.

use super::box_path::BoxPath;
use crate::figure::Figure;
use crate::figure::grid::{Block, GridCurve, GridState};
use glam::I64Vec3;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// The limit on a brick's side, in cells. Rays stay within a brick's neighbours, so they can go at least one
/// side.
pub const MAX_SIDE: i64 = 32;
/// A ray tests all of a parent's cells at each step of a morph, which would stall with a larger radix.
pub const MAX_RADIX: u32 = 3;
/// Every adapter has textures high enough for this many bricks.
pub const MAX_SLOTS: usize = 63;
/// The bits of a link: one for each direction.
pub const LINK_BITS: u32 = 6;
/// A brick of radix 2 has at most this many parents along a side. A parent is a block of eight cells.
const PARENTS_SIDE: i64 = MAX_SIDE / 2;
pub const PARENTS_WIDTH: u32 = (PARENTS_SIDE * PARENTS_SIDE) as u32;

pub struct Bricks {
    pub grid: Arc<GridCurve>,
    pub levels: u32,
    /// For each slot of the texture, one of the states that give its brick.
    pub states: Vec<GridState>,
    slot_of_state: FxHashMap<GridState, u32>,
    /// A path that has no states lists its cells instead. `grid` then only divides its box into bricks.
    pub path: Option<BoxPath>,
    parents: OnceLock<Vec<u32>>,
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
            path: None,
            parents: OnceLock::new(),
        })
    }

    /// `None` unless the figure is a path that fills a box, and is no grid curve.
    pub fn of_box(figure: &Figure) -> Option<Self> {
        let path = BoxPath::of(figure)?;
        Some(Self {
            grid: Arc::new(path.octree()),
            levels: MAX_SIDE.ilog2(),
            states: Vec::new(),
            slot_of_state: FxHashMap::default(),
            path: Some(path),
            parents: OnceLock::new(),
        })
    }

    /// The slot of the brick that shows a block's first levels. The block must have at least as many levels as
    /// a brick.
    pub fn slot(&self, block: &Block) -> u32 {
        match &self.path {
            Some(path) => path.slot(block.corner),
            None => self.slot_of_state[&block.state],
        }
    }

    pub fn side(&self) -> u32 {
        self.grid.side(self.levels) as u32
    }

    /// A row of the texture holds one z slice of a brick, and the bricks follow each other downwards.
    pub fn texture_size(&self) -> [u32; 2] {
        let slots = self
            .path
            .as_ref()
            .map_or(self.states.len() as u32, BoxPath::slots);
        [self.side() * self.side(), self.side() * slots]
    }

    /// The texture's content: the twin of shaders/decode/decode_bricks.wgsl.
    pub fn cells(&self) -> Vec<u32> {
        if let Some(path) = &self.path {
            return path.cells.clone();
        }
        let side = i64::from(self.side());
        let mut cells = vec![0; self.texture_size().iter().product::<u32>() as usize];
        for (brick, &state) in cells.chunks_mut(side.pow(3) as usize).zip(&self.states) {
            self.for_each_block(state, 0, |cell| {
                let texel = cell.corner.dot(I64Vec3::new(1, side, side * side));
                brick[texel as usize] = cell_code(cell.links, cell.first as u32);
            });
        }
        cells
    }

    /// The texture of parents, as shaders/space/parent.wgsl reads it. It is empty unless the radix is 2.
    pub fn parents(&self) -> &[u32] {
        self.parents.get_or_init(|| {
            if self.grid.radix != 2 {
                return Vec::new();
            }
            let per_brick = PARENTS_SIDE.pow(3) as usize;
            let mut parents = vec![0; per_brick * self.states.len()];
            let mut inner_bits = FxHashMap::default();
            for (brick, &state) in parents.chunks_mut(per_brick).zip(&self.states) {
                self.for_each_block(state, 1, |parent| {
                    let texel =
                        (parent.corner / 2).dot(I64Vec3::new(1, PARENTS_SIDE, PARENTS_SIDE.pow(2)));
                    let inner = inner_bits
                        .entry(parent.state)
                        .or_insert_with(|| self.inner_bits(parent.state));
                    brick[texel as usize] = cell_code(parent.links, *inner);
                });
            }
            parents
        })
    }

    /// A parent's edges, its first corner and its last, in bits 0 to 11, 12 to 14 and 15 to 17.
    fn inner_bits(&self, state: GridState) -> u32 {
        let corners: Vec<I64Vec3> = self
            .grid
            .row(state)
            .iter()
            .map(|entry| entry.corner)
            .collect();
        let number = |corner: I64Vec3| corner.dot(I64Vec3::new(1, 2, 4)) as u32;
        let edge_bit = |&[from, to]: &[I64Vec3; 2]| {
            let even = if from.element_sum() % 2 == 0 {
                from
            } else {
                to
            };
            1 << (3 * (number(even) % 4) + (to - from).abs().max_position() as u32)
        };
        let edges = corners
            .array_windows()
            .map(edge_bit)
            .fold(0, |all, bit| all | bit);
        edges | number(corners[0]) << 12 | number(corners[corners.len() - 1]) << 15
    }

    /// Visits the blocks of `levels` levels in the brick of a state.
    fn for_each_block(&self, state: GridState, levels: u32, mut visit: impl FnMut(Block)) {
        let brick = Block {
            state,
            levels: self.levels,
            ..self.grid.root
        };
        self.grid.walk(brick, &mut |block| {
            if block.levels == levels {
                visit(block);
            }
            block.levels > levels
        });
    }
}

/// A texel with the links back and ahead in its low bits, and `rest` above them.
pub fn cell_code(links: [I64Vec3; 2], rest: u32) -> u32 {
    let [back, ahead] = links.map(link_bits);
    back | ahead << LINK_BITS | rest << (2 * LINK_BITS)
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
