//! The width curve maps a segment's own width to the width at which it is drawn, both in pixels.
//!
//! ```text
//!   drawn = own                          if own >= knee
//!   drawn = knee * (own / knee)^power    otherwise
//! ```
//! A power below 1 keeps the finest branches of a sparse tree in sight. A power above 1 fades them, in a
//! figure so dense that they would hide its main branches. `projected_area.rs` chooses the power.
//!
//! Instances hold their own widths, and shaders/space/model.wgsl applies the curve, so that it follows the camera.
//!
//! A minimum width was rejected, since it turns an H-tree into a solid box.

use crate::primitive::hairline::Hairline;

#[derive(Clone, Copy, Debug)]
pub struct WidthCurve {
    /// The width in pixels of a pen of width 1, at the depth of the view's centre.
    pub unit: f64,
    /// The width in pixels below which the power applies.
    pub knee: f64,
    pub power: f64,
}

impl WidthCurve {
    /// A curve that changes no width.
    pub fn plain(unit: f64) -> Self {
        Self {
            unit,
            knee: 1.0,
            power: 1.0,
        }
    }

    /// `widest` is the figure's widest pen. That pen is drawn at least `min_width` pixels wide and never
    /// fades, so that no figure vanishes.
    pub fn new(unit: f64, widest: f64, min_width: f64, power: f64, relative_height: f64) -> Self {
        let widest = if widest > 0.0 { widest } else { 1.0 };
        let unit = unit.max(min_width / widest);
        // The denser the figure, the sooner its hairlines begin to fade.
        let knee = Hairline::MAX_WIDTH * power.max(1.0);
        // The knee scales with the picture, but a small picture keeps a sparse figure's hairlines a little
        // bolder.
        let scale = if power > 1.0 {
            relative_height
        } else {
            relative_height.max(relative_height.sqrt())
        };
        Self {
            unit,
            knee: (knee * scale).min(unit * widest),
            power,
        }
    }

    /// The same curve for pixels that are `factor` times as fine.
    pub fn scaled(self, factor: f64) -> Self {
        Self {
            unit: self.unit * factor,
            knee: self.knee * factor,
            ..self
        }
    }

    /// The own width of a segment that is drawn this wide.
    #[inline]
    pub fn own(&self, drawn: f64) -> f64 {
        let inverse = Self {
            power: self.power.recip(),
            ..*self
        };
        inverse.drawn(drawn)
    }

    #[inline]
    pub fn drawn(&self, own: f64) -> f64 {
        if own >= self.knee || self.power == 1.0 {
            own
        } else {
            self.knee * f64::from(((own / self.knee) as f32).powf(self.power as f32))
        }
    }
}
