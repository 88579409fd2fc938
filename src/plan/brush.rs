//! A brush turns the turtle's pens into widths in pixels and palette coordinates.
//!
//! ```text
//!   w     = pen_pixels * pen.width * taper^level
//!   own   = w / sqrt(1 + (w / max_width)^2)        a soft upper limit
//!   drawn = max(own, min_width)
//! ```

use super::colors::{DIMMED_ROW, GHOST_ROW, GUIDE_PALETTE_COORD, ROW, uses_numbers};
use crate::dimensionality::Dimensionality;
use crate::figure::Figure;
use crate::figure::tree::Summary;
use crate::grammar::model::Command;
use crate::turtle::Pen;
use crate::view::scene::{Runs, Scene};
use crate::view::spread::{Position, Spread};

/// Lines thinner than this, in pixels, would break up. At this width, lines closer than a pixel merge into an
/// even tone.
pub const MIN_WIDTH: f64 = 1.25;
/// The upper limit on widths in the plane, as a fraction of the picture's shorter side.
const MAX_WIDTH_FRACTION: f64 = 0.03;

/// Branches shorter than this, in pixels, cannot be told apart, and all get the ramp's last colour.
const MIN_BRANCH_LENGTH: f64 = 2.5;

#[derive(Clone, Debug)]
pub enum Coloring {
    /// By position along the path.
    Path(Spread),
    /// By branching level, from `low` at the ramp's start to `high` at its end.
    Level { low: f64, high: f64 },
    /// By the grammar's colour numbers.
    Numbered,
    /// One colour for each run, far along the ramp from that of the run before.
    Runs(Runs),
}

#[derive(Clone, Debug)]
pub struct Brush {
    pub coloring: Coloring,
    /// The palette coordinate at which the ramp starts, and the ramp's length.
    pub ramp: [f32; 2],
    /// The width in pixels of a pen of width 1 at the centre of the view, before any limit.
    pen_pixels: f64,
    pub min_width: f64,
    max_width: f64,
    pub taper: f64,
}

fn by_level(figure: &Figure) -> bool {
    figure.grammar.look.by_level.unwrap_or(
        figure.tree.top().summary.deepest_level > 0
            || figure.grammar.alphabet.has(|c| c == Command::Push),
    )
}

/// The default width of the widest line, in the figure's units. It is a fraction of the step, but leaves room
/// between neighbouring lines.
pub fn natural_width(figure: &Figure) -> f64 {
    const LONE_POINT_WIDTH: f64 = 0.3;
    /// A figure whose lines narrow starts with this fraction of its extent. All these fractions are chosen by
    /// eye.
    const TRUNK_FRACTION_2D: f64 = 0.009;
    const TRUNK_FRACTION_3D: f64 = 0.02;
    /// Other figures take the smallest of these fractions: of a step, of the distance between neighbouring
    /// lines (2D), and of the extent (3D).
    const STEP_FRACTION_2D: f64 = 0.38;
    const STEP_FRACTION_3D: f64 = 0.36;
    const SPACING_FRACTION: f64 = 0.42;
    const MAX_EXTENT_FRACTION: f64 = 0.17;
    let top = figure.tree.top();
    let look = &figure.grammar.look;
    let step = top.summary.mean_step();
    let extent = top.bounds.size().max_element();
    let room = top.bounds.size() + step;
    let length = top.summary.length.max(step);
    let narrows =
        look.taper.is_some() || (figure.grammar.alphabet).has(|command| command == Command::Width);
    look.width.unwrap_or(match figure.dimensionality() {
        _ if extent == 0.0 => LONE_POINT_WIDTH,
        Dimensionality::Two if narrows => extent * TRUNK_FRACTION_2D,
        Dimensionality::Three if narrows => extent * TRUNK_FRACTION_3D,
        Dimensionality::Two => {
            (STEP_FRACTION_2D * step).min(SPACING_FRACTION * room.x * room.y / length)
        }
        Dimensionality::Three => (STEP_FRACTION_3D
            * step.min((room.element_product() / length).sqrt()))
        .min(extent * MAX_EXTENT_FRACTION),
    })
}

/// The lower limit on widths, in pixels. It grows with the picture, so that a sparse figure gets bolder lines
/// on a poster, but only as far as the lines stay apart.
fn min_line_width(figure: &Figure, height: f64, pixels_per_unit: f64) -> f64 {
    const LINE_WIDTHS_PER_HEIGHT: f64 = 850.0;
    const SPACING_FRACTION: f64 = 0.3;
    let top = figure.tree.top();
    let spacing = top.bounds.size().truncate().element_product() / top.summary.length.max(1e-300)
        * pixels_per_unit;
    (height / LINE_WIDTHS_PER_HEIGHT)
        .min(SPACING_FRACTION * spacing)
        .max(MIN_WIDTH)
}

