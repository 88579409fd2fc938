//! Draws shadow maps, and averages them into probes. `plan/space/shadows.rs` explains both.

use super::bindings::Bindings;
use super::models::Models;
use crate::plan::Region;
use crate::plan::space::SpacePlan;
use crate::plan::space::frustum::Anchor;
use crate::plan::space::light::Lighting;
use crate::plan::space::shadows::{Casters, Exposure, PROBE_EXPOSURES, PROBES_PER_SIDE, Sky};
use crate::primitive::{Compositing, Shading, Shadows, wgsl};
use crate::render::context::RenderContext;
use crate::render::draw::{Draw, Pass};
use crate::render::gpu::Gpu;
use crate::render::pipelines::ScreenPass;
use crate::render::targets::{COLOR, CachedTexture, DEPTH};
use bytemuck::{Pod, Zeroable};
use wgpu::{Color, TextureView};

/// The slots of the casters' uniforms, which come after those of any plan's own models.
const SUN_SLOT: usize = 8;
const SKY_SLOT: usize = 9;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ProbeUniforms {
    pub weight: f32,
    pub padding: [f32; 3],
}

impl ScreenPass for ProbeUniforms {
    const NAME: &str = "probe";
    const SOURCE: &str = wgsl!("space/shadow", "space/probe");
    const COMPOSITING: Compositing = Compositing::Add;
    type Variant = Shading;
}

/// A map, or the four of the sky, and the draw calls that fill it.
struct Map {
    casters: Casters,
    texture: TextureView,
    draws: Vec<Draw>,
}

impl Map {
    fn draw_for_sun(&self, context: &mut RenderContext, exposure: &Exposure) {
        context
            .recorder
            .uniforms(exposure.sun_camera(&self.casters));
        let pass = Pass::into_map("sun map", &self.texture).cleared(Color::BLACK);
        context.recorder.render(pass, &self.draws);
    }

    fn draw_for_sky(&self, context: &mut RenderContext, exposure: &Exposure) {
        let side = self.casters.side;
        let mut clear = Some(Color::BLACK);
        for (camera, place) in exposure.sky_cameras(&self.casters) {
            context.recorder.uniforms(camera);
            let quarter = Region {
                corner: place.map(|number| number * side),
                size: [side; 2],
            };
            let pass = Pass {
                clear: clear.take(),
                ..Pass::into_map("sky map", &self.texture).within(quarter)
            };
            context.recorder.render(pass, &self.draws);
        }
    }
}

/// A texture that lasts from frame to frame, and the casters and the sky that it was drawn for.
struct Kept {
    texture: CachedTexture,
    source: Option<(Casters, Sky)>,
}

impl Kept {
    fn new(label: &'static str, format: wgpu::TextureFormat) -> Self {
        Self {
            texture: CachedTexture::new(label, format),
            source: None,
        }
    }

    /// Calls `draw` unless the texture already holds what it would draw.
    fn update(
        &mut self,
        context: &mut RenderContext,
        source: (&Casters, Sky),
        size: [u32; 2],
        draw: impl FnOnce(&mut RenderContext, &TextureView),
    ) -> TextureView {
        let texture = self.texture.sized(&context.gpu, size);
        let source = Some((source.0.clone(), source.1));
        if self.source != source {
            draw(context, &texture);
            let is_drawn = !context.recorder.is_rehearsing && !context.pipelines.has_missed;
            self.source = source.filter(|_| is_drawn);
        }
        texture
    }
}

pub struct ShadowRenderer {
    kept_sun_map: Kept,
    probes: Kept,
    /// The sun's map and the sky's, of the probes' exposures and of a sample's.
    maps_for_probes: [CachedTexture; 2],
    maps_for_samples: [CachedTexture; 2],
    /// These are bound where there is nothing else, and while the real ones are drawn into.
    pub open_probes: TextureView,
    pub empty_map: TextureView,
    pub comparing_sampler: wgpu::Sampler,
}

/// What the samples of one picture need to get their shadows.
pub struct UploadedShadows {
    pub kind: Shadows,
    lighting: Lighting,
    anchor: Anchor,
    probes: Option<TextureView>,
    kept_sun_map: Option<TextureView>,
    /// The maps of the sun and of the sky, if each sample has its own.
    sampled: Option<[Map; 2]>,
}

impl ShadowRenderer {
    pub fn new(gpu: &Gpu) -> Self {
        let maps = || ["sun map", "sky maps"].map(|label| CachedTexture::new(label, DEPTH));
        // Like the textures that they stand in for, these have sides that are no powers of two.
        let open_probes = gpu.target("open probes", [3, 3], COLOR);
        gpu.fill(&open_probes, &[u32::MAX; 9]);
        Self {
            kept_sun_map: Kept::new("kept sun map", DEPTH),
            probes: Kept::new("probes", COLOR),
            maps_for_probes: maps(),
            maps_for_samples: maps(),
            open_probes,
            empty_map: gpu.target("empty map", [3, 3], DEPTH),
            comparing_sampler: gpu.comparing_sampler(),
        }
    }

