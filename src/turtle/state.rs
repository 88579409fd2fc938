//! Where a turtle is, and how it is turned.

use super::pen::Pen;
use crate::grammar::angle::Angle;
use crate::grammar::model::Axis;
use crate::grammar::{Grammar, Notation};
use glam::{DAffine3, DMat3, DVec3};

const FRACTINT_FIRST_COLOR: u8 = 15;

/// The part of a turtle's state that changes a subtree's shape, not only its placement.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    pub reversed: bool,
    /// From the turtle's heading to Fractint's second one.
    pub skew: Angle,
    /// In degrees, once a symbol has changed the grammar's angle.
    pub angle: Option<f64>,
}

/// Equal for modes that differ only by rounding.
pub type ModeKey = (bool, u64, Option<u64>);

impl Mode {
    pub fn key(self) -> ModeKey {
        (
            self.reversed,
            self.skew.rounded(),
            self.angle.map(f64::to_bits),
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TurtleState {
    pub position: DVec3,
    /// Columns: heading, left, up.
    pub frame: DMat3,
    /// In the plane, the exact angle from which `frame` is made.
    pub(super) heading: Angle,
    /// In space, an estimate of the rounding in `frame`, in radians.
    pub drift: f64,
    pub scale: f64,
    pub mode: Mode,
    pub pen: Pen,
}

impl TurtleState {
    /// At the start of a shared subtree.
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

    /// At the start of the figure.
    pub fn initial(grammar: &Grammar) -> Self {
        let heading = Angle::from_degrees(grammar.heading);
        let color = if grammar.notation == Notation::Fractint {
            FRACTINT_FIRST_COLOR
        } else {
            0
        };
        let pen = Pen::INHERITED.with_width(1.0).with_color(color);
        Self {
            heading,
            frame: rotation(Axis::Yaw, heading.sin_cos()),
            pen,
            ..Self::entering(Mode::default())
        }
    }

    /// Takes a subtree's coordinates to the turtle's.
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
