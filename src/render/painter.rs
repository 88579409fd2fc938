//! Turns plans into pictures. The window and every export use the same one.
//!
//! A picture in the plane is smooth at once. One in space is the mean of several samples, each a
//! whole picture shifted by a part of a pixel:
//!
//! ```text
//!   sample 0 --+-- mean --+-- mean --+-- mean      Every mean can be shown, and memory does not
//!   sample 1 --'          |          |             grow with the number of samples, as it would
//!   sample 2 -------------'          |             if one large picture were scaled down.
//!   sample 3 ------------------------'
//! ```

use super::draw::Pass;
use super::flat::FlatPainter;
use super::gpu::Gpu;
use super::kit::{Background, Kit, texel_size};
use super::mosaic::MosaicPainter;
use super::pipelines::Resource::{Sampler, Texture};
use super::pipelines::ScreenPass;
use super::space::{Loaded, SpacePainter};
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
    /// The least that a moving picture gets.
    pub const MOVING: Self = Self {
        shadows: Shadows::Estimated,
        samples: 1,
    };
    /// The least that a picture at rest gets.
    pub const FINISHED: Self = Self::traced(4);
    /// Fixed, so that a file is the same every time.
    pub const EXPORT: Self = Self::traced(8);
    /// More samples would fall on the same places.
    pub const BEST: Self = Self::traced(16);

    pub const fn traced(samples: u32) -> Self {
        Self {
            shadows: Shadows::Traced,
            samples,
        }
    }
}

/// From a pixel's centre. The first four are a turned square, so that no two share a row or a
/// column; each further four are that square again, moved by a small copy of itself.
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
    pub texel_size: [f32; 2],
    pub weight: f32,
    pub padding: f32,
}

impl ScreenPass for AccumulateUniforms {
    const NAME: &str = "accumulate";
    const SOURCE: &str = wgsl!("space/accumulate");
    type Variant = Mixing;
}

/// One pass mixes in up to so many samples.
const MAX_ADDITIONS: u32 = 3;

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

/// A picture in space that is gathering its samples. It is void once the painter begins another.
pub struct Exposure {
    loaded: Loaded,
    pub samples: u32,
    pub mean: Picture,
}

/// The first sample of a picture.
pub enum Begun {
    /// No other would add to it.
    Complete(Picture),
    Exposing(Box<Exposure>),
}

pub struct Painter {
    kit: Kit,
    tools: Tools,
}

/// One for each kind of plan.
struct Tools {
    flat: FlatPainter,
    mosaic: MosaicPainter,
    space: SpacePainter,
}

impl Tools {
    fn new(gpu: &Gpu) -> Self {
        Self {
            flat: FlatPainter::new(gpu),
            mosaic: MosaicPainter::new(gpu),
            space: SpacePainter::new(gpu),
        }
    }
}

/// The buffers and textures for pictures of another size, which would else push out those of the usual one.
pub struct Workspace {
    pictures: Pool,
    tools: Tools,
}

impl Workspace {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            pictures: Pool::default(),
            tools: Tools::new(gpu),
        }
    }
}

impl Painter {
    pub fn new(gpu: Gpu) -> Self {
        Self {
            tools: Tools::new(&gpu),
            kit: Kit::new(gpu),
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.kit.gpu
    }

    /// How many shaders it has compiled. A frame during which this grows says nothing of the next one's cost.
    pub fn shaders(&self) -> usize {
        self.kit.pipelines.count()
    }

    /// Submits the work, and does not wait for its end.
    pub fn paint(&mut self, plan: &Plan, quality: Quality) -> Result<Picture> {
        match self.begin(plan, quality.shadows)? {
            Begun::Complete(picture) => Ok(picture),
            Begun::Exposing(mut exposure) => {
                while exposure.samples < quality.samples {
                    let count = (quality.samples - exposure.samples).min(MAX_ADDITIONS);
                    self.add_samples(&mut exposure, count)?;
                }
                Ok(exposure.mean)
            }
        }
    }

    /// The same, with the same shaders.
    pub fn paint_in(
        &mut self,
        workspace: &mut Workspace,
        plan: &Plan,
        quality: Quality,
    ) -> Result<Picture> {
        self.swap(workspace);
        let picture = self.paint(plan, quality);
        self.swap(workspace);
        picture
    }

    fn swap(&mut self, workspace: &mut Workspace) {
        std::mem::swap(&mut self.kit.pictures, &mut workspace.pictures);
        std::mem::swap(&mut self.tools, &mut workspace.tools);
    }

    pub fn begin(&mut self, plan: &Plan, shadows: Shadows) -> Result<Begun> {
        let background = Background(plan.background);
        self.kit.set_colors(&plan.colors);
        let (kit, tools, size) = (&mut self.kit, &mut self.tools, plan.viewport);
        let space = match &plan.geometry {
            Geometry::Flat(flat) => {
                return tools
                    .flat
                    .paint(kit, flat, size, background)
                    .map(Begun::Complete);
            }
            Geometry::Mosaic(mosaic) => {
                return tools
                    .mosaic
                    .paint(kit, mosaic, size, background)
                    .map(Begun::Complete);
            }
            Geometry::Space(space) => space,
        };
        let loaded = tools.space.load(kit, space, size, background, shadows);
        let sample = tools.space.sample(kit, &loaded, sample_offset(0))?;
        let mean = match plan.background {
            Some(_) => sample,
            // This gives it straight alpha.
            None => self.mix(&loaded, &sample, &[&sample], 1.0)?,
        };
        Ok(Begun::Exposing(Box::new(Exposure {
            loaded,
            samples: 1,
            mean,
        })))
    }

    /// From one to three.
    pub fn add_samples(&mut self, exposure: &mut Exposure, count: u32) -> Result<()> {
        let numbers = exposure.samples..exposure.samples + count;
        let draw = |number| {
            self.tools
                .space
                .sample(&mut self.kit, &exposure.loaded, sample_offset(number))
        };
        let samples = numbers.map(draw).collect::<Result<Vec<_>>>()?;
        exposure.samples += count;
        let weight = count as f32 / exposure.samples as f32;
        exposure.mean = self.mix(
            &exposure.loaded,
            &exposure.mean,
            &Vec::from_iter(&samples),
            weight,
        )?;
        Ok(())
    }

    /// `share` of the way from an opaque picture of the same scene to the exposure's mean.
    pub fn fade(&mut self, from: &Picture, exposure: &Exposure, fraction: f32) -> Result<Picture> {
        self.mix(&exposure.loaded, from, &[&exposure.mean], fraction)
    }

    fn mix(
        &mut self,
        loaded: &Loaded,
        mean: &Picture,
        additions: &[&Picture],
        weight: f32,
    ) -> Result<Picture> {
        let kit = &mut self.kit;
        let uniforms = AccumulateUniforms {
            texel_size: texel_size(loaded.size),
            weight,
            padding: 0.0,
        };
        let addition = |number: usize| Texture(additions[number.min(additions.len() - 1)]);
        let resources = [
            Texture(mean),
            addition(0),
            addition(1),
            addition(2),
            Sampler(&kit.unfiltered),
        ];
        let mixing = Mixing {
            background: loaded.background,
            additions: additions.len(),
        };
        let draw = kit.pipelines.screen(uniforms, mixing, &resources);
        let mixed = kit.pictures.take(&kit.gpu, loaded.size);
        let pass = Pass {
            label: "accumulate",
            target: &mixed,
            depth: None,
            clear: loaded.background.clear_color(),
            region: loaded.scissor,
        };
        pass.run(&kit.gpu, &[draw])?;
        Ok(mixed)
    }
}
