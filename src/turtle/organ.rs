//! The shapes of organs. At size 1 each is one unit long, with x along the turtle's heading, y to its left and z up.
//!
//! Spheres, discs and seeds are ellipsoids, centred on the turtle. Leaves, needles and petals are blades, which start at it.
//! A blade's point at `along` (0 to 1) and `across` (-1 to 1) is
//!
//! ```text
//!   s = along^skew
//!   w = half_width * (4 s (1 - s))^sharpness
//!   (along,  across * w,  fold * |across| * w + rise * along - droop * along^2)
//! ```
//! shaders/space/blade.wgsl has the same formula.
use super::pen::{Pen, Tissue};
use super::state::rotation;
use crate::grammar::angle::Angle;
use crate::grammar::model::Axis;
use crate::grammar::organ::{OrganKind, Surface};
use glam::{DMat3, DVec3};
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug)]
pub struct Organ {
    pub kind: OrganKind,
    pub origin: DVec3,
    /// The columns are heading, left and up, each as long as the organ's size.
    pub axes: DMat3,
    /// Whether the organ is as large as its pen's line is wide. Only a view knows that width, so until
    /// [`Self::with_line_width`] the organ counts as a point.
    pub takes_line_width: bool,
    pub pen: Pen,
}

#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// The three semi-axes.
    Ellipsoid(DVec3),
    Blade(&'static BladeShape),
}

#[derive(Debug)]
pub struct BladeShape {
    pub half_width: f64,
    /// Below 1, the blade is widest nearer its base.
    pub skew: f64,
    /// At 1 the ends are pointed, and at 0.5 they are round.
    pub sharpness: f64,
    pub fold: f64,
    pub rise: f64,
    pub droop: f64,
    /// How strongly the veins show, from 0 to 1.
    pub veins: f64,
}

/// The shapes were chosen by eye.
const LEAF: BladeShape = BladeShape {
    half_width: 0.23,
    skew: 0.8,
    sharpness: 1.05,
    fold: 0.3,
    rise: 0.14,
    droop: 0.28,
    veins: 1.0,
};
const NEEDLE: BladeShape = BladeShape {
    half_width: 0.07,
    skew: 0.9,
    sharpness: 0.5,
    fold: 0.6,
    rise: 0.0,
    droop: -0.08,
    veins: 0.0,
};
const PETAL: BladeShape = BladeShape {
    half_width: 0.2,
    skew: 1.15,
    sharpness: 0.7,
    fold: 0.22,
    rise: 0.2,
    droop: 0.2,
    veins: 0.0,
};
const SEED: DVec3 = DVec3::new(0.5, 0.38, 0.38);
const DISC: DVec3 = DVec3::new(0.5, 0.5, 0.02);

/// A blade's bounds come from this many rows of points.
const BOUNDING_ROWS: u32 = 8;

impl BladeShape {
    pub fn point(&self, along: f64, across: f64) -> DVec3 {
        let s = along.powf(self.skew);
        let width = self.half_width * (4.0 * s * (1.0 - s)).powf(self.sharpness);
        let height = self.fold * across.abs() * width + (self.rise - self.droop * along) * along;
        DVec3::new(along, across * width, height)
    }

    /// Where a row lies along a blade. Rows are closer at the ends, where the outline bends most.
    pub fn row(number: u32, rows: u32) -> f64 {
        0.5 - 0.5 * (PI * f64::from(number) / f64::from(rows)).cos()
    }

    /// The points out along the left edge, and back along the right.
    fn outline(&self, rows: u32) -> impl Iterator<Item = DVec3> {
        let out = (0..rows).map(|row| (row, 1.0));
        let back = (1..=rows).rev().map(|row| (row, -1.0));
        out.chain(back)
            .map(move |(row, side)| self.point(Self::row(row, rows), side))
    }
}

impl Organ {
    pub fn form(&self) -> Form {
        match self.kind {
            OrganKind::Sphere => Form::Ellipsoid(DVec3::splat(0.5)),
            OrganKind::Disc | OrganKind::FacingDisc => Form::Ellipsoid(DISC),
            OrganKind::Seed => Form::Ellipsoid(SEED),
            OrganKind::Leaf => Form::Blade(&LEAF),
            OrganKind::Needle => Form::Blade(&NEEDLE),
            OrganKind::Petal => Form::Blade(&PETAL),
        }
    }

    pub fn size(&self) -> f64 {
        if self.takes_line_width {
            0.0
        } else {
            self.axes.x_axis.length()
        }
    }

    pub fn point(&self, local: DVec3) -> DVec3 {
        self.origin + self.axes * local
    }

    /// The centre and the radius of a sphere that holds the organ.
    pub fn bounding_sphere(&self) -> (DVec3, f64) {
        /// A blade's tip droops, so it lies a little more than half a unit from the middle.
        const BLADE_RADIUS: f64 = 0.53;
        match self.form() {
            Form::Ellipsoid(_) => (self.origin, 0.5 * self.size()),
            Form::Blade(_) => (self.point(DVec3::X / 2.0), BLADE_RADIUS * self.size()),
        }
    }

