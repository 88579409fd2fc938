//! What the window, the planner and the painter tell each other. Nobody holds it while working.

use super::pacer::{Cost, Pace, Pacer};
use super::presenter::{Frame, Insets};
use crate::plan::{Detail, Plan};
use crate::render::painter::Quality;
use crate::view::scene::Scene;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How long a scene must stay the same to count as at rest.
const REST: Duration = Duration::from_millis(90);
/// For a frame whose picture is still being planned.
const LONGEST_WAIT: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_millis(50);
/// The pace of a picture that has all the time it needs.
const AT_LEISURE: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::BEST,
};

/// An inset is small, so it gets its finished picture at once.
const AT_ONCE: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::FINISHED,
};

#[derive(Clone, PartialEq)]
pub struct View {
    pub scene: Scene,
    pub size: [u32; 2],
}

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
    /// Of the window's request that it answers.
    pub number: u64,
}

pub struct Planned {
    pub job: Job,
    pub plan: Plan,
    pub took: Duration,
}

/// For the painter.
pub enum Work {
    Paint(Box<Planned>),
    Present(Frame),
}

/// For the window.
#[derive(Default)]
pub struct News {
    /// If there is a new picture: what a moving one takes, and whether this one is coarse.
    pub took: Option<(Duration, bool)>,
    pub thumbnail: Option<egui::TextureId>,
    pub insets: Insets<egui::TextureId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Starting,
    /// It has presented a frame.
    Running,
    /// The surface is gone.
    Lost,
    /// A worker has given up, for this reason.
    Failed(String),
    /// By the window.
    Closed,
}

pub struct Board {
    pub pacer: Pacer,
    /// The window's newest request, with its number.
    wanted: Option<View>,
    number: u64,
    /// The numbers of the newest requests that were planned, and painted.
    started: u64,
    answered: u64,
    /// When the newest request is due to be drawn again, at leisure.
    rest: Option<Instant>,
    /// Before this, a plan would only grow stale while it waits for the painter.
    next_plan: Instant,
    last_cost: Cost,
    insets: Insets<View>,
    /// Those that have changed since they were planned, in the order of their turns.
    stale_insets: VecDeque<usize>,
    /// While the view moves, it takes turns with the insets.
    is_an_inset_s_turn: bool,
    pub wanted_thumbnail: Option<View>,
    pub planned: Option<Planned>,
    /// The window's newest frame, and since when one has been waiting. Each is presented once at most.
    frame: Option<(Frame, Instant)>,
    /// After a failure to present.
    next_present: Instant,
    pub news: News,
    pub status: Status,
    pub stops_after_one_frame: bool,
}

impl Board {
    pub fn new(refresh: Duration) -> Self {
        Self {
            pacer: Pacer::new(refresh),
            wanted: None,
            number: 0,
            started: 0,
            answered: 0,
            rest: None,
            next_plan: Instant::now(),
            last_cost: Cost::default(),
            insets: Insets::default(),
            stale_insets: VecDeque::new(),
            is_an_inset_s_turn: false,
            wanted_thumbnail: None,
            planned: None,
            frame: None,
            next_present: Instant::now(),
            news: News::default(),
            status: Status::Starting,
            stops_after_one_frame: false,
        }
    }

    /// It takes the place of any that has not been started.
    pub fn request(&mut self, view: View) {
        let is_same_figure =
            |old: &View| Arc::ptr_eq(&old.scene.figure.tree, &view.scene.figure.tree);
        match &self.wanted {
            Some(old) if *old == view => return,
            Some(old) if is_same_figure(old) => {}
            _ => self
                .pacer
                .start_over(view.scene.figure.dimensionality().is_3d()),
        }
        self.wanted = Some(view);
        self.rest = None;
        self.number += 1;
    }

    /// Only one that has changed is drawn again.
    pub fn request_insets(&mut self, views: Insets<View>) {
        for (number, view) in views.into_iter().enumerate() {
            if view != self.insets[number] && !self.stale_insets.contains(&number) {
                self.stale_insets.push_back(number);
            }
            self.insets[number] = view;
        }
        (self.stale_insets).retain(|&number| self.insets[number].is_some());
    }

