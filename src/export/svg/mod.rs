//! SVG, from the same walks as a picture. In one colour or with pens, it is made for a plotter.
//!
//! ```text
//!   outline --trace--> shapes --fill the paper--> --a layer for each pen, toured--> markup
//! ```

mod markup;
mod page;
mod pens;
mod retrace;
mod shape;
mod tour;
mod trace;

pub use page::{MAX_PENS, Page, Paper};

use super::selection::Selection;
use super::{ExportSettings, Report};
use crate::error::{Error, Result, counted};
use crate::figure::aabb::Aabb;
use crate::grammar::color::Rgb;
use crate::plan::colors::is_ramp;
use crate::plan::vector::VectorPlan;
use crate::view::scene::{Scene, aspect_of};
use glam::DVec2;
use page::PIXELS_PER_MM;
use pens::Pens;
use shape::{Paint, SvgShape};
use trace::Tracer;

const MAX_SEGMENTS: usize = 4_200_000;
const BYTES_PER_SEGMENT: u32 = 16;

pub struct Drawing {
    /// A plot has one layer for each pen.
    layers: Vec<Vec<SvgShape>>,
    /// In pixels.
    size: DVec2,
    page: Page,
    is_plot: bool,
    background: Option<Rgb>,
    title: String,
}

impl Drawing {
    pub fn new(scene: &Scene, settings: &ExportSettings) -> Result<Self> {
        let Scene { figure, style, .. } = scene;
        let page = settings.page;
        let size = page.drawing_size(settings.size)?;
        let planned = DVec2::from(size.map(f64::from));
        let room = page.room().map_or(planned, DVec2::from);
        // Planning needs whole pixels. It covers a little more than the paper's room, at the paper's exact scale.
        let mut wider = scene.clone();
        wider.camera.span *= planned.y / room.y;
        let tracer = Tracer {
            outline: &outline(&wider, size)?,
            size: room,
            planned,
            page,
        };
        let is_plot = page.is_plot(style);
        let mut drawing = Self {
            layers: if is_plot {
                plot(&tracer, is_ramp(figure, style))
            } else {
                vec![tracer.picture(style.background)]
            },
            size: tracer.size,
            page,
            is_plot,
            background: (!style.transparent).then_some(style.background),
            title: format!(
                "{}, order {}",
                figure.grammar().shareable_name(),
                figure.order()
            ),
        };
        if let Some(room) = page.room().filter(|_| !settings.is_framed) {
            let keeps_widths = page.pen_width.is_some() || style.line_width.is_some();
            drawing.fit_to(room.into(), keeps_widths);
        }
        Ok(drawing)
    }

    /// Scales the drawing until it touches the margins. A plot is measured by the pen's path, a picture by the edge of
    /// its ink.
    fn fit_to(&mut self, room: DVec2, keeps_widths: bool) {
        /// In pixels. vpype crops a line that lies on the paper's very edge.
        const CLEARANCE: f64 = 0.004;
        let shapes = || self.layers.iter().flatten();
        let points = shapes().flat_map(|shape| &shape.points);
        let bounds = Aabb::of(points.map(|point| point.extend(0.0)));
        let widths = shapes().filter_map(|shape| shape.width().filter(|_| !self.is_plot));
        let ink = widths.fold(2.0 * CLEARANCE, f64::max);
        let extent = bounds.size().truncate();
        let center = bounds.center().truncate();
        let scale = if keeps_widths {
            ((room - ink) / extent).min_element()
        } else {
            (room / (extent + ink)).min_element()
        };
        if extent.max_element() <= 0.0 || scale <= 0.0 {
            return;
        }
        for shape in self.layers.iter_mut().flatten() {
            for point in &mut shape.points {
                *point = (*point - center) * scale + room / 2.0;
            }
            if !keeps_widths && let Paint::Stroke(width) = &mut shape.paint {
                *width *= scale;
            }
        }
        self.size = room;
    }

    /// What a plotter will have to do.
    pub fn report(&self) -> Report {
        let mut report = Report::default();
        if !self.is_plot {
            return report;
        }
        let lengths = |layers: &[Vec<SvgShape>]| {
            let drawn: f64 = layers.iter().flatten().map(SvgShape::length).sum();
            let travelled: f64 = layers.iter().map(|runs| tour::travel(runs)).sum();
            let [drawn, travelled] = [drawn, travelled].map(|x| x / PIXELS_PER_MM + 0.0);
            let runs = counted(layers.iter().map(Vec::len).sum::<usize>(), "run");
            format!("{drawn:.1} mm drawn in {runs}, {travelled:.1} mm travelled with the pen up")
        };
        let used = self.layers.len();
        let summary = format!("{}: {}", counted(used, "pen"), lengths(&self.layers));
        report.facts.push(summary);
        for (number, layer) in (1..).zip(self.layers.chunks(1)).filter(|_| used > 1) {
            let color = layer[0][0].color;
            (report.facts).push(format!("  pen {number}, {color}: {}", lengths(layer)));
        }
        if let Some(pens) = self.page.pens.filter(|&pens| usize::from(pens) > used) {
            let colors = counted(used, "colour");
            (report.notes).push(format!("--pens is {pens}, but the figure has {colors}"));
        }
        report
    }
}

fn outline(scene: &Scene, size: [u32; 2]) -> Result<VectorPlan> {
    let is_flat = scene.figure.dimensionality().is_2d();
    let aspect = aspect_of(size);
    let selection = Selection::of(scene, is_flat.then_some(aspect));
    match selection.check("SVG", MAX_SEGMENTS as u128, BYTES_PER_SEGMENT) {
        Err(refusal) if is_flat => Err(refusal),
        // Only a walk tells how much of a 3D figure is in sight.
        Err(refusal) => VectorPlan::new(scene, size, MAX_SEGMENTS).ok_or(refusal),
        Ok(()) => VectorPlan::new(scene, size, 2 * MAX_SEGMENTS).ok_or_else(|| {
            Error::Limit(
                "too many segments lie in or near this view for SVG; lower the order or the line width"
                    .into(),
            )
        }),
    }
}

/// Returns one layer of runs for each pen that is used.
fn plot(tracer: &Tracer, is_ramp: bool) -> Vec<Vec<SvgShape>> {
    let pens = Pens::new(tracer.outline, is_ramp, tracer.page.pens);
    let mut runs = tracer.plot(&pens);
    (pens.colors.iter())
        .map(|&color| runs.extract_if(.., |run| run.color == color).collect())
        .map(|runs| tour::toured(runs, tracer.tolerance()))
        .filter(|runs| !runs.is_empty())
        .collect()
}
