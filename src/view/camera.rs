//! One camera for 2D and 3D. It stays in f64; only offsets from it ever become f32.
//!
//! Screen positions here are measured from the middle of the view, y up, in view heights. A point at `(x, y, z)` from
//! the centre, along the right, up and forward axes, is seen at
//!
//! ```text
//!   screen = (x, y) / (span + z / FOCAL_LENGTH)
//! ```
//!
//! Fitting finds the smallest span that keeps every point within `1 / FIT_MARGIN` of the way to the view's edge:
//!
//! ```text
//!   2D:  span = FIT_MARGIN * max(height + padding, (width + padding) / aspect)
//!   3D:  needed(r) = 2 * FIT_MARGIN * (r + padding / PADDING_DIVISOR_3D) - z / FOCAL_LENGTH
//!        span = max(needed(|y|), needed(|x|) / aspect), over the hull's points and FIT_YAWS yaws
//! ```
//!
//! Without perspective, the terms in `z` drop out.

use crate::dimensionality::Dimensionality;
use crate::figure::Figure;
use crate::figure::aabb::Aabb;
use glam::{DVec2, DVec3};

/// The distance from the eye to the centre, in spans: a field of view of 28 degrees.
pub const FOCAL_LENGTH: f64 = 2.0;
/// Nothing is drawn closer to the eye than this fraction of the distance to the centre.
pub const NEAR: f64 = 0.04;
/// Yaw and pitch, in degrees.
const DEFAULT_ORBIT: [f64; 2] = [32.0, 22.0];
/// Below this fraction of the figure's size, f64 would place lines less precisely than a quarter of a pixel.
const MIN_RELATIVE_SPAN: f64 = 1.0 / (1u64 << 40) as f64;
const MAX_RELATIVE_SPAN: f64 = 1e4;
/// A smaller figure is treated as a point.
const MIN_EXTENT: f64 = 1e-150;
/// The view's size over the size of a fitted figure, chosen by eye.
const FIT_MARGIN: f64 = 1.13;
/// The number of evenly spaced yaws from which a 3D figure must fit.
const FIT_YAWS: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub center: DVec3,
    /// The height in view at the centre, in the figure's units.
    pub span: f64,
    /// Degrees about the y axis. At 0, 0 the camera looks down the z axis, as in 2D.
    pub yaw: f64,
    pub pitch: f64,
    pub perspective: bool,
    pub framing: Framing,
}

/// What a camera looks at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framing {
    Lines,
    /// Whole cells, with y downwards.
    SquareOfCells,
    CubeOfCells,
}

impl Camera {
    /// A camera at the figure's preferred yaw and pitch, fitted to the figure.
    pub fn facing(figure: &Figure, aspect: f64) -> Self {
        let perspective = figure.dimensionality().is_3d();
        let [yaw, pitch] = if perspective {
            figure.grammar.look.orbit.unwrap_or(DEFAULT_ORBIT)
        } else {
            [0.0; 2]
        };
        Self {
            center: DVec3::ZERO,
            span: 1.0,
            yaw,
            pitch,
            perspective,
            framing: Framing::Lines,
        }
        .fitted(figure, aspect)
    }

