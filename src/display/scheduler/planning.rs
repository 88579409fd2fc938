//! The plan worker's side of the scheduler: which job comes next, and what becomes of its plan.

use super::job::{BEST, Job, Planned, Purpose, small_picture};
use super::{REST_DELAY, Scheduler};
use crate::display::completion::Completion;
use crate::display::pacer::Pace;
use crate::plan::Canvas;
use crate::render::painter::Quality;
use crate::view::scene::View;
use web_time::{Duration, Instant};

/// The rehearsals for one figure end once they have been planned for this long.
pub(super) const MAX_REHEARSAL_TIME: Duration = Duration::from_millis(500);

impl Scheduler {
    /// An inset whose turn it is comes first, then a moving view, and then the work at rest.
    pub fn next_job(&mut self, now: Instant) -> Result<Job, Option<Instant>> {
        let wanted = self.wanted.clone().filter(|_| self.planned.is_none());
        let wanted = wanted.ok_or(None)?;
        if let Some((number, view)) = self.next_inset() {
            let pace = self.pace_of_changing_inset(&view);
            if pace != small_picture(&view) {
                self.unfinished_insets[number] = Some(view.clone());
                self.rest_due = now + REST_DELAY;
            }
            Ok(self.job(view, Purpose::Inset(number), pace))
        } else if self.started < self.requested {
            if now < self.plan_due {
                return Err(Some(self.plan_due));
            }
            self.started = self.requested;
            self.is_inset_next = true;
            Ok(self.motion_job(wanted))
        } else if self.is_pending() || self.is_awaiting_shaders() {
            Err(None)
        } else if now < self.rest_due && self.has_work_at_rest() {
            Err(Some(self.rest_due))
        } else {
            self.next_job_at_rest(wanted).ok_or(None)
        }
    }

    fn has_work_at_rest(&self) -> bool {
        self.needs_rest_picture
            || !self.rehearsals.is_empty()
            || self.unfinished_insets.iter().any(Option::is_some)
    }

    /// A 3D inset gets no more samples than the moving view, since it would take longer than that view otherwise.
    fn pace_of_changing_inset(&self, view: &View) -> Pace {
        let mut pace = small_picture(view);
        if view.scene.figure.dimensionality().is_3d() {
            pace.quality = self.pacer.pace().quality;
        }
        pace
    }

    /// Rehearsals come first, because a stalled key is noticed more than edges that are smoothed late.
    fn next_job_at_rest(&mut self, wanted: View) -> Option<Job> {
        let may_rehearse = !self.is_slow_to_plan && self.rehearsal_time < MAX_REHEARSAL_TIME;
        if let Some(job) = self.rehearsals.pop_front_if(|_| may_rehearse) {
            Some(Job {
                request: self.requested,
                ..job
            })
        } else if let Some(number) = self.unfinished_insets.iter().position(Option::is_some) {
            let view = self.unfinished_insets[number].take()?;
            let pace = small_picture(&view);
            Some(self.job(view, Purpose::Inset(number), pace))
        } else if std::mem::take(&mut self.needs_rest_picture) {
            let mut pace = BEST;
            if self.pacer.keeps_full_resolution {
                pace.quality = Quality::FINISHED;
            }
            Some(self.job(wanted, Purpose::Rest, pace))
        } else if let Some((number, view)) = self.thumbnail.take() {
            self.thumbnails_started.push(number);
            let pace = small_picture(&view);
            Some(self.job(view, Purpose::Thumbnail(number), pace))
        } else {
            let (canvas, purpose) = self.completion.next_job()?;
            Some(Job {
                scene: wanted.scene,
                canvas,
                quality: Quality::FINISHED,
                purpose,
                request: self.requested,
            })
        }
    }

    pub(super) fn job(&self, view: View, purpose: Purpose, pace: Pace) -> Job {
        Job {
            scene: view.scene,
            canvas: Canvas::whole(view.size, pace.detail),
            quality: pace.quality,
            purpose,
            request: self.requested,
        }
    }

    fn next_inset(&mut self) -> Option<(usize, View)> {
        let is_due = self.painted > 0 && (self.is_inset_next || self.started == self.requested);
        let number = self.stale_insets.pop_front_if(|_| is_due)?;
        self.is_inset_next = false;
        Some((number, self.insets[number].clone()?))
    }

    pub fn deliver_plan(&mut self, planned: Planned) {
        let Planned { job, plan, took } = &planned;
        let is_current = !self.is_outdated(job.request);
        let is_whole = plan.simplification().is_whole();
        match job.purpose {
            Purpose::Trial if is_current => return self.completion.record_trial(is_whole),
            Purpose::Rehearsal { .. } => self.rehearsal_time += *took,
            Purpose::Rest if is_current && !is_whole => {
                self.completion = Completion::of(job.canvas.size)
            }
            _ => {}
        }
        self.planned = Some(planned);
        self.drop_outdated_plan();
    }

    /// Work for a view at rest must not delay the view that has replaced it.
    pub(super) fn drop_outdated_plan(&mut self) {
        let newest = self.requested;
        let is_outdated = |Planned { job, .. }: &Planned| {
            job.request != newest
                && !matches!(
                    job.purpose,
                    Purpose::Motion | Purpose::Inset(_) | Purpose::Thumbnail(_)
                )
        };
        self.parked.retain(|planned| !is_outdated(planned));
        if let Some(Planned { job, .. }) = self.planned.take_if(|planned| is_outdated(planned))
            && job.purpose.is_rehearsal()
        {
            self.rehearsals.push_front(job);
        }
    }
}
