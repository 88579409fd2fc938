//! Keeps a view moving while its next plan is made, and while its shaders are compiled.

use super::Scheduler;
use super::job::{Job, Planned, Purpose};
use crate::display::pacer::Pace;
use crate::plan::Plan;
use crate::view::camera::Camera;
use crate::view::scene::{Scene, View};
use std::sync::Arc;
use web_time::Duration;

#[derive(Default)]
pub struct Motion {
    /// The newest plan whose models will do for other cameras, and the scene that it was made for.
    lasting: Option<(Scene, Plan)>,
    /// The scene and the pace of the last moving picture, whose shaders are known to be ready.
    pub shown: Option<(Scene, Pace)>,
    /// Whether the wanted view has lacked a shader that is still being compiled.
    pub is_stalled: bool,
}

impl Scheduler {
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
