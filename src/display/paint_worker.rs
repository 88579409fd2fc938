//! Paints plans on the device, one submission a step, and hands the pictures to the window.

use super::Step;
use super::pacer::Cost;
use super::scheduler::{Job, Planned, Purpose, SharedScheduler};
use crate::error::Result;
use crate::render::gpu::{Fence, Gpu};
use crate::render::painter::{Accumulation, FirstSample, Painter, Quality, Workspace};
use crate::render::targets::{Picture, size_of_view};
use crate::viewer::{FrameTime, Insets};
use web_time::{Duration, Instant};

/// A picture at rest gathers further samples for as long as they fit into this time.
const MAX_REFINEMENT_TIME: Duration = Duration::from_secs(1);

pub struct PaintWorker {
    scheduler: SharedScheduler,
    painter: Painter,
    inset_workspaces: Insets<Workspace>,
    stage: Stage,
    refinement: Option<Refinement>,
    /// The newest moving picture, which the picture at rest fades in from.
    moving_picture: Option<Picture>,
    /// What a moving picture takes. The overlay goes on showing it at rest.
    moving_time: Duration,
}

enum Stage {
    Idle,
    /// The plan has been taken from the scheduler, which frees the plan worker for the next.
    Ready(Box<Planned>),
    /// The device is drawing.
    Submitted(Fence, Submission),
}

/// What a submission gives once the device has finished it.
enum Submission {
    Motion {
        job: Box<Job>,
        picture: Picture,
        cost: Cost,
        started: Instant,
    },
    /// A sample of the picture at rest. Only some samples give a picture that is worth showing.
    Sample(Option<Picture>),
    Inset(usize, Picture),
    Thumbnail(Picture),
}

/// A 3D picture at rest, which gets one more sample in each step.
struct Refinement {
    request: u64,
    accumulation: Box<Accumulation>,
    max_samples: u32,
    fades_from: Option<Picture>,
    started: Instant,
}

impl Refinement {
    /// The sample pattern is even only after each set of four, so it ends only there.
    fn is_finished(&self) -> bool {
        let samples = self.accumulation.samples;
        let set = Quality::FINISHED.samples;
        let time_after_next_set = self.started.elapsed() / samples * (samples + set);
        samples.is_multiple_of(set)
            && (samples >= self.max_samples || time_after_next_set > MAX_REFINEMENT_TIME)
    }
}

impl PaintWorker {
    pub(super) fn new(scheduler: SharedScheduler, gpu: Gpu) -> Self {
        Self {
            scheduler,
            painter: Painter::new(gpu),
            inset_workspaces: Insets::default(),
            stage: Stage::Idle,
            refinement: None,
            moving_picture: None,
            moving_time: Duration::ZERO,
        }
    }

    /// Fails if the device does. The worker is then of no further use.
    pub fn step(&mut self) -> Result<Step> {
        match std::mem::replace(&mut self.stage, Stage::Idle) {
            Stage::Idle => self.find_work(),
            Stage::Ready(planned) => {
                let submission = self.paint(*planned)?;
                Ok(self.await_device(submission))
            }
            Stage::Submitted(fence, submission) if fence.is_reached() => {
                Ok(self.deliver(submission))
            }
            waiting => {
                self.stage = waiting;
                self.painter.gpu().check().map(|()| Step::AwaitDevice)
            }
        }
    }

    fn find_work(&mut self) -> Result<Step> {
        let mut scheduler = self.scheduler.lock();
        self.refinement
            .take_if(|refinement| scheduler.is_outdated(refinement.request));
        match self.refinement.take() {
            None => {
                let Some(planned) = scheduler.begin_paint(Instant::now()) else {
                    return Ok(Step::Sleep(None));
                };
                self.stage = Stage::Ready(Box::new(planned));
                Ok(Step::Progress)
            }
            Some(mut refinement) if scheduler.begin_sample() => {
                drop(scheduler);
                self.painter.add_samples(&mut refinement.accumulation, 1);
                let submission = self.submit_sample(refinement)?;
                Ok(self.await_device(submission))
            }
            refinement => {
                self.refinement = refinement;
                Ok(Step::Sleep(None))
            }
        }
    }

