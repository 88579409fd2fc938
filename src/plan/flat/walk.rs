//! The walk in the plane. It enters a subtree only if no shortcut can stand for it:
//!
//! ```text
//!   subtree   a straight run   a solid block   a few dozen pixels   a block of a grid curve   about a pixel
//!   becomes   one line         a square        a sprite             a tile                    a dot of equal coverage
//! ```

use super::EDGE;
use super::atlas::{self, Atlas};
use super::instances::{self, LayerInstances};
use super::sprites::{draw_in_atlas, sprite_key};
use super::tile::{self, Tiler};
use crate::figure::aabb::Aabb;
use crate::figure::traits::{segment_key, snapped};
use crate::figure::tree::{Node, Part, Placed};

use crate::plan::budget::Budget;
use crate::plan::capsule::{Capsule, Shapes};
use crate::plan::clip::clipped;
use crate::plan::layer::{Inclusion, Layer};
use crate::plan::rounding::{self, rounded};
use crate::primitive::sprite::Sprite;
use crate::primitive::square::Square;
use crate::stack::grow_if_needed;
use crate::turtle::{Facet, Stroke};
use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashSet;

/// What the walk's own steps cost, in instances.
const NODE_COST: f64 = 0.1;
const STROKE_COST: f64 = 0.05;
const REPEAT_TEST_COST: f64 = 0.15;
/// Coordinates beyond this, in pixels, are not precise enough in f32.
const MAX_COORDINATE: f64 = 1e4;

/// The shortcuts that a walk may take.
pub struct LevelOfDetail<'a> {
    /// Subtrees up to this size, in the target's texels, become dots.
    pub dot_size: f64,
    pub tiler: Option<Tiler<'a>>,
    /// The atlas, and the index of the layer that is walked.
    pub atlas: Option<(&'a mut Atlas, usize)>,
}

/// A subtree all of whose segments are drawn.
pub struct WholeSubtree<'a> {
    pub at: Placed,
    pub node: &'a Node,
    pub first: u128,
    /// The longest side and the widest line are in the target's texels.
    size: f64,
    pub widest: f64,
}

pub struct FlatWalk<'a> {
    layer: &'a Layer,
    viewport: Aabb,
    /// `None` to find every segment.
    detail: Option<LevelOfDetail<'a>>,
    /// The target's texels per pixel of the picture.
    pub zoom: f64,
    pub rounding: f64,
    /// The subtrees and strokes drawn so far, in a figure that retraces itself. Drawing them again would cost
    /// time and harden their edges.
    seen_nodes: FxHashSet<(u32, I64Vec3, I64Vec3)>,
    seen_strokes: FxHashSet<[[i64; 3]; 2]>,
    pub budget: Budget,
    pub shapes: Shapes,
    /// The tiles, sprites and squares found so far.
    instances: LayerInstances,
}

impl<'a> FlatWalk<'a> {
    pub fn new(
        layer: &'a Layer,
        viewport: Aabb,
        detail: Option<LevelOfDetail<'a>>,
        budget: Budget,
    ) -> Self {
        Self {
            layer,
            viewport,
            detail,
            zoom: 1.0,
            rounding: 0.0,
            seen_nodes: FxHashSet::default(),
            seen_strokes: FxHashSet::default(),
            budget,
            shapes: Shapes::default(),
            instances: LayerInstances::default(),
        }
    }

    pub fn has_too_many_corners(&self) -> bool {
        self.rounding > 0.0 && self.shapes.capsules.len() > rounding::MAX_CAPSULES
    }

    pub fn into_instances(self) -> LayerInstances {
        let is_rounded = self.rounding > 0.0 && !self.has_too_many_corners();
        let Shapes {
            mut capsules,
            patches,
            ..
        } = self.shapes;
        if is_rounded {
            capsules = rounded(&capsules, self.rounding, EDGE as f32);
        }
        LayerInstances {
            lines: capsules.iter().map(instances::line).collect(),
            triangles: patches.iter().map(instances::triangle).collect(),
            ..self.instances
        }
    }

    pub fn figure(&mut self, root: Placed) {
        /// A lone point is this many line widths across, because a point looks smaller than a line of its
        /// width.
        const POINT_WIDTH: f64 = 1.6;
        match self.layer.lone_point(&root) {
            Some(point) => self.line(&point, 0, 0, self.width(point.pen.width, 0) * POINT_WIDTH),
            None => self.node(root, 0),
        }
    }

