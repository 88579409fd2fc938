//! The colours and lines of a picture.

use super::palette;
use crate::grammar::color::{Rgb, Scheme};
use std::ops::RangeInclusive;

/// In pixels.
pub const LINE_WIDTHS: RangeInclusive<f64> = 0.01..=2000.0;

/// A field that is `None` takes the figure's own value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub scheme: Option<Scheme>,
    pub background: Rgb,
    pub transparent: bool,
    /// The width of the widest line, in pixels.
    pub line_width: Option<f64>,
    /// Each level of branching multiplies the width by this.
    pub taper: Option<f64>,
    /// From 0 for sharp corners to 1 for arcs that meet.
    pub rounding: f64,
    /// Whether the colour ramp is stretched over the segments in view, instead of over the whole curve.
    pub spread: bool,
    /// Whether a 3D figure casts a shadow on the ground.
    pub floor: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            scheme: None,
            background: palette::DARK,
            transparent: false,
            line_width: None,
            taper: None,
            rounding: 0.0,
            spread: true,
            floor: false,
        }
    }
}

impl Style {
    /// Drops the background, and picks colours that suit a white sheet.
    pub fn on_paper(self) -> Self {
        Self {
            background: palette::LIGHT,
            transparent: true,
            ..self
        }
    }
}
