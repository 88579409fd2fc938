//! Colour ramps. The project's own are interpolated in Oklab (Björn Ottosson, 2020), so equal steps look equal.
//!
//! Oklab is a linear map of the cube roots of the LMS cone responses, so mixing those roots is mixing in Oklab.
//! Bright ramps are darkened for a light background. With linear colours, and `M` for `LMS_FROM_RGB`:
//!
//! ```text
//!   mix(a, b, t) = M^-1 * lerp(cbrt(M * a), cbrt(M * b), t)^3
//!   darkened(c)  = c^DARKENING_POWER / (1 + DARKENING_GAIN * luminance(c))
//! ```

use crate::grammar::color::{Rgb, Scheme};
use crate::grammar::{Grammar, Notation};
use epaint::ecolor::{gamma_from_linear, linear_from_gamma};
use glam::{Mat3, Vec3};

pub const DARK: Rgb = Rgb::hex(0x0e1117);
pub const LIGHT: Rgb = Rgb::hex(0xfaf8f3);

const SPECTRUM: [u32; 7] = [
    0x7a5cff, 0x2f9bff, 0x1fd3c6, 0x8be363, 0xffd23f, 0xff8a3d, 0xff4d8d,
];
const EMBER: [u32; 6] = [0xfff0c2, 0xffc04d, 0xff7f47, 0xe8447a, 0x9b3fc4, 0x4f46c8];
const OCEAN: [u32; 5] = [0x4a5ce8, 0x2b8ff0, 0x1cc2dc, 0x66e8c8, 0xdcfbe0];
const LEAF: [u32; 5] = [0xa87850, 0x8f9a48, 0x46ad5a, 0x86d35f, 0xe2f28a];
/// The Rec. 709 weights of linear red, green and blue.
const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);
/// A background of greater luminance counts as light.
const LIGHT_LUMINANCE: f32 = 0.3;
/// These three darken colours for a light background, and were chosen by eye.
const DARKENING_POWER: f32 = 1.5;
const DARKENING_GAIN: f32 = 1.3;
const VGA_ON_LIGHT: f32 = 0.55;
/// Fractint's colour numbers above 15 go round the rainbow once in this many steps.
const RAINBOW_PERIOD: f32 = 48.0;
/// Other colour numbers cross their ramp in this many steps, which are few so that neighbours can be told apart.
const RAMP_STEPS: f32 = 4.0;
/// The first 16 colours of the VGA palette, lifted so that none is lost on black.
const VGA: [u32; 16] = [
    0x4a4f5a, 0x3d55d8, 0x2fae4a, 0x22aeb4, 0xd0413c, 0xb445b8, 0xb9742e, 0xaaaaaa, 0x6d7280,
    0x6f86ff, 0x6cf07e, 0x66f0f0, 0xff6f66, 0xff78f2, 0xfff266, 0xffffff,
];

/// Decodes sRGB to linear light.
pub fn linear(color: Rgb) -> Vec3 {
    Vec3::from_array(
        color
            .0
            .map(|level| linear_from_gamma(f32::from(level) / 255.0)),
    )
}

/// Encodes linear light as sRGB.
pub fn encoded(light: Vec3) -> Rgb {
    Rgb(light
        .to_array()
        .map(|x| (gamma_from_linear(x) * 255.0).round() as u8))
}

pub fn is_light(color: Rgb) -> bool {
    linear(color).dot(LUMINANCE) > LIGHT_LUMINANCE
}

/// Maps linear sRGB to Oklab's cone responses.
const LMS_FROM_RGB: Mat3 = Mat3::from_cols_array(&[
    0.412_221_5,
    0.211_903_5,
    0.088_302_5,
    0.536_332_5,
    0.680_699_5,
    0.281_718_8,
    0.051_446,
    0.107_397,
    0.629_978_7,
]);

pub fn mix(a: Vec3, b: Vec3, fraction: f32) -> Vec3 {
    let [a, b] = [a, b].map(|light| (LMS_FROM_RGB * light).map(f32::cbrt));
    LMS_FROM_RGB.inverse() * a.lerp(b, fraction).map(|root| root * root * root)
}

