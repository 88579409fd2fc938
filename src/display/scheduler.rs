//! Decides what is planned, painted and presented next. It only keeps the books: nobody holds its
//! lock while working, and the time is passed in.
//!
//! Methods that hand out work return `Err(Some(time))` if there will be some at that time, and
//! `Err(None)` if only another stage's progress can bring some.

use super::completion::Completion;
use super::pacer::{Cost, Pace, Pacer};
use crate::plan::{Canvas, Detail, Plan};
use crate::render::painter::Quality;
use crate::render::targets::Picture;
use crate::view::scene::{Scene, View};
use crate::viewer::{Insets, LOUPE, PictureInfo, Upcoming};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use web_time::{Duration, Instant};

/// A view is at rest once it has not changed for this long. Key repeats come more often than that.
const REST_DELAY: Duration = Duration::from_millis(90);
/// The panels wait this long for a picture that is still being planned, to share one present with it.
const MAX_PANEL_DELAY: Duration = Duration::from_millis(100);
/// Nothing is rehearsed for a view that takes longer than this to plan, because input would have to wait for that.
const MAX_REHEARSED_PLANNING: Duration = Duration::from_millis(150);
/// The rehearsals for one figure end once they have been planned for this long.
const MAX_REHEARSAL_TIME: Duration = Duration::from_millis(500);
/// The pace of thumbnails, and of a view at rest.
const BEST: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::BEST,
};
/// The pace of an inset at rest.
const INSET: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::FINISHED,
};

/// A new figure starts at this pace.
const FIRST: Pace = Pace {
    detail: Detail::Moving { render_scale: 1.0 },
    quality: Quality::MOVING,
};
/// A fast adapter climbs to this pace after a frame.
const TRACED: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::traced(1),
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Motion,
    Rest,
    Inset(usize),
    Thumbnail,
    /// A view that a key may ask for next. Nothing of it is shown.
    Rehearsal {
        inset: Option<usize>,
    },
    /// A rectangle of the view at rest, which is only planned, to see whether it fits a budget.
    Trial,
    /// A rectangle of the view at rest, in full detail.
    Batch {
        fraction_done: f32,
    },
}

pub struct Job {
    pub scene: Scene,
    pub canvas: Canvas,
    pub quality: Quality,
    pub purpose: Purpose,
    /// The number of the window's newest request when the job was made.
    pub request: u64,
}

impl Purpose {
    fn is_rehearsal(self) -> bool {
        matches!(self, Self::Rehearsal { .. })
    }
}

impl Job {
    pub fn pace(&self) -> Pace {
        Pace {
            detail: self.canvas.detail,
            quality: self.quality,
        }
    }
}

pub struct Planned {
    pub job: Job,
    pub plan: Plan,
    pub took: Duration,
}

/// The pictures that the window has not taken yet.
#[derive(Default)]
pub struct Finished {
    pub main: Option<(Picture, PictureInfo)>,
    pub insets: Insets<Picture>,
    pub thumbnail: Option<Picture>,
}

/// Who may use the device. A hidden window keeps its turn, so nothing is painted for it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Turn {
    Free,
    Painter,
    Window,
}

pub struct Scheduler {
    pub pacer: Pacer,
    pub finished: Finished,
    /// Whether the adapter is likely to trace shadows in moving pictures, which takes other shaders.
    pub expects_traced_motion: bool,
    /// The number of different views that have been painted.
    pub views_painted: u32,
    turn: Turn,
    /// The view that the window asked for last.
    wanted: Option<View>,
    /// Requests are numbered from 1. These are the newest that were made, planned and painted.
    requested: u64,
    started: u64,
    painted: u64,
    /// From this time on the newest view is at rest, once it has been painted.
    rest_due: Instant,
    /// Whether the newest view is to be painted again then.
    needs_rest_picture: bool,
    completion: Completion,
    /// The views that keys may ask for next, and those of them that have not been rehearsed yet.
    upcoming: Arc<[Upcoming]>,
    rehearsals: VecDeque<Job>,
    rehearsal_time: Duration,
    is_slow_to_plan: bool,
    /// A plan made before this time would only grow stale while it waits for the paint worker.
    plan_due: Instant,
    last_cost: Cost,
    insets: Insets<View>,
    /// The insets that have changed since they were planned, oldest change first.
    stale_insets: VecDeque<usize>,
    /// The insets that were last painted at a lower quality, and are to be painted again at rest.
    unfinished_insets: Insets<View>,
    /// While the view moves, its plans alternate with those of the insets.
    is_inset_next: bool,
    /// The number of thumbnails that have been started, and the view for the next.
    thumbnails_started: usize,
    thumbnail: Option<View>,
    planned: Option<Planned>,
    /// Since when the window has had a frame that it could not present.
    frame_waiting_since: Option<Instant>,
}

