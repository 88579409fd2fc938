//! Where the loupe looks, and what it shows while the order changes.

use super::State;
use crate::figure::aabb::Aabb;
use crate::figure::pick::Probe;
use crate::view::camera::Camera;
use crate::view::morph::{Morph, ease};
use crate::view::scene::Scene;
use crate::viewer::loupe::{Aim, Spot};
use glam::{DVec2, DVec3};

/// In pixels: it appears when steps are shorter. A cube turns into a plain box somewhat sooner.
const LONGEST_STEP: f64 = 1.5;
const LONGEST_STEP_IN_A_SOLID: f64 = 2.4;
/// The steps in its height.
const STEPS_IN_THE_PLANE: f64 = 14.0;
const STEPS_IN_SPACE: f64 = 8.0;
/// So few that each has room for its text.
const CELLS_OF_DATA: f64 = 5.8;
/// In view heights: how near the pointer must be to the figure.
const REACH: f64 = 0.02;
/// In view heights from the middle: the insets lie below this, and must not hide the mark.
const INSETS_TOP: f64 = -0.05;
/// The marked spot lies this far along the figure, or one of so many multiples. Its digits do not repeat.
const MARKS: u32 = 8;
const MARKED_FRACTION: f64 = 0.381_966_011_250_105;

impl State {
    fn step(&self) -> f64 {
        let cell = self.scene.map().map(|map| map.grid.spacing);
        cell.unwrap_or_else(|| self.scene.figure.tree.top().summary.mean_step())
    }

    /// Whether the steps are too small to see, in the view that the camera is going to.
    pub fn needs_a_loupe(&self) -> bool {
        let figure = &self.scene.figure;
        if let Some(map) = self.scene.map().filter(|map| !map.is_flat()) {
            return map.levels_shown(self.size[1].into()) > 0;
        }
        let longest = figure
            .solid()
            .map_or(LONGEST_STEP, |_| LONGEST_STEP_IN_A_SOLID);
        let pixels_a_unit = f64::from(self.size[1]) / self.rig.goal.span;
        figure.segment_count() > 0 && self.step() * pixels_a_unit < longest
    }

    pub(super) fn toggle_loupe(&mut self) {
        self.loupe.is_hidden ^= true;
        match (self.loupe.is_hidden, self.needs_a_loupe()) {
            (true, _) => self.say("The loupe is off. L brings it back."),
            (false, true) => self.notice = None,
            (false, false) => self.say("The loupe appears when steps get too small to see."),
        }
    }

    fn aim(&self, pointer: Option<DVec2>) -> Aim {
        Aim {
            pointer,
            camera: self.rig.goal,
            tip: self.scene.tip,
            pin: self.pin,
            aids: self.scene.aids.clone(),
        }
    }

    pub fn aim_loupe(&mut self, pointer: Option<DVec2>) {
        if self.loupe.is_hidden || !self.needs_a_loupe() {
            return self.loupe.forget();
        }
        let aim = Some(self.aim(pointer));
        if self.loupe.aim != aim {
            let ahead = Scene {
                camera: self.rig.goal,
                ..self.scene.clone()
            };
            let pointed = pointer.and_then(|at| ahead.pick(at, REACH));
            let point = pointed
                .map(|hit| hit.point)
                .or_else(|| self.marked_point(&ahead));
            let is_at_pointer = pointed.is_some();
            self.loupe.spot = point.map(|point| Spot {
                point,
                is_at_pointer,
            });
            self.loupe.aim = aim;
        }
    }