    fn width(&self, width: f32, level: u16) -> f64 {
        self.layer.brush.width(width, level) * self.zoom
    }

    pub fn node(&mut self, at: Placed, first: u128) {
        let tree = &*self.layer.figure.tree;
        let node = tree.node(&at);
        let inclusion = self.layer.inclusion(first, node.summary.count);
        let widest = self.width(node.summary.widest(at.pen), at.pen.level);
        self.budget.spend(NODE_COST);
        let is_in_sight = tree.bounds(&at).grown(widest / 2.0).meets(self.viewport);
        if self.budget.is_spent() || inclusion == Inclusion::None || !is_in_sight {
            return;
        }
        let subtree = WholeSubtree {
            at,
            node,
            first,
            size: node.bounds.size().max_element() * at.scale,
            widest,
        };
        if inclusion == Inclusion::Whole && self.try_shortcut(&subtree).is_some() {
            return;
        }
        for (index, part) in tree.parts(at, first) {
            match part {
                Part::Stroke(stroke) => self.line(
                    &stroke,
                    index,
                    1,
                    self.width(stroke.pen.width, stroke.pen.level),
                ),
                Part::Facet(facet) => self.facet(&facet, index),
                Part::Child(child) => grow_if_needed(|| self.node(child, index)),
                // A figure with organs is drawn in space.
                Part::Organ(_) => {}
            }
        }
    }

    /// Draws or skips a subtree without entering it. This and each `as_` method return `None` if they do not
    /// apply.
    fn try_shortcut(&mut self, subtree: &WholeSubtree) -> Option<()> {
        self.as_repeat(subtree)
            .or_else(|| self.as_straight_run(subtree))
            .or_else(|| self.as_square(subtree))
            .or_else(|| self.as_sprite(subtree))
            .or_else(|| self.as_tile(subtree))
            .or_else(|| self.as_dot(subtree))
    }

    fn as_repeat(&mut self, WholeSubtree { at, node, .. }: &WholeSubtree) -> Option<()> {
        /// Stands in for the dot size, in pixels, in a walk that has no dots.
        const SAME_PLACE: f64 = 1e-3;
        /// Poses are snapped to a grid this much finer than a dot, so that merging them does not show.
        const SNAPS_PER_DOT: f64 = 4.0;
        let traits = self.layer.figure.traits;
        if !traits.retraces {
            return None;
        }
        self.budget.spend(REPEAT_TEST_COST);
        let spacing = self
            .detail
            .as_ref()
            .map_or(SAME_PLACE, |detail| detail.dot_size)
            / SNAPS_PER_DOT;
        let heading = at.place.matrix3.x_axis * node.summary.reach;
        let pose = (
            at.node,
            snapped(at.place.translation, spacing),
            snapped(heading, spacing),
        );
        (traits.is_shared && !self.seen_nodes.insert(pose)).then_some(())
    }

    fn as_straight_run(&mut self, subtree: &WholeSubtree) -> Option<()> {
        let summary = &subtree.node.summary;
        (summary.is_straight() && summary.count > 1 && self.rounding == 0.0).then(|| {
            let chord = subtree.at.stroke(&summary.chord);
            self.line(&chord, subtree.first, summary.count, subtree.widest)
        })
    }

    fn as_square(&mut self, subtree: &WholeSubtree) -> Option<()> {
        /// With this many steps to a line's width, no ripple is left along a block's edge.
        const MIN_STEPS_PER_WIDTH: f64 = 16.0;
        /// A wider line, in pixels, gives a block round corners.
        const MAX_WIDTH: f64 = 3.0;
        /// A square lies along the screen's axes, so a block may be off them only by rounding.
        const MAX_SLANT: f64 = 1e-9;
        let WholeSubtree {
            at,
            node,
            first,
            widest,
            ..
        } = *subtree;
        // Only the walk of the picture itself has an atlas, and the atlas cannot hold squares.
        self.detail.as_ref()?.atlas.as_ref()?;
        let figure = &self.layer.figure;
        let grid = figure.grid.as_deref()?;
        node.stem.and(grid.block_of_node(at.node))?;
        let heading = at.place.matrix3.x_axis / at.scale;
        let is_oblique = (heading.x * heading.y).abs() > MAX_SLANT;
        if widest > MAX_WIDTH
            || grid.spacing * at.scale * MIN_STEPS_PER_WIDTH > widest
            || !node.summary.has_one_pen
            || is_oblique
        {
            return None;
        }
        let pen = node.summary.chord.pen.within(at.pen);
        let [start, end] = self
            .layer
            .brush
            .palette_coord(pen, first, node.summary.count);
        if (end - start).abs() > 1.0 {
            return None;
        }
        let bounds = figure
            .tree
            .bounds(&at)
            .grown(widest / 2.0)
            .intersection(self.viewport);
        self.budget
            .spend_on(bounds.size().truncate().element_product());
        self.instances.squares.push(Square {
            min: bounds.min.truncate().as_vec2().into(),
            max: bounds.max.truncate().as_vec2().into(),
            palette_coord: start.midpoint(end),
            padding: 0.0,
        });
        Some(())
    }

