//! Draws one sample of a 3D plan.
//!
//! Every primitive lights its own fragments, through the same functions in shaders/space/light.wgsl.
//! Lighting in a pass of its own was rejected: a lattice finds only its nearest surface anyway, and
//! hairlines are blended, so they have no one surface to hand over.

use super::bind_groups::Resource;
use super::context::{Background, RenderContext};
use super::decode::bricks::CODES;
use super::draw::{Draw, Pass};
use super::gpu::Gpu;
use super::instances::Instances;
use super::marks::MarkRenderer;
use super::targets::{CachedTexture, DEPTH, Picture, TableTexture};
use crate::plan::Region;
use crate::plan::space::SpacePlan;
use crate::plan::space::floor::{self, FloorPlan};
use crate::plan::space::frustum::CameraUniforms;
use crate::plan::space::grid::{LatticePlan, PARENTS_WIDTH};
use crate::plan::space::light_volume::LightVolume;
use crate::primitive::blade::Blade;
use crate::primitive::block::BlockFace;
use crate::primitive::ellipsoid::Ellipsoid;
use crate::primitive::facet::Facet;
use crate::primitive::floor::Floor;
use crate::primitive::hairline::Hairline;
use crate::primitive::lattice::{Features, LatticeFace, Shadows};
use crate::primitive::splat::Splat;
use crate::primitive::tube::Tube;
use crate::primitive::voxel::VoxelFace;
use glam::{UVec2, Vec2};
use wgpu::{TextureFormat, TextureUsages, TextureView};

/// The width of the neighbour and palette coordinate textures, as in shaders/space/lattice.wgsl.
const TABLE_WIDTH: u32 = 1024;

/// A plan whose data is on the device. It is valid only until the next plan is uploaded.
pub struct UploadedPlan {
    draws: Vec<Draw>,
    marks: Option<Draw>,
    camera: CameraUniforms,
    pub size: [u32; 2],
    pub scissor: Region,
    pub background: Background,
}

pub struct SpaceRenderer {
    lattice_faces: Instances<LatticeFace>,
    lod_boxes: Instances<BlockFace>,
    tubes: Instances<Tube>,
    facets: Instances<Facet>,
    splats: Instances<Splat>,
    ellipsoids: Instances<Ellipsoid>,
    blades: Instances<Blade>,
    floor: Instances<Floor>,
    floor_shadow: Option<TextureView>,
    hairlines: Instances<Hairline>,
    voxels: Instances<VoxelFace>,
    marks: MarkRenderer,
    /// The neighbours, the palette coordinates and the parents of each lattice.
    lattice_tables: Vec<[TableTexture; 3]>,
    volume: Option<([u32; 3], TextureView)>,
    depth: CachedTexture,
}

