//! The figure as a cloud: the optical depth across each voxel of a coarse grid.
//!
//! Each part of the figure spreads its mean projected area (see `projected_area.rs`) evenly over its box:
//!
//! ```text
//!   depth += area / voxel^2 * (the fraction of the box that lies in the voxel)
//!
//!   stroke          area = pi/4 * length * width * min(1 + width / voxel, MAX_SOLIDITY)
//!   facet           area = 1/2 * its own area * clamp(size / (2 voxel), 1, MAX_SOLIDITY)
//!   organ           area = its projected area * clamp(size / (2 voxel), 1, MAX_SOLIDITY)
//!   small subtree   area = its projected area
//! ```

use super::projected_area::ProjectedAreas;
use crate::figure::aabb::Aabb;
use crate::figure::tree::{Part, Tree};
use crate::plan::layer::{Inclusion, Layer};
use crate::turtle::{Facet, Form, Organ, Stroke};
use crate::view::scene::{Cut, Runs, Scene};
use crate::view::spread::Position;
use glam::{DVec3, USizeVec3};
use std::f64::consts::FRAC_PI_4;
use std::ops::Range;

/// The number of voxels along the longest side. A grid curve traces its own fine shadows, and needs fewer.
const RESOLUTION: f64 = 64.0;
const GRID_RESOLUTION: f64 = 32.0;
/// The number of empty voxels on every side, so that the light just outside the figure is known too.
const BORDER: f64 = 2.0;
/// A subtree up to this size, in voxels, is spread over its box without being entered.
const MAX_SUBTREE_SIZE: f64 = 2.1;
/// A part wider than a voxel is opaque, but a cloud of the same area is not. Its area counts up to this many
/// times.
const MAX_SOLIDITY: f64 = 4.0;
/// Work is counted in voxels written. A figure that takes more overdraws itself, and is done again with larger
/// subtrees.
const MAX_WORK: f64 = 1.2e7;
const VISIT_COST: f64 = 8.0;

/// Everything that decides which parts of a figure cast shadows.
#[derive(PartialEq)]
pub struct ShadowCasters {
    range: Range<u128>,
    tip: Option<Position>,
    runs: Option<Runs>,
    cut: Option<Cut>,
    apart: f64,
}

impl ShadowCasters {
    pub fn of(scene: &Scene) -> Self {
        Self {
            range: scene.shown(),
            tip: scene.tip,
            runs: scene.aids.runs.clone(),
            cut: scene.aids.cut,
            apart: scene.aids.apart,
        }
    }
}

pub struct DensityGrid {
    pub size: USizeVec3,
    /// The grid's box and the side of a voxel are in the figure's units.
    pub bounds: Aabb,
    voxel: f64,
    /// The work done in this pass, up to [`MAX_WORK`].
    work: f64,
    /// The optical depth across each voxel, x fastest.
    pub depths: Vec<f32>,
}

impl DensityGrid {
    /// The light follows a growing plant, but not a morph, in which the figure keeps its outline.
    pub fn of(scene: &Scene, layer: &Layer, areas: &ProjectedAreas) -> Self {
        let shape = Scene {
            morph: None,
            ..scene.clone()
        }
        .shape();
        let bounds = shape.tree.top().bounds;
        let resolution = if shape.grid.is_some() {
            GRID_RESOLUTION
        } else {
            RESOLUTION
        };
        let voxel = Some(bounds.size().max_element() / resolution).filter(|&side| side > 1e-150);
        let voxel = voxel.unwrap_or(1.0);
        let size = (bounds.size() / voxel).round() + 2.0 * BORDER + 1.0;
        let mut density = Self {
            size: size.as_usizevec3(),
            bounds: Aabb::around(bounds.center(), size * voxel / 2.0),
            voxel,
            work: 0.0,
            depths: vec![0.0; size.element_product() as usize],
        };
        let mut max_subtree_size = MAX_SUBTREE_SIZE * voxel;
        while !density.fill(
            &shape.tree,
            layer,
            areas,
            scene.kept(&shape),
            max_subtree_size,
        ) && max_subtree_size < resolution * voxel
        {
            density.depths.fill(0.0);
            max_subtree_size *= 2.0;
        }
        if max_subtree_size > MAX_SUBTREE_SIZE * voxel {
            // The boxes of large subtrees reach far past their segments, and must not bury them in shadow.
            let max_depth = (voxel / max_subtree_size) as f32;
            for depth in &mut density.depths {
                *depth = depth.min(max_depth);
            }
        }
        density
    }

