//! Keeps a view moving while its next plan is made, and while its shaders are compiled.

use super::Scheduler;
use super::job::{Job, Planned, Purpose};
use crate::display::pacer::Pace;
use crate::plan::Plan;
use crate::view::camera::Camera;
use crate::view::scene::{Scene, View};
use std::sync::Arc;
use web_time::{Duration, Instant};

/// The rate at which the picture turns is a mean over about this time, and counts for no longer.
const TURN_MEMORY: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Motion {
    /// The newest plan whose models will do for other cameras, and the scene that it was made for.
    lasting: Option<(Scene, Plan)>,
    /// The scene and the pace of the last moving picture, whose shaders are known to be ready.
    pub shown: Option<(Scene, Pace)>,
    /// When that picture was turned last, and by how many degrees a second.
    turn: Option<(Instant, f64)>,
    /// Whether the wanted view has lacked a shader that is still being compiled.
    pub is_stalled: bool,
}

impl Motion {
    pub fn note_shown(&mut self, job: &Job, is_coasting: bool, now: Instant) {
        let before = self.shown.replace((job.scene.clone(), job.pace()));
        if is_coasting {
            return;
        }
        let is_same_figure =
            |(old, _): &(Scene, _)| Arc::ptr_eq(&old.figure.tree, &job.scene.figure.tree);
        let rate = before
            .filter(is_same_figure)
            .zip(self.turn)
            .map(|((old, _), (then, rate))| {
                let (degrees, seconds) = (
                    job.scene.camera.yaw - old.camera.yaw,
                    (now - then).as_secs_f64(),
                );
                let memory = TURN_MEMORY.as_secs_f64();
                (rate * memory + degrees) / (memory + seconds)
            });
        self.turn = Some((now, rate.unwrap_or(0.0)));
    }
}

impl Scheduler {
    /// A flat figure has no direction for the old picture to follow, so that turns on as it did until the shaders are ready.
    pub(super) fn is_coasting(&self) -> bool {
        let is_flat = |view: &View| view.scene.figure.dimensionality().is_2d();
        self.motion.is_stalled && self.wanted.as_ref().is_some_and(is_flat)
    }

    /// Returns whether there is a new view to paint.
    pub fn coast(&mut self, now: Instant) -> bool {
        let is_due = self.is_coasting() && !self.is_pending();
        let (Some((shown, _)), Some((then, rate))) =
            (&mut self.motion.shown, &mut self.motion.turn)
        else {
            return false;
        };
        if !is_due || *rate == 0.0 || now - *then > TURN_MEMORY {
            return false;
        }
        shown.camera.yaw += *rate * (now - *then).as_secs_f64();
        *then = now;
        self.renew_request();
        true
    }

    /// The job for the newest view. While that is stalled, the scene on screen follows its camera instead.
    pub(super) fn motion_job(&self, wanted: View) -> Job {
        let Some((shown, pace)) = self
            .motion
            .shown
            .as_ref()
            .filter(|_| self.motion.is_stalled)
        else {
            return self.job(wanted, Purpose::Motion, self.pacer.pace());
        };
        let [old, new] = [shown, &wanted.scene];
        let camera = if Arc::ptr_eq(&old.figure.tree, &new.figure.tree) {
            new.camera
        } else if old.figure.dimensionality().is_3d() && new.figure.dimensionality().is_3d() {
            // Another figure has other coordinates, so only the direction carries over.
            Camera {
                yaw: new.camera.yaw,
                pitch: new.camera.pitch,
                ..old.camera
            }
        } else {
            old.camera
        };
        let scene = Scene {
            camera,
            ..old.clone()
        };
        self.job(View { scene, ..wanted }, Purpose::Motion, *pace)
    }

    /// The next plan to paint. If the plan worker has none, the last one may be aimed at the newest view.
    pub(super) fn take_plan(&mut self) -> Option<Planned> {
        let Some(planned) = self.planned.take() else {
            return self.aimed_plan();
        };
        let Planned { job, plan, .. } = &planned;
        if job.purpose != Purpose::Motion {
            return Some(planned);
        }
        let lasting = plan.aimed(&job.scene.camera, job.canvas);
        self.motion.lasting = lasting.map(|plan| (job.scene.clone(), plan));
        // A newer view may have been painted while this one was planned.
        let is_news = job.request > self.painted;
        self.aimed_plan().or(is_news.then_some(planned))
    }

    fn aimed_plan(&self) -> Option<Planned> {
        let (scene, plan) = self.motion.lasting.as_ref().filter(|_| self.is_pending())?;
        let job = self.motion_job(self.wanted.clone()?);
        let moved = Scene {
            camera: job.scene.camera,
            ..scene.clone()
        };
        Some(Planned {
            plan: plan
                .aimed(&job.scene.camera, job.canvas)
                .filter(|_| moved == job.scene)?,
            job,
            took: Duration::ZERO,
        })
    }
}
