//! Copies a finished picture and the panels into a window.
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
use crate::plan::Region;
use crate::primitive::{Variant, wgsl};
use bytemuck::{Pod, Zeroable};
use wgpu::{FilterMode, TextureFormat, TextureView};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct BlitUniforms {
    pub corner: [f32; 2],
    pub scale: [f32; 2],
}

/// Whether the source holds sRGB values in a plain format, while the target encodes to sRGB by itself.
#[derive(Clone, Copy)]
pub struct Decoding(pub bool);

impl Variant for Decoding {
    fn constants(self) -> String {
        format!("const DECODES = {};", self.0)
    }
}

impl ScreenPass for BlitUniforms {
    const NAME: &str = "blit";
    const SOURCE: &str = wgsl!("common/blit");
    type Variant = Decoding;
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

    /// Stretches the picture over the canvas, and copies the rest of the window from `panels`.
    pub fn blit(
        &mut self,
        recorder: &mut Recorder,
        picture: Option<&TextureView>,
        canvas: Region,
        panels: &TextureView,
        window: &TextureView,
    ) {
        let whole = Region::all_of(size_of_view(window));
        let mut parts = vec![(panels, whole, whole)];
        if let Some(picture) = picture {
            let covered = canvas.within(whole.size);
            parts = covered
                .surroundings(whole.size)
                .map(|part| (panels, whole, part))
                .collect();
            parts.push((picture, canvas, covered));
        }
        let mut draws = Vec::new();
        for &(source, place, scissor) in &parts {
            let uniforms = BlitUniforms {
                corner: place.corner.map(|pixels| pixels as f32),
                scale: texel_size(place.size),
            };
            let sampler = if size_of_view(source) == place.size {
                &self.nearest
            } else {
                &self.linear
            };
            let decoding = Decoding(
                window.texture().format().is_srgb() && !source.texture().format().is_srgb(),
            );
            let resources = [
                recorder.uniforms_in_slot(draws.len(), uniforms),
                Resource::texture(source),
                Resource::sampler(sampler),
            ];
            let draw = self.pipelines.screen::<BlitUniforms>(decoding, &resources);
            draws.extend(draw.map(|draw| (draw, scissor)));
        }
        let mut pass = recorder.begin(&Pass::over("blit", window).cleared(wgpu::Color::BLACK));
        for (draw, Region { corner, size }) in draws {
            pass.set_scissor_rect(corner[0], corner[1], size[0], size[1]);
            draw.record(&mut pass, 0..1);
        }
    }
}