    /// The tip or the pin, if in view; else a place that stays the same for as long as it can.
    fn marked_point(&self, scene: &Scene) -> Option<DVec3> {
        let (shape, camera) = (scene.shape(), scene.camera);
        let half_view = DVec2::new(self.aspect(), 1.0) / 2.0;
        let is_in_view = |point: &DVec3| {
            (camera.project(*point)).is_some_and(|at| at.abs().cmplt(half_view).all())
        };
        let tip = scene.tip.map(|tip| shape.point(tip.segment, tip.along));
        let pin = self.pin.map(|index| shape.point(index, 0.0));
        let usual = if let Some(map) = scene.map() {
            let typical = map
                .bounds(map.block_of(map.chart.dataset.typical_position(), 0))
                .center();
            // In the cube, what lies in front of it.
            let in_front = camera
                .project(typical)
                .filter(|_| !map.is_flat())
                .and_then(|at| scene.pick(at, REACH));
            Some(in_front.map_or(typical, |hit| hit.point))
        } else if shape.solid().is_none() {
            let shown = scene.shown();
            let count = shown
                .end
                .min(shape.segment_count())
                .saturating_sub(shown.start);
            let marks = (1..=MARKS).map(|number| f64::from(number) * MARKED_FRACTION % 1.0);
            let mut points = marks
                .map(|fraction| shape.point(shown.start + (count as f64 * fraction) as u128, 0.0));
            let is_clear =
                |point: &DVec3| camera.project(*point).is_some_and(|at| at.y > INSETS_TOP);
            points
                .clone()
                .filter(is_in_view)
                .find(is_clear)
                .or(points.next())
        } else {
            // The nearest corner shows three faces.
            let depth = |corner: &DVec3| corner.dot(camera.axes()[2]);
            let corners = shape
                .tree
                .top()
                .bounds
                .intersection(scene.kept(&shape))
                .corners();
            let nearest = corners
                .into_iter()
                .min_by(|a, b| depth(a).total_cmp(&depth(b)));
            nearest.and_then(|corner| self.on_the_figure(corner))
        };
        [tip, pin, usual]
            .into_iter()
            .flatten()
            .find(is_in_view)
            .or_else(|| {
                let hit = scene.pick(DVec2::ZERO, half_view.min_element())?;
                Some(hit.point)
            })
    }

    /// A point of the figure that can be seen, within a few steps of another.
    fn on_the_figure(&self, point: DVec3) -> Option<DVec3> {
        const STEPS: f64 = 6.0;
        let (shape, forward) = (self.scene.shape(), self.rig.goal.axes()[2]);
        let (radius, is_solid) = (STEPS * self.step(), shape.solid().is_some());
        let probe = Probe {
            origin: point - forward * 2.0 * radius,
            direction: forward,
            reach: if is_solid { self.step() } else { radius },
            frontmost: is_solid,
            within: Aabb::around(point, DVec3::splat(radius)).intersection(self.scene.kept(&shape)),
            indices: self.scene.shown(),
        };
        probe.pick(&shape.tree).map(|hit| hit.point)
    }

    pub fn loupe_camera(&self) -> Option<Camera> {
        let steps = match self.scene.content.chart() {
            Some(_) => CELLS_OF_DATA,
            None if self.is_spatial() => STEPS_IN_SPACE,
            None => STEPS_IN_THE_PLANE,
        };
        let goal = Camera {
            center: self.loupe.spot?.point,
            span: (steps * self.step()).max(Camera::span_limits(&self.scene.figure).0),
            ..self.rig.camera
        };
        Some(match self.loupe.change {
            Some((from, time)) if from.center.distance(goal.center) < from.span => {
                let turned = Camera {
                    center: from.center,
                    span: from.span,
                    ..goal
                };
                turned.towards(goal, ease(time))
            }
            _ => goal,
        })
    }

    pub fn loupe_picture(&self) -> Option<Scene> {
        let mut scene = self.picture_from(self.loupe_camera()?);
        scene.style.line_width = None;
        Some(scene)
    }

    /// After a change of order, it stays on the same place. `before` is the camera that it had.
    pub(super) fn carry_loupe(&mut self, before: Option<Camera>, morph: &Morph, upwards: bool) {
        let (spot, aim) = (self.loupe.spot, self.loupe.aim.take());
        self.loupe.forget();
        let Some(((before, spot), aim)) = before.zip(spot).zip(aim) else {
            return;
        };
        let from = morph.carry(before, upwards);
        if let Some(point) = self.on_the_figure(from.center) {
            self.loupe.spot = Some(Spot { point, ..spot });
            self.loupe.aim = Some(self.aim(aim.pointer));
            self.loupe.change = Some((from, 0.0));
        }
    }

    /// To what the loupe shows.
    pub(super) fn dive(&mut self) {
        if let Some(spot) = self.loupe.spot {
            self.rig.turntable = false;
            self.rig.fly_to(spot.point, self.close_up());
        }
    }
}
