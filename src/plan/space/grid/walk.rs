//! The walk down a grid's blocks, front to back, as far as they are exposed.

use super::bricks::Bricks;
use super::faces::{self, Opening, Side};
use super::neighbors::Neighbors;
use super::{GridPiece, PlacedGrid};
use crate::figure::aabb::Aabb;
use crate::figure::grid::Block;
use crate::plan::layer::{Inclusion, Role};
use crate::plan::space::frustum::Footprint;
use crate::primitive::block::{BlockFace, EntryFace};
use crate::primitive::lattice::LatticeFace;
use crate::view::camera::NEAR;

/// A LOD box takes colour to rise evenly along the curve, which is true enough up to this size in pixels.
const MAX_LOD_BOX_SIZE: f64 = 128.0;
/// A block that is only partly in the range is drawn whole once it is this small, in pixels.
const MAX_PARTIAL_BOX_SIZE: f64 = 1.0;
/// Only a parallel view that grazes a long side comes near this many faces. It then loses the far end.
const MAX_FACES: usize = 40_000;
/// A box thinner than this, in cells, is what rounding leaves of a block that only touches the outer bounds.
const SLIVER: f64 = 1e-4;
/// Sides this close, in cells, lie in one plane.
const SAME_PLANE: f64 = 1e-3;

#[derive(Default)]
pub struct VisibleFaces {
    pub faces: Vec<LatticeFace>,
    pub lod_boxes: Vec<BlockFace>,
    pub neighbors: Neighbors,
    /// The cells at which the jumps between bricks and larger blocks end.
    pub jump_targets: Vec<u128>,
    pub is_cut_short: bool,
}

pub fn walk(placed: &PlacedGrid, bricks: &Bricks) -> VisibleFaces {
    let mut visible = VisibleFaces::default();
    let reach = placed.hull.grown(placed.spacing * placed.cell);
    let Some(whole) = placed
        .frustum
        .footprint(reach)
        .filter(|_| !placed.hull.is_empty())
    else {
        return visible;
    };
    // Rays start as close to the tubes as they can, but LOD boxes stand at their cells' borders.
    let margin = if placed.is_lod_box(whole.far) {
        placed.spacing / 2.0
    } else {
        placed.drawn_radius(whole.far)
    };
    let mut pieces = placed.pieces.clone();
    let depth = |piece: &GridPiece| {
        placed
            .frustum
            .depth(placed.bounds(piece, &piece.block).center())
    };
    pieces.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
    for piece in pieces.iter().filter(|piece| !piece.hull.is_empty()) {
        let mut walk = BlockWalk {
            placed,
            bricks,
            piece,
            outer_bounds: placed.hull.grown(placed.cell * margin),
            piece_bounds: piece.hull.grown(placed.cell * margin),
            visible: &mut visible,
        };
        walk.block(piece.block);
    }
    visible
}

struct BlockWalk<'a> {
    placed: &'a PlacedGrid<'a>,
    bricks: &'a Bricks,
    piece: &'a GridPiece,
    /// No tube reaches beyond the first box, and none of the piece beyond the second.
    outer_bounds: Aabb,
    piece_bounds: Aabb,
    visible: &'a mut VisibleFaces,
}

/// A block that may be seen.
struct Exposed {
    block: Block,
    /// The block's box, clipped to the piece's bounds.
    bounds: Aabb,
    footprint: Footprint,
    sides: Vec<Side>,
}

