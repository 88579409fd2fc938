//! A turtle's position, orientation and pen.

use super::pen::Pen;
use crate::grammar::Grammar;
use crate::grammar::angle::Angle;
use crate::grammar::model::{Axis, PenRules};
use glam::{DAffine3, DMat3, DVec3};

/// The part of a turtle's state that changes a subtree's shape, not only its placement.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    pub reversed: bool,
    /// The angle from the turtle's heading to Fractint's second heading.
    pub skew: Angle,
    /// The turning angle in degrees, once a symbol has changed it from the grammar's.
    pub angle: Option<f64>,
    /// The pen's width, in a grammar that adds to it. A sum cannot be relative to the entering pen, as a product can.
    pub width: Option<f32>,
}

/// A hash key that is equal for modes that differ only by rounding.
pub type ModeKey = (bool, u64, Option<u64>, Option<u32>);

impl Mode {
    pub fn key(self) -> ModeKey {
        (
            self.reversed,
            self.skew.rounded(),
            self.angle.map(f64::to_bits),
            self.width.map(f32::to_bits),
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TurtleState {
    pub position: DVec3,
    /// The columns are heading, left and up.
    pub frame: DMat3,
    /// The exact angle from which `frame` is made. Only a planar turtle keeps it up to date.
    pub(super) heading: Angle,
    /// An estimate of the rounding error in `frame`, in radians. It stays 0 for a planar turtle.
    pub drift: f64,
    pub scale: f64,
    pub mode: Mode,
    pub pen: Pen,
}

impl TurtleState {
    /// The state at the start of a shared subtree, in the subtree's own coordinates.
    pub fn entering(mode: Mode) -> Self {
        Self {
            position: DVec3::ZERO,
            frame: DMat3::IDENTITY,
            heading: Angle::default(),
            drift: 0.0,
            scale: 1.0,
            mode,
            pen: Pen::INHERITED,
        }
    }

    /// The state at the start of the figure.
    pub fn initial(grammar: &Grammar) -> Self {
        let heading = Angle::from_degrees(grammar.heading);
        let PenRules {
            first_width,
            first_color,
            ..
        } = grammar.pen;
        let pen = Pen::INHERITED
            .with_width(first_width as f32)
            .with_color(first_color);
        Self {
            heading,
            frame: rotation(Axis::Yaw, heading.sin_cos()),
            pen,
            ..Self::entering(Mode::default())
        }
    }

    /// The transform from the coordinates of a subtree that starts here to the enclosing ones.
    pub fn placement(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(self.frame * self.scale, self.position)
    }
}

pub fn rotation(axis: Axis, (sin, cos): (f64, f64)) -> DMat3 {
    let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
    match axis {
        Axis::Yaw => DMat3::from_cols(x * cos + y * sin, y * cos - x * sin, z),
        Axis::Pitch => DMat3::from_cols(x * cos + z * sin, y, z * cos - x * sin),
        Axis::Roll => DMat3::from_cols(x, y * cos - z * sin, z * cos + y * sin),
    }
}
