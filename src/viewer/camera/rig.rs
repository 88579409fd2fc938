//! The camera in motion: where it is, where it is going, and how it gets there.
//!
//! Outside a flight, the gap to the goal shrinks as `exp(-seconds / LAG_SECONDS)`. So the motion
//! depends on the time that has passed, and not on the number of frames.

use crate::figure::Figure;
use crate::view::camera::Camera;
use crate::view::morph::ease;
use glam::{DVec2, DVec3};

/// Short enough to feel direct, and long enough to smooth the notches of a wheel.
const LAG_SECONDS: f64 = 0.075;
const TURNTABLE_DEGREES_PER_SECOND: f64 = 24.0;
const ORBIT_DEGREES_PER_HEIGHT: f64 = 200.0;

/// A flight takes `FLIGHT_SECONDS + FLIGHT_SECONDS_PER_OCTAVE * octaves`, where it zooms out and in by
/// `octaves` factors of two in all. Even the deepest ends after `MAX_FLIGHT_SECONDS`.
const FLIGHT_SECONDS: f64 = 0.7;
const FLIGHT_SECONDS_PER_OCTAVE: f64 = 0.07;
const MAX_FLIGHT_SECONDS: f64 = 3.5;

struct Flight {
    from: Camera,
    seconds: f64,
    elapsed: f64,
}

pub struct Rig {
    pub camera: Camera,
    pub goal: Camera,
    /// Whether the view follows the figure's size, as it does until it is panned or zoomed.
    pub is_fitted: bool,
    pub turntable: bool,
    flight: Option<Flight>,
}

impl Rig {
    pub fn new(camera: Camera, is_fitted: bool) -> Self {
        Self {
            camera,
            goal: camera,
            is_fitted,
            turntable: false,
            flight: None,
        }
    }

    pub fn is_moving(&self) -> bool {
        self.turntable || self.camera != self.goal
    }

    pub fn tick(&mut self, seconds: f64) {
        if self.turntable {
            self.goal.yaw += TURNTABLE_DEGREES_PER_SECOND * seconds;
        }
        if let Some(flight) = &mut self.flight {
            flight.elapsed += seconds;
            self.camera = flight
                .from
                .along_flight(self.goal, ease(flight.elapsed / flight.seconds));
            self.flight
                .take_if(|flight| flight.elapsed >= flight.seconds);
        } else {
            self.camera = self
                .camera
                .towards(self.goal, 1.0 - (-seconds / LAG_SECONDS).exp());
        }
        if self.flight.is_none() && !self.turntable && self.camera.is_near(&self.goal) {
            self.camera = self.goal;
        }
    }

    /// Changes both cameras at once, for a change of coordinates or a move that must stick to the pointer.
    pub fn carry(&mut self, change: impl Fn(Camera) -> Camera) {
        self.camera = change(self.camera);
        self.goal = change(self.goal);
        self.flight = None;
    }

    pub fn fit(&mut self, figure: &Figure, aspect: f64) {
        self.goal = self.goal.fitted(figure, aspect);
        self.is_fitted = true;
        self.flight = None;
    }

    /// Fits the figure, by a flight if the view is deep inside it.
    pub fn fly_back(&mut self, figure: &Figure, aspect: f64) {
        /// Easing out of a deeper zoom than this would be too fast to follow.
        const MAX_EASED_ZOOM: f64 = 8.0;
        let whole = self.goal.fitted(figure, aspect);
        if whole.span > MAX_EASED_ZOOM * self.camera.span {
            self.fly_to(whole.center, whole.span);
        } else {
            self.fit(figure, aspect);
        }
        self.is_fitted = true;
    }

    pub fn pan(&mut self, by: DVec2) {
        if self.flight.is_some() {
            self.goal = self.camera;
        }
        let shift = self.camera.unproject(-by) - self.camera.center;
        self.carry(|camera| Camera {
            center: camera.center + shift,
            ..camera
        });
        self.is_fitted = false;
    }

    pub fn orbit(&mut self, by: DVec2) {
        self.goal.yaw -= by.x * ORBIT_DEGREES_PER_HEIGHT;
        self.goal.pitch = (self.goal.pitch - by.y * ORBIT_DEGREES_PER_HEIGHT).clamp(-90.0, 90.0);
    }

    /// Turns to a direction by the shorter way.
    pub fn look_from(&mut self, [yaw, pitch]: [f64; 2]) {
        self.goal.yaw += (yaw - self.goal.yaw + 180.0).rem_euclid(360.0) - 180.0;
        self.goal.pitch = pitch;
        self.turntable = false;
    }

    pub fn zoom(&mut self, anchor: DVec3, factor: f64, figure: &Figure) {
        /// Closer than a few steps there is nothing to see. A figure of few steps may still be zoomed eightfold.
        const MIN_STEPS_IN_VIEW: f64 = 3.0;
        const MIN_ZOOM_RANGE: f64 = 8.0;
        /// At this fraction of the widest span that can be drawn, the figure is already a dot.
        const WIDEST_FRACTION: f64 = 0.01;
        let (finest, widest) = Camera::span_limits(figure);
        let top = figure.tree.top();
        let closest = (MIN_STEPS_IN_VIEW * top.summary.shortest)
            .min(top.bounds.size().max_element() / MIN_ZOOM_RANGE)
            .min(self.goal.span)
            .max(finest);
        let span = (self.goal.span * factor)
            .min(widest * WIDEST_FRACTION)
            .max(closest);
        self.goal = self.goal.zoomed(anchor, span / self.goal.span);
        self.is_fitted = false;
        self.flight = None;
    }

    pub fn fly_to(&mut self, center: DVec3, span: f64) {
        self.goal.center = center;
        self.goal.span = span;
        self.is_fitted = false;
        let peak = self
            .camera
            .center
            .distance(center)
            .max(self.camera.span)
            .max(span);
        let octaves = (peak / self.camera.span).log2() + (peak / span).log2();
        self.flight = Some(Flight {
            from: self.camera,
            seconds: (FLIGHT_SECONDS + FLIGHT_SECONDS_PER_OCTAVE * octaves).min(MAX_FLIGHT_SECONDS),
            elapsed: 0.0,
        });
    }
}