impl Scheduler {
    pub fn new(refresh: Duration, now: Instant) -> Self {
        Self {
            pacer: Pacer::new(refresh),
            finished: Finished::default(),
            expects_traced_motion: false,
            views_painted: 0,
            turn: Turn::Free,
            wanted: None,
            requested: 0,
            started: 0,
            painted: 0,
            rest_due: now,
            needs_rest_picture: false,
            completion: Completion::Over,
            upcoming: Arc::default(),
            rehearsals: VecDeque::new(),
            rehearsal_time: Duration::ZERO,
            is_slow_to_plan: false,
            plan_due: now,
            last_cost: Cost::default(),
            insets: Insets::default(),
            stale_insets: VecDeque::new(),
            unfinished_insets: Insets::default(),
            is_inset_next: false,
            thumbnails_started: 0,
            thumbnail: None,
            planned: None,
            frame_waiting_since: None,
        }
    }

    /// Whether a picture of the newest view is still on its way.
    fn is_pending(&self) -> bool {
        self.painted < self.requested
    }

    pub fn is_outdated(&self, request: u64) -> bool {
        request != self.requested
    }
}

/// The window's side.
impl Scheduler {
    /// The view replaces any other that has not been planned yet.
    pub fn request(&mut self, view: View) {
        let figure = &view.scene.figure;
        match &self.wanted {
            Some(old) if *old == view => return,
            Some(old) if Arc::ptr_eq(&old.scene.figure.tree, &figure.tree) => {}
            _ => self.pacer.start_over(figure.dimensionality().is_3d()),
        }
        self.wanted = Some(view);
        self.needs_rest_picture = false;
        self.completion = Completion::Over;
        self.requested += 1;
        self.drop_outdated_plan();
    }

    /// An inset is painted again only if its view has changed.
    pub fn request_insets(&mut self, views: Insets<View>) {
        for (number, view) in views.into_iter().enumerate() {
            if view != self.insets[number] && !self.stale_insets.contains(&number) {
                self.stale_insets.push_back(number);
            }
            self.unfinished_insets[number].take_if(|painted| Some(&*painted) != view.as_ref());
            self.insets[number] = view;
        }
        self.stale_insets
            .retain(|&number| self.insets[number].is_some());
    }

    /// Asking again for the same list changes nothing. The views are drawn at no more than `max_side` pixels.
    pub fn request_rehearsals(&mut self, upcoming: &Arc<[Upcoming]>, max_side: u32) {
        if Arc::ptr_eq(&self.upcoming, upcoming) {
            return;
        }
        self.upcoming = upcoming.clone();
        self.rehearsal_time = Duration::ZERO;
        self.rehearsals.clear();
        for upcoming in upcoming.iter() {
            let (mut view, inset) = match upcoming.clone() {
                Upcoming::Main(view) => (view, None),
                Upcoming::Loupe(view) => (view, Some(LOUPE)),
            };
            view.size = view.size.map(|side| side.min(max_side));
            let is_resting_inset = inset.is_some() && !view.scene.is_changing_order();
            let is_3d = view.scene.figure.dimensionality().is_3d();
            let paces: &[Pace] = if is_resting_inset {
                &[INSET]
            } else if is_3d && self.expects_traced_motion {
                &[FIRST, TRACED]
            } else {
                &[FIRST]
            };
            for &pace in paces {
                let job = self.job(view.clone(), Purpose::Rehearsal { inset }, pace);
                self.rehearsals.push_back(job);
            }
        }
    }

    /// Thumbnails are numbered, so that asking again for one that is on its way changes nothing.
    pub fn request_thumbnail(&mut self, thumbnail: Option<(usize, View)>) {
        let next = thumbnail.filter(|(number, _)| *number == self.thumbnails_started);
        self.thumbnail = next.map(|(_, view)| view);
    }

    /// Gives nothing unless it is the window's turn, because taking a picture in uses the device.
    pub fn take_finished(&mut self) -> Finished {
        match self.turn {
            Turn::Window => std::mem::take(&mut self.finished),
            Turn::Free | Turn::Painter => Finished::default(),
        }
    }

    /// Gives the window its turn, which [`Self::end_present`] ends.
    pub fn begin_present(&mut self, now: Instant) -> Result<(), Option<Instant>> {
        let since = *self.frame_waiting_since.get_or_insert(now);
        match self.turn {
            // A picture was finished while this frame was laid out. The next frame will take it in.
            Turn::Window if self.has_finished_pictures() => return Err(Some(now)),
            Turn::Window => {}
            Turn::Painter => return Err(None),
            Turn::Free if self.painted == 0 => return Err(None),
            Turn::Free => {
                let is_shown = |planned: &Planned| !planned.job.purpose.is_rehearsal();
                let expects_picture =
                    self.is_pending() || self.planned.as_ref().is_some_and(is_shown);
                if expects_picture && now < since + MAX_PANEL_DELAY {
                    return Err(Some(since + MAX_PANEL_DELAY));
                }
            }
        }
        self.turn = Turn::Window;
        self.frame_waiting_since = None;
        Ok(())
    }

