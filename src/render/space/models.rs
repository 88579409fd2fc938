//! The models that the device holds. One is uploaded when a plan first uses it, and kept while any plan does.

use crate::plan::space::grid::{LatticePlan, PARENTS_WIDTH};
use crate::plan::space::model::Model;
use crate::primitive::Shading;
use crate::primitive::blade::Blade;
use crate::primitive::block::BlockFace;
use crate::primitive::ellipsoid::Ellipsoid;
use crate::primitive::facet::Facet;
use crate::primitive::hairline::Hairline;
use crate::primitive::lattice::LatticeFace;
use crate::primitive::splat::Splat;
use crate::primitive::tube::Tube;
use crate::primitive::voxel::VoxelFace;
use crate::render::bind_groups::Resource;
use crate::render::context::RenderContext;
use crate::render::decode::bricks::CODES;
use crate::render::draw::Draw;
use crate::render::gpu::Gpu;
use crate::render::instances::Instances;
use crate::render::targets::TableTexture;
use std::ops::Range;
use std::sync::Arc;
use wgpu::TextureFormat;

/// The width of the neighbour and palette coordinate textures, as in shaders/space/lattice.wgsl.
const TABLE_WIDTH: u32 = 1024;

#[derive(Default)]
pub struct Models(Vec<LoadedModel>);

impl Models {
    /// Makes sure that these models are on the device. A new one takes over the buffers of one that nobody needs.
    pub fn hold(&mut self, context: &mut RenderContext, used: Vec<&Arc<Model>>) {
        let is_abandoned = |loaded: &LoadedModel| Arc::strong_count(&loaded.model) == 1;
        for model in used {
            if self
                .0
                .iter()
                .any(|loaded| Arc::ptr_eq(&loaded.model, model))
            {
                continue;
            }
            let slot = self.0.iter().position(is_abandoned).unwrap_or_else(|| {
                self.0.push(LoadedModel::new(&context.gpu, model));
                self.0.len() - 1
            });
            self.0[slot].upload(context, model);
        }
        self.0.retain(|loaded| !is_abandoned(loaded));
    }

    pub fn loaded(&self, model: &Arc<Model>) -> &LoadedModel {
        let found = self
            .0
            .iter()
            .find(|loaded| Arc::ptr_eq(&loaded.model, model));
        found.expect("a plan's models are held first")
    }
}

pub struct LoadedModel {
    model: Arc<Model>,
    lattice_faces: Instances<LatticeFace>,
    lod_boxes: Instances<BlockFace>,
    tubes: Instances<Tube>,
    facets: Instances<Facet>,
    splats: Instances<Splat>,
    ellipsoids: Instances<Ellipsoid>,
    blades: Instances<Blade>,
    hairlines: Instances<Hairline>,
    voxels: Instances<VoxelFace>,
    /// The neighbours, the palette coordinates and the parents of a lattice.
    tables: [TableTexture; 3],
    /// The bricks, and then those tables.
    lattice_textures: Vec<Resource>,
}

impl LoadedModel {
    fn new(gpu: &Gpu, model: &Arc<Model>) -> Self {
        Self {
            model: model.clone(),
            lattice_faces: Instances::new(gpu),
            lod_boxes: Instances::new(gpu),
            tubes: Instances::new(gpu),
            facets: Instances::new(gpu),
            splats: Instances::new(gpu),
            ellipsoids: Instances::new(gpu),
            blades: Instances::new(gpu),
            hairlines: Instances::new(gpu),
            voxels: Instances::new(gpu),
            tables: Default::default(),
            lattice_textures: Vec::new(),
        }
    }

    fn upload(&mut self, context: &mut RenderContext, model: &Arc<Model>) {
        log::trace!("uploading a model");
        self.model = model.clone();
        let gpu = &context.gpu;
        let branches = &model.branches;
        self.tubes.replace(gpu, &branches.tubes);
        self.facets.replace(gpu, &branches.facets);
        self.splats.replace(gpu, &branches.organs.splats);
        self.ellipsoids.replace(gpu, &branches.organs.ellipsoids);
        self.blades.replace(gpu, &branches.organs.blades);
        self.hairlines.replace(gpu, &branches.hairlines);
        self.voxels.replace(gpu, &model.voxels);
        if let Some(lattice) = &model.lattice {
            self.upload_lattice(context, lattice);
        }
    }

