//! Draws a map in the plane: its blocks from a texture, and then its marks.

use super::draw::Pass;
use super::flat::over_the_background;
use super::gpu::Gpu;
use super::kit::{Background, Kit, texel_size};
use super::marks::MarkPainter;
use super::pipelines::Resource::{Sampler, Texture};
use super::pipelines::ScreenPass;
use super::targets::{COLOR, Kept, Picture};
use crate::error::Result;
use crate::plan::Region;
use crate::plan::map::MosaicPlan;
use crate::primitive::wgsl;
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct MosaicUniforms {
    pub background: [f32; 4],
    pub offset: [f32; 2],
    pub texel_size: [f32; 2],
    pub scale: f32,
    pub seam: f32,
    pub padding: [f32; 2],
}

impl ScreenPass for MosaicUniforms {
    const NAME: &str = "mosaic";
    const SOURCE: &str = wgsl!("map/mosaic");
    type Variant = ();
}

pub struct MosaicPainter {
    blocks: Kept,
    marks: MarkPainter,
}

impl MosaicPainter {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            blocks: Kept::new("blocks", COLOR),
            marks: MarkPainter::new(gpu),
        }
    }

    pub fn paint(
        &mut self,
        kit: &mut Kit,
        plan: &MosaicPlan,
        size: [u32; 2],
        background: Background,
    ) -> Result<Picture> {
        let blocks = self.blocks.sized(&kit.gpu, size);
        let [width, height] = plan.size;
        if !plan.texels.is_empty() {
            let size = wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: 1,
            };
            kit.gpu.fill_corner(&blocks, size, &plan.texels);
        }
        let uniforms = MosaicUniforms {
            background: background.rgba(),
            offset: plan.offset,
            texel_size: texel_size(size),
            scale: plan.scale,
            seam: plan.seam,
            padding: [0.0; 2],
        };
        let draw =
            kit.pipelines
                .screen(uniforms, (), &[Texture(&blocks), Sampler(&kit.unfiltered)]);
        let picture = kit.pictures.take(&kit.gpu, size);
        let pass = Pass {
            label: "mosaic",
            target: &picture,
            depth: None,
            clear: background.clear_color(),
            region: plan.scissor,
        };
        pass.run(&kit.gpu, &[draw])?;
        if let Some(marks) = self.marks.load(kit, plan.marks.as_ref(), size) {
            pass.run_over(&kit.gpu, &marks)?;
        }
        match (background.0, &plan.marks) {
            (None, Some(_)) => over_the_background(kit, &picture, background, Region::all_of(size)),
            _ => Ok(picture),
        }
    }
}
