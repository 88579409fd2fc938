//! A state table for any curve that visits each cell of a square or a cube once, block by block.
//!
//! ```text
//!   +---+---+      A block has radix^dimensions children, which the curve visits in turn: the
//!   | 1 | 2 |      digits of an index. The block's state says at which corner each child lies,
//!   +---+---+      and what state that child is in. So an index is decoded, or a cell located,
//!   | 0 | 3 |      by one look into a table for each level.
//!   +---+---+
//! ```
//!
//! The table is read off the figure's geometry. Comparing rule text was rejected: it loses a
//! curve whose letters were renamed, and can never know a new one.

mod recognize;

use crate::dimensionality::Dimensionality;
use crate::hilbert::states::{CurveKind, Machine};
use glam::{DVec3, I64Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

/// The index of a row of the table.
pub type GridState = u32;
/// The state of a block that is one cell.
const CELL: GridState = 0;

/// What a digit means in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    /// The child's position in its parent. Each coordinate is below the radix.
    pub corner: I64Vec3,
    pub next: GridState,
}

/// The cells whose indices start with the same digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    pub state: GridState,
    /// The block has `radix^levels` cells along each side.
    pub levels: u32,
    /// The block's lowest cell.
    pub corner: I64Vec3,
    /// The index at which the curve enters the block.
    pub first: u128,
    /// The steps from the first cell to its predecessor, and from the last cell to its successor.
    /// A link is zero where the curve ends.
    pub links: [I64Vec3; 2],
}

#[derive(Debug)]
pub struct GridCurve {
    pub dimensionality: Dimensionality,
    pub radix: u32,
    pub root: Block,
    /// The position of the lowest cell in the figure.
    pub origin: DVec3,
    /// The distance between neighbouring cells, in the figure's units.
    pub spacing: f64,
    /// Whether some links lead further than to the next cell, as those of Z-order do.
    pub has_jumps: bool,
    /// The transitions, with one row per state and one entry per digit.
    table: Vec<Transition>,
    /// The state and the levels of the tree's nodes, each in its own coordinates.
    node_states: FxHashMap<u32, (GridState, u32)>,
}

impl GridCurve {
    /// The curve of a figure that is a single point.
    pub fn of_one_cell(dimensionality: Dimensionality) -> Self {
        let root = Block {
            state: CELL,
            levels: 0,
            corner: I64Vec3::ZERO,
            first: 0,
            links: [I64Vec3::ZERO; 2],
        };
        Self {
            dimensionality,
            radix: 2,
            root,
            origin: DVec3::ZERO,
            spacing: 1.0,
            has_jumps: false,
            table: Vec::new(),
            node_states: FxHashMap::default(),
        }
    }

    /// A cube that splits into eight again and again. It only divides space: its indices and links mean nothing.
    pub fn octree(levels: u32, origin: DVec3, spacing: f64) -> Self {
        let point = Self::of_one_cell(Dimensionality::Three);
        let octant = |number: i64| Transition {
            corner: I64Vec3::new(number, number >> 1, number >> 2) & 1,
            next: point.root.state,
        };
        Self {
            root: Block {
                levels,
                ..point.root
            },
            origin,
            spacing,
            table: (0..8).map(octant).collect(),
            ..point
        }
    }

    /// The number of children that a block has.
    pub fn digits(&self) -> u32 {
        self.radix.pow(self.dimensionality.count() as u32)
    }

    /// The number of cells along one side of a block.
    pub fn side(&self, levels: u32) -> i64 {
        i64::from(self.radix).pow(levels)
    }

    /// The number of cells in a block.
    pub fn volume(&self, levels: u32) -> u128 {
        u128::from(self.digits()).pow(levels)
    }

    pub fn state_count(&self) -> usize {
        self.table.len() / self.digits() as usize
    }

    /// The table as shaders/decode/grid_curve.wgsl reads it, with its states counted from `first_state`.
    pub fn packed_table(&self, first_state: GridState) -> impl Iterator<Item = u32> {
        self.table.iter().map(move |&Transition { corner, next }| {
            (corner.x | corner.y << 3 | corner.z << 6) as u32 | (first_state + next) << 9
        })
    }

    pub fn row(&self, state: GridState) -> &[Transition] {
        let digits = self.digits() as usize;
        &self.table[state as usize * digits..][..digits]
    }

    /// The block that a node of the figure's tree draws, in that node's coordinates.
    pub fn block_of_node(&self, node: u32) -> Option<Block> {
        let &(state, levels) = self.node_states.get(&node)?;
        Some(Block {
            state,
            levels,
            ..self.root
        })
    }

    pub fn child(&self, block: Block, digit: u32) -> Block {
        let row = self.row(block.state);
        let Transition { corner, next } = row[digit as usize];
        let link_to = |sibling: u32| row.get(sibling as usize).map(|entry| entry.corner - corner);
        let levels = block.levels - 1;
        Block {
            state: next,
            links: [
                link_to(digit.wrapping_sub(1)).unwrap_or(block.links[0]),
                link_to(digit + 1).unwrap_or(block.links[1]),
            ],
            levels,
            corner: block.corner + corner * self.side(levels),
            first: block.first + u128::from(digit) * self.volume(levels),
        }
    }

