//! A layer as the camera sees it: what both walks need for culling and for widths.

use crate::figure::aabb::Aabb;
use crate::figure::traits::snapped;
use crate::figure::tree::{Part, Placed};
use crate::plan::layer::Layer;
use crate::plan::space::frustum::{Footprint, Frustum};
use crate::plan::space::projected_area::ProjectedAreas;
use crate::plan::space::width_curve::WidthCurve;
use crate::view::scene::Scene;
use glam::I64Vec3;
use rustc_hash::FxHashSet;

pub struct LayerView<'a> {
    pub layer: &'a Layer,
    pub frustum: Frustum,
    pub width_curve: WidthCurve,
    /// The box that the cut leaves.
    pub cut_box: Aabb,
    pub rounding: f64,
    /// The factor by which the width curve has widened the brush's pens.
    width_scale: f64,
}

/// The result of culling a subtree that is at least partly in sight.
#[derive(Clone, Copy)]
pub struct CullResult {
    pub footprint: Footprint,
    /// Whether the subtree is clear of the viewport's edges, the near plane and the cut.
    pub is_inside: bool,
}

impl<'a> LayerView<'a> {
    pub fn new(scene: &Scene, frustum: Frustum, layer: &'a Layer, width_curve: WidthCurve) -> Self {
        Self {
            layer,
            cut_box: frustum.cut_box(scene),
            frustum,
            width_curve,
            rounding: scene.style.rounding,
            width_scale: width_curve.unit / layer.brush.own_width(1.0, 0),
        }
    }

    /// The root, or a lone point if the figure has no segments.
    pub fn whole(&self) -> Part {
        let root = self.frustum.root(self.layer);
        self.layer
            .lone_point(&root)
            .map_or(Part::Child(root), Part::Stroke)
    }

    /// A pen's radius before the width curve, in eye distances.
    #[inline]
    pub fn own_radius(&self, width: f32, level: u16) -> f64 {
        self.layer.brush.own_width(width, level) * self.width_scale / 2.0 / self.frustum.focal
    }

    /// How wide a pen is drawn, in pixels, where a unit is `magnification` pixels long.
    #[inline]
    pub fn width(&self, width: f32, level: u16, magnification: f64) -> f64 {
        self.width_curve
            .drawn(2.0 * self.own_radius(width, level) * magnification)
    }

    /// The number of pixels that a subtree's lines cover.
    #[inline]
    pub fn covered_pixels(&self, areas: &ProjectedAreas, at: &Placed, magnification: f64) -> f64 {
        let pen_pixels = self.width_curve.unit * magnification / self.frustum.focal;
        areas.covered_pixels(at, &self.width_curve, pen_pixels, magnification)
    }

    /// `None` if the subtree is out of sight or cut away.
    pub fn cull(&self, at: &Placed) -> Option<CullResult> {
        let tree = &self.layer.figure.tree;
        let bounds = tree.bounds(at);
        let left = Some(bounds.intersection(self.cut_box)).filter(|left| !left.is_empty())?;
        let radius = self.own_radius(tree.node(at).summary.widest(at.pen), at.pen.level);
        let footprint = self.frustum.footprint(left.grown(radius))?;
        Some(CullResult {
            is_inside: left == bounds && self.frustum.holds(&footprint),
            footprint,
        })
    }
}

/// The subtrees met so far, in a figure that retraces them.
#[derive(Default)]
pub struct Repeats(FxHashSet<(u32, [I64Vec3; 3])>);

impl Repeats {
    /// Records a subtree, and returns whether it has already been met within `pixels` of this pose.
    pub fn is_repeat(&mut self, view: &LayerView, at: &Placed, pixels: f64) -> bool {
        let figure = &view.layer.figure;
        if !(figure.traits.retraces && figure.traits.is_shared) {
            return false;
        }
        let frame = at.place.matrix3 * figure.tree.node(at).summary.reach;
        let magnification = view
            .frustum
            .magnification(view.frustum.depth(at.place.translation));
        // The spacing is the same for a whole octave of depth, so that equal places get equal keys.
        let spacing = pixels / magnification.max(view.frustum.focal).log2().ceil().exp2();
        let pose =
            [at.place.translation, frame.x_axis, frame.y_axis].map(|point| snapped(point, spacing));
        !self.0.insert((at.node, pose))
    }
}