    /// Keeps yaw and pitch, and brings the whole figure into view. A 3D figure fits from every yaw, so a turntable need
    /// not refit.
    pub fn fitted(self, figure: &Figure, aspect: f64) -> Self {
        /// In 3D, each side gets the padding divided by this.
        const PADDING_DIVISOR_3D: f64 = 3.0;
        /// Lines are padded by one step, but by no more than the figure's extent over this.
        const MAX_LINE_PADDING_DIVISOR: f64 = 6.0;
        /// The hull runs through the centres of a cube's cells, so their outer halves need room too.
        const CUBE_PADDING_CELLS: f64 = 2.4;
        /// Raising the centre by d lowers `above - below` by about `4 * FIT_MARGIN * d`.
        const IMBALANCE_PER_SHIFT: f64 = 4.4;
        /// The centre moves by at most this fraction of the figure's height.
        const MAX_AIM_SHIFT: f64 = 0.25;
        let summary = &figure.tree.top().summary;
        let bounds = figure.tight_bounds();
        let mut center = bounds.center();
        let extent = bounds.size().max_element();
        let cell = figure.grid.as_ref().map_or(1.0, |grid| grid.spacing);
        let padding = match self.framing {
            Framing::Lines => summary.mean_step().min(extent / MAX_LINE_PADDING_DIVISOR),
            Framing::SquareOfCells => cell,
            Framing::CubeOfCells => CUBE_PADDING_CELLS * cell,
        };
        let span = if figure.dimensionality().is_2d() {
            (bounds.size().y + padding).max((bounds.size().x + padding) / aspect) * FIT_MARGIN
        } else {
            // From above, perspective makes the near bottom corner hang low. Aiming lower evens that out.
            let outline = figure.hull();
            center = turning_axis(outline, center);
            let [above, below, _] = self.spans_for(outline, center, padding / PADDING_DIVISOR_3D);
            let shift = (above - below) / IMBALANCE_PER_SHIFT
                * self.axes()[1].y
                * f64::from(self.perspective);
            center.y += shift
                .abs()
                .min(bounds.size().y * MAX_AIM_SHIFT)
                .copysign(shift);
            let [above, below, across] =
                self.spans_for(outline, center, padding / PADDING_DIVISOR_3D);
            above.max(below).max(across / aspect)
        };
        Self {
            center,
            span: if extent > MIN_EXTENT { span } else { 2.0 },
            ..self
        }
    }

    /// The spans that a square view needs to hold the points from every yaw: one each for those above, below and beside
    /// the centre.
    fn spans_for(&self, points: &[DVec3], center: DVec3, padding: f64) -> [f64; 3] {
        let mut spans = DVec3::ZERO;
        for turn in 0..FIT_YAWS {
            let [right, up, forward] = Self {
                yaw: f64::from(turn) * (360.0 / f64::from(FIT_YAWS)),
                ..*self
            }
            .axes();
            for offset in points.iter().map(|&point| point - center) {
                let reach =
                    DVec3::new(offset.dot(up), -offset.dot(up), offset.dot(right).abs()) + padding;
                spans = spans.max(
                    2.0 * FIT_MARGIN * reach
                        - offset.dot(forward) / FOCAL_LENGTH * f64::from(self.perspective),
                );
            }
        }
        spans.into()
    }

    /// The smallest and the largest span at which the figure can be drawn precisely.
    pub fn span_limits(figure: &Figure) -> (f64, f64) {
        let bounds = figure.tree.top().bounds;
        let size = bounds.min.abs().max(bounds.max.abs()).max_element();
        let size = if size > MIN_EXTENT { size } else { 1.0 };
        (size * MIN_RELATIVE_SPAN, size * MAX_RELATIVE_SPAN)
    }

    /// Right, up and forward.
    pub fn axes(&self) -> [DVec3; 3] {
        let exact = |degrees| crate::grammar::angle::Angle::from_degrees(degrees).sin_cos();
        let (sin_yaw, cos_yaw) = exact(self.yaw);
        let (sin_pitch, cos_pitch) = exact(self.pitch);
        let back = DVec3::new(sin_yaw * cos_pitch, sin_pitch, cos_yaw * cos_pitch);
        let right = DVec3::new(cos_yaw, 0.0, -sin_yaw);
        let upwards = if self.framing == Framing::SquareOfCells {
            -1.0
        } else {
            1.0
        };
        [right, back.cross(right) * upwards, -back]
    }

    pub fn distance(&self) -> f64 {
        self.span * FOCAL_LENGTH
    }

    pub fn eye(&self) -> DVec3 {
        self.center - self.axes()[2] * self.distance()
    }