    /// Adds the whole tree. Returns false if that takes more than [`MAX_WORK`].
    fn fill(
        &mut self,
        tree: &Tree,
        layer: &Layer,
        areas: &ProjectedAreas,
        cut_box: Aabb,
        max_subtree_size: f64,
    ) -> bool {
        let width_curve = &areas.reference_curve;
        let magnification = areas.reference_magnification;
        self.work = 0.0;
        tree.walk(tree.root(), 0, &mut |first, part| {
            self.work += 1.0;
            let count = match part {
                Part::Stroke(_) => 1,
                Part::Facet(_) | Part::Organ(_) => 0,
                Part::Child(child) => tree.node(child).summary.count,
            };
            if self.work > MAX_WORK || layer.inclusion(first, count) == Inclusion::None {
                return false;
            }
            match part {
                Part::Stroke(stroke) => {
                    let width = width_curve
                        .drawn(width_curve.unit * areas.width(stroke.pen.width, stroke.pen));
                    self.add_stroke(stroke, width / magnification, cut_box);
                }
                Part::Facet(facet) => {
                    let voxels = Aabb::of(facet.corners).size().max_element() / self.voxel;
                    self.add_facet(facet, (voxels / 2.0).clamp(1.0, MAX_SOLIDITY), cut_box);
                }
                Part::Organ(organ) => {
                    let line_width =
                        width_curve.unit * areas.width(organ.pen.width, organ.pen) / magnification;
                    self.add_organ(&organ.with_line_width(|| line_width), cut_box);
                }
                Part::Child(child) => {
                    self.work += VISIT_COST;
                    let bounds = tree.bounds(child);
                    if bounds.size().max_element() > max_subtree_size {
                        return true;
                    }
                    let area =
                        areas.covered_pixels(child, width_curve, width_curve.unit, magnification)
                            / magnification.powi(2);
                    self.add(bounds, area, cut_box);
                }
            }
            false
        });
        self.work <= MAX_WORK
    }

    fn add_stroke(&mut self, stroke: &Stroke, width: f64, cut_box: Aabb) {
        /// Half the side of a square with about the area of the tube's section, in widths.
        const HALF_SIDE: f64 = 0.4;
        let length = stroke.from.distance(stroke.to);
        let pieces = (length / self.voxel.max(width / 2.0)).ceil().max(1.0);
        let solidity = (1.0 + width / self.voxel).min(MAX_SOLIDITY);
        let area = FRAC_PI_4 * length * width * solidity / pieces;
        for piece in 0..pieces as u32 {
            let middle = stroke
                .from
                .lerp(stroke.to, (f64::from(piece) + 0.5) / pieces);
            self.add(
                Aabb::around(middle, DVec3::splat(HALF_SIDE * width)),
                area,
                cut_box,
            );
        }
    }

    fn add_facet(&mut self, facet: &Facet, solidity: f64, cut_box: Aabb) {
        let bounds = Aabb::of(facet.corners);
        if bounds.size().max_element() <= 2.0 * MAX_SUBTREE_SIZE * self.voxel {
            return self.add(bounds, solidity * facet.area() / 2.0, cut_box);
        }
        let [a, b, c] = facet.corners;
        let [ab, bc, ca] = [a.midpoint(b), b.midpoint(c), c.midpoint(a)];
        for corners in [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]] {
            self.add_facet(&Facet { corners, ..*facet }, solidity, cut_box);
        }
    }

    fn add_organ(&mut self, organ: &Organ, cut_box: Aabb) {
        /// A large blade is added as this many strips along its length.
        const STRIPS: u32 = 8;
        let voxels = organ.size() / self.voxel;
        let area = organ.projected_area() * (voxels / 2.0).clamp(1.0, MAX_SOLIDITY);
        match organ.form() {
            _ if voxels <= 1.0 => self.add(Aabb::of([organ.bounding_sphere().0]), area, cut_box),
            Form::Blade(shape) if voxels > 2.0 * MAX_SUBTREE_SIZE => {
                let row = |number: u32| {
                    [-1.0, 1.0].map(|side| {
                        organ.point(shape.point(f64::from(number) / f64::from(STRIPS), side))
                    })
                };
                for strip in 0..STRIPS {
                    self.add(
                        Aabb::of(row(strip).into_iter().chain(row(strip + 1))),
                        area / f64::from(STRIPS),
                        cut_box,
                    );
                }
            }
            _ => self.add(Aabb::of(organ.extremes()), area, cut_box),
        }
    }

    /// Spreads a projected area evenly over a box, which is first widened to at least a voxel.
    fn add(&mut self, bounds: Aabb, area: f64, cut_box: Aabb) {
        if !cut_box.contains(Aabb::of([bounds.center()])) {
            return;
        }
        let sides = (bounds.size() / self.voxel).max(DVec3::ONE);
        let low = (bounds.center() - self.bounds.min) / self.voxel - sides / 2.0;
        let high = low + sides;
        self.work += (sides + 1.0).min(self.size.as_dvec3()).element_product();
        let depth = area / self.voxel.powi(2) / sides.element_product();
        let overlaps = |axis: usize| {
            let voxels = low[axis] as usize..(high[axis].ceil() as usize).min(self.size[axis]);
            voxels.map(move |i| (i, high[axis].min(i as f64 + 1.0) - low[axis].max(i as f64)))
        };
        for (z, fraction_z) in overlaps(2) {
            for (y, fraction_y) in overlaps(1) {
                let row = (z * self.size.y + y) * self.size.x;
                for (x, fraction_x) in overlaps(0) {
                    self.depths[row + x] += (depth * fraction_x * fraction_y * fraction_z) as f32;
                }
            }
        }
    }
}