    /// Gives its size to an organ that takes the line's width. Any other stays as it is.
    pub fn with_line_width(self, width: impl FnOnce() -> f64) -> Self {
        let length = self.axes.x_axis.length();
        if !self.takes_line_width || length == 0.0 {
            return self;
        }
        Self {
            axes: self.axes * (width() / length),
            takes_line_width: false,
            ..self
        }
    }

    /// The organ's point that lies furthest along a direction.
    pub fn furthest(&self, direction: DVec3) -> DVec3 {
        static OUTLINES: LazyLock<[Vec<DVec3>; 3]> = LazyLock::new(|| {
            [LEAF, NEEDLE, PETAL].map(|shape| shape.outline(BOUNDING_ROWS).collect())
        });
        let local = self.axes.transpose() * direction;
        self.point(match self.form() {
            _ if self.takes_line_width => DVec3::ZERO,
            // This disc does not turn with the subtree that holds it, so it may reach any way.
            _ if self.kind == OrganKind::FacingDisc => local.normalize_or_zero() / 2.0,
            Form::Ellipsoid(semi_axes) => semi_axes * (semi_axes * local).normalize_or_zero(),
            Form::Blade(_) => {
                let [leaf, needle, petal] = &*OUTLINES;
                let outline = match self.kind {
                    OrganKind::Needle => needle,
                    OrganKind::Petal => petal,
                    _ => leaf,
                };
                (outline.iter().copied())
                    .max_by(|a, b| a.dot(local).total_cmp(&b.dot(local)))
                    .unwrap_or_default()
            }
        })
    }

    /// The furthest points along both directions of each axis.
    pub fn extremes(&self) -> [DVec3; 6] {
        std::array::from_fn(|i| self.furthest(DVec3::AXES[i / 2] * [1.0, -1.0][i % 2]))
    }

    /// The area of the organ's silhouette, as a mean over all directions.
    pub fn projected_area(&self) -> f64 {
        /// A blade fills about this fraction of the rectangle around it.
        const BLADE_FILL: f64 = 0.68;
        let at_size_1 = match self.form() {
            // This is exact for a sphere and for a flat disc, and within a few percent between them.
            Form::Ellipsoid(semi_axes) => PI * semi_axes.x * semi_axes.y.midpoint(semi_axes.z),
            Form::Blade(shape) => BLADE_FILL * shape.half_width,
        };
        at_size_1 * self.size().powi(2)
    }

    /// Two conjugate semi-axes of the ellipse that outlines an ellipsoid, as seen along `sight`.
    fn silhouette(&self, semi_axes: DVec3, sight: DVec3) -> [DVec3; 2] {
        let towards = (self.axes.transpose() * sight / semi_axes).normalize_or(DVec3::Z);
        <[DVec3; 2]>::from(towards.any_orthonormal_pair())
            .map(|axis| self.axes * (semi_axes * axis))
    }

    /// A polygon of `2 * half_count` corners around the organ, as seen along `sight`.
    pub fn outline(&self, sight: DVec3, half_count: u32) -> Vec<DVec3> {
        match self.form() {
            Form::Blade(shape) => shape
                .outline(half_count)
                .map(|point| self.point(point))
                .collect(),
            Form::Ellipsoid(semi_axes) => {
                let [a, b] = self.silhouette(semi_axes, sight);
                let corner = |number: u32| {
                    let (sin, cos) =
                        (TAU * f64::from(number) / f64::from(2 * half_count)).sin_cos();
                    self.origin + a * cos + b * sin
                };
                (0..2 * half_count).map(corner).collect()
            }
        }
    }
}

/// Calls `place` with each organ of a surface. `axes` are as in [`Organ::axes`].
pub fn organs_of(surface: Surface, axes: DMat3, mut place: impl FnMut(OrganKind, DMat3, Tissue)) {
    /// A flower of size 1 is about one unit across. Its petals lean this many degrees away from its axis.
    const PETALS: u32 = 8;
    const PETAL_SIZE: f64 = 0.52;
    const PETAL_TILT: f64 = 70.0;
    const CENTER_SIZE: f64 = 0.2;
    match surface {
        Surface::One(kind @ (OrganKind::Leaf | OrganKind::Needle)) => {
            place(kind, axes, Tissue::Leaf)
        }
        Surface::One(kind @ OrganKind::Seed) => place(kind, axes, Tissue::Seed),
        Surface::One(kind) => place(kind, axes, Tissue::Petal),
        Surface::Flower => {
            let tilt = rotation(Axis::Pitch, Angle::from_degrees(-PETAL_TILT).sin_cos());
            for number in 0..PETALS {
                let roll = rotation(Axis::Roll, Angle::from_parts(number, PETALS).sin_cos());
                place(
                    OrganKind::Petal,
                    axes * roll * tilt * PETAL_SIZE,
                    Tissue::Petal,
                );
            }
            place(OrganKind::Sphere, axes * CENTER_SIZE, Tissue::Pollen);
        }
    }
}
