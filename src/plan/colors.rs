//! The colour table. A palette coordinate is a position in it.
//!
//! ```text
//! 0          256        512        768        1024
//! | the ramp | ghost    | dimmed   | guides   |
//! ```

use crate::figure::Figure;
use crate::grammar::color::{Rgb, Scheme};
use crate::grammar::model::Command;
use crate::view::style::Style;
use crate::view::{natural, palette};
use glam::Vec3;

/// The texture is one texel high. A row is one of the four sections above.
pub const ROW: usize = 256;
pub const TABLE_LENGTH: usize = 4 * ROW;
pub const GHOST_ROW: f32 = ROW as f32;
pub const DIMMED_ROW: f32 = 2.0 * ROW as f32;
pub const GUIDE_PALETTE_COORD: f32 = 3.0 * ROW as f32 + 0.5;

/// How far the ghost and the guides go from the background towards its opposite.
const GHOST_STRENGTH: f32 = 0.36;
const GUIDE_STRENGTH: f32 = 0.2;

/// What differs between dark and light backgrounds.
struct Contrast {
    opposite: Rgb,
    /// The fraction of its own light that a dimmed colour keeps.
    dimming: f32,
}

const ON_DARK: Contrast = Contrast {
    opposite: Rgb::hex(0xdde6ff),
    dimming: 0.045,
};
const ON_LIGHT: Contrast = Contrast {
    opposite: Rgb::hex(0x202838),
    dimming: 0.3,
};

/// Whether the grammar's colour numbers choose the colours, instead of a ramp.
pub fn uses_numbers(figure: &Figure, style: &Style) -> bool {
    let sets_color = |command| matches!(command, Command::SetColor(_) | Command::StepColor(_));
    style.scheme.is_none()
        && (figure.grammar.alphabet.has(sets_color) || !figure.grammar.look.palette.is_empty())
}

/// Whether the figure is a plant for which neither its grammar nor the user has chosen colours.
pub fn is_natural(figure: &Figure, style: &Style) -> bool {
    let look = &figure.grammar.look;
    look.is_plant
        && style.scheme.or(look.scheme).is_none()
        && look.palette.is_empty()
        && look.by_level.is_none()
}

/// Whether the table holds one ramp, in which a position between two entries is a colour between them.
pub fn is_ramp(figure: &Figure, style: &Style) -> bool {
    !is_natural(figure, style) && !uses_numbers(figure, style)
}

/// The table's colours, in linear light.
pub fn color_table(figure: &Figure, style: &Style) -> Vec<Vec3> {
    let on_light = palette::is_light(style.background);
    let scheme = (style.scheme.or(figure.grammar.look.scheme)).unwrap_or(Scheme::Spectrum);
    // Shading darkens tubes enough for a light background.
    let is_darkened = on_light
        && (figure.dimensionality().is_2d() || matches!(scheme, Scheme::Plain | Scheme::Grey));
    let is_numbered = uses_numbers(figure, style);
    let color = |i: usize| {
        if is_natural(figure, style) {
            // Pale bark would be lost against a light background, even when it is shaded.
            natural::color(i, is_darkened || (on_light && natural::is_stem(i)))
        } else if is_numbered {
            palette::numbered(&figure.grammar, i as u8, on_light)
        } else {
            palette::sample(scheme, i as f32 / (ROW - 1) as f32, is_darkened)
        }
    };
    let ramp: Vec<Vec3> = (0..ROW).map(color).collect();

    let background = palette::linear(style.background);
    let contrast = if on_light { ON_LIGHT } else { ON_DARK };
    let faint =
        |fraction| [palette::mix(background, palette::linear(contrast.opposite), fraction); ROW];
    let dimmed = ramp
        .iter()
        .map(|&color| background.lerp(color, contrast.dimming));
    (ramp.iter().copied())
        .chain(faint(GHOST_STRENGTH))
        .chain(dimmed)
        .chain(faint(GUIDE_STRENGTH))
        .collect()
}
