//! The second walk: from a cluster down to single segments, or to impostors that stand for many.

use super::gather::Cluster;
use super::instances::magnification_of;
use super::layer_view::{LayerView, Repeats};
use super::organs;
use crate::figure::aabb::Aabb;
use crate::figure::tree::{Node, Part, Placed};
use crate::plan::budget::Budget;
use crate::plan::capsule::{Capsule, MAX_CHARGED_PIXELS, Shapes};
use crate::plan::layer::Inclusion;
use crate::plan::space::projected_area::ProjectedAreas;
use crate::primitive::hairline::Hairline;
use crate::stack::grow_if_needed;
use crate::turtle::{Facet, Organ, Stroke};
use glam::{DVec3, FloatExt};
use std::f64::consts::FRAC_PI_4;

/// What the walk's own steps cost, in instances.
const NODE_COST: f64 = 0.25;
const STROKE_COST: f64 = 0.05;
/// Hairlines can be merged with little loss, so the budget holds fewer of them than of tubes.
const HAIRLINE_COST: f64 = 3.0;
/// A hairline pays for any length beyond this, in pixels, as a strip `HAIRLINE_COST_WIDTH` pixels wide would.
const SHORT_HAIRLINE_LENGTH: f64 = 12.0;
const HAIRLINE_COST_WIDTH: f64 = 4.0;
/// A hairline thinner than this, in pixels, would not change a byte of the picture.
const INVISIBLE_WIDTH: f64 = 1.0 / 256.0;
/// A subtree whose impostor is no wider than this, in pixels, is too faint to show its shape at any size.
const FAINT_WIDTH: f64 = 0.05;

/// Subtrees up to `size` pixels become impostors: single capsules of the same coverage.
#[derive(Clone, Copy)]
pub struct Impostors<'a> {
    pub size: f64,
    pub areas: &'a ProjectedAreas,
}

pub struct ClusterExpansion<'a> {
    view: &'a LayerView<'a>,
    /// `None` to find every segment.
    impostors: Option<Impostors<'a>>,
    repeats: Repeats,
    pub budget: Budget,
    pub shapes: Shapes,
}

impl<'a> ClusterExpansion<'a> {
    pub fn new(view: &'a LayerView<'a>, impostors: Option<Impostors<'a>>, budget: Budget) -> Self {
        Self {
            view,
            impostors,
            repeats: Repeats::default(),
            budget,
            shapes: Shapes::default(),
        }
    }

    pub fn cluster(&mut self, cluster: &Cluster) {
        if !self.budget.is_spent() {
            self.part(cluster.first, &cluster.part, cluster.is_inside);
        }
    }

    /// `is_inside` says that the part needs no culling or clipping.
    #[inline]
    pub fn part(&mut self, first: u128, part: &Part, is_inside: bool) {
        match part {
            Part::Stroke(stroke) => self.stroke(stroke, first, 1, is_inside),
            Part::Facet(facet) => self.facet(facet, first, is_inside),
            Part::Organ(organ) => self.organ(organ, first, is_inside),
            Part::Child(child) => self.node(child, first, is_inside),
        }
    }

    fn node(&mut self, at: &Placed, first: u128, is_known_inside: bool) {
        let tree = &*self.view.layer.figure.tree;
        let node = tree.node(at);
        let inclusion = self.view.layer.inclusion(first, node.summary.count);
        self.budget.spend(NODE_COST);
        if self.budget.is_spent() || inclusion == Inclusion::None {
            return;
        }
        let is_inside = is_known_inside
            || match self.view.cull(at) {
                Some(cull_result) => cull_result.is_inside,
                None => return,
            };
        if inclusion == Inclusion::Whole && self.try_shortcut(at, node, first, is_inside) {
            return;
        }
        grow_if_needed(|| {
            for (index, part) in tree.parts(*at, first) {
                self.part(index, &part, is_inside);
            }
        });
    }

