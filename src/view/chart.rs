//! Data that a scene shows in its curve's cells, and how.

use super::palette;
use super::style::Style;
use crate::data::scale::{Look, Scale, Spacing};
use crate::data::{Dataset, Positions, Show, Value};
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::grammar::color::{Rgb, Scheme};
use glam::Vec3;
use std::sync::Arc;

/// How a domain lies on a curve whose cells nest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nesting {
    /// The lowest order whose cells hold the domain, up to the curve's highest.
    pub full_order: u32,
    /// The number of positions in the whole square or cube.
    pub capacity: u128,
}

impl Nesting {
    pub fn of(grammar: &Grammar, length: u128) -> Result<Self> {
        let grid = |order| {
            grammar
                .highest_order()
                .and_then(|_| Figure::new(grammar, order).ok()?.grid)
        };
        let grids = grid(1)
            .zip(grid(2))
            .filter(|(one, two)| two.root.levels == one.root.levels + 1);
        let Some((first, _)) = grids else {
            return Err(Error::Argument(format!(
                "data needs a curve whose cells nest, such as hilbert, morton or hilbert3d, and {} is none",
                grammar.name()
            )));
        };
        let at_order_0 = first.root.levels - 1;
        let levels = (at_order_0..)
            .find(|&levels| first.volume(levels) >= length)
            .unwrap_or(at_order_0);
        Ok(Self {
            full_order: (levels - at_order_0).min(grammar.highest_order().unwrap_or(0)),
            capacity: first.volume(levels),
        })
    }
}

/// What is drawn beside the cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trim {
    Bare,
    /// Outlines and names. A close view also shows the curve and the values.
    Labelled,
    WithLegend,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub dataset: Arc<Dataset>,
    pub nesting: Nesting,
    pub look: Look,
    pub trim: Trim,
    /// If it is set, cells outside these positions are left empty.
    pub only: Option<Positions>,
    /// How much of a file of bytes had been read when it was last polled. Below 1, the picture is provisional.
    pub fraction_read: f64,
    /// Pixels per point of text. `None` follows the picture's size.
    pub text_scale: Option<f64>,
}

impl Chart {
    pub fn new(dataset: Arc<Dataset>, nesting: Nesting) -> Self {
        let fraction_read = dataset.bytes().map_or(1.0, |bytes| bytes.fraction_read());
        Self {
            dataset,
            nesting,
            look: Look::default(),
            trim: Trim::Labelled,
            only: None,
            fraction_read,
            text_scale: None,
        }
    }

    pub fn show(&self) -> Show {
        let shows = self.dataset.shows();
        self.look
            .show
            .filter(|show| shows.contains(show))
            .unwrap_or(shows[0])
    }

    pub fn shows_any_of(&self, positions: &Positions) -> bool {
        self.only
            .as_ref()
            .is_none_or(|only| only.start < positions.end && positions.start < only.end)
    }

    /// The shading for cells of `width` positions.
    pub fn shading(&self, style: &Style, width: u128) -> Shading {
        let show = self.show();
        let on_light = palette::is_light(style.background);
        let scale = self.dataset.scale(show, self.look, width);
        let [low, high] = scale.limits.map(|limit| scale.spacing.transform(limit));
        let diverges =
            style.scheme.is_none() && scale.spacing == Spacing::Linear && low < 0.0 && high > 0.0;
        let scheme = style.scheme.unwrap_or(Scheme::Viridis);
        // High values get the end of the ramp that contrasts most with the background.
        let runs_to_light =
            palette::sample(scheme, 1.0, on_light).y > palette::sample(scheme, 0.0, on_light).y;
        let step = |step: usize| {
            let fraction = step as f32 / (RAMP_STEPS - 1) as f32;
            if diverges {
                let value = low + f64::from(fraction) * (high - low);
                return texel(palette::encoded(palette::diverging(
                    (value / high.max(-low)) as f32,
                    on_light,
                )));
            }
            texel(palette::encoded(palette::sample(
                scheme,
                if runs_to_light == on_light {
                    1.0 - fraction
                } else {
                    fraction
                },
                on_light,
            )))
        };
        let (classes, categories) = if on_light {
            (CLASSES_ON_LIGHT, CATEGORIES_ON_LIGHT)
        } else {
            (CLASSES, CATEGORIES)
        };
        let pale = |number: usize| {
            let [own, other] = [number, number / categories.len() * 3]
                .map(|at| palette::linear(Rgb::hex(categories[at % categories.len()])));
            let towards = palette::linear(style.background);
            palette::encoded(palette::mix(
                palette::mix(own, other, PALE_TINT),
                towards,
                PALE_FADE + PALE_FADE_STEP * (number % 3) as f32,
            ))
        };
        Shading {
            dataset: self.dataset.clone(),
            scale,
            diverges,
            low,
            steps_per_unit: RAMP_STEPS as f64 / (high - low),
            ramp: std::array::from_fn(step),
            classes: classes.map(|color| Vec3::from(Rgb::hex(color).0.map(f32::from))),
            ranks: categories
                .map(Rgb::hex)
                .into_iter()
                .chain((0..PALE_COLORS).map(pale))
                .map(texel)
                .collect(),
        }
    }
}

