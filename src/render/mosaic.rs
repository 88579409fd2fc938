//! Draws a 2D map: its blocks from a texture, and then its marks.

use super::bind_groups::Resource;
use super::context::{Background, RenderContext, texel_size};
use super::draw::Pass;
use super::flat::over_the_background;
use super::gpu::Gpu;
use super::marks::MarkRenderer;
use super::pipelines::ScreenPass;
use super::targets::{COLOR, CachedTexture, Picture};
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

pub struct MosaicRenderer {
    blocks: CachedTexture,
    marks: MarkRenderer,
}

impl MosaicRenderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            blocks: CachedTexture::new("blocks", COLOR),
            marks: MarkRenderer::new(gpu),
        }
    }

    pub fn paint(
        &mut self,
        context: &mut RenderContext,
        plan: &MosaicPlan,
        size: [u32; 2],
        background: Background,
    ) -> Picture {
        let blocks = self.blocks.sized(&context.gpu, size);
        let [width, height] = plan.size;
        if !plan.texels.is_empty() {
            let size = wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: 1,
            };
            context.gpu.fill_corner(&blocks, size, &plan.texels);
        }
        let uniforms = MosaicUniforms {
            background: background.rgba(),
            offset: plan.offset,
            texel_size: texel_size(size),
            scale: plan.scale,
            seam: plan.seam,
            padding: [0.0; 2],
        };
        let resources = [
            Resource::texture(&blocks),
            Resource::sampler(&context.nearest),
        ];
        let picture = context.pictures.take(&context.gpu, size);
        let pass = Pass::over("mosaic", &picture)
            .cleared(background.clear_color())
            .within(plan.scissor);
        context.screen_pass(pass, uniforms, (), &resources);
        if let Some(marks) = self.marks.load(context, plan.marks.as_ref(), size) {
            context
                .recorder
                .render(Pass::over("marks", &picture), &[marks]);
        }
        // Marks leave premultiplied colours, which a transparent picture must not have.
        match (background.0, &plan.marks) {
            (None, Some(_)) => {
                over_the_background(context, &picture, background, Region::all_of(size))
            }
            _ => picture,
        }
    }
}