    fn as_sprite(&mut self, subtree: &WholeSubtree) -> Option<()> {
        /// With steps longer than this, in pixels, a sprite would blur retraced lines into fat ones, and could
        /// not round corners.
        const BLURRED_STEP: f64 = 3.0;
        let WholeSubtree {
            at,
            node,
            first,
            size,
            widest,
        } = *subtree;
        let layer = self.layer;
        let detail = self.detail.as_mut()?;
        let (atlas, layer_index) = detail.atlas.as_mut()?;
        let step = node.summary.mean_step() * at.scale;
        let needs_own_lines = layer.figure.traits.retraces || self.rounding > 0.0;
        if size <= detail.dot_size
            || needs_own_lines && step >= BLURRED_STEP
            || !atlas.suits(&node.summary, size, widest)
        {
            return None;
        }
        let key = sprite_key(layer, *layer_index, subtree);
        let slot = match atlas.slots.get(&key) {
            Some(&slot) => slot,
            None => {
                let slot = draw_in_atlas(atlas, layer, detail.tiler, subtree, key.joined);
                *atlas.slots.entry(key).or_insert(slot)
            }
        }?;
        let flat = |vector: DVec3| vector.truncate().as_vec2().into();
        self.budget
            .spend_on(f64::from(slot.size[0] * slot.size[1]) / atlas::ZOOM.powi(2));
        self.instances.sprites.push(Sprite {
            origin: flat(at.point(slot.local_corner)),
            texel: flat(at.place.matrix3.x_axis * slot.local_texel),
            slot_corner: slot.corner.map(|texels| texels as f32),
            slot_size: slot.size.map(|texels| texels as f32),
            palette_coords: layer
                .brush
                .sprite_palette_coord(&node.summary, at.pen, first),
            row: layer.brush.ramp[0],
            padding: 0.0,
        });
        Some(())
    }

    fn as_tile(&mut self, subtree: &WholeSubtree) -> Option<()> {
        /// The largest cell, in pixels, where lines are so close that they merge into a solid area.
        const MERGED_CELL: f64 = 2.84;
        /// Tiles are drawn after the links between them, which shows where lines wider than this, in pixels,
        /// overlap.
        const MAX_OVERLAPPING_WIDTH: f64 = 8.0;
        let WholeSubtree {
            at,
            node,
            first,
            widest,
            ..
        } = *subtree;
        let detail = self.detail.as_ref()?;
        let tiler = detail.tiler?;
        // A node that was pulled apart has lost its stem, and is no longer a block.
        let block = node.stem.and(tiler.grid.block_of_node(at.node))?;
        // Tiles on the screen stay small, so that a sprite gets its chance first.
        let levels = (block.levels).min(tile::MAX_LEVELS - u32::from(detail.atlas.is_some()));
        let step = tiler.grid.spacing * at.scale;
        let cell = step * tiler.grid.side(block.levels - levels) as f64;
        let has_merged = step < widest / 2.0;
        let suits = match (levels == block.levels, has_merged) {
            (true, _) => widest <= cell.max(MAX_OVERLAPPING_WIDTH),
            (false, true) => cell <= detail.dot_size.max(MERGED_CELL * self.zoom),
            (false, false) => cell <= detail.dot_size,
        };
        if !suits || cell > MAX_COORDINATE && tiler.grid.root.levels > levels {
            return None;
        }
        let mut tile = tiler.tile(self.layer, &at, block, first, levels);
        let lines = f64::from(tile.cells - 1);
        let width = widest + cell - step;
        let covered_area = node.summary.length * at.scale * widest;
        tile.radius = (width / 2.0) as f32;
        tile.opacity = (covered_area / (lines * cell * width)).min(1.0) as f32;
        self.instances.add_tile(tile);
        self.budget.spend(lines);
        Some(())
    }

