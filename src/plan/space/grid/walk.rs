//! The walk down a grid's blocks, front to back, as far as they are exposed.

use super::bricks::Bricks;
use super::faces::{self, Opening, Side};
use super::neighbors::Neighbors;
use super::{Layout, Piece};
use crate::figure::aabb::Aabb;
use crate::figure::grid::Block;
use crate::plan::space::frustum::Footprint;
use crate::plan::subject::{Coverage, Role};
use crate::primitive::block::{BlockFace, Face};
use crate::primitive::lattice::LatticeFace;
use crate::view::camera::NEAR;

/// In pixels: within a LOD box, colour rises evenly along the curve, which is true enough up to this size.
const LARGEST_LOD_BOX: f64 = 128.0;
/// In pixels: a block this small, of which a range takes a part, is drawn whole.
const SMALLEST_LOD_BOX: f64 = 1.0;
/// Only a parallel view that grazes a long side comes near this. It then loses the far end.
const MAX_FACES: usize = 40_000;

#[derive(Default)]
pub struct Found {
    pub faces: Vec<LatticeFace>,
    pub lod_boxes: Vec<BlockFace>,
    pub neighbors: Neighbors,
    /// In pixels, among the lattices.
    pub largest_cell: f64,
    /// The cells at which the jumps between bricks and larger blocks end.
    pub jumped_to: Vec<u128>,
    pub is_cut_short: bool,
}

pub fn walk(layout: &Layout, bricks: &Bricks) -> Found {
    let mut found = Found::default();
    let Some(whole) = (layout
        .frustum
        .footprint(layout.hull.grown(layout.spacing * layout.cell)))
    .filter(|_| !layout.hull.is_empty()) else {
        return found;
    };
    // Rays start as close to the tubes as they can, but LOD boxes stand at their cells' borders.
    let margin = layout.cell
        * match layout.is_lod_box(whole.far) {
            true => layout.spacing / 2.0,
            false => layout.drawn_radius(whole.far),
        };
    let mut pieces = layout.pieces.clone();
    let depth = |piece: &Piece| {
        layout
            .frustum
            .depth(layout.bounds(piece, &piece.block).center())
    };
    pieces.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
    for piece in &pieces {
        let mut walk = Walk {
            layout,
            bricks,
            piece,
            skin: layout.hull.grown(margin),
            found: &mut found,
        };
        walk.block(piece.block);
    }
    found
}

struct Walk<'a> {
    layout: &'a Layout<'a>,
    bricks: &'a Bricks,
    piece: &'a Piece,
    /// No tube reaches beyond it.
    skin: Aabb,
    found: &'a mut Found,
}

/// A block that may be seen.
struct Exposed {
    block: Block,
    /// What the skin leaves of it.
    bounds: Aabb,
    footprint: Footprint,
    sides: Vec<Side>,
}