    fn next_inset(&mut self) -> Option<(View, Purpose, Pace)> {
        let may_go = self.answered > 0 && (self.is_an_inset_s_turn || self.started == self.number);
        let number = self.stale_insets.pop_front_if(|_| may_go)?;
        self.is_an_inset_s_turn = false;
        Some((
            self.insets[number].clone()?,
            Purpose::Inset(number),
            AT_ONCE,
        ))
    }

    pub fn post(&mut self, mut frame: Frame, now: Instant) {
        let mut since = now;
        if let Some((skipped, waiting_since)) = self.frame.take() {
            frame.succeed(skipped);
            since = waiting_since;
        }
        self.frame = Some((frame, since));
    }

    /// Puts back a frame that could not be presented.
    pub fn retry(&mut self, frame: Frame, now: Instant) {
        let newer = self.frame.replace((frame, now));
        newer
            .into_iter()
            .for_each(|(newer, _)| self.post(newer, now));
        self.next_present = now + RETRY;
    }

    pub fn take_frame(&mut self) -> Option<Frame> {
        self.frame.take().map(|(frame, _)| frame)
    }

    pub fn has_ended(&self) -> bool {
        !matches!(self.status, Status::Starting | Status::Running)
    }

    /// Whether a picture is on its way.
    pub fn is_pending(&self) -> bool {
        self.wanted.is_some() && self.answered < self.number
    }

    pub fn is_outdated(&self, job: &Job) -> bool {
        self.has_ended() || job.number != self.number
    }

    /// What to plan now; else when to ask again, unless only news can change the answer.
    pub fn next_job(&mut self, now: Instant) -> Result<Job, Option<Instant>> {
        let wanted = self.wanted.clone().filter(|_| self.planned.is_none());
        let wanted = wanted.ok_or(None)?;
        let (view, purpose, pace) = if let Some(inset) = self.next_inset() {
            inset
        } else if self.started < self.number {
            if now < self.next_plan {
                return Err(Some(self.next_plan));
            }
            (self.started, self.is_an_inset_s_turn) = (self.number, true);
            (wanted, Purpose::Motion, self.pacer.pace())
        } else if let Some(due) = self.rest {
            self.rest.take_if(|_| due <= now).ok_or(Some(due))?;
            (wanted, Purpose::Rest, AT_LEISURE)
        } else {
            let is_idle = !self.is_pending();
            let view = self.wanted_thumbnail.take_if(|_| is_idle).ok_or(None)?;
            (view, Purpose::Thumbnail, AT_LEISURE)
        };
        Ok(Job {
            view,
            purpose,
            pace,
            number: self.number,
        })
    }

    /// As [`Self::next_job`], for the painter. A frame waits a while for a picture that is on its
    /// way, so that both take one present.
    pub fn next_work(&mut self, now: Instant) -> Result<Work, Option<Instant>> {
        if self.stops_after_one_frame && self.status == Status::Running {
            return Err(None);
        }
        // A plan comes first, or a moving pointer would keep it waiting.
        if let Some(planned) = self.next_plan(now) {
            return Ok(Work::Paint(Box::new(planned)));
        }
        let wait = if self.is_pending() {
            LONGEST_WAIT
        } else {
            Duration::ZERO
        };
        let has_picture = self.answered > 0;
        let (_, since) = self.frame.as_ref().filter(|_| has_picture).ok_or(None)?;
        let due = (*since + wait).max(self.next_present);
        if due > now {
            return Err(Some(due));
        }
        self.take_frame().map(Work::Present).ok_or(None)
    }

    /// The next plan is timed to be ready just as this one is painted.
    fn next_plan(&mut self, now: Instant) -> Option<Planned> {
        let planned = self.planned.take()?;
        if planned.job.purpose == Purpose::Motion {
            self.next_plan = now + self.last_cost.drawing.saturating_sub(planned.took);
        }
        Some(planned)
    }