impl Brush {
    /// `size` is the picture's, in pixels, and `render_scale` its resolution as a fraction of the full one.
    pub fn new(scene: &Scene, shape: &Figure, size: [f64; 2], render_scale: f64) -> Self {
        let Scene { figure, style, .. } = scene;
        let top = figure.tree.top();
        let pixels_per_unit = size[1] / scene.camera.span;
        let widest = f64::from(top.summary.widest(Pen::INHERITED));
        let while_morphing = scene
            .morph
            .filter(|_| figure.grammar.look.width.is_none())
            .map_or(1.0, |(morph_progress, coarser)| {
                coarser.powf(1.0 - morph_progress)
            });
        let natural = natural_width(figure) * pixels_per_unit * while_morphing;
        let min_line_width = min_line_width(figure, size[1], pixels_per_unit);
        let fixed = style.line_width.map(|width| width * render_scale);
        let coloring = if let Some(runs) = &scene.aids.runs {
            Coloring::Runs(runs.clone())
        } else if uses_numbers(figure, style) {
            Coloring::Numbered
        } else if by_level(figure) {
            levels_in_view(scene, size[1] / render_scale, MIN_BRANCH_LENGTH)
        } else {
            Coloring::Path(if style.spread {
                scene.in_view(shape, size[0] / size[1])
            } else {
                Spread::whole(top.summary.count)
            })
        };
        Self {
            coloring,
            ramp: [0.5, (ROW - 1) as f32],
            pen_pixels: fixed.unwrap_or(natural) / if widest > 0.0 { widest } else { 1.0 },
            min_width: fixed.map_or(min_line_width, |width| width.min(MIN_WIDTH)),
            max_width: if fixed.is_some() || figure.dimensionality().is_3d() {
                f64::INFINITY
            } else {
                MAX_WIDTH_FRACTION * size[1].min(size[0])
            },
            taper: style.taper.or(figure.grammar.look.taper).unwrap_or(1.0),
        }
    }

    /// Ends the ramp at the last level that still shows in a picture of this height, when hairlines fade by
    /// `power`. See `space/width_curve.rs`.
    pub fn fading(&self, scene: &Scene, height: f64, power: f64) -> Self {
        /// How fast the shortest visible branch grows with the power. Chosen by eye.
        const LENGTH_EXPONENT: f64 = 1.5;
        let mut brush = self.clone();
        if matches!(self.coloring, Coloring::Level { .. }) && power > 1.0 {
            brush.coloring = levels_in_view(
                scene,
                height,
                MIN_BRANCH_LENGTH * power.powf(LENGTH_EXPONENT),
            );
        }
        brush
    }

    pub fn dimmed(&self) -> Self {
        Self {
            ramp: [self.ramp[0] + DIMMED_ROW, self.ramp[1]],
            ..self.clone()
        }
    }

    /// A brush that draws in the guides' grey.
    pub fn faint(&self) -> Self {
        Self {
            coloring: Coloring::Level {
                low: 0.0,
                high: 1.0,
            },
            ramp: [GUIDE_PALETTE_COORD, 0.0],
            ..self.clone()
        }
    }

    /// A brush that draws in the ghost's grey, with widths multiplied by `factor`.
    pub fn ghostly(&self, factor: f64) -> Self {
        Self {
            ramp: [self.ramp[0] + GHOST_ROW, self.ramp[1]],
            pen_pixels: self.pen_pixels * factor,
            max_width: self.max_width * factor,
            ..self.clone()
        }
    }

    /// A brush that draws a subtree into the atlas. It writes a fraction of the subtree's length or depth,
    /// which becomes a colour when the sprite is placed.
    pub fn for_sprite(&self, summary: &Summary, pen: Pen) -> Self {
        let low = f64::from(pen.level);
        let coloring = match self.coloring {
            Coloring::Numbered => return self.clone(),
            Coloring::Level { .. } => Coloring::Level {
                low,
                high: low + f64::from(summary.deepest_level.max(1)),
            },
            _ => Coloring::Path(Spread::whole(summary.count)),
        };
        Self {
            coloring,
            ramp: [0.0, 1.0],
            ..*self
        }
    }

