//! The colours and the size of text on a map.

use crate::grammar::color::Rgb;
use crate::view::palette;
use epaint::{Color32, FontId};

/// In pixels. Larger letters would not fit the texture.
const MAX_FONT_SIZE: f32 = 200.0;

/// Colours that are legible on a given background.
#[derive(Clone, Copy)]
pub struct LabelColors {
    pub background: Color32,
    pub strong: Color32,
    pub weak: Color32,
}

impl LabelColors {
    pub fn on(background: Rgb) -> Self {
        let color = |Rgb([r, g, b])| Color32::from_rgb(r, g, b);
        let [strong, weak] = if palette::is_light(background) {
            [0x16181d, 0x61666f]
        } else {
            [0xf1f3f7, 0x939dad]
        };
        Self {
            background: color(background),
            strong: color(Rgb::hex(strong)),
            weak: color(Rgb::hex(weak)),
        }
    }
}

/// The size is rounded to whole pixels, so that few sizes are ever rasterised.
pub fn font(pixels: f32) -> FontId {
    FontId::proportional(pixels.round().clamp(1.0, MAX_FONT_SIZE))
}
