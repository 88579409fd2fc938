//! Turns plans into pictures. The window and every export use the same one.
//!
//! A 2D picture is anti-aliased by its shaders. A 3D picture is the mean of several samples, each a
//! whole picture shifted by a fraction of a pixel:
//!
//! ```text
//!   sample 0 --+-- mean --+-- mean --+-- mean      Every mean can be shown, and memory does not
//!   sample 1 --'          |          |             grow with the number of samples, as it would
//!   sample 2 -------------'          |             if one large picture were scaled down.
//!   sample 3 ------------------------'
//! ```

use super::bind_groups::Resource;
use super::context::{Background, RenderContext};
use super::draw::Pass;
use super::flat::FlatRenderer;
use super::gpu::Gpu;
use super::mosaic::MosaicRenderer;
use super::pipelines::ScreenPass;
use super::space::{SpaceRenderer, UploadedPlan};
use super::targets::{Picture, Pool};
use crate::error::Result;
use crate::plan::{Geometry, Plan};
use crate::primitive::lattice::Shadows;
use crate::primitive::{Variant, wgsl};
use bytemuck::{Pod, Zeroable};
use glam::Vec2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quality {
    pub shadows: Shadows,
    pub samples: u32,
}

impl Quality {
    /// The lowest quality of a moving picture.
    pub const MOVING: Self = Self {
        shadows: Shadows::Estimated,
        samples: 1,
    };
    /// The lowest quality of a picture at rest.
    pub const FINISHED: Self = Self::traced(4);
    /// Exports do not adapt to the adapter's speed, so that a file is the same every time.
    pub const EXPORT: Self = Self::traced(8);
    /// The sample pattern repeats after 16.
    pub const BEST: Self = Self::traced(16);

    pub const fn traced(samples: u32) -> Self {
        Self {
            shadows: Shadows::Traced,
            samples,
        }
    }
}

/// A sample's offset from the pixel's centre. The first four form a rotated grid, so that no two
/// share a row or a column. Each further four are that grid again, shifted by a quarter-size copy of it.
fn sample_offset(number: u32) -> Vec2 {
    const SQUARE: [Vec2; 4] = [
        Vec2::new(-0.125, -0.375),
        Vec2::new(0.125, 0.375),
        Vec2::new(0.375, -0.125),
        Vec2::new(-0.375, 0.125),
    ];
    let moved = (SQUARE[number as usize / 4 % 4] - SQUARE[0]) / 4.0;
    SQUARE[number as usize % 4] + moved
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct AccumulateUniforms {
    pub weight: f32,
    pub padding: [f32; 3],
}

impl ScreenPass for AccumulateUniforms {
    const NAME: &str = "accumulate";
    const SOURCE: &str = wgsl!("space/accumulate");
    type Variant = Mixing;
}

/// The accumulation shader has this many inputs for new samples.
pub const MAX_ADDITIONS: u32 = 3;

#[derive(Clone, Copy)]
pub struct Mixing {
    pub background: Background,
    pub additions: usize,
}

impl Variant for Mixing {
    fn constants(self) -> String {
        format!(
            "{} const ADDITIONS = {}.0;",
            self.background.constants(),
            self.additions
        )
    }
}

/// A 3D picture that is still gathering samples. It is valid only until the painter begins another.
pub struct Accumulation {
    uploaded: UploadedPlan,
    pub samples: u32,
    pub mean: Picture,
}

pub enum FirstSample {
    /// A 2D picture needs no further samples.
    Complete(Picture),
    Accumulating(Box<Accumulation>),
}

pub struct Painter {
    context: RenderContext,
    renderers: Renderers,
}

struct Renderers {
    flat: FlatRenderer,
    mosaic: MosaicRenderer,
    space: SpaceRenderer,
}

impl Renderers {
    fn new(gpu: &Gpu) -> Self {
        Self {
            flat: FlatRenderer::new(gpu),
            mosaic: MosaicRenderer::new(gpu),
            space: SpaceRenderer::new(gpu),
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
            context: RenderContext::new(gpu),
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.context.gpu
    }

    /// The number of pipelines compiled so far. A frame that compiles one is no guide to the next one's cost.
    pub fn compiled_pipelines(&self) -> usize {
        self.context.pipelines.count()
    }

    /// Records a whole picture and submits it, without waiting for the device.
    pub fn paint(&mut self, plan: &Plan, quality: Quality) -> Result<Picture> {
        let picture = match self.begin(plan, quality.shadows) {
            FirstSample::Complete(picture) => picture,
            FirstSample::Accumulating(mut accumulation) => {
                while accumulation.samples < quality.samples {
                    let count = (quality.samples - accumulation.samples).min(MAX_ADDITIONS);
                    self.add_samples(&mut accumulation, count);
                }
                accumulation.mean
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
    pub fn begin(&mut self, plan: &Plan, shadows: Shadows) -> FirstSample {
        log::debug!("planned {}", super::plan_summary::summary(plan));
        let background = Background(plan.background);
        let Self { context, renderers } = self;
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
        let uploaded = renderers
            .space
            .load(context, space, size, background, shadows);
        let sample = renderers.space.sample(context, &uploaded, sample_offset(0));
        let mean = match plan.background {
            Some(_) => sample,
            // Mixing turns premultiplied alpha into the straight alpha that a finished picture has.
            None => self.mix(&uploaded, &sample, &[&sample], 1.0),
        };
        FirstSample::Accumulating(Box::new(Accumulation {
            uploaded,
            samples: 1,
            mean,
        }))
    }

    /// Records `count` more samples, from 1 to [`MAX_ADDITIONS`], and updates the mean.
    pub fn add_samples(&mut self, accumulation: &mut Accumulation, count: u32) {
        let Accumulation {
            uploaded,
            samples,
            mean,
        } = accumulation;
        let draw = |number| {
            self.renderers
                .space
                .sample(&mut self.context, uploaded, sample_offset(number))
        };
        let additions: Vec<Picture> = (*samples..*samples + count).map(draw).collect();
        *samples += count;
        let weight = count as f32 / *samples as f32;
        *mean = self.mix(uploaded, mean, &Vec::from_iter(&additions), weight);
    }

    /// Records a blend of an opaque picture of the same scene (at 0) and the accumulated mean (at 1).
    pub fn fade(&mut self, from: &Picture, accumulation: &Accumulation, fraction: f32) -> Picture {
        self.mix(
            &accumulation.uploaded,
            from,
            &[&accumulation.mean],
            fraction,
        )
    }

    /// Records `(1 - weight) * mean + weight * average(additions)`.
    fn mix(
        &mut self,
        uploaded: &UploadedPlan,
        mean: &Picture,
        additions: &[&Picture],
        weight: f32,
    ) -> Picture {
        let context = &mut self.context;
        let uniforms = AccumulateUniforms {
            weight,
            padding: [0.0; 3],
        };
        // Every input must be bound, so unused ones repeat the last addition.
        let addition =
            |number: usize| Resource::texture(additions[number.min(additions.len() - 1)]);
        let resources = [
            Resource::texture(mean),
            addition(0),
            addition(1),
            addition(2),
            Resource::sampler(&context.nearest),
        ];
        let mixing = Mixing {
            background: uploaded.background,
            additions: additions.len(),
        };
        let mixed = context.pictures.take(&context.gpu, uploaded.size);
        let pass = Pass::over("accumulate", &mixed)
            .cleared(uploaded.background.clear_color())
            .within(uploaded.scissor);
        context.screen_pass(pass, uniforms, mixing, &resources);
        mixed
    }
}
