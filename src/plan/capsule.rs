//! The shapes that a walk finds, before it is known which primitives will draw them.

use crate::turtle::Organ;
use glam::Vec3;

/// The budget charges no more for one shape, because a few very large ones are what the user asked for, not overdraw.
pub const MAX_CHARGED_PIXELS: f64 = 5000.0;

/// A stretch of the figure with round ends: a line in the plane, a tube or a hairline in space.
#[derive(Clone, Copy, Debug)]
pub struct Capsule {
    pub from: Vec3,
    pub to: Vec3,
    /// The radius passes evenly from `start_radius` to `radius`, which it has at its end.
    pub start_radius: f32,
    pub radius: f32,
    /// Whether its round start is already covered by the capsule before.
    pub joined: bool,
    /// Positions in the colour table, at its two ends.
    pub palette_coords: [f32; 2],
    pub opacity: f32,
    /// The low bits of its segment's index, by which neighbours find each other. `None` for a dot, an impostor
    /// or a guide.
    pub serial: Option<u32>,
}

impl Capsule {
    /// A capsule that is not a segment of the figure, and so joins no other.
    pub fn standalone(from: Vec3, to: Vec3, radius: f64, palette_coord: f32) -> Self {
        Self {
            from,
            to,
            start_radius: radius as f32,
            radius: radius as f32,
            joined: false,
            palette_coords: [palette_coord; 2],
            opacity: 1.0,
            serial: None,
        }
    }

    pub fn length(&self) -> f32 {
        self.from.distance(self.to)
    }

    /// The pixels that the budget charges for it, where a unit is `magnification` pixels long.
    pub fn area(&self, magnification: f64) -> f64 {
        let width = 2.0 * f64::from(self.radius) * magnification + 1.0;
        ((f64::from(self.length()) * magnification + width) * width).min(MAX_CHARGED_PIXELS)
    }
}

/// A triangle of a polygon.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub corners: [Vec3; 3],
    /// For the edge from each corner to the next: whether it is one of the polygon's own.
    pub on_outline: [bool; 3],
    pub palette_coord: f32,
}

/// An organ at its final size, with its position in the colour table.
#[derive(Clone, Copy, Debug)]
pub struct ColoredOrgan {
    pub organ: Organ,
    pub palette_coord: f32,
}

/// Shapes in the order in which the walk found them.
#[derive(Clone, Debug, Default)]
pub struct Shapes {
    pub capsules: Vec<Capsule>,
    pub patches: Vec<Patch>,
    /// Only a walk in space finds organs.
    pub organs: Vec<ColoredOrgan>,
}

impl Shapes {
    pub fn count(&self) -> usize {
        self.capsules.len() + self.patches.len() + self.organs.len()
    }
}