/// The scheme's colour at `t` in 0..1, in linear light, adjusted to stand out from the background.
pub fn sample(scheme: Scheme, t: f32, on_light: bool) -> Vec3 {
    let interpolated = |stops: &[u32]| interpolated(stops, t);
    // A published gradient loses the end that would vanish into the background.
    let published = |gradient: colorous::Gradient, dark_end: f32, light_end: f32| {
        let t = if on_light {
            t * light_end
        } else {
            dark_end + t * (1.0 - dark_end)
        };
        linear(Rgb(gradient.eval_continuous(t.into()).into_array()))
    };
    let darkened = |light: Vec3| {
        let luminance = light.dot(LUMINANCE);
        if on_light {
            light.powf(DARKENING_POWER) / (1.0 + DARKENING_GAIN * luminance)
        } else {
            light
        }
    };
    match scheme {
        Scheme::Spectrum => darkened(interpolated(&SPECTRUM)),
        Scheme::Ember if on_light => {
            interpolated(&[0x3b1f6e, 0x8f2a8f, 0xd9365f, 0xf2762e, 0xf5b53d])
        }
        Scheme::Ember => interpolated(&EMBER),
        Scheme::Ocean if on_light => interpolated(&[0x232f8f, 0x1766c4, 0x0e9bb5, 0x2fbf9b]),
        Scheme::Ocean => interpolated(&OCEAN),
        Scheme::Leaf => darkened(interpolated(&LEAF)),
        Scheme::Viridis => published(colorous::VIRIDIS, 0.2, 0.88),
        Scheme::Plasma => published(colorous::PLASMA, 0.15, 0.85),
        Scheme::Magma => published(colorous::MAGMA, 0.3, 0.78),
        Scheme::Cividis => published(colorous::CIVIDIS, 0.2, 0.85),
        Scheme::Turbo => published(colorous::TURBO, 0.06, 1.0),
        Scheme::Rainbow => darkened(interpolated(&[
            0xff5d8f, 0xff9440, 0xf2d541, 0x62dc78, 0x25cfdc, 0x4f94ff, 0xb56eff, 0xff5d8f,
        ])),
        Scheme::Grey => interpolated(if on_light {
            &[0x111111, 0xb4b4b4]
        } else {
            &[0xf5f5f5, 0x555555]
        }),
        Scheme::Plain => linear(Rgb::hex(if on_light { 0x16181d } else { 0xf1f3f7 })),
        Scheme::Solid(color) => linear(color),
    }
}

/// Blue for `t` below 0 and orange above, in linear light. `t` runs from -1 to 1, and 0 is a grey that stays visible.
pub fn diverging(t: f32, on_light: bool) -> Vec3 {
    /// The stops from 0 outwards, below 0 and above it.
    const ON_DARK: [[u32; 3]; 2] = [
        [0x4b505c, 0x2f86e0, 0xa8e0ff],
        [0x4b505c, 0xe0642f, 0xffd9a0],
    ];
    const ON_LIGHT: [[u32; 3]; 2] = [
        [0xd6d4d0, 0x4f9bd6, 0x16407e],
        [0xd6d4d0, 0xe8814a, 0x8a1c14],
    ];
    let stops = if on_light { ON_LIGHT } else { ON_DARK };
    interpolated(&stops[usize::from(t > 0.0)], t.abs())
}

/// The colour at `t` in 0..1, between evenly spaced stops.
pub fn interpolated(stops: &[u32], t: f32) -> Vec3 {
    let at = t * (stops.len() - 1) as f32;
    let low = (at as usize).min(stops.len() - 2);
    mix(
        linear(Rgb::hex(stops[low])),
        linear(Rgb::hex(stops[low + 1])),
        at - low as f32,
    )
}

/// The colour that a grammar means by a colour number.
pub fn numbered(grammar: &Grammar, number: u8, on_light: bool) -> Vec3 {
    let palette = &grammar.look.palette;
    match (grammar.notation, usize::from(number)) {
        (_, number) if !palette.is_empty() => linear(palette[number % palette.len()]),
        (Notation::Fractint, 15) => sample(Scheme::Plain, 0.0, on_light),
        (Notation::Fractint, number @ ..16) => {
            linear(Rgb::hex(VGA[number])) * if on_light { VGA_ON_LIGHT } else { 1.0 }
        }
        (Notation::Fractint, number) => sample(
            Scheme::Rainbow,
            (number - 16) as f32 / RAINBOW_PERIOD % 1.0,
            on_light,
        ),
        // The numbers run up the ramp and back down, so that consecutive ones never jump.
        (_, number) => sample(
            grammar.look.scheme.unwrap_or(Scheme::Spectrum),
            1.0 - (number as f32 / RAMP_STEPS % 2.0 - 1.0).abs(),
            on_light,
        ),
    }
}