    fn await_device(&mut self, submission: Submission) -> Step {
        self.stage = Stage::Submitted(self.painter.gpu().fence(), submission);
        Step::AwaitDevice
    }

    fn paint(&mut self, Planned { job, plan, took }: Planned) -> Result<Submission> {
        let started = Instant::now();
        let quality = job.pace.quality;
        match job.purpose {
            Purpose::Motion => {
                let pipelines = self.painter.compiled_pipelines();
                let picture = self.painter.paint(&plan, quality)?;
                let cost = Cost {
                    planning: took,
                    drawing: Duration::ZERO,
                    has_compiled: self.painter.compiled_pipelines() > pipelines,
                };
                Ok(Submission::Motion {
                    job: Box::new(job),
                    picture,
                    cost,
                    started,
                })
            }
            Purpose::Rest => match self.painter.begin(&plan, quality.shadows) {
                FirstSample::Complete(picture) => {
                    self.painter.submit()?;
                    Ok(Submission::Sample(Some(picture)))
                }
                FirstSample::Accumulating(accumulation) => {
                    let can_fade = |moving: &Picture| {
                        plan.background.is_some() && size_of_view(moving) == plan.viewport
                    };
                    self.submit_sample(Refinement {
                        request: job.request,
                        accumulation,
                        max_samples: quality.samples,
                        fades_from: self.moving_picture.clone().filter(can_fade),
                        started,
                    })
                }
            },
            Purpose::Inset(number) => {
                let create = || Workspace::new(self.painter.gpu());
                let workspace = self.inset_workspaces[number].get_or_insert_with(create);
                let picture = self.painter.paint_in(workspace, &plan, quality)?;
                Ok(Submission::Inset(number, picture))
            }
            Purpose::Thumbnail => self
                .painter
                .paint(&plan, quality)
                .map(Submission::Thumbnail),
        }
    }

    /// During the first set of samples, the moving picture fades into the new one.
    fn submit_sample(&mut self, refinement: Refinement) -> Result<Submission> {
        let accumulation = &refinement.accumulation;
        let set = Quality::FINISHED.samples;
        let picture = match &refinement.fades_from {
            _ if accumulation.samples.is_multiple_of(set) => Some(accumulation.mean.clone()),
            Some(moving) if accumulation.samples < set => {
                let fraction = accumulation.samples as f32 / set as f32;
                Some(self.painter.fade(moving, accumulation, fraction))
            }
            _ => None,
        };
        self.painter.submit()?;
        self.refinement = Some(refinement);
        Ok(Submission::Sample(picture))
    }

    fn deliver(&mut self, submission: Submission) -> Step {
        let mut scheduler = self.scheduler.lock();
        match submission {
            Submission::Motion {
                job,
                picture,
                mut cost,
                started,
            } => {
                cost.drawing = started.elapsed();
                log::debug!("painting a moving frame took {:.1?}", cost.drawing);
                if !cost.has_compiled || self.moving_picture.is_none() {
                    self.moving_time = cost.planning + cost.drawing;
                }
                self.moving_picture = Some(picture.clone());
                let time = FrameTime {
                    duration: self.moving_time,
                    is_coarse: job.pace.detail.render_scale() < 1.0,
                };
                scheduler.finish_motion(&job, cost, Instant::now());
                scheduler.finished.main = Some((picture, time));
            }
            Submission::Sample(picture) => {
                self.refinement
                    .take_if(|refinement| refinement.is_finished());
                let time = FrameTime {
                    duration: self.moving_time,
                    is_coarse: false,
                };
                scheduler.finished.main = picture.map(|picture| (picture, time));
            }
            Submission::Inset(number, picture) => scheduler.finished.insets[number] = Some(picture),
            Submission::Thumbnail(picture) => scheduler.finished.thumbnail = Some(picture),
        }
        if scheduler.end_paint() {
            Step::Redraw
        } else {
            Step::Progress
        }
    }
}