    pub fn finish_motion(&mut self, job: &Job, cost: Cost, now: Instant) {
        self.pacer.record(job.pace, cost);
        if !cost.has_compiled {
            self.last_cost = cost;
        }
        self.answered = job.number;
        self.next_plan = now;
        let is_flat = job.view.scene.figure.dimensionality().is_2d();
        let is_final = job.pace == AT_LEISURE || is_flat && job.pace.detail == Detail::Finished;
        if !is_final && !self.is_outdated(job) {
            self.rest = Some(now + REST);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::{Canvas, Planner};
    use crate::{Figure, Grammar};

    fn views() -> impl Fn(f64) -> View {
        let figure = Figure::new(&Grammar::preset("hilbert3d").unwrap(), 1).unwrap();
        move |yaw| {
            let mut scene = Scene::fitted(&figure, 1.0);
            scene.camera.yaw = yaw;
            View {
                scene,
                size: [64; 2],
            }
        }
    }

    fn plan(board: &mut Board, now: Instant) {
        let job = board.next_job(now).expect("there is a job");
        let canvas = Canvas::whole(job.view.size, job.pace.detail);
        board.planned = Some(Planned {
            plan: Planner::new(true).plan(&job.view.scene, &canvas),
            took: Duration::ZERO,
            job,
        });
    }

    #[test]
    fn the_next_view_is_planned_while_one_is_painted_and_only_the_newest_counts() {
        let (view, mut board, now) = (views(), Board::new(REST), Instant::now());
        board.request(view(1.0));
        plan(&mut board, now);
        [2.0, 3.0]
            .into_iter()
            .for_each(|yaw| board.request(view(yaw)));
        assert!(board.next_job(now).is_err(), "one plan waits at most");
        let being_painted = board.next_plan(now).unwrap();
        assert_eq!(board.next_job(now).unwrap().view.scene.camera.yaw, 3.0);
        board.finish_motion(&being_painted.job, Cost::default(), now);
        assert!(board.is_pending() && board.rest.is_none());
    }

    #[test]
    fn the_panel_is_presented_without_its_picture_only_when_that_is_late() {
        let (view, mut board, now) = (views(), Board::new(REST), Instant::now());
        let frame = |width| Frame {
            panel_color: crate::view::palette::DARK,
            meshes: Vec::new(),
            textures: Default::default(),
            pixels_per_point: 1.0,
            size: [width, 1],
            canvas: Default::default(),
        };
        board.request(view(1.0));
        board.post(frame(1), now);
        assert_eq!(
            board.next_work(now + LONGEST_WAIT).err(),
            Some(None),
            "there is no picture at all"
        );
        plan(&mut board, now);
        let first = board.next_plan(now).unwrap();
        board.finish_motion(&first.job, Cost::default(), now);
        board.request(view(2.0));
        board.post(frame(2), now + RETRY);
        assert_eq!(
            board.next_work(now + RETRY).err(),
            Some(Some(now + LONGEST_WAIT))
        );
        assert!(
            matches!(board.next_work(now + LONGEST_WAIT), Ok(Work::Present(frame)) if frame.size[0] == 2)
        );
    }

    #[test]
    fn an_inset_takes_turns_with_a_moving_view_and_is_drawn_only_when_it_changes() {
        let (view, mut board, now) = (views(), Board::new(REST), Instant::now());
        let mut purposes = Vec::new();
        for (yaw, inset_yaw) in [(1, 1), (2, 2), (3, 3), (4, 3), (5, 3), (6, 3)] {
            board.request(view(yaw.into()));
            board.request_insets([Some(view(inset_yaw.into())), None]);
            let job = board.next_job(now).unwrap();
            if job.purpose == Purpose::Motion {
                board.finish_motion(&job, Cost::default(), now);
            }
            purposes.push(job.purpose);
        }
        let (motion, inset) = (Purpose::Motion, Purpose::Inset(0));
        assert_eq!(purposes, [motion, inset, motion, inset, motion, motion]);
    }

    #[test]
    fn a_view_that_stays_is_drawn_once_more_and_then_all_sleep() {
        let (view, mut board, now) = (views(), Board::new(REST), Instant::now());
        board.request(view(1.0));
        plan(&mut board, now);
        let moving = board.next_plan(now).unwrap();
        board.finish_motion(&moving.job, Cost::default(), now);
        board.request(view(1.0));
        assert_eq!(board.next_job(now).err(), Some(Some(now + REST)));
        let resting = board.next_job(now + REST).unwrap();
        assert_eq!(resting.purpose, Purpose::Rest);
        assert_eq!(board.next_job(now + REST).err(), Some(None));
        assert!(!board.is_outdated(&resting));
        board.request(view(2.0));
        assert!(board.is_outdated(&resting));
    }
}
