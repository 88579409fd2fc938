//! What all the renderers share.

use super::bind_groups::Resource;
use super::decode::bricks::BrickDecoder;
use super::draw::Pass;
use super::gpu::Gpu;
use super::pipelines::{Pipelines, ScreenPass};
use super::recorder::Recorder;
use super::targets::{COLOR, Pool};
use crate::grammar::color::Rgb;
use crate::plan::colors::TABLE_LENGTH;
use crate::primitive::Variant;
use crate::view::palette;
use glam::Vec3;

pub struct RenderContext {
    pub gpu: Gpu,
    pub pipelines: Pipelines,
    pub recorder: Recorder,
    pub pictures: Pool,
    pub bricks: BrickDecoder,
    pub color_table: wgpu::TextureView,
    pub linear: wgpu::Sampler,
    pub nearest: wgpu::Sampler,
}

impl RenderContext {
    pub fn new(gpu: Gpu) -> Self {
        Self {
            pipelines: Pipelines::new(&gpu, COLOR),
            recorder: Recorder::new(&gpu),
            pictures: Pool::default(),
            bricks: BrickDecoder::default(),
            color_table: gpu.target("colour table", [TABLE_LENGTH as u32, 1], COLOR),
            linear: gpu.sampler(wgpu::FilterMode::Linear),
            nearest: gpu.sampler(wgpu::FilterMode::Nearest),
            gpu,
        }
    }

    /// Records a pass that runs one shader for each pixel.
    pub fn screen_pass<S: ScreenPass>(
        &mut self,
        pass: Pass,
        uniforms: S,
        variant: S::Variant,
        resources: &[Resource],
    ) {
        let resources = [&[self.recorder.uniforms(uniforms)], resources].concat();
        let draw = self.pipelines.screen::<S>(variant, &resources);
        self.recorder.render(pass, draw.as_slice());
    }

    /// Uploads the colour table. The colours are given in linear light.
    pub fn set_colors(&self, colors: &[Vec3]) {
        let texel = |&light: &Vec3| {
            let Rgb([r, g, b]) = palette::encoded(light);
            [r, g, b, u8::MAX]
        };
        self.gpu.fill(
            &self.color_table,
            &colors.iter().map(texel).collect::<Vec<_>>(),
        );
    }
}

/// What lies behind the figure: a colour, or nothing.
#[derive(Clone, Copy, Debug)]
pub struct Background(pub Option<Rgb>);

impl Background {
    /// The colour in sRGB with premultiplied alpha.
    pub fn rgba(self) -> [f32; 4] {
        self.0.map_or([0.0; 4], |Rgb([r, g, b])| {
            [r, g, b, u8::MAX].map(|level| f32::from(level) / 255.0)
        })
    }

    pub fn clear_color(self) -> wgpu::Color {
        let [r, g, b, a] = self.rgba().map(f64::from);
        wgpu::Color { r, g, b, a }
    }
}

impl Variant for Background {
    fn constants(self) -> String {
        format!("const IS_TRANSPARENT = {};", self.0.is_none())
    }
}

pub fn texel_size(size: [u32; 2]) -> [f32; 2] {
    size.map(|side| (side as f32).recip())
}
