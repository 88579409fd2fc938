//! Plans the views that the window has asked for. It uses only the CPU.

use super::Step;
use super::scheduler::Purpose;
use super::scheduler::{Planned, SharedScheduler};
use crate::plan::{Abilities, Planner};
use crate::viewer::LOUPE;
use web_time::Instant;

pub struct PlanWorker {
    scheduler: SharedScheduler,
    planner: Planner,
    /// On a map the loupe has fixed limits, so sharing a planner would clear its cached colours at each turn.
    map_loupe_planner: Planner,
}

impl PlanWorker {
    pub(super) fn new(scheduler: SharedScheduler, abilities: Abilities) -> Self {
        Self {
            scheduler,
            planner: Planner::new(abilities),
            map_loupe_planner: Planner::new(abilities),
        }
    }

    /// Makes one plan, if one is due.
    pub fn step(&mut self) -> Step {
        let started = Instant::now();
        let job = match self.scheduler.lock().next_job(started) {
            Ok(job) => job,
            Err(due) => return Step::Sleep(due),
        };

        let planner = match job.purpose {
            Purpose::Inset(LOUPE) if job.scene.content.chart().is_some() => {
                &mut self.map_loupe_planner
            }
            _ => &mut self.planner,
        };
        let plan = planner.plan(&job.scene, &job.canvas);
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