    /// Draws or skips a subtree without entering it, if there is a way. Returns whether there was.
    fn try_shortcut(&mut self, at: &Placed, node: &Node, first: u128, is_inside: bool) -> bool {
        /// In a walk without impostors, subtrees count as the same only if they are this close, in pixels.
        const SAME_PLACE: f64 = 0.0025;
        /// Poses are snapped to a grid this much finer than an impostor, so that merging them does not show.
        const SNAPS_PER_IMPOSTOR: f64 = 6.0;
        let summary = &node.summary;
        let tolerance = self
            .impostors
            .map_or(SAME_PLACE, |impostors| impostors.size / SNAPS_PER_IMPOSTOR);
        if self.repeats.is_repeat(self.view, at, tolerance) {
            return true;
        }
        // A node that was pulled apart has lost its stem, and its chord is no longer true.
        let is_as_built = node.stem.is_some() || !self.view.layer.figure.traits.is_shared;
        if summary.count > 1 && summary.is_straight() && is_as_built && self.view.rounding == 0.0 {
            self.stroke(&at.stroke(&summary.chord), first, summary.count, is_inside);
            return true;
        }
        let Some(impostors) = self.impostors else {
            return false;
        };
        let frustum = &self.view.frustum;
        let middle = at.point(node.bounds.center());
        let size = node.bounds.size().max_element() * at.scale;
        let magnification = frustum.magnification(frustum.depth(middle) - size);
        let coarseness = frustum.coarseness(middle, size);
        let is_small = size * magnification <= impostors.size * coarseness;
        let may_be_faint = self.view.width_curve.power > 1.0
            && self
                .view
                .width(summary.widest(at.pen), at.pen.level, magnification)
                <= FAINT_WIDTH;
        if !is_small && !may_be_faint {
            return false;
        }
        let (impostor, width) = self.impostor(at, node, first, coarseness, impostors.areas);
        if !is_small && width > FAINT_WIDTH {
            return false;
        }
        if is_inside
            || self.view.frustum.clip_within(
                self.view.cut_box,
                impostor.from.into(),
                impostor.to.into(),
                impostor.radius.into(),
            ) == Some((0.0, 1.0))
        {
            self.push(impostor);
        }
        true
    }

    /// A capsule along the longest side of the subtree's box, and its width in pixels. That gives it the
    /// coverage of the subtree, whose segments are taken to overlap at random:
    ///
    /// ```text
    ///   width = breadth * (1 - exp(-projected area / (length * breadth)))
    /// ```
    fn impostor(
        &self,
        at: &Placed,
        node: &Node,
        first: u128,
        coarseness: f64,
        areas: &ProjectedAreas,
    ) -> (Capsule, f64) {
        /// The limit on the box's breadth, in pixels. Only a figure that overdraws itself has larger
        /// impostors, and their many neighbours fill the rest of the box.
        const MAX_THICKNESS: f64 = 3.0;
        /// A short impostor is lengthened by what it loses, in the mean, by being seen at a slant.
        const MAX_LENGTHENED: f64 = 16.0;
        let view = self.view;
        let middle = at.point(node.bounds.center());
        let magnification = view.frustum.magnification(view.frustum.depth(middle));
        let sides = node.bounds.size() * at.scale * magnification;
        let length = sides.max_element().max(1.0);
        let widest = view.width(node.summary.widest(at.pen), at.pen.level, magnification);
        let middle_side = sides.element_sum() - sides.max_element() - sides.min_element();
        let breadth = (middle_side.min(MAX_THICKNESS * coarseness) + widest).max(1.0);
        let coverage = view.covered_pixels(areas, at, magnification);
        let width = breadth * f64::from(1.0 - (-(coverage / (length * breadth)) as f32).exp());

        let long_axis = if view.layer.figure.traits.is_shared {
            at.place.matrix3.col(sides.max_position())
        } else {
            // Unshared subtrees all have boxes along the world's axes, which would look like hatching.
            node.summary.chord.to - node.summary.chord.from
        };
        let stretch = if length <= MAX_LENGTHENED {
            FRAC_PI_4.recip()
        } else {
            1.0
        };
        let half = long_axis.normalize_or(DVec3::X) * stretch * length / 2.0 / magnification;
        // A subtree's tips hide its trunk, so the impostor takes the last pen.
        let pen = node.summary.last_pen.within(at.pen);
        let [start, end] = view
            .layer
            .brush
            .palette_coord(pen, first, node.summary.count);
        let [from, to] = [middle - half, middle + half].map(|end| end.as_vec3());
        let radius = view.width_curve.own(width) / 2.0 / magnification;
        (
            Capsule::standalone(from, to, radius, start.midpoint(end)),
            width,
        )
    }