impl SpaceRenderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            lattice_faces: Instances::new(gpu),
            lod_boxes: Instances::new(gpu),
            tubes: Instances::new(gpu),
            facets: Instances::new(gpu),
            splats: Instances::new(gpu),
            ellipsoids: Instances::new(gpu),
            blades: Instances::new(gpu),
            floor: Instances::new(gpu),
            floor_shadow: None,
            hairlines: Instances::new(gpu),
            voxels: Instances::new(gpu),
            marks: MarkRenderer::new(gpu),
            lattice_tables: Vec::new(),
            volume: None,
            depth: CachedTexture::new("depth", DEPTH),
        }
    }

    pub fn load(
        &mut self,
        context: &mut RenderContext,
        plan: &SpacePlan,
        size: [u32; 2],
        background: Background,
        shadows: Shadows,
    ) -> UploadedPlan {
        let marks = self.marks.load(context, plan.marks.as_ref(), size);
        let gpu = &context.gpu.clone();
        // A resource's index in this list is its `@binding` in the shaders.
        let common = [
            context.recorder.uniforms(plan.camera),
            Resource::texture(&context.color_table),
            Resource::sampler(&context.nearest),
            context.recorder.uniforms(plan.light),
            Resource::Texture(self.upload_volume(gpu, &plan.volume)),
            Resource::sampler(&context.linear),
        ];
        let total = |count: fn(&LatticePlan) -> usize| plan.lattices.iter().map(count).sum();
        self.lattice_faces
            .restart(gpu, total(|lattice| lattice.faces.len()));
        self.lod_boxes
            .restart(gpu, total(|lattice| lattice.lod_boxes.len()));
        let mut draws = Vec::from_iter(
            plan.floor
                .as_ref()
                .map(|floor| self.load_floor(context, floor, &common)),
        );
        for (slot, lattice) in plan.lattices.iter().enumerate() {
            draws.extend(self.load_lattice(context, slot, lattice, shadows, &common));
        }
        let pipelines = &mut context.pipelines;
        let tubes = self.tubes.replace(gpu, &plan.branches.tubes);
        let facets = self.facets.replace(gpu, &plan.branches.facets);
        let organs = &plan.branches.organs;
        let splats = self.splats.replace(gpu, &organs.splats);
        let ellipsoids = self.ellipsoids.replace(gpu, &organs.ellipsoids);
        let blades = self.blades.replace(gpu, &organs.blades);
        let hairlines = self.hairlines.replace(gpu, &plan.branches.hairlines);
        let voxels = self.voxels.replace(gpu, &plan.voxels);
        // Draws run in this order. Hairlines are blended, so they come after all that is opaque.
        draws.extend([
            pipelines.primitives(&self.voxels, voxels, (), &common),
            pipelines.primitives(&self.tubes, tubes, (), &common),
            pipelines.primitives(&self.facets, facets, (), &common),
            pipelines.primitives(&self.ellipsoids, ellipsoids, (), &common),
            pipelines.primitives(&self.blades, blades, (), &common),
            pipelines.primitives(&self.splats, splats, (), &common),
            pipelines.primitives(&self.hairlines, hairlines, (), &common),
        ]);
        UploadedPlan {
            draws: draws.into_iter().flatten().collect(),
            marks,
            camera: plan.camera,
            size,
            scissor: plan.scissor,
            background,
        }
    }

    fn load_floor(
        &mut self,
        context: &mut RenderContext,
        plan: &FloorPlan,
        common: &[Resource],
    ) -> Option<Draw> {
        let gpu = &context.gpu;
        let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
        let make = || {
            gpu.texture(
                "floor shadow",
                &[floor::SIDE as u32; 2],
                TextureFormat::R8Unorm,
                usage,
            )
        };
        let shadow = self.floor_shadow.get_or_insert_with(make);
        gpu.fill(shadow, &plan.shadow);
        let instance = self.floor.replace(gpu, &[plan.instance]);
        let resources = [common, &[Resource::texture(shadow)]].concat();
        context
            .pipelines
            .primitives(&self.floor, instance, (), &resources)
    }

    fn upload_volume(&mut self, gpu: &Gpu, volume: &LightVolume) -> TextureView {
        self.volume.take_if(|(size, _)| *size != volume.size);
        let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
        let make = || {
            (
                volume.size,
                gpu.texture("light volume", &volume.size, TextureFormat::Rg8Unorm, usage),
            )
        };
        let (_, texture) = self.volume.get_or_insert_with(make);
        gpu.fill(texture, &volume.texels);
        texture.clone()
    }

    fn load_lattice(
        &mut self,
        context: &mut RenderContext,
        slot: usize,
        plan: &LatticePlan,
        shadows: Shadows,
        common: &[Resource],
    ) -> [Option<Draw>; 2] {
        let RenderContext {
            gpu,
            pipelines,
            recorder,
            bricks,
            ..
        } = context;
        let uniforms = recorder.uniforms_in_slot(slot, plan.uniforms);
        let bricks = bricks.texture(gpu, recorder, &plan.bricks, plan.engine);
        let for_lod_boxes = [common, &[uniforms, Resource::Texture(bricks)]].concat();
        if self.lattice_tables.len() == slot {
            self.lattice_tables.push(Default::default());
        }
        let [neighbors, palette_coords, parents] = &mut self.lattice_tables[slot];
        let parent_codes = if plan.features.is_morphing {
            plan.bricks.parents()
        } else {
            &[]
        };
        let tables = [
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
        let for_tubes = [&for_lod_boxes[..], &tables.map(Resource::Texture)].concat();
        let features = Features {
            shadows: shadows.min(plan.features.shadows),
            ..plan.features
        };
        let faces = self.lattice_faces.push(gpu, &plan.faces);
        let lod_boxes = self.lod_boxes.push(gpu, &plan.lod_boxes);
        [
            pipelines.primitives(&self.lattice_faces, faces, features, &for_tubes),
            pipelines.primitives(&self.lod_boxes, lod_boxes, features.filling, &for_lod_boxes),
        ]
    }

    /// Draws the plan with each pixel sampled at `offset` from its centre. The colours are premultiplied.
    pub fn sample(
        &mut self,
        context: &mut RenderContext,
        uploaded: &UploadedPlan,
        offset: Vec2,
    ) -> Picture {
        let shift = 2.0 * offset / UVec2::from(uploaded.size).as_vec2();
        let camera = CameraUniforms {
            clip_offset: (Vec2::from(uploaded.camera.clip_offset) - shift).into(),
            ..uploaded.camera
        };
        // This overwrites the camera buffer that the prepared draws already bind.
        context.recorder.uniforms(camera);
        let picture = context.pictures.take(&context.gpu, uploaded.size);
        let pass = Pass {
            label: "sample",
            target: &picture,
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