impl BlockWalk<'_> {
    fn block(&mut self, block: Block) {
        self.visible.is_cut_short =
            self.visible.faces.len() + self.visible.lod_boxes.len() > MAX_FACES;
        let inclusion = self.inclusion(&block);
        if inclusion == Inclusion::None || self.visible.is_cut_short {
            return;
        }
        let Some(exposed) = self.exposed(block, inclusion) else {
            return;
        };
        let placed = self.placed;
        let near = exposed.footprint.near;
        let size = placed.grid.side(block.levels) as f64 * placed.cell_pixels(near);
        let is_brick = block.levels == self.bricks.levels;
        let is_small_enough = match inclusion {
            Inclusion::Whole => is_brick || size <= MAX_LOD_BOX_SIZE * placed.frustum.enlargement(),
            _ => size <= MAX_PARTIAL_BOX_SIZE,
        };
        // A LOD box is coloured by the first levels of its block, which a listed path does not have.
        if placed.is_lod_box(near) && is_small_enough && self.bricks.path.is_none() {
            self.add_lod_boxes(&exposed);
        } else if is_brick {
            self.add_lattice(&exposed);
        } else {
            self.enter(&exposed);
        }
    }

    /// A block is whole if all its inner links are drawn. It is left out only if its two outer links are too.
    fn inclusion(&self, block: &Block) -> Inclusion {
        // A listed path is marched only if all of it is drawn, and its blocks are not numbered along it.
        if self.bricks.path.is_some() {
            return Inclusion::Whole;
        }
        let layer = self.placed.layer;
        let volume = self.placed.grid.volume(block.levels);
        let link_before = block.first.min(1);
        match layer.inclusion(block.first - link_before, volume + link_before) {
            Inclusion::None => Inclusion::None,
            _ if layer.inclusion(block.first, volume - 1) == Inclusion::Whole => Inclusion::Whole,
            _ => Inclusion::Part,
        }
    }

    /// `None` if the block is out of sight, or is whole and hidden behind whole neighbours.
    fn exposed(&self, block: Block, inclusion: Inclusion) -> Option<Exposed> {
        let frustum = self.placed.frustum;
        let bounds = self
            .placed
            .bounds(self.piece, &block)
            .intersection(self.piece_bounds);
        let is_there = bounds.size().min_element() > self.placed.cell * SLIVER;
        let mut footprint = frustum.footprint(bounds).filter(|_| is_there)?;
        // A block that may be coarse is planned as if it were that much further away.
        footprint.near *= footprint.coarseness;
        let sides: Vec<Side> = faces::facing_sides(frustum, bounds)
            .filter(|&side| self.is_outermost(&bounds, side) || !self.is_covered(&block, side))
            .collect();
        // A ray may pass through the near children of a partial block, and reach its far ones.
        let may_show = !sides.is_empty() || footprint.near < NEAR || inclusion == Inclusion::Part;
        may_show.then_some(Exposed {
            block,
            bounds,
            footprint,
            sides,
        })
    }

    fn is_outermost(&self, bounds: &Aabb, side: Side) -> bool {
        (side.of(bounds) - side.of(&self.outer_bounds)).abs() <= self.placed.cell * SAME_PLANE
    }

    fn is_covered(&self, block: &Block, side: Side) -> bool {
        let grid = self.placed.grid;
        let mut beyond = block.corner;
        beyond[side.axis] += if side.is_high {
            grid.side(block.levels)
        } else {
            -1
        };
        (grid.block_at(self.piece.block, beyond, block.levels))
            .is_some_and(|neighbor| self.inclusion(&neighbor) == Inclusion::Whole)
    }

    fn enter(&mut self, exposed: &Exposed) {
        let sight = self.placed.frustum.sight_line(exposed.bounds.center());
        let mut children: Vec<Block> = self.placed.grid.children(exposed.block).collect();
        if self.placed.grid.has_jumps && !self.placed.is_lod_box(exposed.footprint.near) {
            self.visible
                .jump_targets
                .extend(children[1..].iter().map(|child| child.first));
        }
        let depth = |child: &Block| (child.corner - exposed.block.corner).as_dvec3().dot(sight);
        children.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        for child in children {
            self.block(child);
        }
    }

    fn faces(&self, exposed: &Exposed) -> Vec<EntryFace> {
        let frustum = self.placed.frustum;
        let cells = self.placed.bounds(self.piece, &exposed.block);
        let cell_size = self.placed.cell
            * self
                .placed
                .grid
                .side(exposed.block.levels - self.bricks.levels) as f64;
        let face = |opening: Opening, is_section: bool, is_outermost: bool| EntryFace {
            corner: opening.corner.as_vec3().into(),
            across: opening.across.as_vec3().into(),
            upward: opening.upward.as_vec3().into(),
            corner_in_brick: ((opening.corner - cells.min) / cell_size).as_vec3().into(),
            cell_size: cell_size as f32,
            is_section: is_section.into(),
            is_outermost: is_outermost.into(),
            padding: 0.0,
        };
        let side_face = |&side: &Side| {
            let opening = faces::side_opening(frustum, exposed.bounds, side, exposed.footprint.far);
            face(opening, false, self.is_outermost(&exposed.bounds, side))
        };
        let mut all: Vec<EntryFace> = exposed.sides.iter().map(side_face).collect();
        if exposed.footprint.near < NEAR {
            let section = faces::section(frustum, exposed.bounds);
            all.extend(
                section
                    .into_iter()
                    .map(|opening| face(opening, true, false)),
            );
        }
        all
    }

    fn add_lod_boxes(&mut self, exposed: &Exposed) {
        let placed = self.placed;
        // A ghost's LOD boxes would coincide with the figure's.
        if placed.layer.role == Role::Ghost {
            return;
        }
        let block = &exposed.block;
        let palette_coords = placed.layer.brush.palette_coord(
            placed.pen(),
            block.first,
            placed.grid.volume(block.levels),
        );
        let slot = self.bricks.slot(block) as f32;
        let faces = self.faces(exposed).into_iter();
        self.visible.lod_boxes.extend(faces.map(|face| BlockFace {
            face,
            palette_coords,
            slot,
            padding: 0.0,
        }));
    }

    fn add_lattice(&mut self, exposed: &Exposed) {
        let placed = self.placed;
        let faces = self.faces(exposed);
        // Tubes this small fill their cells, so a ghost's would coincide with the figure's.
        let is_hidden_ghost =
            placed.layer.role == Role::Ghost && placed.is_lod_box(exposed.footprint.near);
        if faces.is_empty() || is_hidden_ghost {
            return;
        }
        let number = self
            .visible
            .neighbors
            .add(placed, self.bricks, self.piece, &exposed.block);
        let origin = placed.bounds(self.piece, &exposed.block).min;
        let [hull_min, hull_max] = [self.piece.hull.min, self.piece.hull.max]
            .map(|corner| ((corner - origin) / placed.cell).as_vec3().into());
        self.visible
            .faces
            .extend(faces.into_iter().map(|face| LatticeFace {
                face,
                hull_min,
                hull_max,
                neighborhood: number as f32,
                padding: 0.0,
            }));
    }
}
