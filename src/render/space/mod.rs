//! Draws the samples of a 3D plan.
//!
//! Every primitive lights its own fragments, through the same functions in shaders/space/light.wgsl.
//! Lighting in a pass of its own was rejected: a lattice finds only its nearest surface anyway, and
//! hairlines are blended, so they have no one surface to hand over.

mod bindings;
mod models;
pub mod shadows;

use super::accumulation::sample_offset;
use super::context::{Background, RenderContext};
use super::draw::{Draw, Pass};
use super::gpu::Gpu;
use super::instances::Instances;
use super::marks::MarkRenderer;
use super::targets::{CachedTexture, DEPTH, Picture};
use crate::plan::Region;
use crate::plan::space::SpacePlan;
use crate::plan::space::frustum::CameraUniforms;
use crate::primitive::floor::Floor;
use crate::primitive::{Shading, Shadows};
use bindings::Bindings;
use glam::{UVec2, Vec2};
use models::Models;
use shadows::{ShadowRenderer, UploadedShadows};

/// A plan whose data is on the device. It is valid only until the next plan is uploaded.
pub struct UploadedPlan {
    draws: Vec<Draw>,
    marks: Option<Draw>,
    shadows: UploadedShadows,
    camera: CameraUniforms,
    size: [u32; 2],
    pub scissor: Region,
    background: Background,
}

pub struct SpaceRenderer {
    models: Models,
    shadows: ShadowRenderer,
    floor: Instances<Floor>,
    marks: MarkRenderer,
    depth: CachedTexture,
    is_software: bool,
}

impl SpaceRenderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            models: Models::default(),
            shadows: ShadowRenderer::new(gpu),
            floor: Instances::new(gpu),
            marks: MarkRenderer::new(gpu),
            depth: CachedTexture::new("depth", DEPTH),
            is_software: gpu.is_software(),
        }
    }

    /// Uploads the models that the device does not hold yet, and draws the shadows that all samples share.
    pub fn load(
        &mut self,
        context: &mut RenderContext,
        plan: &SpacePlan,
        background: Background,
        is_sampled: bool,
    ) -> UploadedPlan {
        let size = plan.canvas.viewport;
        let lighting = &plan.lighting;
        let casters = lighting.casters().into_iter().flatten();
        let used = plan
            .models
            .iter()
            .chain(casters.map(|casters| &casters.model));
        self.models.hold(context, used.collect());

        let camera = plan.camera();
        let unshadowed = Bindings::new(
            context,
            &self.shadows,
            camera,
            lighting.uniforms(&plan.frustum),
        );
        let uploaded = self
            .shadows
            .load(context, &self.models, plan, &unshadowed, is_sampled);
        let bindings = uploaded.bindings(unshadowed);
        let floor_shading = Shading::Lit(uploaded.kind);
        // Reading the kept map would add a fifth to a software adapter's time for the figure.
        let shading = match uploaded.kind {
            Shadows::Kept if self.is_software => Shading::Lit(Shadows::Estimated),
            kind => Shading::Lit(kind),
        };

        let mut draws = Vec::new();
        if let Some(floor) = plan
            .ground
            .and_then(|ground| ground.instance(&plan.frustum))
        {
            let range = self.floor.replace(&context.gpu, &[floor]);
            let resources = bindings.for_model(context, 0, Default::default());
            draws.extend((context.pipelines).primitives(
                &self.floor,
                range,
                floor_shading,
                &resources,
            ));
        }
        let mut hairlines = Vec::new();
        for (slot, model) in plan.models.iter().enumerate() {
            let resources = bindings.for_model(context, slot, model.uniforms(&plan.frustum.anchor));
            let loaded = self.models.loaded(model);
            draws.extend(loaded.lattice_draws(context, slot, shading, &resources));
            draws.extend(loaded.solid_draws(context, shading, &resources));
            let runs = model.hairlines_from_the_back(plan.frustum.forward);
            hairlines.push(loaded.hairline_draws(context, runs, shading, &resources));
        }
        // Hairlines are blended, so they come after all that is opaque, and the main figure's come last.
        draws.extend(hairlines.into_iter().rev().flatten());
        UploadedPlan {
            draws,
            marks: self.marks.load(context, plan.marks.as_ref(), size),
            shadows: uploaded,
            camera,
            size,
            scissor: plan.scissor(),
            background,
        }
    }

    /// Draws the sample of this number. Its colours are premultiplied.
    pub fn sample(
        &mut self,
        context: &mut RenderContext,
        uploaded: &UploadedPlan,
        number: u32,
    ) -> Picture {
        uploaded.shadows.prepare_sample(context, number);
        let shift = 2.0 * sample_offset(number) / UVec2::from(uploaded.size).as_vec2();
        let camera = CameraUniforms {
            clip_offset: (Vec2::from(uploaded.camera.clip_offset) - shift).into(),
            ..uploaded.camera
        };
        // This overwrites the camera buffer that the prepared draws already bind.
        context.recorder.uniforms(camera);
        let picture = context.pictures.take(&context.gpu, uploaded.size);
        let pass = Pass {
            label: "sample",
            target: Some(&picture),
            depth: Some(&self.depth.sized(&context.gpu, uploaded.size)),
            clear: Some(uploaded.background.clear_color()),
            scissor: uploaded.scissor,
        };
        context.recorder.render(pass, &uploaded.draws);
        if let Some(marks) = &uploaded.marks {
            context
                .recorder
                .render(Pass::over("marks", &picture), std::slice::from_ref(marks));
        }
        picture
    }
}
