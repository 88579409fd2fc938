//! Uploads a map's marks: the labels and outlines that are drawn over its picture.

use super::bind_groups::Resource;
use super::context::{RenderContext, texel_size};
use super::draw::Draw;
use super::gpu::Gpu;
use super::instances::Instances;
use super::targets::{COLOR, CachedTexture};
use crate::plan::map::marks::{Glyphs, Marks};
use crate::primitive::mark::Mark;
use bytemuck::{Pod, Zeroable};
use std::sync::Arc;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct MarkUniforms {
    pub pixel_size: [f32; 2],
    pub texel_size: [f32; 2],
}

pub struct MarkRenderer {
    marks: Instances<Mark>,
    texture: CachedTexture,
    uploaded: Option<Arc<Glyphs>>,
}

impl MarkRenderer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            marks: Instances::new(gpu),
            texture: CachedTexture::new("glyphs", COLOR),
            uploaded: None,
        }
    }

    /// Returns the draw call, or `None` if there are no marks.
    pub fn load(
        &mut self,
        context: &mut RenderContext,
        marks: Option<&Marks>,
        size: [u32; 2],
    ) -> Option<Draw> {
        let Marks { marks, glyphs } = marks?;
        let texture = self.texture.sized(&context.gpu, glyphs.size);
        if !self
            .uploaded
            .replace(glyphs.clone())
            .is_some_and(|old| Arc::ptr_eq(&old, glyphs))
        {
            context.gpu.fill(&texture, &glyphs.texels);
        }
        let uniforms = MarkUniforms {
            pixel_size: texel_size(size),
            texel_size: texel_size(glyphs.size),
        };

        let resources = [
            context.recorder.uniforms(uniforms),
            Resource::texture(&context.color_table),
            Resource::sampler(&context.nearest),
            Resource::texture(&texture),
        ];
        let range = self.marks.replace(&context.gpu, marks);
        context
            .pipelines
            .primitives(&self.marks, range, (), &resources)
    }
}
