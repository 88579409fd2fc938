//! Turns plans into pictures. The window and every export use the same one.
//!
//! A 2D picture is anti-aliased by its shaders. A 3D picture is the mean of several samples, each a
//! whole picture that is shifted by a fraction of a pixel and may have lights of its own.

use super::accumulation::Sum;
use super::context::{Background, RenderContext};
use super::flat::{FlatRenderer, over_the_background};
use super::gpu::Gpu;
use super::mosaic::MosaicRenderer;
use super::space::{SpaceRenderer, UploadedPlan};
use super::targets::{CachedTexture, Picture, Pool, SUM};
use crate::error::Result;
use crate::plan::{Geometry, Plan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quality {
    pub samples: u32,
}

impl Quality {
    /// The lowest quality of a moving picture.
    pub const MOVING: Self = Self { samples: 1 };
    /// The lowest quality of a picture at rest.
    pub const FINISHED: Self = Self { samples: 8 };
    /// Exports do not adapt to the adapter's speed, so that a file is the same every time.
    pub const EXPORT: Self = Self { samples: 12 };
    /// More samples would change no pixel by more than a level or two.
    pub const BEST: Self = Self { samples: 128 };
}

/// A 3D picture that is still gathering samples. It is valid only until the painter begins another.
pub struct Accumulation {
    uploaded: UploadedPlan,
    sum: Sum,
}

impl Accumulation {
    pub fn samples(&self) -> u32 {
        self.sum.samples
    }
}

pub enum FirstSample {
    /// The picture needs no further samples.
    Complete(Picture),
    Accumulating(Box<Accumulation>),
}

pub struct Painter {
    context: RenderContext,
    renderers: Renderers,
    has_float_targets: bool,
}

struct Renderers {
    flat: FlatRenderer,
    mosaic: MosaicRenderer,
    space: SpaceRenderer,
    sum: CachedTexture,
}

impl Renderers {
    fn new(gpu: &Gpu) -> Self {
        Self {
            flat: FlatRenderer::new(gpu),
            mosaic: MosaicRenderer::new(gpu),
            space: SpaceRenderer::new(gpu),
            sum: CachedTexture::new("sum of samples", SUM),
        }
    }
}

/// Buffers and textures for an inset. Without its own, it would evict those of the main picture in every frame.
pub struct Workspace {
    pictures: Pool,
    renderers: Renderers,
}

impl Workspace {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            pictures: Pool::default(),
            renderers: Renderers::new(gpu),
        }
    }
}

impl Painter {
    pub fn new(gpu: Gpu) -> Self {
        Self {
            renderers: Renderers::new(&gpu),
            has_float_targets: gpu.has_float_targets(),
            context: RenderContext::new(gpu),
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.context.gpu
    }

    /// From now on no picture waits for a shader, if the adapter allows that. See [`Self::take_missed`].
    pub fn compile_aside(&mut self) {
        self.context.pipelines.compiles_aside = self.gpu().can_compile_aside();
    }

    pub fn is_compiling(&self) -> bool {
        self.context.pipelines.is_compiling()
    }

    /// Whether a picture since the last call has lacked a shader that is still being compiled, and must not be shown.
    pub fn take_missed(&mut self) -> bool {
        std::mem::take(&mut self.context.pipelines.has_missed)
    }

    /// The number of pipelines compiled so far. A frame that compiles one is no guide to the next one's cost.
    pub fn compiled_pipelines(&self) -> usize {
        self.context.pipelines.count()
    }

    /// Records a whole picture and submits it, without waiting for the device.
    pub fn paint(&mut self, plan: &Plan, quality: Quality) -> Result<Picture> {
        let picture = match self.begin(plan, quality) {
            FirstSample::Complete(picture) => picture,
            FirstSample::Accumulating(mut accumulation) => {
                while accumulation.samples() < quality.samples {
                    self.add_sample(&mut accumulation);
                }
                self.mean(&accumulation, None)
            }
        };
        self.submit().map(|()| picture)
    }

    /// Does some work with the workspace's buffers and textures.
    pub fn in_workspace<T>(
        &mut self,
        workspace: &mut Workspace,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.swap(workspace);
        let result = work(self);
        self.swap(workspace);
        result
    }

    /// Draws next to nothing of a plan, so that its shaders are compiled and its bricks decoded ahead of time.
    /// Creating the pipelines would not do, because some drivers compile at the first draw call.
    pub fn rehearse(&mut self, plan: &Plan, quality: Quality) -> Result<()> {
        self.context.recorder.is_rehearsing = true;
        let painted = self.paint(plan, quality);
        self.context.recorder.is_rehearsing = false;
        painted.map(drop)
    }

    /// Records a copy of `part` into `whole`, with its top left corner at `corner`.
    pub fn paste(&mut self, part: &Picture, whole: &Picture, [x, y]: [u32; 2]) {
        let destination = wgpu::TexelCopyTextureInfo {
            origin: wgpu::Origin3d { x, y, z: 0 },
            ..whole.texture().as_image_copy()
        };
        let part = part.texture();
        self.context.recorder.encoder().copy_texture_to_texture(
            part.as_image_copy(),
            destination,
            part.size(),
        );
    }

    /// Submits all that has been recorded.
    pub fn submit(&mut self) -> Result<()> {
        self.context.recorder.submit()
    }

    fn swap(&mut self, workspace: &mut Workspace) {
        std::mem::swap(&mut self.context.pictures, &mut workspace.pictures);
        std::mem::swap(&mut self.renderers, &mut workspace.renderers);
    }

    /// Uploads a plan and records its first sample.
    pub fn begin(&mut self, plan: &Plan, quality: Quality) -> FirstSample {
        log::debug!("planned {}", super::plan_summary::summary(plan));
        let background = Background(plan.background);
        let Self {
            context, renderers, ..
        } = self;
        let size = plan.viewport;
        context.set_colors(&plan.colors);
        let space = match &plan.geometry {
            Geometry::Flat(flat) => {
                return FirstSample::Complete(
                    renderers.flat.paint(context, flat, size, background),
                );
            }
            Geometry::Mosaic(mosaic) => {
                return FirstSample::Complete(
                    renderers.mosaic.paint(context, mosaic, size, background),
                );
            }
            Geometry::Space(space) => space,
        };
        let is_sampled = quality.samples > 1 && self.has_float_targets;
        let uploaded = renderers.space.load(context, space, background, is_sampled);
        let sample = renderers.space.sample(context, &uploaded, 0);
        if !is_sampled {
            return FirstSample::Complete(match plan.background {
                Some(_) => sample,
                None => over_the_background(context, &sample, background, uploaded.scissor),
            });
        }
        let mut sum = Sum::new(
            context,
            &mut renderers.sum,
            size,
            background,
            uploaded.scissor,
        );
        sum.add(context, &sample);
        FirstSample::Accumulating(Box::new(Accumulation { uploaded, sum }))
    }

    pub fn add_sample(&mut self, Accumulation { uploaded, sum }: &mut Accumulation) {
        let sample = (self.renderers.space).sample(&mut self.context, uploaded, sum.samples);
        sum.add(&mut self.context, &sample);
    }

    /// Records the picture of the samples so far. `fading` is an opaque picture, and the fraction of it that is left.
    pub fn mean(
        &mut self,
        accumulation: &Accumulation,
        fading: Option<(&Picture, f32)>,
    ) -> Picture {
        accumulation.sum.mean(&mut self.context, fading)
    }
}
