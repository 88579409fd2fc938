//! Recovers a grid curve's state table from its shared tree. A state is a node in one orientation.

use super::{Block, CELL, GridCurve, GridState, Transition};
use crate::dimensionality::Dimensionality;
use crate::figure::tree::{Item, Node, Placed, Tree};
use glam::{DMat3, DVec3, I64Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

/// The packed table has three bits for each coordinate.
const RADICES: std::ops::RangeInclusive<u32> = 2..=7;
/// How far rounding may move a point off the grid, in cells.
const TOLERANCE: f64 = 1e-3;
/// How far rounding may move an entry of a rotation matrix.
const MATRIX_TOLERANCE: f64 = 1e-12;
/// Steps are equal if their lengths differ by less than this fraction.
const STEP_TOLERANCE: f64 = 1e-9;
/// A real curve has up to about a thousand states. Many more mean that the subtrees do not repeat.
const MAX_STATES: usize = 20_000;

/// A rotation or reflection that maps axes to axes, as a signed permutation matrix.
type Orientation = [i8; 9];

fn orientation(matrix: DMat3) -> Option<Orientation> {
    let rounded = matrix.to_cols_array().map(f64::round);
    let is_exact = matrix.abs_diff_eq(DMat3::from_cols_array(&rounded), MATRIX_TOLERANCE);
    let is_unscaled = rounded.iter().map(|x| x.abs()).sum::<f64>() == 3.0;
    (is_exact && is_unscaled).then(|| rounded.map(|x| x as i8))
}

impl GridCurve {
    /// Returns `None` unless the tree is one path that fills nested blocks. The tree must be measured.
    pub fn recognize(tree: &Tree, dimensionality: Dimensionality) -> Option<Self> {
        let top = tree.top();
        let summary = &top.summary;
        let has_equal_steps =
            summary.longest - summary.shortest <= summary.longest * STEP_TOLERANCE;
        if summary.count == 0 || summary.organs > 0 || !summary.is_path {
            return None;
        }
        let dimensions = dimensionality.count() as u32;
        let parts = parts(tree, tree.node(&unwrapped(tree, tree.root())))?.len() as u32;
        let radix = RADICES
            .clone()
            .find(|radix| radix.pow(dimensions) == parts)?;
        let levels = (summary.count + 1).ilog(parts.into());
        let cell_row = Transition {
            corner: I64Vec3::ZERO,
            next: CELL,
        };
        let one_cell = Self::of_one_cell(dimensionality);
        let mut builder = TableBuilder {
            tree,
            known: FxHashMap::default(),
            curve: Self {
                radix,
                root: Block {
                    levels,
                    ..one_cell.root
                },
                origin: top.bounds.min,
                spacing: if has_equal_steps {
                    summary.longest
                } else {
                    summary.shortest
                },
                has_jumps: !has_equal_steps,
                table: vec![cell_row; parts as usize],
                ..one_cell
            },
        };
        builder.curve.root.state = builder.state(tree.root(), levels)?;
        Some(builder.curve)
    }
}

/// Descends through nodes that hold nothing but one child.
fn unwrapped(tree: &Tree, mut at: Placed) -> Placed {
    while let [Item::Child(only)] = &tree.node(&at).items[..] {
        at = at.child(only);
    }
    at
}

/// The centres of a node's parts, each with its child if it is one.
/// Returns `None` unless the node is all strokes, or is children with one stroke between each pair.
fn parts(tree: &Tree, node: &Node) -> Option<Vec<(DVec3, Option<Placed>)>> {
    let is_link = |item: &Item| matches!(item, Item::Stroke(_));
    if node.items.iter().all(is_link) {
        let ends = node.items.iter().filter_map(|item| match item {
            Item::Stroke(link) => Some(link.to),
            _ => None,
        });
        let cells = std::iter::once(node.summary.chord.from).chain(ends);
        return Some(cells.map(|cell| (cell, None)).collect());
    }
    let alternates = node.items.len() % 2 == 1 && node.items.iter().skip(1).step_by(2).all(is_link);
    let children = node.items.iter().step_by(2).map(|item| match item {
        Item::Child(child) if alternates => Some((tree.bounds(child).center(), Some(**child))),
        _ => None,
    });
    children.collect()
}

struct TableBuilder<'a> {
    tree: &'a Tree,
    known: FxHashMap<(u32, Orientation, u32), GridState>,
    curve: GridCurve,
}

impl TableBuilder<'_> {
    fn state(&mut self, placed: Placed, levels: u32) -> Option<GridState> {
        let at = unwrapped(self.tree, placed);
        let key = (at.node, orientation(at.place.matrix3)?, levels);
        if let Some(&state) = self.known.get(&key) {
            return Some(state);
        }
        let row = self.row(at, levels.checked_sub(1)?)?;
        let state = self.curve.table.len() as GridState / self.curve.digits();
        self.curve.table.extend(row);
        self.known.insert(key, state);
        if self.known.len() > MAX_STATES {
            return None;
        }
        let unrotated = self.state(Placed::identity(at.node), levels)?;
        self.curve.node_states.insert(at.node, (unrotated, levels));
        Some(state)
    }

    fn row(&mut self, at: Placed, child_levels: u32) -> Option<Vec<Transition>> {
        let node = self.tree.node(&at);
        let side = self.curve.side(child_levels) as f64;
        let mut middle = DVec3::splat(f64::from(self.curve.radix - 1) / 2.0);
        if self.curve.dimensionality.is_2d() {
            middle.z = 0.0;
        }
        let mut row = Vec::new();
        for (center, child) in parts(self.tree, node)? {
            let cells = at.place.matrix3 * (center - node.bounds.center()) / self.curve.spacing;
            let corner = (cells / side + middle).round();
            let is_on_the_grid = ((corner - middle) * side).abs_diff_eq(cells, TOLERANCE);
            if !is_on_the_grid || corner != corner.clamp(DVec3::ZERO, 2.0 * middle) {
                return None;
            }
            let next = match child {
                Some(child) => self.state(at.child(&child), child_levels)?,
                None if child_levels == 0 => CELL,
                None => return None,
            };
            let corner = corner.as_i64vec3();
            row.push(Transition { corner, next });
        }
        let corners: FxHashSet<_> = row.iter().map(|entry| entry.corner).collect();
        let digits = self.curve.digits() as usize;
        (row.len() == digits && corners.len() == digits).then_some(row)
    }
}
