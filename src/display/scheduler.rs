//! Decides what is planned, painted and presented next. It only keeps the books: nobody holds its
//! lock while working, and the time is passed in.
//!
//! Methods that hand out work return `Err(Some(time))` if there will be some at that time, and
//! `Err(None)` if only another stage's progress can bring some.

use super::pacer::{Cost, Pace, Pacer};
use crate::plan::{Detail, Plan};
use crate::render::painter::Quality;
use crate::render::targets::Picture;
use crate::view::scene::View;
use crate::viewer::{FrameTime, Insets};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use web_time::{Duration, Instant};

/// A view is at rest once it has not changed for this long. Key repeats come more often than that.
const REST_DELAY: Duration = Duration::from_millis(90);
/// The panels wait this long for a picture that is still being planned, to share one present with it.
const MAX_PANEL_DELAY: Duration = Duration::from_millis(100);
/// The pace of thumbnails, and of a view at rest.
const BEST: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::BEST,
};
/// An inset is small, so it gets a finished picture even while it moves.
const INSET: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::FINISHED,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Motion,
    Rest,
    Inset(usize),
    Thumbnail,
}

pub struct Job {
    pub view: View,
    pub purpose: Purpose,
    pub pace: Pace,
    /// The number of the window's newest request when the job was made.
    pub request: u64,
}

pub struct Planned {
    pub job: Job,
    pub plan: Plan,
    pub took: Duration,
}

/// The pictures that the window has not taken yet.
#[derive(Default)]
pub struct Finished {
    pub main: Option<(Picture, FrameTime)>,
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
    /// The number of different views that have been painted.
    pub views_painted: u32,
    turn: Turn,
    /// The view that the window asked for last.
    wanted: Option<View>,
    /// Requests are numbered from 1. These are the newest that were made, planned and painted.
    requested: u64,
    started: u64,
    painted: u64,
    /// When the newest view is due to be painted again, at rest.
    rest_due: Option<Instant>,
    /// A plan made before this time would only grow stale while it waits for the paint worker.
    plan_due: Instant,
    last_cost: Cost,
    insets: Insets<View>,
    /// The insets that have changed since they were planned, oldest change first.
    stale_insets: VecDeque<usize>,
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
            views_painted: 0,
            turn: Turn::Free,
            wanted: None,
            requested: 0,
            started: 0,
            painted: 0,
            rest_due: None,
            plan_due: now,
            last_cost: Cost::default(),
            insets: Insets::default(),
            stale_insets: VecDeque::new(),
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
        self.rest_due = None;
        self.requested += 1;
        self.drop_outdated_plan();
    }

    /// An inset is painted again only if its view has changed.
    pub fn request_insets(&mut self, views: Insets<View>) {
        for (number, view) in views.into_iter().enumerate() {
            if view != self.insets[number] && !self.stale_insets.contains(&number) {
                self.stale_insets.push_back(number);
            }
            self.insets[number] = view;
        }
        self.stale_insets
            .retain(|&number| self.insets[number].is_some());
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
                let expects_picture = self.is_pending() || self.planned.is_some();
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
    /// In order of urgency: an inset whose turn it is, a moving view, the view at rest, a thumbnail.
    pub fn next_job(&mut self, now: Instant) -> Result<Job, Option<Instant>> {
        let wanted = self.wanted.clone().filter(|_| self.planned.is_none());
        let wanted = wanted.ok_or(None)?;
        let (view, purpose, pace) = if let Some((number, view)) = self.next_inset() {
            (view, Purpose::Inset(number), INSET)
        } else if self.started < self.requested {
            if now < self.plan_due {
                return Err(Some(self.plan_due));
            }
            self.started = self.requested;
            self.is_inset_next = true;
            (wanted, Purpose::Motion, self.pacer.pace())
        } else if let Some(due) = self.rest_due {
            self.rest_due.take_if(|_| due <= now).ok_or(Some(due))?;
            (wanted, Purpose::Rest, BEST)
        } else {
            let is_idle = !self.is_pending();
            let view = self.thumbnail.take_if(|_| is_idle).ok_or(None)?;
            self.thumbnails_started += 1;
            (view, Purpose::Thumbnail, BEST)
        };
        Ok(Job {
            view,
            purpose,
            pace,
            request: self.requested,
        })
    }

    fn next_inset(&mut self) -> Option<(usize, View)> {
        let is_due = self.painted > 0 && (self.is_inset_next || self.started == self.requested);
        let number = self.stale_insets.pop_front_if(|_| is_due)?;
        self.is_inset_next = false;
        Some((number, self.insets[number].clone()?))
    }

    pub fn deliver_plan(&mut self, planned: Planned) {
        self.planned = Some(planned);
        self.drop_outdated_plan();
    }

    fn drop_outdated_plan(&mut self) {
        let newest = self.requested;
        self.planned
            .take_if(|Planned { job, .. }| job.purpose == Purpose::Rest && job.request != newest);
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

    pub fn finish_motion(&mut self, job: &Job, cost: Cost, now: Instant) {
        self.pacer.record(job.pace, cost);
        if !cost.has_compiled {
            self.last_cost = cost;
        }
        self.painted = job.request;
        self.views_painted = self.views_painted.saturating_add(1);
        self.plan_due = now;
        let is_2d = job.view.scene.figure.dimensionality().is_2d();
        let is_final = job.pace == BEST || is_2d && job.pace.detail == Detail::Finished;
        if !is_final && !self.is_outdated(job.request) {
            self.rest_due = Some(now + REST_DELAY);
        }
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