    fn upload_lattice(&mut self, context: &mut RenderContext, plan: &LatticePlan) {
        let gpu = &context.gpu;
        self.lattice_faces.replace(gpu, &plan.faces);
        self.lod_boxes.replace(gpu, &plan.lod_boxes);
        let [neighbors, palette_coords, parents] = &mut self.tables;
        let parent_codes = if plan.features.is_morphing {
            plan.bricks.parents()
        } else {
            &[]
        };
        let textures = [
            (context.bricks).texture(gpu, &mut context.recorder, &plan.bricks, plan.engine),
            neighbors.upload(
                gpu,
                "neighbours",
                TABLE_WIDTH,
                TextureFormat::Rgba32Uint,
                plan.neighborhoods.as_flattened(),
            ),
            palette_coords.upload(
                gpu,
                "palette coordinates",
                TABLE_WIDTH,
                TextureFormat::Rg32Uint,
                &plan.palette_coord_table,
            ),
            parents.upload(gpu, "parents", PARENTS_WIDTH, CODES, parent_codes),
        ];
        self.lattice_textures = textures.map(Resource::Texture).into();
    }

    /// `slot` is the one of the model's uniforms among `common`.
    pub fn lattice_draws(
        &self,
        context: &mut RenderContext,
        slot: usize,
        shading: Shading,
        common: &[Resource],
    ) -> Vec<Draw> {
        let Some(LatticePlan {
            uniforms, features, ..
        }) = &self.model.lattice
        else {
            return Vec::new();
        };
        let uniforms = context.recorder.uniforms_in_slot(slot, *uniforms);
        let resources = [common, &[uniforms], &self.lattice_textures].concat();
        let pipelines = &mut context.pipelines;
        let (faces, boxes) = (&self.lattice_faces, &self.lod_boxes);
        let draws = [
            pipelines.primitives(faces, faces.all(), (*features, shading), &resources),
            pipelines.primitives(boxes, boxes.all(), (features.filling, shading), &resources),
        ];
        draws.into_iter().flatten().collect()
    }

    pub fn solid_draws(
        &self,
        context: &mut RenderContext,
        shading: Shading,
        resources: &[Resource],
    ) -> Vec<Draw> {
        let pipelines = &mut context.pipelines;
        let draws = [
            pipelines.primitives(&self.voxels, self.voxels.all(), shading, resources),
            pipelines.primitives(&self.tubes, self.tubes.all(), shading, resources),
            pipelines.primitives(&self.facets, self.facets.all(), shading, resources),
            pipelines.primitives(&self.ellipsoids, self.ellipsoids.all(), shading, resources),
            pipelines.primitives(&self.blades, self.blades.all(), shading, resources),
            pipelines.primitives(&self.splats, self.splats.all(), shading, resources),
        ];
        draws.into_iter().flatten().collect()
    }

    /// One draw call for each run of hairlines.
    pub fn hairline_draws(
        &self,
        context: &mut RenderContext,
        runs: Vec<Range<u32>>,
        shading: Shading,
        resources: &[Resource],
    ) -> Vec<Draw> {
        let all = self.hairlines.all();
        let Some(draw) = (context.pipelines).primitives(&self.hairlines, all, shading, resources)
        else {
            return Vec::new();
        };
        let draw_run = |instances| Draw {
            instances,
            ..draw.clone()
        };
        runs.into_iter().map(draw_run).collect()
    }

    /// The draw calls that put the model into a shadow map, in which their order does not matter.
    pub fn casting_draws(
        &self,
        context: &mut RenderContext,
        slot: usize,
        resources: &[Resource],
    ) -> Vec<Draw> {
        let shading = Shading::ShadowMap;
        let mut draws = self.lattice_draws(context, slot, shading, resources);
        draws.extend(self.solid_draws(context, shading, resources));
        draws.extend(self.hairline_draws(context, vec![self.hairlines.all()], shading, resources));
        draws
    }
}
