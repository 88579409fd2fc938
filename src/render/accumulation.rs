//! Averages the samples of a 3D picture, in linear light.
//!
//! ```text
//!   sample 0 --+
//!   sample 1 --+--> sum, in half floats --resolve--> a picture, after any number of samples
//!   sample 2 --+
//! ```
//! Memory does not grow with the number of samples, as it would if one large picture were scaled down.

use super::bind_groups::Resource;
use super::context::{Background, RenderContext};
use super::draw::Pass;
use super::pipelines::ScreenPass;
use super::targets::{CachedTexture, Picture, SUM, size_of_view};
use crate::plan::Region;
use crate::primitive::{Compositing, wgsl};
use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use wgpu::{TextureFormat, TextureView};

/// Samples are spread evenly over the pixel in sets of this many.
pub const SET: u32 = 4;

/// A sample's offset from the pixel's centre. A set is a rotated grid, in which no two samples share a row or a
/// column. Each further set is that grid again, shifted by an additive recurrence that never repeats.
pub fn sample_offset(number: u32) -> Vec2 {
    const GRID: [Vec2; SET as usize] = [
        Vec2::new(-0.125, -0.375),
        Vec2::new(0.125, 0.375),
        Vec2::new(0.375, -0.125),
        Vec2::new(-0.375, 0.125),
    ];
    const STEP: Vec2 = Vec2::new(0.754_877_7, 0.569_840_3);
    (GRID[(number % SET) as usize] + 0.5 + STEP * (number / SET) as f32).fract() - 0.5
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct AccumulateUniforms {
    pub background: [f32; 4],
}

impl ScreenPass for AccumulateUniforms {
    const NAME: &str = "accumulate";
    const SOURCE: &str = wgsl!("space/accumulate");
    const COMPOSITING: Compositing = Compositing::Add;
    const FORMAT: Option<TextureFormat> = Some(SUM);
    type Variant = Background;
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ResolveUniforms {
    pub background: [f32; 3],
    pub weight: f32,
    pub fade: f32,
    pub padding: [f32; 3],
}

impl ScreenPass for ResolveUniforms {
    const NAME: &str = "resolve";
    const SOURCE: &str = wgsl!("space/resolve");
    type Variant = Background;
}

/// The sum of one picture's samples. It is valid only until its texture is used for another.
pub struct Sum {
    texture: TextureView,
    background: Background,
    scissor: Region,
    pub samples: u32,
}

impl Sum {
    pub fn new(
        context: &RenderContext,
        texture: &mut CachedTexture,
        size: [u32; 2],
        background: Background,
        scissor: Region,
    ) -> Self {
        Self {
            texture: texture.sized(&context.gpu, size),
            background,
            scissor,
            samples: 0,
        }
    }

    pub fn add(&mut self, context: &mut RenderContext, sample: &TextureView) {
        let pass = Pass {
            clear: (self.samples == 0).then_some(wgpu::Color::TRANSPARENT),
            ..Pass::over("accumulate", &self.texture).within(self.scissor)
        };
        let uniforms = AccumulateUniforms {
            background: self.background.rgba(),
        };
        let resources = [
            Resource::texture(sample),
            Resource::sampler(&context.nearest),
        ];
        context.screen_pass(pass, uniforms, self.background, &resources);
        self.samples += 1;
    }

    /// Records the mean of the samples so far. It is blended with an opaque picture, of which a fraction is left.
    pub fn mean(&self, context: &mut RenderContext, fading: Option<(&Picture, f32)>) -> Picture {
        let [r, g, b, _] = self.background.rgba();
        let uniforms = ResolveUniforms {
            background: [r, g, b],
            weight: (self.samples as f32).recip(),
            fade: fading.map_or(0.0, |(_, left)| left),
            padding: [0.0; 3],
        };
        let resources = [
            Resource::texture(&self.texture),
            // Some texture must be bound.
            Resource::texture(fading.map_or(&context.color_table, |(picture, _)| picture)),
            Resource::sampler(&context.nearest),
        ];
        let mean = (context.pictures).take(&context.gpu, size_of_view(&self.texture));
        let pass = Pass::over("resolve", &mean)
            .cleared(self.background.clear_color())
            .within(self.scissor);
        context.screen_pass(pass, uniforms, self.background, &resources);
        mean
    }
}
