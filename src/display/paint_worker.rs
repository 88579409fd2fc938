//! Paints plans on the device, one submission a step, and hands the pictures to the window.

use super::Step;
use super::pacer::Cost;
use super::scheduler::{Job, Planned, Purpose, SharedScheduler};
use crate::error::Result;
use crate::plan::Simplification;
use crate::render::accumulation::SET;
use crate::render::gpu::{Fence, Gpu};
use crate::render::painter::{Accumulation, FirstSample, Painter, Quality, Workspace};
use crate::render::targets::{Picture, size_of_view};
use crate::viewer::{Insets, PictureInfo};
use web_time::{Duration, Instant};

/// A picture at rest gathers further samples for as long as they fit into this time.
const MAX_REFINEMENT_TIME: Duration = Duration::from_secs(1);

/// While a plan waits for a shader, the compiler is asked this often whether it is done.
const COMPILER_POLL_INTERVAL: Duration = Duration::from_millis(5);

pub struct PaintWorker {
    scheduler: SharedScheduler,
    painter: Painter,
    inset_workspaces: Insets<Workspace>,
    thumbnail_workspace: Option<Workspace>,
    stage: Stage,
    refinement: Option<Refinement>,
    /// The newest moving picture, which the picture at rest fades in from.
    moving_picture: Option<Picture>,
    /// What a moving picture takes. The overlay goes on showing it at rest.
    moving_time: Duration,
    /// The newest picture at rest, which batches are pasted into, and what it has left out.
    rest_picture: Option<Picture>,
    simplification: Simplification,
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
        is_whole: bool,
        started: Instant,
    },
    /// The picture at rest, after a sample that makes it worth showing.
    Rest(Picture),
    /// A batch has been pasted into the picture at rest.
    Batch {
        fraction_done: f32,
    },
    /// Work that gives no picture.
    Nothing,
    Inset(usize, Picture),
    Thumbnail(usize, Picture),
}

/// A 3D picture at rest, or a batch of it, which gets one more sample in each step.
struct Refinement {
    job: Job,
    accumulation: Box<Accumulation>,
    fades_from: Option<Picture>,
    started: Instant,
}

impl Refinement {
    /// The sample pattern is even only after each set, so it ends only there.
    fn is_finished(&self) -> bool {
        let samples = self.accumulation.samples();
        let time_after_next_set = self.started.elapsed() / samples * (samples + SET);
        samples.is_multiple_of(SET)
            && samples >= Quality::FINISHED.samples
            && (samples >= self.job.quality.samples || time_after_next_set > MAX_REFINEMENT_TIME)
    }
}

impl PaintWorker {
    pub(super) fn new(scheduler: SharedScheduler, gpu: Gpu) -> Self {
        let mut painter = Painter::new(gpu);
        painter.compile_aside();
        Self {
            scheduler,
            painter,
            thumbnail_workspace: None,
            inset_workspaces: Insets::default(),
            stage: Stage::Idle,
            refinement: None,
            moving_picture: None,
            moving_time: Duration::ZERO,
            rest_picture: None,
            simplification: Simplification::default(),
        }
    }

