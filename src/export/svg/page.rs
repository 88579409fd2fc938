//! The sheet that an SVG file stands for, and the pens that draw on it.

use crate::error::{Error, Result};
use crate::grammar::color::Scheme;
use crate::view::style::Style;
use std::str::FromStr;

/// As in CSS.
pub const PIXELS_PER_MM: f64 = 96.0 / 25.4;
pub const MAX_PENS: u8 = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    pub paper: Option<Paper>,
    /// In millimetres.
    pub margin: f64,
    pub pen_width: Option<f64>,
    /// The maximum number of layers into which the colours are sorted.
    pub pens: Option<u8>,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            paper: None,
            margin: 15.0,
            pen_width: None,
            pens: None,
        }
    }
}

impl Page {
    /// Whether the file is for a plotter: lines only, each once.
    pub fn is_plot(&self, style: &Style) -> bool {
        self.pens.is_some() || matches!(style.scheme, Some(Scheme::Plain | Scheme::Solid(_)))
    }

    /// Whether the drawing will be seen on white, unless a background is asked for.
    pub fn is_white(&self, style: &Style) -> bool {
        self.paper.is_some() || self.is_plot(style)
    }

    /// The size of the paper inside its margins, in pixels.
    pub fn room(&self) -> Option<[f64; 2]> {
        let Paper(sides) = self.paper?;
        Some(sides.map(|side| (side - 2.0 * self.margin) * PIXELS_PER_MM))
    }

    /// The size of the drawing in pixels: the room on the paper, rounded up, else the picture's.
    pub fn drawing_size(&self, picture: [u32; 2]) -> Result<[u32; 2]> {
        let Some((Paper([width, height]), room)) = self.paper.zip(self.room()) else {
            return Ok(picture);
        };
        if room.iter().any(|&side| side < PIXELS_PER_MM) {
            return Err(Error::Argument(format!(
                "a margin of {} mm leaves no room on paper of {width} x {height} mm",
                self.margin
            )));
        }
        Ok(room.map(|side| side.ceil() as u32))
    }
}

/// Width and height in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper(pub [f64; 2]);

const NAMED: [(&str, [f64; 2]); 10] = [
    ("a0", [841.0, 1189.0]),
    ("a1", [594.0, 841.0]),
    ("a2", [420.0, 594.0]),
    ("a3", [297.0, 420.0]),
    ("a4", [210.0, 297.0]),
    ("a5", [148.0, 210.0]),
    ("a6", [105.0, 148.0]),
    ("letter", [215.9, 279.4]),
    ("legal", [215.9, 355.6]),
    ("tabloid", [279.4, 431.8]),
];

impl FromStr for Paper {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.to_lowercase();
        let name = lower.trim_end_matches("-landscape");
        let named = NAMED
            .iter()
            .find(|paper| paper.0 == name)
            .map(|&(_, [short, long])| {
                if name == lower {
                    [short, long]
                } else {
                    [long, short]
                }
            });
        let side = |side: &str| {
            side.parse()
                .ok()
                .filter(|mm| (10.0..=10_000.0).contains(mm))
        };
        let measured = || {
            lower
                .trim_end_matches("mm")
                .split_once('x')
                .and_then(|(width, height)| Some([side(width)?, side(height)?]))
        };
        named.or_else(measured).map(Self).ok_or_else(|| {
            "use A0 to A6, letter, legal or tabloid, perhaps with -landscape, or WxH in millimetres from 10 to 10000".into()
        })
    }
}