impl Walk<'_> {
    fn block(&mut self, block: Block) {
        self.found.is_cut_short = self.found.faces.len() + self.found.lod_boxes.len() > MAX_FACES;
        let coverage = self.coverage(&block);
        if coverage == Coverage::None || self.found.is_cut_short {
            return;
        }
        let Some(exposed) = self.exposed(block, coverage) else {
            return;
        };
        let layout = self.layout;
        let near = exposed.footprint.near;
        let size = layout.grid.side(block.levels) as f64 * layout.cell_pixels(near);
        let is_brick = block.levels == self.bricks.levels;
        let is_small_enough = match coverage {
            Coverage::Whole => is_brick || size <= LARGEST_LOD_BOX * layout.frustum.enlargement(),
            _ => size <= SMALLEST_LOD_BOX,
        };
        if layout.is_lod_box(near) && is_small_enough {
            self.add_lod_boxes(&exposed);
        } else if is_brick {
            self.add_lattice(&exposed);
        } else {
            self.enter(&exposed);
        }
    }

    /// A block is whole with all its inner links, and is there at all with either outer one.
    fn coverage(&self, block: &Block) -> Coverage {
        let subject = self.layout.subject;
        let volume = self.layout.grid.volume(block.levels);
        let link_before = block.first.min(1);
        match subject.coverage(block.first - link_before, volume + link_before) {
            Coverage::None => Coverage::None,
            _ if subject.coverage(block.first, volume - 1) == Coverage::Whole => Coverage::Whole,
            _ => Coverage::Part,
        }
    }

    /// `None` if it is out of sight, or whole and behind neighbours that are whole too.
    fn exposed(&self, block: Block, coverage: Coverage) -> Option<Exposed> {
        let frustum = self.layout.frustum;
        let bounds = self
            .layout
            .bounds(self.piece, &block)
            .intersection(self.skin);
        // A sliver is what rounding leaves of a block that only touches the skin.
        let is_there = bounds.size().min_element() > self.layout.cell * 1e-4;
        let footprint = frustum.footprint(bounds).filter(|_| is_there)?;
        let sides: Vec<Side> = faces::facing_sides(frustum, bounds)
            .filter(|&side| self.is_outermost(&bounds, side) || !self.is_covered(&block, side))
            .collect();
        // A ray that has passed a partial block without a hit may yet need its far children.
        let may_show = !sides.is_empty() || footprint.near < NEAR || coverage == Coverage::Part;
        may_show.then_some(Exposed {
            block,
            bounds,
            footprint,
            sides,
        })
    }

    fn is_outermost(&self, bounds: &Aabb, side: Side) -> bool {
        (side.of(bounds) - side.of(&self.skin)).abs() <= self.layout.cell * 1e-3
    }

    fn is_covered(&self, block: &Block, side: Side) -> bool {
        let grid = self.layout.grid;
        let mut beyond = block.corner;
        beyond[side.axis] += if side.is_high {
            grid.side(block.levels)
        } else {
            -1
        };
        (grid.block_at(self.piece.block, beyond, block.levels))
            .is_some_and(|neighbor| self.coverage(&neighbor) == Coverage::Whole)
    }

    fn enter(&mut self, exposed: &Exposed) {
        let sight = self.layout.frustum.sight_line(exposed.bounds.center());
        let mut children: Vec<Block> = self.layout.grid.children(exposed.block).collect();
        if self.layout.grid.has_jumps && !self.layout.is_lod_box(exposed.footprint.near) {
            self.found
                .jumped_to
                .extend(children[1..].iter().map(|child| child.first));
        }
        let depth = |child: &Block| (child.corner - exposed.block.corner).as_dvec3().dot(sight);
        children.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        children.into_iter().for_each(|child| self.block(child));
    }

    fn faces(&self, exposed: &Exposed) -> Vec<Face> {
        let frustum = self.layout.frustum;
        let cells = self.layout.bounds(self.piece, &exposed.block);
        let cell_size = self.layout.cell
            * self
                .layout
                .grid
                .side(exposed.block.levels - self.bricks.levels) as f64;
        let face = |opening: Opening, is_section: bool, is_outermost: bool| Face {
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
        let mut all: Vec<Face> = exposed.sides.iter().map(side_face).collect();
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
        let layout = self.layout;
        // A ghost's LOD boxes would lie exactly in the figure's.
        if layout.subject.role == Role::Ghost {
            return;
        }
        let block = &exposed.block;
        let palette_coords = layout.subject.brush.palette_coord(
            layout.pen(),
            block.first,
            layout.grid.volume(block.levels),
        );
        let slot = self.bricks.slot(block) as f32;
        let faces = self.faces(exposed).into_iter();
        self.found.lod_boxes.extend(faces.map(|face| BlockFace {
            face,
            palette_coords,
            slot,
            padding: 0.0,
        }));
    }

    fn add_lattice(&mut self, exposed: &Exposed) {
        let layout = self.layout;
        let faces = self.faces(exposed);
        if faces.is_empty() {
            return;
        }
        let number = self
            .found
            .neighbors
            .add(layout, self.bricks, self.piece, &exposed.block);
        let origin = layout.bounds(self.piece, &exposed.block).min;
        let [hull_min, hull_max] = [layout.hull.min, layout.hull.max]
            .map(|corner| ((corner - origin) / layout.cell).as_vec3().into());
        self.found.largest_cell =
            (self.found.largest_cell).max(layout.cell_pixels(exposed.footprint.near));
        self.found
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
