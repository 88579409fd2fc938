//! Decides what is planned, painted and presented next. It only keeps the books: nobody holds its
//! lock while working, and the time is passed in.
//!
//! Methods that hand out work return `Err(Some(time))` if there will be some at that time, and
//! `Err(None)` if only another stage's progress can bring some.

mod job;
mod motion;
mod planning;

pub use job::{Job, Planned, Purpose};

use super::completion::Completion;
use super::pacer::{Cost, Pace, Pacer};
use crate::plan::Detail;
use crate::render::targets::Picture;
use crate::view::scene::View;
use crate::viewer::{Insets, LOUPE, PictureInfo, Upcoming};
use job::{FIRST, SMOOTH, small_picture};
use motion::Motion;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use web_time::{Duration, Instant};

/// A view is at rest once it has not changed for this long. Key repeats come more often than that.
const REST_DELAY: Duration = Duration::from_millis(90);
/// The panels wait this long for a picture that is still being planned, to share one present with it.
const MAX_PANEL_DELAY: Duration = Duration::from_millis(100);
/// Nothing is rehearsed for a view that takes longer than this to plan, because input would have to wait for that.
const MAX_REHEARSED_PLANNING: Duration = Duration::from_millis(150);

/// The pictures that the window has not taken yet.
#[derive(Default)]
pub struct Finished {
    pub main: Option<(Picture, PictureInfo)>,
    pub insets: Insets<Picture>,
    pub thumbnail: Option<(usize, Picture)>,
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
    /// The numbers of the thumbnails that have been started, and the next.
    thumbnails_started: Vec<usize>,
    thumbnail: Option<(usize, View)>,
    planned: Option<Planned>,
    motion: Motion,
    /// The plans other than for motion that have lacked a shader, and are painted again once it is compiled.
    parked: Vec<Planned>,
    /// Since when the window has had a frame that it could not present.
    frame_waiting_since: Option<Instant>,
}

impl Scheduler {
    pub fn new(refresh: Duration, is_software: bool, now: Instant) -> Self {
        Self {
            pacer: Pacer::new(refresh, is_software),
            finished: Finished::default(),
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
            thumbnails_started: Vec::new(),
            thumbnail: None,
            planned: None,
            motion: Motion::default(),
            parked: Vec::new(),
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
        self.renew_request();
    }

    fn renew_request(&mut self) {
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
                &[small_picture(&view)]
            } else if is_3d && !self.pacer.is_software {
                &[FIRST, SMOOTH]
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
        self.thumbnail = thumbnail.filter(|(number, _)| !self.thumbnails_started.contains(number));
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

/// The paint worker's side.
impl Scheduler {
    /// Gives the paint worker a plan and its turn, which [`Self::end_paint`] ends.
    pub fn begin_paint(&mut self, now: Instant) -> Option<Planned> {
        if self.turn != Turn::Free {
            return None;
        }
        let planned = self.take_plan()?;
        if planned.job.purpose == Purpose::Motion {
            // The next plan should be ready just as this one has been painted.
            self.plan_due = now + self.last_cost.painting().saturating_sub(planned.took);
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
        self.motion.note_shown(job, self.is_coasting(), now);
        self.views_painted = self.views_painted.saturating_add(1);
        self.plan_due = now;
        let is_best = job.canvas.detail == Detail::Finished;
        self.needs_rest_picture = !(is_best && is_whole || self.is_outdated(job.request));
        self.rest_due = now + REST_DELAY;
        self.is_slow_to_plan = cost.planning > MAX_REHEARSED_PLANNING;
    }

    /// Takes back a plan that could not be painted, because a shader of it is still being compiled.
    pub fn postpone(&mut self, planned: Planned) {
        match planned.job.purpose {
            Purpose::Motion => {
                log::debug!("the view is waiting for a shader");
                self.motion.is_stalled = true;
                // The panels go on over the old picture.
                if self.motion.shown.is_some() {
                    self.painted = planned.job.request;
                }
            }
            // A rehearsal has done its work by starting the compiler.
            Purpose::Rehearsal { .. } => {}
            purpose => {
                self.parked.retain(|older| older.job.purpose != purpose);
                self.parked.push(planned);
            }
        }
    }

    pub fn is_awaiting_shaders(&self) -> bool {
        self.motion.is_stalled || !self.parked.is_empty()
    }

    /// Call it when all shaders are compiled. Returns a plan to paint again, with the paint worker's turn.
    pub fn resume(&mut self) -> Option<Planned> {
        if std::mem::take(&mut self.motion.is_stalled) {
            log::debug!("the shaders are ready");
            self.renew_request();
        }
        let planned = self.parked.pop_if(|_| self.turn == Turn::Free)?;
        self.turn = Turn::Painter;
        Some(planned)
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