    /// Fails if the device does. The worker is then of no further use.
    pub fn step(&mut self) -> Result<Step> {
        match std::mem::replace(&mut self.stage, Stage::Idle) {
            Stage::Idle => self.find_work(),
            Stage::Ready(planned) => {
                let mut submission = self.paint(&planned)?;
                if self.painter.take_missed() {
                    self.refinement = None;
                    self.scheduler.lock().postpone(*planned);
                    submission = Submission::Nothing;
                }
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
            .take_if(|refinement| scheduler.is_outdated(refinement.job.request));
        match self.refinement.take() {
            None => {
                let now = Instant::now();
                let was_awaiting = scheduler.is_awaiting_shaders();
                let resumed = (!self.painter.is_compiling()).then(|| scheduler.resume());
                if let Some(planned) = resumed.flatten().or_else(|| scheduler.begin_paint(now)) {
                    self.stage = Stage::Ready(Box::new(planned));
                    return Ok(Step::Progress);
                }
                Ok(match scheduler.is_awaiting_shaders() {
                    true if scheduler.coast(now) => Step::Progress,
                    true => Step::Sleep(Some(now + COMPILER_POLL_INTERVAL)),
                    false if was_awaiting => Step::Progress,
                    false => Step::Sleep(None),
                })
            }
            Some(mut refinement) if scheduler.begin_sample() => {
                drop(scheduler);
                self.painter.add_sample(&mut refinement.accumulation);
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

    fn paint(&mut self, Planned { job, plan, took }: &Planned) -> Result<Submission> {
        let started = Instant::now();
        let quality = job.quality;
        match job.purpose {
            Purpose::Motion => {
                let pipelines = self.painter.compiled_pipelines();
                let picture = self.painter.paint(plan, quality)?;
                let cost = Cost {
                    planning: *took,
                    uploading: started.elapsed(),
                    drawing: Duration::ZERO,
                    has_compiled: self.painter.compiled_pipelines() > pipelines,
                };
                Ok(Submission::Motion {
                    job: Box::new(job.clone()),
                    picture,
                    cost,
                    is_whole: plan.simplification().is_whole(),
                    started: Instant::now(),
                })
            }
            Purpose::Rest | Purpose::Batch { .. } => {
                if job.purpose == Purpose::Rest {
                    self.simplification = plan.simplification();
                }
                match self.painter.begin(plan, quality) {
                    FirstSample::Complete(picture) => self.submit_at_rest(job, Some(picture)),
                    FirstSample::Accumulating(accumulation) => {
                        let can_fade = |moving: &Picture| {
                            job.purpose == Purpose::Rest
                                && plan.background.is_some()
                                && size_of_view(moving) == plan.viewport
                        };
                        self.submit_sample(Refinement {
                            fades_from: self.moving_picture.clone().filter(can_fade),
                            job: job.clone(),
                            accumulation,
                            started,
                        })
                    }
                }
            }
            // The scheduler keeps trials to itself.
            Purpose::Trial => Ok(Submission::Nothing),
            Purpose::Rehearsal { inset } => self
                .in_workspace(inset, |painter| painter.rehearse(plan, quality))
                .map(|()| Submission::Nothing),
            Purpose::Inset(number) => self
                .in_workspace(Some(number), |painter| painter.paint(plan, quality))
                .map(|picture| Submission::Inset(number, picture)),
            Purpose::Thumbnail(number) => {
                let create = || Workspace::new(self.painter.gpu());
                let workspace = self.thumbnail_workspace.get_or_insert_with(create);
                (self.painter)
                    .in_workspace(workspace, |painter| painter.paint(plan, quality))
                    .map(|picture| Submission::Thumbnail(number, picture))
            }
        }
    }

    fn in_workspace<T>(&mut self, inset: Option<usize>, work: impl FnOnce(&mut Painter) -> T) -> T {
        let Some(number) = inset else {
            return work(&mut self.painter);
        };
        let create = || Workspace::new(self.painter.gpu());
        let workspace = self.inset_workspaces[number].get_or_insert_with(create);
        self.painter.in_workspace(workspace, work)
    }

    /// During the first samples, the moving picture fades into the new one.
    fn submit_sample(&mut self, refinement: Refinement) -> Result<Submission> {
        let accumulation = &refinement.accumulation;
        let samples = accumulation.samples();
        let left = 1.0 - samples as f32 / Quality::FINISHED.samples as f32;
        let fading = (refinement.fades_from.as_ref()).filter(|_| left > 0.0);
        // The first sample is always resolved, so that a missing shader comes to light at once.
        let mean = (fading.is_some() || samples == 1 || samples.is_multiple_of(SET))
            .then(|| (self.painter).mean(accumulation, fading.map(|moving| (moving, left))));
        let picture = mean.filter(|_| fading.is_some() || left <= 0.0);
        let submission = self.submit_at_rest(&refinement.job, picture);
        self.refinement = Some(refinement);
        submission
    }

    fn submit_at_rest(&mut self, job: &Job, picture: Option<Picture>) -> Result<Submission> {
        let submission = match (picture, job.purpose, &self.rest_picture) {
            (None, ..) => Submission::Nothing,
            (Some(batch), Purpose::Batch { fraction_done }, Some(whole)) => {
                self.painter.paste(&batch, whole, job.canvas.corner);
                Submission::Batch { fraction_done }
            }
            (Some(picture), ..) => Submission::Rest(picture),
        };
        self.painter.submit().map(|()| submission)
    }

    fn deliver(&mut self, submission: Submission) -> Step {
        let finished = self
            .refinement
            .take_if(|refinement| refinement.is_finished());
        if let Some(Refinement { accumulation, .. }) = finished {
            log::debug!("samples at rest: {}", accumulation.samples());
        }
        let mut scheduler = self.scheduler.lock();
        let mut info = PictureInfo {
            moving_time: self.moving_time,
            ..PictureInfo::default()
        };
        match submission {
            Submission::Motion {
                job,
                picture,
                mut cost,
                is_whole,
                started,
            } => {
                cost.drawing = started.elapsed();
                log::debug!("painting a moving frame took {:.1?}", cost.painting());
                if !cost.has_compiled || self.moving_picture.is_none() {
                    self.moving_time = cost.planning + cost.painting();
                }
                self.moving_picture = Some(picture.clone());
                self.rest_picture = None;
                info.moving_time = self.moving_time;
                info.is_coarse = job.canvas.detail.render_scale() < 1.0 || !is_whole;
                scheduler.finish_motion(&job, cost, is_whole, Instant::now());
                scheduler.finished.main = Some((picture, info));
            }
            Submission::Rest(picture) => {
                self.rest_picture = Some(picture.clone());
                info.simplification = self.simplification;
                scheduler.finished.main = Some((picture, info));
            }
            Submission::Batch { fraction_done } => {
                info.fraction_completed = Some(fraction_done).filter(|&fraction| fraction < 1.0);
                scheduler.finished.main = self.rest_picture.clone().map(|picture| (picture, info));
            }
            Submission::Nothing => {}
            Submission::Inset(number, picture) => scheduler.finished.insets[number] = Some(picture),
            Submission::Thumbnail(number, picture) => {
                scheduler.finished.thumbnail = Some((number, picture))
            }
        }
        if scheduler.end_paint() {
            Step::Redraw
        } else {
            Step::Progress
        }
    }
}
