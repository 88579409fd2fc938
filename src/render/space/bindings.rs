//! The resources that every shader in space binds, in the order of their `@binding`.

use super::shadows::ShadowRenderer;
use crate::plan::space::frustum::CameraUniforms;
use crate::plan::space::light::LightUniforms;
use crate::plan::space::model::ModelUniforms;
use crate::plan::space::shadows::ShadowUniforms;
use crate::render::bind_groups::Resource;
use crate::render::context::RenderContext;
use wgpu::TextureView;

#[derive(Clone)]
pub struct Bindings {
    camera: Resource,
    light: Resource,
    shadows: Resource,
    pub probes: TextureView,
    /// The sun's map and the sky's maps that are read smoothly, and those that are read as distances.
    pub compared: [TextureView; 2],
    pub sampled: [TextureView; 2],
    comparing_sampler: wgpu::Sampler,
}

impl Bindings {
    /// The bindings of a scene in which nothing casts a shadow.
    pub fn new(
        context: &mut RenderContext,
        shadows: &ShadowRenderer,
        camera: CameraUniforms,
        light: LightUniforms,
    ) -> Self {
        Self {
            camera: context.recorder.uniforms(camera),
            light: context.recorder.uniforms(light),
            shadows: context.recorder.uniforms(ShadowUniforms::default()),
            probes: shadows.open_probes.clone(),
            compared: [(); 2].map(|()| shadows.empty_map.clone()),
            sampled: [(); 2].map(|()| shadows.empty_map.clone()),
            comparing_sampler: shadows.comparing_sampler.clone(),
        }
    }

    /// Models that are drawn in the same frame need different slots.
    pub fn for_model(
        &self,
        context: &mut RenderContext,
        slot: usize,
        model: ModelUniforms,
    ) -> Vec<Resource> {
        vec![
            self.camera.clone(),
            Resource::texture(&context.color_table),
            Resource::sampler(&context.nearest),
            self.light.clone(),
            context.recorder.uniforms_in_slot(slot, model),
            self.shadows.clone(),
            Resource::texture(&self.probes),
            Resource::sampler(&context.linear),
            Resource::texture(&self.compared[0]),
            Resource::texture(&self.compared[1]),
            Resource::ComparingSampler(self.comparing_sampler.clone()),
            Resource::Depths(self.sampled[0].clone()),
            Resource::Depths(self.sampled[1].clone()),
            Resource::DepthSampler(context.nearest.clone()),
        ]
    }
}