    /// Brings the probes and the kept map up to date. A picture of one sample has no use for maps of its own.
    pub fn load(
        &mut self,
        context: &mut RenderContext,
        models: &Models,
        plan: &SpacePlan,
        unshadowed: &Bindings,
        is_sampled: bool,
    ) -> UploadedShadows {
        let lighting = &plan.lighting;
        let map = |context: &mut RenderContext, slot, casters: &Casters, texture| {
            let model = &casters.model;
            let resources = unshadowed.for_model(context, slot, model.uniforms(&model.anchor));
            Map {
                casters: casters.clone(),
                texture,
                draws: models
                    .loaded(model)
                    .casting_draws(context, slot, &resources),
            }
        };
        let both_maps = |context: &mut RenderContext,
                         textures: &mut [CachedTexture; 2],
                         [sun, sky]: [&Casters; 2]| {
            let sun_map = textures[0].sized(&context.gpu, [sun.side; 2]);
            let sky_maps = textures[1].sized(&context.gpu, [2 * sky.side; 2]);
            [
                map(context, SUN_SLOT, sun, sun_map),
                map(context, SKY_SLOT, sky, sky_maps),
            ]
        };
        let [sun, sky, for_probes] = lighting.casters();
        let probes = for_probes.map(|casters| {
            let size = [PROBES_PER_SIDE, PROBES_PER_SIDE.pow(2)];
            self.probes
                .update(context, (casters, lighting.sky), size, |context, probes| {
                    let maps = both_maps(context, &mut self.maps_for_probes, [casters; 2]);
                    average_into(context, probes, &maps, lighting.sky, unshadowed);
                })
        });
        let mut uploaded = UploadedShadows {
            kind: Shadows::Estimated,
            lighting: lighting.clone(),
            anchor: plan.frustum.anchor,
            probes,
            kept_sun_map: None,
            sampled: None,
        };
        match (sun, sky) {
            (Some(sun), Some(sky)) if is_sampled => {
                let maps = both_maps(context, &mut self.maps_for_samples, [sun, sky]);
                uploaded.kind = Shadows::Sampled;
                uploaded.sampled = Some(maps);
            }
            (Some(sun), _) => {
                let draw = |context: &mut RenderContext, texture: &TextureView| {
                    let exposure = Exposure::central(lighting.sky);
                    map(context, SUN_SLOT, sun, texture.clone()).draw_for_sun(context, &exposure);
                };
                let kept =
                    (self.kept_sun_map).update(context, (sun, lighting.sky), [sun.side; 2], draw);
                uploaded.kind = Shadows::Kept;
                uploaded.kept_sun_map = Some(kept);
            }
            (None, _) => {}
        }
        uploaded
    }
}

fn average_into(
    context: &mut RenderContext,
    probes: &TextureView,
    [sun_map, sky_maps]: &[Map; 2],
    sky: Sky,
    unshadowed: &Bindings,
) {
    let mut bindings = unshadowed.clone();
    bindings.compared = [sun_map, sky_maps].map(|map| map.texture.clone());
    let resources = bindings.for_model(context, 0, Default::default());
    let casters = &sun_map.casters;
    let uniforms = ProbeUniforms {
        weight: (PROBE_EXPOSURES as f32).recip(),
        padding: [0.0; 3],
    };
    for number in 0..PROBE_EXPOSURES {
        let exposure = Exposure::new(sky, number);
        sun_map.draw_for_sun(context, &exposure);
        sky_maps.draw_for_sky(context, &exposure);
        let lights = [Some(casters), Some(casters), None];
        (context.recorder).uniforms(exposure.uniforms(&casters.model.anchor, lights, None));
        let pass = Pass {
            clear: (number == 0).then_some(Color::TRANSPARENT),
            ..Pass::over("probes", probes)
        };
        // The pass's own uniforms take the place of the camera's.
        context.screen_pass(
            pass,
            uniforms,
            Shading::Lit(Shadows::Sampled),
            &resources[1..],
        );
    }
}

impl UploadedShadows {
    pub fn bindings(&self, mut bindings: Bindings) -> Bindings {
        bindings.probes = self.probes.clone().unwrap_or(bindings.probes);
        if let Some(map) = &self.kept_sun_map {
            bindings.compared[0] = map.clone();
        }
        if let Some(maps) = &self.sampled {
            bindings.sampled = maps.each_ref().map(|map| map.texture.clone());
        }
        bindings
    }

    /// Draws the maps of the sample with this number, if it has any, and sets the uniforms for reading them.
    pub fn prepare_sample(&self, context: &mut RenderContext, number: u32) {
        let lighting = &self.lighting;
        let [sun, sky, probes] = lighting.casters();
        let (exposure, sky) = match &self.sampled {
            Some([sun_map, sky_maps]) => {
                let samples_each = sun_map.casters.samples_each;
                let exposure = Exposure::new(lighting.sky, number / samples_each);
                if number.is_multiple_of(samples_each) {
                    sun_map.draw_for_sun(context, &exposure);
                    sky_maps.draw_for_sky(context, &exposure);
                }
                (exposure, sky)
            }
            None => (Exposure::central(lighting.sky), None),
        };
        let uniforms = exposure.uniforms(&self.anchor, [sun, sky, probes], lighting.spacing);
        context.recorder.uniforms(uniforms);
    }
}