    #[inline]
    fn stroke(&mut self, stroke: &Stroke, first: u128, count: u128, is_inside: bool) {
        let view = self.view;
        self.budget.spend(STROKE_COST);
        let radius = view.own_radius(stroke.pen.width, stroke.pen.level);
        let start_width = view.layer.brush.start_width(stroke.pen);
        let start_radius = if start_width == stroke.pen.width {
            radius
        } else {
            view.own_radius(start_width, stroke.pen.level)
        };
        let in_sight = if is_inside {
            Some((0.0, 1.0))
        } else {
            view.frustum.clip_within(
                view.cut_box,
                stroke.from,
                stroke.to,
                radius.max(start_radius),
            )
        };
        // A lone point counts as no segments, so that it lies in every range.
        let count = count.min(view.layer.figure.segment_count());
        if let Some(capsule) = in_sight.and_then(|stretch| {
            view.layer
                .capsule(stroke, first, count, [start_radius, radius], stretch)
        }) {
            self.push(capsule);
        }
    }

    #[inline]
    fn push(&mut self, capsule: Capsule) {
        let magnification = magnification_of(&capsule, &self.view.frustum);
        let width = (self.view.width_curve).drawn(2.0 * f64::from(capsule.radius) * magnification);
        if self.impostors.is_none() || width > Hairline::MAX_WIDTH {
            self.budget.spend_on(capsule.area(magnification));
        } else if width <= INVISIBLE_WIDTH || self.lengthen_last_hairline(&capsule, magnification) {
            return;
        } else {
            self.budget.spend(HAIRLINE_COST - 1.0);
            let length = f64::from(capsule.length()) * magnification;
            self.budget
                .spend_on((length - SHORT_HAIRLINE_LENGTH).max(0.0) * HAIRLINE_COST_WIDTH);
        }
        self.shapes.capsules.push(capsule);
    }

    /// Merges a hairline into the one before, if the change cannot be seen. Returns whether it did.
    fn lengthen_last_hairline(&mut self, hairline: &Capsule, magnification: f64) -> bool {
        /// How far the joint may lie off the merged line, and how long that line may be, in pixels.
        const MAX_DEVIATION: f32 = 0.15;
        const MAX_LENGTH: f32 = 12.0;
        /// How much the two may differ: in width as a fraction, and in palette coordinates.
        const MAX_WIDTH_DIFFERENCE: f32 = 0.2;
        const MAX_PALETTE_DIFFERENCE: f32 = 0.5;
        let power = self.view.width_curve.power as f32;
        let Some(last) = self
            .shapes
            .capsules
            .last_mut()
            .filter(|last| last.to == hairline.from)
        else {
            return false;
        };
        let pixels_per_unit = magnification as f32;
        let run = (hairline.to - last.from) * pixels_per_unit;
        let to_joint = (last.to - last.from) * pixels_per_unit;
        let fraction = to_joint.length() / run.length();
        let width_difference = (last.radius / hairline.radius - 1.0).abs() * power;
        let is_alike = width_difference <= MAX_WIDTH_DIFFERENCE
            && (last.palette_coords[0] - hairline.palette_coords[1]).abs()
                <= MAX_PALETTE_DIFFERENCE;
        let is_straight = fraction < 1.0 && to_joint.distance(run * fraction) <= MAX_DEVIATION;
        let joins = is_alike && is_straight && run.length() <= MAX_LENGTH;
        if joins {
            last.to = hairline.to;
            last.radius = hairline.radius.lerp(last.radius, fraction);
        }
        joins
    }

    fn facet(&mut self, facet: &Facet, index: u128, is_inside: bool) {
        let is_kept = is_inside || self.view.cut_box.contains(Aabb::of(facet.corners));
        if let Some(patch) = self.view.layer.patch(facet, index).filter(|_| is_kept) {
            self.budget.spend(1.0);
            self.shapes.patches.push(patch);
        }
    }

    fn organ(&mut self, organ: &Organ, index: u128, is_inside: bool) {
        let view = self.view;
        let frustum = &view.frustum;
        let magnification = frustum.magnification(frustum.depth(organ.origin));
        let organ = organ.with_line_width(|| {
            view.width(organ.pen.width, organ.pen.level, magnification) / magnification
        });
        let (center, radius) = organ.bounding_sphere();
        let is_in_sight = || {
            view.cut_box.contains(Aabb::of([organ.origin]))
                && frustum
                    .footprint(Aabb::around(center, DVec3::splat(radius)))
                    .is_some()
        };
        if radius * magnification > INVISIBLE_WIDTH
            && (is_inside || is_in_sight())
            && let Some(colored) = view.layer.organ(organ, index)
        {
            self.budget
                .spend_on((organ.projected_area() * magnification.powi(2)).min(MAX_CHARGED_PIXELS));
            self.budget.spend(organs::extra_cost(&organ, frustum));
            self.shapes.organs.push(colored);
        }
    }
}
