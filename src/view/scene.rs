//! Everything that decides a picture. The window and every export draw a `Scene`.

use super::camera::Camera;
use super::content::Content;
use super::similarity::Similarity;
use super::spread::{Position, Spread};
use super::style::Style;
use crate::error::Result;
use crate::figure::Figure;
use crate::figure::aabb::Aabb;
use glam::DVec3;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// Keeps the low side of a plane across an axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    pub axis: usize,
    /// The share of the figure's size that stays.
    pub fraction: f64,
}

/// In order, and apart from each other.
pub type Runs = Arc<[RangeInclusive<u128>]>;

/// Aids to understanding, all off by default.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Aids {
    /// The segments to show. In 2D the others stay, dimmed.
    pub range: Option<Range<u128>>,
    /// Runs of points, each in a colour of its own. In 2D the rest stays, dimmed.
    pub runs: Option<Runs>,
    pub cut: Option<Cut>,
    /// How far the first rewriting's parts are pulled apart.
    pub apart: f64,
    pub grid: bool,
    /// Whether, in 2D, what lies beyond the tip shows dimmed.
    pub shows_rest: bool,
}

#[derive(Clone, Debug)]
pub struct Scene {
    pub figure: Figure,
    pub camera: Camera,
    pub style: Style,
    pub aids: Aids,
    /// Whether the GPU decodes indices where it can; else the CPU expands the grammar.
    pub decode: bool,
    /// How far the figure has been drawn.
    pub tip: Option<Position>,
    /// How far the last rewriting has been carried out, and the step of the order before in this one's steps.
    pub morph: Option<(f64, f64)>,
    /// The order before, and how it lies over this one.
    pub ghost: Option<(Figure, Similarity)>,
    pub content: Content,
}

impl PartialEq for Scene {
    /// Whether both give the same picture. Figures are compared by identity.
    fn eq(&self, other: &Self) -> bool {
        let identity = |scene: &Self| {
            [
                Some(&scene.figure),
                scene.ghost.as_ref().map(|ghost| &ghost.0),
            ]
            .map(|figure| figure.map(|f| Arc::as_ptr(&f.tree)))
        };
        let settings = |scene: &Self| {
            (
                scene.camera,
                scene.style,
                scene.decode,
                scene.tip,
                scene.morph,
            )
        };
        identity(self) == identity(other)
            && settings(self) == settings(other)
            && self.aids == other.aids
            && self.content == other.content
    }
}

impl Scene {
    pub fn fitted(figure: &Figure, aspect: f64) -> Self {
        let camera = Camera::facing(figure, aspect);
        Self {
            figure: figure.clone(),
            camera,
            style: Style::default(),
            aids: Aids::default(),
            decode: true,
            tip: None,
            morph: None,
            ghost: None,
            content: Content::Curve,
        }
    }

    pub fn is_apart(&self) -> bool {
        self.aids.apart > 0.0 && self.figure.traits.is_shared
    }

    /// The figure as it is drawn: morphed and pulled apart.
    pub fn shape(&self) -> Figure {
        let mut figure = self.figure.clone();
        if let Some((grown, _)) = self.morph.filter(|_| figure.traits.is_shared) {
            figure = figure.with_tree(figure.tree.morphed(grown));
        }
        if self.is_apart() {
            figure.with_tree(figure.tree.pulled_apart(self.aids.apart))
        } else {
            figure
        }
    }

    /// The segments drawn in full colour, the last perhaps in part.
    pub fn shown(&self) -> Range<u128> {
        let range = self.aids.range.clone().unwrap_or(0..u128::MAX);
        range.start..self.tip.map_or(range.end, |tip| {
            range
                .end
                .min(tip.segment.saturating_add((tip.along > 0.0).into()))
        })
    }

    /// The space that the cut leaves.
    pub fn kept(&self, shape: &Figure) -> Aabb {
        let (mut kept, bounds) = (
            Aabb::around(DVec3::ZERO, DVec3::splat(1e200)),
            shape.tree.top().bounds,
        );
        if let Some(Cut { axis, fraction }) = self.aids.cut.filter(|cut| cut.fraction < 1.0) {
            // A hair further out, so that rounding never takes what lies in the plane itself.
            kept.max[axis] = bounds.min[axis]
                + bounds.size()[axis] * fraction
                + bounds.size().max_element() * 1e-13;
        }
        kept
    }

    /// The map from indices to shares of what is in view.
    pub fn in_view(&self, shape: &Figure, aspect: f64) -> Spread {
        Spread::within(
            &shape.tree,
            self.camera.region(aspect, shape.dimensionality()),
        )
    }
}

/// `A..B`, two indices of points, as the segments between them.
pub fn parse_range(text: &str) -> Result<Range<u128>, String> {
    let index = |text: &str| text.trim().parse::<u128>().ok();
    let range = text
        .split_once("..")
        .and_then(|(from, to)| Some(index(from)?..index(to)?));
    range
        .filter(|range| !range.is_empty())
        .ok_or_else(|| "write two indices, the lower first, like 100..250".into())
}