    pub fn end_present(&mut self) {
        self.turn = Turn::Free;
    }

    fn has_finished_pictures(&self) -> bool {
        let Finished {
            main,
            insets,
            thumbnail,
        } = &self.finished;
        main.is_some() || thumbnail.is_some() || insets.iter().any(Option::is_some)
    }
}

/// The plan worker's side.
impl Scheduler {
    /// An inset whose turn it is comes first, then a moving view, and then the work at rest.
    pub fn next_job(&mut self, now: Instant) -> Result<Job, Option<Instant>> {
        let wanted = self.wanted.clone().filter(|_| self.planned.is_none());
        let wanted = wanted.ok_or(None)?;
        if let Some((number, view)) = self.next_inset() {
            let pace = self.pace_of_changing_inset(&view);
            if pace != INSET {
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
            Ok(self.job(wanted, Purpose::Motion, self.pacer.pace()))
        } else if self.is_pending() {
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
        if view.scene.figure.dimensionality().is_2d() {
            return INSET;
        }
        Pace {
            quality: self.pacer.pace().quality.min(INSET.quality),
            ..INSET
        }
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
            Some(self.job(view, Purpose::Inset(number), INSET))
        } else if std::mem::take(&mut self.needs_rest_picture) {
            Some(self.job(wanted, Purpose::Rest, BEST))
        } else if let Some(view) = self.thumbnail.take() {
            self.thumbnails_started += 1;
            Some(self.job(view, Purpose::Thumbnail, BEST))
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

    fn job(&self, view: View, purpose: Purpose, pace: Pace) -> Job {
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
    fn drop_outdated_plan(&mut self) {
        let newest = self.requested;
        let is_outdated = |Planned { job, .. }: &mut Planned| {
            job.request != newest
                && !matches!(
                    job.purpose,
                    Purpose::Motion | Purpose::Inset(_) | Purpose::Thumbnail
                )
        };
        if let Some(Planned { job, .. }) = self.planned.take_if(is_outdated)
            && job.purpose.is_rehearsal()
        {
            self.rehearsals.push_front(job);
        }
    }
}

/// The paint worker's side.
impl Scheduler {
    /// Gives the paint worker a plan and its turn, which [`Self::end_paint`] ends.
    pub fn begin_paint(&mut self, now: Instant) -> Option<Planned> {
        let planned = self.planned.take_if(|_| self.turn == Turn::Free)?;
        if planned.job.purpose == Purpose::Motion {
            // The next plan should be ready just as this one has been painted.
            self.plan_due = now + self.last_cost.drawing.saturating_sub(planned.took);
        }
        self.turn = Turn::Painter;
        Some(planned)
    }

    /// Gives the paint worker its turn for another sample of the picture at rest, if the device is free.
    pub fn begin_sample(&mut self) -> bool {
        let is_free = self.turn == Turn::Free;
        if is_free {
            self.turn = Turn::Painter;
        }
        is_free
    }

    pub fn finish_motion(&mut self, job: &Job, cost: Cost, is_whole: bool, now: Instant) {
        self.pacer.record(job.pace(), cost);
        if !cost.has_compiled {
            self.last_cost = cost;
        }
        self.painted = job.request;
        self.views_painted = self.views_painted.saturating_add(1);
        self.plan_due = now;
        let is_2d = job.scene.figure.dimensionality().is_2d();
        let is_best = job.pace() == BEST || is_2d && job.canvas.detail == Detail::Finished;
        self.needs_rest_picture = !(is_best && is_whole || self.is_outdated(job.request));
        self.rest_due = now + REST_DELAY;
        self.is_slow_to_plan = cost.planning > MAX_REHEARSED_PLANNING;
    }

    /// Returns whether the window should make a frame.
    pub fn end_paint(&mut self) -> bool {
        let is_frame_waiting = self.frame_waiting_since.is_some();
        // If a picture of the view is on its way, its present takes an inset or a thumbnail along.
        let is_window_next = self.finished.main.is_some()
            || !self.is_pending() && (is_frame_waiting || self.has_finished_pictures());
        self.turn = if is_window_next {
            Turn::Window
        } else {
            Turn::Free
        };
        is_window_next || is_frame_waiting
    }
}

#[derive(Clone)]
pub struct SharedScheduler(Arc<Mutex<Scheduler>>);

impl SharedScheduler {
    pub fn new(scheduler: Scheduler) -> Self {
        Self(Arc::new(Mutex::new(scheduler)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Scheduler> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests;
