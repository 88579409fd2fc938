//! Tiles: small blocks of a grid curve, which the compute shader decodes into lines.

use crate::figure::Figure;
use crate::figure::grid::{Block, GridCurve};
use crate::figure::tree::Placed;
use crate::plan::Engine;
use crate::plan::layer::Layer;
use bytemuck::{Pod, Zeroable};
use glam::DVec3;

pub const RADIX: u32 = 2;
/// The largest tile has 64 cells: one workgroup.
pub const MAX_LEVELS: u32 = 3;

/// A tile as the decoder reads it. Lengths are in pixels, and points from the target's bottom left corner.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Tile {
    /// The centre of the lowest cell, and the steps from there to the next cells.
    pub origin: [f32; 2],
    pub x_axis: [f32; 2],
    pub y_axis: [f32; 2],
    pub palette_coords: [f32; 2],
    /// The index in the line buffer at which the tile's lines go.
    pub first_line: u32,
    pub state: u32,
    pub cells: u32,
    pub radius: f32,
    /// How far cells have split from their parents, from 0 to 1.
    pub morph_progress: f32,
    pub joined: f32,
    pub opacity: f32,
    pub padding: f32,
}

/// The figure's grid, if it can be drawn as tiles.
pub fn grid_of(figure: &Figure) -> Option<&GridCurve> {
    let has_one_pen = figure.tree.top().summary.has_one_pen;
    figure
        .grid
        .as_deref()
        .filter(|grid| grid.radix == RADIX && has_one_pen)
}

/// The state tables of all layers, end to end.
#[derive(Default)]
pub struct StateTables {
    pub packed: Vec<u32>,
    /// Where each layer's table starts. `None` for a layer that is not drawn as tiles.
    first_states: Vec<Option<u32>>,
}

impl StateTables {
    pub fn of(layers: &[Layer], engine: Engine) -> Self {
        let mut tables = Self::default();
        for layer in layers {
            let grid = grid_of(&layer.figure).filter(|_| engine == Engine::Gpu);
            let first_state = grid.map(|grid| {
                let first_state = tables.packed.len() as u32 / grid.digits();
                tables.packed.extend(grid.packed_table(first_state));
                first_state
            });
            tables.first_states.push(first_state);
        }
        tables
    }

    pub fn tiler<'a>(&self, layer_index: usize, layer: &'a Layer) -> Option<Tiler<'a>> {
        Some(Tiler {
            first_state: self.first_states[layer_index]?,
            grid: grid_of(&layer.figure)?,
        })
    }
}

#[derive(Clone, Copy)]
pub struct Tiler<'a> {
    pub grid: &'a GridCurve,
    first_state: u32,
}

impl Tiler<'_> {
    /// A tile that draws a subtree to a depth of `levels`. If the subtree has more, each cell stands for a
    /// block.
    pub fn tile(&self, layer: &Layer, at: &Placed, block: Block, first: u128, levels: u32) -> Tile {
        let node = layer.figure.tree.node(at);
        let is_exact = levels == block.levels;
        let cell = self.grid.side(block.levels - levels) as f64 * self.grid.spacing;
        let to_middle = DVec3::new(1.0, 1.0, 0.0) * (cell - self.grid.spacing) / 2.0;
        let flat = |vector: DVec3| vector.truncate().as_vec2().into();
        let chord = at.stroke(&node.summary.chord);
        Tile {
            origin: flat(at.point(node.bounds.min + to_middle)),
            x_axis: flat(at.place.matrix3.x_axis * cell),
            y_axis: flat(at.place.matrix3.y_axis * cell),
            palette_coords: layer
                .brush
                .palette_coord(chord.pen, first, node.summary.count),
            state: self.first_state + block.state,
            cells: self.grid.volume(levels) as u32,
            morph_progress: if is_exact {
                layer.morph_progress as f32
            } else {
                1.0
            },
            joined: (is_exact && layer.is_joined(&chord, first)).into(),
            ..Tile::default()
        }
    }
}