/// sRGB and alpha. A cell without data has an alpha of 0.
pub type Texel = [u8; 4];

const RAMP_STEPS: usize = 256;
/// These are based on Okabe and Ito's palette for colour-blind readers, and differ in lightness as much as possible.
const CLASSES: [u32; 5] = [0x2d3446, 0xf4f4f4, 0x3fa0e8, 0xf0e442, 0xd55e00];
const CLASSES_ON_LIGHT: [u32; 5] = [0x1b2030, 0xd2d2d6, 0x3fa0e8, 0xf0d830, 0xd55e00];
const CATEGORIES: [u32; DISTINCT_COLORS] = [
    0x56b4e9, 0xe69f00, 0x009e73, 0xf0e442, 0xcc79a7, 0xd55e00, 0x0072b2, 0xeeeeee,
];
const CATEGORIES_ON_LIGHT: [u32; DISTINCT_COLORS] = [
    0x0072b2, 0xe69f00, 0x009e73, 0xe0cf20, 0xcc79a7, 0xd55e00, 0x56b4e9, 0x202020,
];
/// The largest categories have a colour each, and the rest share some pale ones.
pub const DISTINCT_COLORS: usize = 8;
const PALE_COLORS: usize = 24;
/// A pale colour is a category's colour with this fraction of another mixed in, chosen by eye.
const PALE_TINT: f32 = 0.3;
/// It is then faded into the background by `PALE_FADE + k * PALE_FADE_STEP`, for k from 0 to 2.
const PALE_FADE: f32 = 0.42;
const PALE_FADE_STEP: f32 = 0.08;

fn texel(Rgb([r, g, b]): Rgb) -> Texel {
    [r, g, b, u8::MAX]
}

/// `levels` run from 0 to 255.
fn texel_of(levels: Vec3) -> Texel {
    texel(Rgb((levels + 0.5).to_array().map(|level| level as u8)))
}

/// Maps values to colours.
pub struct Shading {
    dataset: Arc<Dataset>,
    pub scale: Scale,
    /// Whether values below and above 0 have colours of their own.
    pub diverges: bool,
    low: f64,
    steps_per_unit: f64,
    pub ramp: [Texel; RAMP_STEPS],
    classes: [Vec3; 5],
    ranks: Vec<Texel>,
}

impl Shading {
    #[inline]
    pub fn color(&self, value: Value) -> Texel {
        match value {
            Value::None => [0; 4],
            Value::Number(number) => {
                self.ramp
                    [(((self.scale.spacing.transform(number) - self.low) * self.steps_per_unit)
                        as usize)
                        .min(RAMP_STEPS - 1)]
            }
            Value::Category(number) => {
                self.rank_color(self.dataset.records().map_or(0, |records| {
                    records.categories[number as usize].rank as usize
                }))
            }
            Value::Classes(mix) => {
                // The fractions are squared, or most of an executable would mix to the same grey.
                let weights = mix.fractions.map(|fraction| f32::from(fraction).powi(2));
                let parts = self
                    .classes
                    .iter()
                    .zip(weights)
                    .map(|(&color, weight)| color * weight);
                texel_of(parts.sum::<Vec3>() / weights.iter().sum::<f32>())
            }
        }
    }

    pub fn class_color(&self, class: usize) -> Texel {
        texel_of(self.classes[class])
    }

    pub fn rank_color(&self, rank: usize) -> Texel {
        self.ranks[if rank < DISTINCT_COLORS {
            rank
        } else {
            DISTINCT_COLORS + rank % PALE_COLORS
        }]
    }
}
