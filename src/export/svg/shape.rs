//! What an SVG file is made of.

use crate::grammar::color::Rgb;
use glam::DVec2;

/// A run of lines in one colour and width, or a filled polygon, in pixels from the top left.
pub struct SvgShape {
    pub points: Vec<DVec2>,
    /// The colour of the line, or of the polygon's edge.
    pub color: Rgb,
    pub paint: Paint,
    pub depth: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    /// A line of this width.
    Stroke(f64),
    Fill(Rgb),
}

impl SvgShape {
    pub fn width(&self) -> Option<f64> {
        match self.paint {
            Paint::Stroke(width) => Some(width),
            Paint::Fill(_) => None,
        }
    }

    pub fn start(&self) -> DVec2 {
        self.points[0]
    }

    pub fn end(&self) -> DVec2 {
        self.points[self.points.len() - 1]
    }

    pub fn length(&self) -> f64 {
        let steps = self.points.windows(2);
        steps.map(|step| step[0].distance(step[1])).sum()
    }

    fn leads_to(&self, next: &Self, tolerance: f64) -> bool {
        (self.color, self.paint, self.depth) == (next.color, next.paint, next.depth)
            && self.end().distance(next.start()) <= tolerance
    }

    /// Adds a segment, or lengthens the last one if the line goes straight on.
    fn line_to(&mut self, to: DVec2, tolerance: f64) {
        let before = self.points[self.points.len() - 2];
        let from = self.end();
        let bend = (from - before).perp_dot(to - before).abs();
        if bend <= tolerance * before.distance(to) && (from - before).dot(to - from) >= 0.0 {
            self.points.pop();
        }
        self.points.push(to);
    }
}

/// Joins `run` to the last run if it continues it, and otherwise pushes it.
pub fn append(runs: &mut Vec<SvgShape>, run: SvgShape, tolerance: f64) {
    match runs.last_mut() {
        Some(last) if last.leads_to(&run, tolerance) => {
            for &point in &run.points[1..] {
                last.line_to(point, tolerance);
            }
        }
        _ => runs.push(run),
    }
}