    /// The point at a screen position, in the plane through the centre.
    pub fn unproject(&self, screen: DVec2) -> DVec3 {
        let [right, up, _] = self.axes();
        self.center + (right * screen.x + up * screen.y) * self.span
    }

    /// Returns `None` for a point behind the near plane.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let [x, y, z] = self
            .axes()
            .map(|axis| axis.dot(point - self.center) / self.span);
        let depth = if self.perspective {
            1.0 + z / FOCAL_LENGTH
        } else {
            1.0
        };
        (depth > NEAR).then(|| DVec2::new(x, y) / depth)
    }

    /// The origin and the direction of the line of sight through a screen position.
    pub fn ray(&self, screen: DVec2) -> (DVec3, DVec3) {
        let [right, up, forward] = self.axes();
        let direction = if self.perspective {
            forward + (right * screen.x + up * screen.y) / FOCAL_LENGTH
        } else {
            forward
        };
        (
            self.unproject(screen) - direction * self.distance() * (1.0 - NEAR),
            direction.normalize(),
        )
    }

    /// The box around the centre that counts as being in view. It is exact in 2D, and a cube a little larger than the
    /// view in 3D.
    pub fn region(&self, aspect: f64, dimensionality: Dimensionality) -> Aabb {
        /// As a fraction of the view's longer side.
        const HALF_SIDE_3D: f64 = 0.6;
        let half = if dimensionality.is_2d() {
            DVec3::new(aspect, 1.0, 1.0) / 2.0
        } else {
            DVec3::splat(HALF_SIDE_3D * aspect.max(1.0))
        };
        Aabb::around(self.center, half * self.span)
    }

    /// Scales the view about a point, which stays where it is on the screen.
    pub fn zoomed(self, anchor: DVec3, factor: f64) -> Self {
        Self {
            center: anchor + (self.center - anchor) * factor,
            span: self.span * factor,
            ..self
        }
    }

    /// Interpolates towards `goal`. The span changes geometrically and the centre moves in step with it, so that a
    /// zoom's anchor stays put throughout.
    pub fn towards(self, goal: Self, fraction: f64) -> Self {
        /// Spans that differ by a smaller fraction cannot pace the centre, which then moves linearly.
        const SAME_SPAN: f64 = 1e-6;
        let ratio = goal.span / self.span;
        let span = self.span * ratio.powf(fraction);
        let remaining = if (ratio - 1.0).abs() < SAME_SPAN {
            1.0 - fraction
        } else {
            (goal.span - span) / (goal.span - self.span)
        };
        let mix = |from: f64, to: f64| from + (to - from) * fraction;
        // Measuring from the nearer end keeps the centre precise in a deep zoom.
        let center = if remaining < 0.5 {
            goal.center + (self.center - goal.center) * remaining
        } else {
            self.center + (goal.center - self.center) * (1.0 - remaining)
        };
        Self {
            center,
            span,
            yaw: mix(self.yaw, goal.yaw),
            pitch: mix(self.pitch, goal.pitch),
            ..goal
        }
    }

    /// Whether the two pictures differ by well under a pixel.
    pub fn is_near(&self, other: &Self) -> bool {
        /// Each of these moves a picture 1,000 pixels high by about 0.3 pixels.
        const MAX_SHIFT: f64 = 3e-4;
        const MAX_ZOOM: f64 = 5e-4;
        const MAX_DEGREES: f64 = 0.03;
        self.center.distance(other.center) < self.span * MAX_SHIFT
            && (self.span / other.span - 1.0).abs() < MAX_ZOOM
            && (self.yaw - other.yaw)
                .abs()
                .max((self.pitch - other.pitch).abs())
                < MAX_DEGREES
    }

    /// The camera at `fraction` of a flight that zooms out until both ends are in view, and then in to `goal`.
    pub fn along_flight(self, goal: Self, fraction: f64) -> Self {
        /// The span that shows both ends, over the distance between them.
        const MARGIN: f64 = 1.2;
        /// Keeps the peak above both ends, so that neither leg has zero length.
        const OVERSHOOT: f64 = 1.1;
        let peak = (self.center.distance(goal.center) * MARGIN)
            .max(self.span)
            .max(goal.span)
            * OVERSHOOT;
        let rise = peak - self.span;
        let fall = peak - goal.span;
        let top = Self {
            center: self.center.lerp(goal.center, rise / (rise + fall)),
            span: peak,
            ..self.towards(goal, 0.5)
        };
        // Both legs zoom at the same rate.
        let turning_point =
            (peak / self.span).ln() / ((peak / self.span).ln() + (peak / goal.span).ln());
        if fraction < turning_point {
            self.towards(top, fraction / turning_point)
        } else {
            top.towards(goal, (fraction - turning_point) / (1.0 - turning_point))
        }
    }
}

