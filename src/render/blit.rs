//! Copies a finished picture into a window.
//!
//! Handing it to egui as an image was rejected: on a software adapter, egui's shader takes longer
//! to copy the picture than ours take to draw the cube.

use super::bind_groups::Resource;
use super::context::texel_size;
use super::draw::Pass;
use super::gpu::Gpu;
use super::pipelines::{Pipelines, ScreenPass};
use super::recorder::Recorder;
use super::targets::size_of_view;
use crate::grammar::color::Rgb;
use crate::plan::Region;
use crate::primitive::{Variant, wgsl};
use crate::view::palette;
use bytemuck::{Pod, Zeroable};
use wgpu::{FilterMode, TextureFormat, TextureView};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct BlitUniforms {
    pub corner: [f32; 2],
    pub scale: [f32; 2],
}

impl Variant for TextureFormat {
    fn constants(self) -> String {
        format!("const TARGET_ENCODES = {};", self.is_srgb())
    }
}

impl ScreenPass for BlitUniforms {
    const NAME: &str = "blit";
    const SOURCE: &str = wgsl!("common/blit");
    /// The format of the window's surface.
    type Variant = TextureFormat;
}

pub struct Blitter {
    pipelines: Pipelines,
    linear: wgpu::Sampler,
    nearest: wgpu::Sampler,
}

impl Blitter {
    pub fn new(gpu: &Gpu, format: TextureFormat) -> Self {
        Self {
            pipelines: Pipelines::new(gpu, format),
            linear: gpu.sampler(FilterMode::Linear),
            nearest: gpu.sampler(FilterMode::Nearest),
        }
    }

    /// Stretches the picture over the region, and clears the rest of the window.
    pub fn blit(
        &mut self,
        recorder: &mut Recorder,
        picture: &TextureView,
        window: &TextureView,
        region: Region,
        rest: Rgb,
    ) {
        let uniforms = BlitUniforms {
            corner: region.corner.map(|pixels| pixels as f32),
            scale: texel_size(region.size),
        };
        let sampler = if size_of_view(picture) == region.size {
            &self.nearest
        } else {
            &self.linear
        };
        let draw = self.pipelines.screen(
            recorder,
            uniforms,
            window.texture().format(),
            &[Resource::texture(picture), Resource::sampler(sampler)],
        );
        let [r, g, b] = if window.texture().format().is_srgb() {
            palette::linear(rest).as_dvec3().into()
        } else {
            rest.0.map(|level| f64::from(level) / 255.0)
        };
        let pass = Pass::over("blit", window)
            .cleared(wgpu::Color { r, g, b, a: 1.0 })
            .within(region.within(size_of_view(window)));
        recorder.render(pass, &[draw]);
    }
}
