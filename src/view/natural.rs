//! The colours of a plant that gives none of its own, and their places in the colour table.
//!
//! ```text
//! 0                                                  128      132      140     144
//! | a ramp from bark to green, in each of four shades | leaves | petals | seeds | pollen
//! ```
//! The grammar's colour number picks the shade, the leaf, the petal or the seed, and starts over after the last.
//! So two neighbouring numbers never look alike.
use super::palette::{interpolated, linear, mix};
use crate::grammar::color::Rgb;
use crate::turtle::{Pen, Tissue};
use glam::Vec3;

const RAMP_LENGTH: usize = 32;
const SHADES: usize = 4;
const FIRST_LEAF: usize = SHADES * RAMP_LENGTH;
const FIRST_PETAL: usize = FIRST_LEAF + 4;
const FIRST_SEED: usize = FIRST_PETAL + 8;
const POLLEN: usize = FIRST_SEED + 4;

struct Colors {
    /// The stops from the trunk to the youngest shoots.
    stem: [u32; 6],
    /// Each shade mixes the stem's colour with this fraction of another.
    shades: [(u32, f32); SHADES],
    leaves: [u32; FIRST_PETAL - FIRST_LEAF],
    petals: [u32; FIRST_SEED - FIRST_PETAL],
    seeds: [u32; POLLEN - FIRST_SEED],
    pollen: u32,
}

/// All colours were chosen by eye.
const ON_DARK: Colors = Colors {
    stem: [0x9c6e48, 0xa07a4c, 0x8f8f48, 0x5aa44e, 0x6cc455, 0xaadf6c],
    shades: [
        (0, 0.0),
        (0xf0e08a, 0.36),
        (0x1d6b4a, 0.4),
        (0xd0f0b0, 0.42),
    ],
    leaves: [0x58b84e, 0x8ad058, 0x349a56, 0xb2dc68],
    petals: [
        0xffc62e, 0xff6f9c, 0xfff1c9, 0xb384ff, 0xff8436, 0x6cb4ff, 0xf2413f, 0xffb3d9,
    ],
    seeds: [0xa8682c, 0xe0a02e, 0x74492a, 0xb5bf48],
    pollen: 0xffe08a,
};

const ON_LIGHT: Colors = Colors {
    stem: [0x64422a, 0x70502e, 0x66662c, 0x3a7c34, 0x3c9436, 0x74b03c],
    shades: [
        (0, 0.0),
        (0xc8b040, 0.4),
        (0x08402c, 0.45),
        (0x98d080, 0.48),
    ],
    leaves: [0x3c9a3c, 0x70b43c, 0x1f7a44, 0x98bc40],
    petals: [
        0xf5ab00, 0xe8457e, 0xf2c14e, 0x8a54e0, 0xf06a14, 0x3584e4, 0xd62828, 0xf08cc0,
    ],
    seeds: [0x8e5220, 0xd08c1c, 0x5c381e, 0x96a02e],
    pollen: 0xe8b020,
};

/// The position of a mark's colour. `youth` runs from 0 on the trunk to 1 on the thinnest shoots.
#[inline]
pub fn position(pen: Pen, youth: f32) -> f32 {
    let number = usize::from(pen.color);
    let among = |first: usize, end: usize| (first + number % (end - first)) as f32;
    match (pen.tissue, pen.is_floral()) {
        (Tissue::Petal, _) | (Tissue::Leaf, true) => among(FIRST_PETAL, FIRST_SEED),
        // A flower's stalk has no colour number, and its stamens have one.
        (Tissue::Stem, true) if number != 0 => among(FIRST_PETAL, FIRST_SEED),
        (Tissue::Stem, _) => {
            (number % SHADES * RAMP_LENGTH) as f32 + youth * (RAMP_LENGTH - 1) as f32
        }
        (Tissue::Leaf, false) => among(FIRST_LEAF, FIRST_PETAL),
        (Tissue::Seed, _) => among(FIRST_SEED, POLLEN),
        (Tissue::Pollen, _) => POLLEN as f32,
    }
}

pub fn is_stem(position: usize) -> bool {
    position < FIRST_LEAF
}

/// The colour at a position, in linear light.
pub fn color(position: usize, on_light: bool) -> Vec3 {
    let colors = if on_light { ON_LIGHT } else { ON_DARK };
    let of = |hex: u32| linear(Rgb::hex(hex));
    match position {
        ..FIRST_LEAF => {
            let youth = (position % RAMP_LENGTH) as f32 / (RAMP_LENGTH - 1) as f32;
            let (shade, fraction) = colors.shades[position / RAMP_LENGTH];
            mix(interpolated(&colors.stem, youth), of(shade), fraction)
        }
        FIRST_LEAF..FIRST_PETAL => of(colors.leaves[position - FIRST_LEAF]),
        FIRST_PETAL..FIRST_SEED => of(colors.petals[position - FIRST_PETAL]),
        FIRST_SEED..POLLEN => of(colors.seeds[position - FIRST_SEED]),
        POLLEN.. => of(colors.pollen),
    }
}