    /// Draws a subtree as one capsule that fills its box, with an opacity that keeps its coverage.
    fn as_dot(&mut self, subtree: &WholeSubtree) -> Option<()> {
        /// The limit on a dot's thickness, in pixels. Only a figure that overdraws itself has larger dots, and
        /// their many neighbours fill the rest of the box.
        const MAX_THICKNESS: f64 = 3.0;
        /// Dots overlap, and their soft edges add up to this much more radius, in texels.
        const SPILL: f64 = 0.25;
        /// A thin line gives up no more than this fraction of its width for the spill.
        const MAX_SPILL_FRACTION: f64 = 0.125;
        let WholeSubtree {
            at,
            node,
            first,
            size,
            ..
        } = *subtree;
        self.detail
            .as_ref()
            .filter(|detail| size <= detail.dot_size)?;
        let summary = &node.summary;
        // A subtree's first segment is drawn on top, so the dot takes its pen.
        let pen = summary.chord.pen.within(at.pen);
        let width = self.width(pen.width, pen.level);
        let sides = node.bounds.size();
        let thickness = sides
            .truncate()
            .min_element()
            .min(MAX_THICKNESS * self.zoom / at.scale);
        let half = DVec3::AXES[sides.max_position()] * (sides.max_element() - thickness) / 2.0;
        let [from, to] = [-half, half].map(|end| at.point(node.bounds.center() + end).as_vec3());
        let radius =
            width / 2.0 - (width * MAX_SPILL_FRACTION).min(SPILL) + thickness * at.scale / 2.0;
        let [start, end] = self.layer.brush.palette_coord(pen, first, summary.count);
        let mut dot = Capsule::standalone(from, to, radius, start.midpoint(end));
        if summary.facets == 0 {
            let caps = if summary.is_path { 0.0 } else { width * width };
            let area = radius * (2.0 * f64::from(dot.length()) + std::f64::consts::PI * radius);
            dot.opacity = ((summary.length * at.scale * width + caps) / area).min(1.0) as f32;
        }
        self.push(dot);
        Some(())
    }

    fn line(&mut self, stroke: &Stroke, first: u128, count: u128, width: f64) {
        /// A link between two sprites that is shorter than this, in pixels squared, covers nothing new.
        const MIN_LINK_LENGTH_SQUARED: f64 = 1e-3;
        /// Strokes this close, in pixels, count as the same.
        const SAME_STROKE: f64 = 1.0 / 64.0;
        let traits = self.layer.figure.traits;
        self.budget.spend(STROKE_COST);
        let is_negligible = stroke.pen.is_joined()
            && stroke.from.distance_squared(stroke.to) < MIN_LINK_LENGTH_SQUARED;
        if is_negligible && self.detail.is_some() && traits.is_shared {
            return;
        }
        let start = match self.layer.brush.start_width(stroke.pen) {
            same if same == stroke.pen.width => width,
            other => self.width(other, stroke.pen.level),
        };
        if let Some(in_sight) = self
            .viewport
            .grown(width.max(start))
            .clip(stroke.from, stroke.to)
            && let Some(capsule) =
                self.layer
                    .capsule(stroke, first, count, [start / 2.0, width / 2.0], in_sight)
            && (!traits.retraces || self.seen_strokes.insert(segment_key(stroke, SAME_STROKE)))
        {
            self.push(capsule);
        }
    }

    fn push(&mut self, capsule: Capsule) {
        self.budget.spend_on(capsule.area(1.0));
        self.shapes.capsules.push(capsule);
    }

    fn facet(&mut self, facet: &Facet, index: u128) {
        /// Larger triangles, in pixels, are clipped in f64 first, because f32 would misplace their edges.
        const MAX_UNCLIPPED_SIZE: f64 = 10.0 * MAX_COORDINATE;
        let bounds = Aabb::of(facet.corners);
        if !bounds.meets(self.viewport) {
            return;
        }
        let pieces = if bounds.size().max_element() < MAX_UNCLIPPED_SIZE {
            vec![*facet]
        } else {
            (clipped(&facet.corners, self.viewport).into_iter())
                .map(|corners| facet.piece(corners))
                .collect()
        };
        for piece in pieces {
            if let Some(patch) = self.layer.patch(&piece, index) {
                self.budget.spend(1.0);
                self.shapes.patches.push(patch);
            }
        }
    }
}