/// A point on the vertical axis about which the points sweep the smallest circle.
/// It uses Bădoiu and Clarkson's iteration for the smallest enclosing circle.
fn turning_axis(points: &[DVec3], guess: DVec3) -> DVec3 {
    const STEPS: u32 = 200;
    /// `guess` is kept unless the radius shrinks below this fraction.
    const WORTH_MOVING: f64 = 0.97;
    let furthest = |center: DVec3| {
        let offsets = points.iter().map(|&point| (point - center).with_y(0.0));
        let longest = offsets.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        longest.unwrap_or_default()
    };
    let best = (2..STEPS).fold(guess, |at, step| at + furthest(at) / f64::from(step));
    if furthest(best).length() < WORTH_MOVING * furthest(guess).length() {
        best
    } else {
        guess
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_preset_at_every_order_is_centred_and_fills_the_view() {
        /// An even sample of this many segments comes near enough to the outermost ones.
        const SAMPLES: u128 = 6000;
        let mut faults = Vec::new();
        for name in crate::Grammar::preset_names() {
            let grammar = crate::Grammar::preset(name).unwrap();
            let highest = grammar
                .highest_order()
                .unwrap_or(grammar.default_order() + 2);
            for order in
                (0..=highest).filter(|order| order <= &12 || order % 7 == 0 || *order == highest)
            {
                let figure = Figure::new(&grammar, order).unwrap();
                let camera = Camera::facing(&figure, 1.0);
                let count = figure.segment_count();
                let scattered =
                    |i: u128| i.wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835) % count;
                let indices = (0..count.min(SAMPLES))
                    .map(|i| if count <= SAMPLES { i } else { scattered(i) });
                let ends =
                    indices.flat_map(|index| [0.0, 1.0].map(|along| figure.point(index, along)));
                let seen = Aabb::of(ends.map(|end| camera.project(end).unwrap().extend(0.0)));
                let offset = seen.center().abs().max_element();
                let fill = seen.size().max_element();
                if count > 0
                    && (offset > 0.06 || fill < 0.6 || seen.min.min(-seen.max).min_element() < -0.5)
                {
                    faults.push(format!(
                        "{name} {order}: at {:.2}, fills {fill:.2}",
                        seen.center()
                    ));
                }
            }
        }
        assert!(faults.is_empty(), "{faults:#?}");
    }

    #[test]
    fn an_eased_zoom_keeps_its_anchor_still() {
        let camera = Camera {
            center: DVec3::new(3e9, 1e9, 5.0),
            span: 40.0,
            yaw: 30.0,
            pitch: 20.0,
            perspective: true,
            framing: Framing::Lines,
        };
        let screen = DVec2::new(0.3, -0.2);
        let anchor = camera.unproject(screen);
        let goal = camera.zoomed(anchor, 0.125);
        for fraction in [0.0, 0.3, 0.9, 1.0] {
            assert!(
                camera
                    .towards(goal, fraction)
                    .project(anchor)
                    .unwrap()
                    .distance(screen)
                    < 1e-6
            );
        }
    }
}
