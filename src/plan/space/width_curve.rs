//! How wide a segment is drawn. Above a knee it is its own width; below, it follows a power.
//!
//! ```text
//!   drawn |      /        A power below 1 keeps the hair-fine hairlines of a sparse tree in sight.
//!         |  _.-+ knee    One above 1 lets them fade, in a figure so dense that they would hide
//!         |/  _/          its great branches. Either way a hairline only grows fainter as it thins:
//!         +--'----- own   a least width was rejected, since it turns an H-tree into a solid box.
//! ```

use crate::primitive::hairline::Hairline;

#[derive(Clone, Copy, Debug)]
pub struct WidthCurve {
    /// In pixels at the centre's depth: the width of a pen of 1.
    pub unit: f64,
    /// In pixels.
    pub knee: f64,
    pub power: f64,
}

impl WidthCurve {
    /// Every width just as it is.
    pub fn plain(unit: f64) -> Self {
        Self {
            unit,
            knee: 1.0,
            power: 1.0,
        }
    }

    /// For a figure whose widest pen is `widest`. It is drawn at least `hairline` pixels wide, and
    /// never fades, so that no figure vanishes.
    pub fn new(unit: f64, widest: f64, min_width: f64, power: f64, relative_height: f64) -> Self {
        let widest = if widest > 0.0 { widest } else { 1.0 };
        let unit = unit.max(min_width / widest);
        // The denser the figure, the sooner its hairlines begin to fade.
        let knee = Hairline::MAX_WIDTH * power.max(1.0);
        // Any picture is the usual one to scale, but a small one keeps a sparse figure's hairlines a little bolder.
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

    /// Both in pixels.
    #[inline]
    pub fn drawn(&self, own: f64) -> f64 {
        if own >= self.knee {
            own
        } else {
            self.knee * f64::from(((own / self.knee) as f32).powf(self.power as f32))
        }
    }
}