    /// The children of a block, in curve order.
    pub fn children(&self, block: Block) -> impl Iterator<Item = Block> {
        (0..self.digits()).map(move |digit| self.child(block, digit))
    }

    /// Walks depth first in curve order. `enters` sees each block, and returns whether to visit its children.
    pub fn walk(&self, block: Block, enters: &mut impl FnMut(Block) -> bool) {
        if enters(block) && block.levels > 0 {
            for child in self.children(block) {
                self.walk(child, enters);
            }
        }
    }

    /// The block of `levels` levels that holds an index.
    pub fn block_of_index(&self, index: u128, levels: u32) -> Block {
        let digit = |below: u32| (index / self.volume(below) % u128::from(self.digits())) as u32;
        (levels..self.root.levels)
            .rev()
            .fold(self.root, |block, below| self.child(block, digit(below)))
    }

    /// The block of `levels` levels that holds a cell, or `None` if the cell is not in `outer`.
    pub fn block_at(&self, outer: Block, cell: I64Vec3, levels: u32) -> Option<Block> {
        let offset = cell - outer.corner;
        if offset.min_element() < 0 || offset.max_element() >= self.side(outer.levels) {
            return None;
        }
        let mut block = outer;
        while block.levels > levels {
            let corner = (cell - block.corner) / self.side(block.levels - 1);
            let row = self.row(block.state);
            let digit = row.iter().position(|entry| entry.corner == corner)?;
            block = self.child(block, digit as u32);
        }
        Some(block)
    }

    pub fn index(&self, cell: I64Vec3) -> Option<u128> {
        Some(self.block_at(self.root, cell, 0)?.first)
    }

    /// Whether the figure's coordinates are the cells themselves.
    pub fn has_plain_coordinates(&self) -> bool {
        self.origin == DVec3::ZERO && self.spacing == 1.0
    }

    /// The identical curve in [`crate::hilbert`], if there is one. That module converts in bulk, and much faster.
    pub fn kind(&self) -> Option<CurveKind> {
        let is_binary = self.radix == 2 && self.has_plain_coordinates();
        let fits = |machine: &Machine| {
            machine.dimensions as usize == self.dimensionality.count()
                && self.matches_machine(machine)
        };
        CurveKind::ALL
            .into_iter()
            .find(|kind| is_binary && fits(kind.machine()))
    }

    fn matches_machine(&self, machine: &Machine) -> bool {
        let mut seen = FxHashSet::default();
        let mut open = vec![(self.root.state, 0)];
        while let Some((ours, theirs)) = open.pop() {
            if ours == CELL || !seen.insert((ours, theirs)) {
                continue;
            }
            for (digit, entry) in (0..).zip(self.row(ours)) {
                let (corner, next) = machine.descend(theirs, digit, 1);
                if entry.corner.to_array() != corner.map(i64::from) {
                    return false;
                }
                open.push((entry.next, next));
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use crate::{Figure, Grammar};

    const RENAMED_CUBE: &str = "axiom: Q\nangle: 90\nQ -> ^<QF^<QFQ-F^>>QFQvF+>>QFQ-F>Q->";

    fn preset(name: &str, order: u32) -> Figure {
        Figure::new(&Grammar::preset(name).unwrap(), order).unwrap()
    }

    #[test]
    fn the_table_gives_the_index_of_each_point() {
        for name in [
            "hilbert",
            "hilbert3d",
            "moore",
            "moore3d",
            "peano",
            "hilbert-bos-alt",
        ] {
            for order in 1..=3 {
                let figure = preset(name, order);
                let grid = figure.grid.as_ref().expect(name);
                for index in 0..=figure.segment_count() {
                    let cell = (figure.point(index, 0.0) - grid.origin) / grid.spacing;
                    assert_eq!(grid.index(cell.as_i64vec3()), Some(index), "{name} {order}");
                }
                assert_eq!(grid.index(glam::I64Vec3::NEG_X), None);
            }
        }
    }

    #[test]
    fn the_hilbert_curve_is_known_by_its_shape_alone() {
        let has_library_kind = |figure: Figure| figure.grid.unwrap().kind().is_some();
        let renamed = Figure::new(&Grammar::parse(RENAMED_CUBE).unwrap(), 21).unwrap();
        assert!(has_library_kind(renamed));
        assert!(has_library_kind(preset("hilbert", 32)));
        assert!(
            has_library_kind(preset("morton", 32)) && has_library_kind(preset("skilling3d", 21))
        );
        assert!(!has_library_kind(preset("moore", 5)));
        assert!(!has_library_kind(preset("moore3d", 20)));
    }

    #[test]
    fn other_figures_have_no_table() {
        for name in [
            "dragon",
            "koch-island",
            "gosper",
            "htree3d",
            "sierpinski-carpet",
        ] {
            assert!(
                (1..6).all(|order| preset(name, order).grid.is_none()),
                "{name}"
            );
        }
        let mut bent = Grammar::preset("hilbert3d").unwrap();
        bent.set("angle", 89.99).unwrap();
        assert!(Figure::new(&bent, 4).unwrap().grid.is_none());
    }
}
