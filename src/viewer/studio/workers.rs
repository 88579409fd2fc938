//! The two threads that make pictures. All waiting for the device and the display happens here.

use super::board::{Board, Job, Planned, Purpose, Status, Work};
use super::pacer::Cost;
use super::presenter::{Frame, Insets, Presented, Presenter};
use super::shared_board::SharedBoard;
use crate::error::Result;
use crate::plan::{Canvas, Planner};
use crate::render::gpu::Gpu;
use crate::render::painter::{Begun, Painter, Quality, Workspace};
use crate::render::targets::{Picture, size_of_view};
use crate::viewer::task::Wake;
use std::time::{Duration, Instant};

/// A picture at rest that is finished sooner than this goes on to gather more samples.
const ALLOWANCE: Duration = Duration::from_secs(1);
/// How long a new picture waits for the window to lay out a frame for it.
const WINDOW_S_TURN: Duration = Duration::from_millis(20);

pub fn plan(board: &SharedBoard, can_decode: bool) {
    let mut planner = Planner::new(can_decode);
    while let Some(job) = board.wait_for(|board, now| board.next_job(now)) {
        let started = Instant::now();
        let plan = planner.plan(
            &job.view.scene,
            &Canvas::whole(job.view.size, job.pace.detail),
        );
        let took = started.elapsed();
        board.change(|board| board.planned = Some(Planned { job, plan, took }));
    }
}

/// It ends early if the device fails.
pub fn paint(board: &SharedBoard, gpu: Gpu, presenter: Presenter, wake: &Wake) -> Result<()> {
    let mut easel = Easel {
        board,
        wake,
        painter: Painter::new(gpu),
        presenter,
        workspaces: Insets::default(),
        last: None,
    };
    while let Some(work) = board.wait_for(Board::next_work) {
        match work {
            Work::Present(frame) => easel.present(frame)?,
            Work::Paint(planned) => match planned.job.purpose {
                Purpose::Motion => easel.paint_in_motion(&planned)?,
                Purpose::Rest => easel.paint_at_rest(&planned)?,
                Purpose::Inset(number) => easel.paint_inset(number, &planned)?,
                Purpose::Thumbnail => easel.paint_thumbnail(&planned)?,
            },
        }
    }
    Ok(())
}

struct Easel<'a> {
    board: &'a SharedBoard,
    wake: &'a Wake,
    painter: Painter,
    presenter: Presenter,
    workspaces: Insets<Workspace>,
    /// The newest moving picture, and what it took.
    last: Option<(Picture, Duration)>,
}

impl Easel<'_> {
    fn paint_in_motion(&mut self, Planned { job, plan, took }: &Planned) -> Result<()> {
        let started = Instant::now();
        let shaders = self.painter.shaders();
        let picture = self.painter.paint(plan, job.pace.quality)?;
        self.painter.gpu().wait()?;
        let cost = Cost {
            planning: *took,
            drawing: started.elapsed(),
            has_compiled: self.painter.shaders() > shaders,
        };
        let took = match self.last.take() {
            Some((_, before)) if cost.has_compiled => before,
            _ => cost.planning + cost.drawing,
        };
        self.last = Some((picture.clone(), took));
        self.board
            .change(|board| board.finish_motion(job, cost, Instant::now()));
        self.show(picture, job.pace.detail.render_scale() < 1.0)
    }

    /// The moving picture fades into the finished one, sample by sample.
    fn paint_at_rest(&mut self, Planned { job, plan, .. }: &Planned) -> Result<()> {
        if self.is_outdated(job) {
            return Ok(());
        }
        let started = Instant::now();
        let mut exposure = match self.painter.begin(plan, job.pace.quality.shadows)? {
            Begun::Complete(picture) => return self.show(picture, false),
            Begun::Exposing(exposure) => exposure,
        };
        let moving = self.last.as_ref().map(|(picture, _)| picture.clone());
        let moving = moving
            .filter(|picture| plan.background.is_some() && size_of_view(picture) == plan.viewport);
        let finished = Quality::FINISHED.samples;
        loop {
            let samples = exposure.samples;
            match &moving {
                Some(moving) if samples < finished => {
                    let faded =
                        self.painter
                            .fade(moving, &exposure, samples as f32 / finished as f32)?;
                    self.show(faded, false)?;
                }
                // Samples lie evenly in fours.
                _ if samples.is_multiple_of(finished) => {
                    self.show(exposure.mean.clone(), false)?;
                    let is_slow = started.elapsed() / samples * (samples + finished) > ALLOWANCE;
                    if is_slow || samples >= job.pace.quality.samples {
                        return Ok(());
                    }
                }
                _ => {
                    self.painter.gpu().wait()?;
                    if let Some(frame) = self.board.change(Board::take_frame) {
                        self.present(frame)?;
                    }
                }
            }
            if self.is_outdated(job) {
                return Ok(());
            }
            self.painter.add_samples(&mut exposure, 1)?;
        }
    }

    fn paint_inset(&mut self, number: usize, Planned { job, plan, .. }: &Planned) -> Result<()> {
        let workspace =
            self.workspaces[number].get_or_insert_with(|| Workspace::new(self.painter.gpu()));
        let picture = self.painter.paint_in(workspace, plan, job.pace.quality)?;
        self.painter.gpu().wait()?;
        let id = self.presenter.set_inset(number, picture);
        self.board
            .change(|board| board.news.insets[number] = Some(id));
        // The picture that is on its way will take it along.
        let is_pending = self.board.read().is_pending();
        if is_pending {
            Ok(())
        } else {
            self.present_soon()
        }
    }

    fn paint_thumbnail(&mut self, Planned { job, plan, .. }: &Planned) -> Result<()> {
        let picture = self.painter.paint(plan, job.pace.quality)?;
        self.painter.gpu().wait()?;
        let id = self.presenter.add_thumbnail(picture);
        self.board.change(|board| board.news.thumbnail = Some(id));
        (self.wake)();
        Ok(())
    }

    fn is_outdated(&self, job: &Job) -> bool {
        self.board.read().is_outdated(job)
    }

    /// Presents it before anything else is painted, which would else stand before it in the queue.
    fn show(&mut self, picture: Picture, is_coarse: bool) -> Result<()> {
        self.painter.gpu().wait()?;
        self.presenter.set_picture(picture);
        // The overlay goes on telling what a moving frame takes.
        let took = self.last.as_ref().map_or(Duration::ZERO, |(_, took)| *took);
        self.board
            .change(|board| board.news.took = Some((took, is_coarse)));
        self.present_soon()
    }

    fn present_soon(&mut self) -> Result<()> {
        (self.wake)();
        let deadline = Instant::now() + WINDOW_S_TURN;
        let frame = self.board.wait_for(|board, now| match board.take_frame() {
            None if now < deadline => Err(Some(deadline)),
            frame => Ok(frame),
        });
        frame.flatten().map_or(Ok(()), |frame| self.present(frame))
    }

    fn present(&mut self, mut frame: Frame) -> Result<()> {
        let presented = self.presenter.present(&mut frame)?;
        let is_news = self.board.change(|board| {
            let before = board.status.clone();
            match presented {
                _ if board.has_ended() => {}
                Presented::Yes => board.status = Status::Running,
                Presented::Later => board.retry(frame, Instant::now()),
                Presented::Hidden => {}
                Presented::Lost => board.status = Status::Lost,
            }
            board.status != before
        });
        if is_news {
            (self.wake)();
        }
        self.painter.gpu().check()
    }
}
