//! Draws one sample of a plan in space.
//!
//! Every primitive lights its own fragments, through the same functions in shaders/space/light.wgsl.
//! Lighting in a pass of its own was rejected: a lattice finds only its nearest surface anyway, and
//! hairlines are blended, so they have no one surface to hand over.

use super::decode::bricks::BrickDecoder;
use super::draw::{Draw, Pass};
use super::gpu::Gpu;
use super::instances::Instances;
use super::kit::{Background, Kit};
use super::marks::MarkPainter;
use super::pipelines::Pipelines;
use super::pipelines::Resource::{self, Sampler, Texture, Uniforms};
use super::targets::{DEPTH, Kept, Picture};
use crate::error::Result;
use crate::plan::Region;
use crate::plan::space::SpacePlan;
use crate::plan::space::frustum::CameraUniforms;
use crate::plan::space::grid::LatticePlan;
use crate::plan::space::light_volume::LightVolume;
use crate::primitive::block::BlockFace;
use crate::primitive::facet::Facet;
use crate::primitive::hairline::Hairline;
use crate::primitive::lattice::{Features, LatticeFace, Shadows};
use crate::primitive::tube::Tube;
use crate::primitive::voxel::VoxelFace;
use glam::{UVec2, Vec2};
use wgpu::{TextureFormat, TextureUsages, TextureView};

/// Of the neighbours and of the palette coordinate table, as in shaders/space/lattice.wgsl.
const TABLE_WIDTH: u32 = 1024;

/// A plan on the device. It is void once the painter loads another.
pub struct Loaded {
    draws: Vec<Draw>,
    marks: Option<Draw>,
    camera: CameraUniforms,
    pub size: [u32; 2],
    pub scissor: Region,
    pub background: Background,
}

pub struct SpacePainter {
    lattice_faces: Instances<LatticeFace>,
    lod_boxes: Instances<BlockFace>,
    tubes: Instances<Tube>,
    facets: Instances<Facet>,
    hairlines: Instances<Hairline>,
    voxels: Instances<VoxelFace>,
    marks: MarkPainter,
    bricks: BrickDecoder,
    camera: wgpu::Buffer,
    volume: Option<([u32; 3], TextureView)>,
    depth: Kept,
}

impl SpacePainter {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            lattice_faces: Instances::new(gpu),
            lod_boxes: Instances::new(gpu),
            tubes: Instances::new(gpu),
            facets: Instances::new(gpu),
            hairlines: Instances::new(gpu),
            voxels: Instances::new(gpu),
            marks: MarkPainter::new(gpu),
            bricks: BrickDecoder::default(),
            camera: gpu.uniforms("camera", CameraUniforms::default()),
            volume: None,
            depth: Kept::new("depth", DEPTH),
        }
    }

    pub fn load(
        &mut self,
        kit: &mut Kit,
        plan: &SpacePlan,
        size: [u32; 2],
        background: Background,
        shadows: Shadows,
    ) -> Loaded {
        let marks = self.marks.load(kit, plan.marks.as_ref(), size);
        let Kit { gpu, pipelines, .. } = kit;
        let camera = self.camera.clone();
        let light = gpu.uniforms("light", plan.light);
        let volume = self.upload_volume(gpu, &plan.volume);
        let common = [
            Uniforms(&camera),
            Texture(&kit.color_table),
            Uniforms(&light),
            Texture(&volume),
            Sampler(&kit.smooth),
        ];
        let total = |count: fn(&LatticePlan) -> usize| plan.lattices.iter().map(count).sum();
        self.lattice_faces
            .restart(gpu, total(|lattice| lattice.faces.len()));
        self.lod_boxes
            .restart(gpu, total(|lattice| lattice.lod_boxes.len()));
        let mut draws = Vec::new();
        for lattice in &plan.lattices {
            draws.extend(self.load_lattice(gpu, pipelines, lattice, shadows, &common));
        }
        let tubes = self.tubes.replace(gpu, &plan.branches.tubes);
        let facets = self.facets.replace(gpu, &plan.branches.facets);
        let hairlines = self.hairlines.replace(gpu, &plan.branches.hairlines);
        let voxels = self.voxels.replace(gpu, &plan.voxels);
        draws.extend([
            pipelines.primitives(&self.voxels, voxels, (), &common),
            pipelines.primitives(&self.tubes, tubes, (), &common),
            pipelines.primitives(&self.facets, facets, (), &common),
            pipelines.primitives(&self.hairlines, hairlines, (), &common),
        ]);
        Loaded {
            draws: draws.into_iter().flatten().collect(),
            marks,
            camera: plan.camera,
            size,
            scissor: plan.scissor,
            background,
        }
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
        gpu: &Gpu,
        pipelines: &mut Pipelines,
        plan: &LatticePlan,
        shadows: Shadows,
        common: &[Resource],
    ) -> [Option<Draw>; 2] {
        let uniforms = gpu.uniforms("lattice", plan.uniforms);
        let bricks = self.bricks.texture(gpu, &plan.bricks, plan.engine);
        let for_lod_boxes = [common, &[Uniforms(&uniforms), Texture(&bricks)]].concat();
        let neighbors = gpu.table(
            "neighbours",
            TABLE_WIDTH,
            TextureFormat::Rgba32Uint,
            plan.neighborhoods.as_flattened(),
        );
        let palette_coords = gpu.table(
            "paint table",
            TABLE_WIDTH,
            TextureFormat::Rg32Uint,
            &plan.palette_coord_table,
        );
        let for_tubes = [
            &for_lod_boxes[..],
            &[Texture(&neighbors), Texture(&palette_coords)],
        ]
        .concat();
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

    /// With every pixel's sample this far from its centre. The colours are times their coverage.
    pub fn sample(&mut self, kit: &mut Kit, loaded: &Loaded, offset: Vec2) -> Result<Picture> {
        let shift = 2.0 * offset / UVec2::from(loaded.size).as_vec2();
        let camera = CameraUniforms {
            clip_offset: (Vec2::from(loaded.camera.clip_offset) - shift).into(),
            ..loaded.camera
        };
        kit.gpu
            .queue
            .write_buffer(&self.camera, 0, bytemuck::bytes_of(&camera));
        let picture = kit.pictures.take(&kit.gpu, loaded.size);
        let pass = Pass {
            label: "sample",
            target: &picture,
            depth: Some(&self.depth.sized(&kit.gpu, loaded.size)),
            clear: loaded.background.clear_color(),
            region: loaded.scissor,
        };
        pass.run(&kit.gpu, &loaded.draws)?;
        if let Some(marks) = &loaded.marks {
            pass.run_over(&kit.gpu, marks)?;
        }
        Ok(picture)
    }
}
