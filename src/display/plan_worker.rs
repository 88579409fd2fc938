//! Plans the views that the window has asked for. It uses only the CPU.

use super::Step;
use super::scheduler::{Planned, SharedScheduler};
use crate::plan::Planner;
use web_time::Instant;

pub struct PlanWorker {
    scheduler: SharedScheduler,
    planner: Planner,
}

impl PlanWorker {
    pub(super) fn new(scheduler: SharedScheduler, can_decode: bool) -> Self {
        Self {
            scheduler,
            planner: Planner::new(can_decode),
        }
    }

    /// Makes one plan, if one is due.
    pub fn step(&mut self) -> Step {
        let started = Instant::now();
        let job = match self.scheduler.lock().next_job(started) {
            Ok(job) => job,
            Err(due) => return Step::Sleep(due),
        };

        let plan = self.planner.plan(&job.scene, &job.canvas);
        let took = started.elapsed();
        log::debug!(
            "planning for {:?} took {took:.1?}, at {:?}",
            job.purpose,
            job.pace()
        );
        self.scheduler
            .lock()
            .deliver_plan(Planned { job, plan, took });
        Step::Progress
    }
}