    /// The palette coordinates that a sprite's 0 and 1 stand for.
    pub fn sprite_palette_coord(&self, summary: &Summary, pen: Pen, first: u128) -> [f32; 2] {
        match self.coloring {
            Coloring::Level { low, high } => [0, summary.deepest_level.max(1)].map(|deeper| {
                self.along_ramp((f64::from(pen.level) + f64::from(deeper) - low) / (high - low))
            }),
            _ => self.palette_coord(pen, first, summary.count),
        }
    }

    /// A pen's width in pixels at the centre of the view, before the lower limit.
    #[inline]
    pub fn own_width(&self, width: f32, level: u16) -> f64 {
        let pixels = self.pen_pixels
            * f64::from(width)
            * if self.taper == 1.0 {
                1.0
            } else {
                self.taper.powi(level.into())
            };
        if self.max_width.is_finite() {
            pixels / (1.0 + (pixels / self.max_width).powi(2)).sqrt()
        } else {
            pixels
        }
    }

    #[inline]
    pub fn width(&self, width: f32, level: u16) -> f64 {
        self.own_width(width, level).max(self.min_width)
    }

    /// The width of the figure's widest line, in pixels.
    pub fn widest(&self, figure: &Figure) -> f64 {
        self.width(figure.tree.top().summary.widest(Pen::INHERITED), 0)
    }

    fn along_ramp(&self, fraction: f64) -> f32 {
        self.ramp[0] + self.ramp[1] * fraction as f32
    }

    /// The palette coordinates at both ends of `count` segments.
    #[inline]
    pub fn palette_coord(&self, pen: Pen, first: u128, count: u128) -> [f32; 2] {
        match &self.coloring {
            Coloring::Path(spread) => [first, first + count].map(|segment| {
                self.along_ramp(spread.fraction(Position {
                    segment,
                    along: 0.0,
                }))
            }),
            Coloring::Level { low, high } => {
                [self.along_ramp(((f64::from(pen.level) - low) / (high - low)).clamp(0.0, 1.0)); 2]
            }
            Coloring::Runs(runs) => {
                const GOLDEN_FRACTION: f64 = 0.381_966;
                let number = runs.partition_point(|run| *run.end() < first);
                [self.along_ramp(number as f64 * GOLDEN_FRACTION % 1.0); 2]
            }
            Coloring::Numbered => [self.ramp[0] + f32::from(pen.color); 2],
        }
    }
}

/// Spreads the ramp over the levels that can be told apart: those with branches between the size of the view
/// and `min_length` pixels. Branches are taken to shrink geometrically:
///
/// ```text
///   length(level) = largest * exp(log_ratio * level)
/// ```
fn levels_in_view(scene: &Scene, height: f64, min_length: f64) -> Coloring {
    /// Above this, branches hardly shrink, and the ramp spans all levels.
    const MAX_LOG_RATIO: f64 = -0.05;
    /// The ramp spans at least this many levels, if the figure has them.
    const MIN_LEVELS: f64 = 4.0;
    /// In a plant of equal steps, the ramp spans this fraction of the levels, since the deepest are rare.
    const COMMON_LEVELS_FRACTION: f64 = 0.75;
    /// A level-0 branch counts as at least the figure's extent divided by this. Chosen by eye.
    const TRUNKS_PER_EXTENT: f64 = 3.0;
    /// The ramp starts with branches of this length, in picture heights.
    const MAX_BRANCH_LENGTH: f64 = 2.0;
    let top = scene.figure.tree.top();
    let summary = &top.summary;
    let deepest = f64::from(summary.deepest_level.max(1));
    let largest = summary
        .longest
        .max(top.bounds.size().max_element() / TRUNKS_PER_EXTENT);
    let log_ratio = (summary.shortest / largest).ln() / deepest;
    if !(scene.style.spread && log_ratio < MAX_LOG_RATIO) {
        return Coloring::Level {
            low: 0.0,
            high: deepest,
        };
    }
    let pixels_per_unit = height / scene.camera.span;
    let level_of = |pixels: f64| (pixels / (largest * pixels_per_unit)).ln() / log_ratio;
    // In a plant of equal steps, branches of every level grow everywhere, so zooming singles out none.
    if summary.shortest > summary.longest / 2.0 {
        return Coloring::Level {
            low: 0.0,
            high: (COMMON_LEVELS_FRACTION * level_of(1.0))
                .clamp(deepest.min(MIN_LEVELS + 1.0), deepest),
        };
    }
    let high = level_of(min_length).clamp(deepest.min(MIN_LEVELS), deepest);
    Coloring::Level {
        low: level_of(height * MAX_BRANCH_LENGTH)
            .min(high - MIN_LEVELS)
            .max(0.0),
        high,
    }
}
