//! Draw calls that are ready to be recorded, and the render passes that hold them.

use super::targets::size_of_view;
use crate::plan::Region;
use std::ops::Range;

#[derive(Clone)]
pub struct Draw {
    pub pipeline: wgpu::RenderPipeline,
    pub bind_groups: Vec<wgpu::BindGroup>,
    /// The instances and their stride, on adapters whose vertex shaders cannot read storage.
    pub vertex_buffer: Option<(wgpu::Buffer, u64)>,
    pub vertices_each: u32,
    pub instances: Range<u32>,
}

impl Draw {
    pub fn record(&self, pass: &mut wgpu::RenderPass, Range { start, end }: Range<u32>) {
        pass.set_pipeline(&self.pipeline);
        for (number, group) in (0..).zip(&self.bind_groups) {
            pass.set_bind_group(number, group, &[]);
        }
        match &self.vertex_buffer {
            // GL ES cannot start at an instance other than 0, so the buffer is offset instead.
            Some((buffer, stride)) => {
                pass.set_vertex_buffer(0, buffer.slice(u64::from(start) * stride..));
                pass.draw(0..self.vertices_each, 0..end - start);
            }
            None => pass.draw(start * self.vertices_each..end * self.vertices_each, 0..1),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub label: &'static str,
    /// A shadow map has only depth.
    pub target: Option<&'a wgpu::TextureView>,
    pub depth: Option<&'a wgpu::TextureView>,
    /// The colour that the whole target is cleared to, along with the depth. `None` keeps what they hold.
    pub clear: Option<wgpu::Color>,
    pub scissor: Region,
}

impl<'a> Pass<'a> {
    /// A pass that draws anywhere in the target, over what it holds.
    pub fn over(label: &'static str, target: &'a wgpu::TextureView) -> Self {
        Self {
            label,
            target: Some(target),
            depth: None,
            clear: None,
            scissor: Region::all_of(size_of_view(target)),
        }
    }

    /// A pass that draws nothing but depth, over what the map holds.
    pub fn into_map(label: &'static str, map: &'a wgpu::TextureView) -> Self {
        Self {
            target: None,
            depth: Some(map),
            ..Self::over(label, map)
        }
    }

    pub fn cleared(self, color: wgpu::Color) -> Self {
        Self {
            clear: Some(color),
            ..self
        }
    }

    pub fn within(self, scissor: Region) -> Self {
        Self { scissor, ..self }
    }

    pub fn begin<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites>,
    ) -> wgpu::RenderPass<'e> {
        /// Depth is reversed, so the far end is 0.
        const FAR: f32 = 0.0;
        let store = wgpu::StoreOp::Store;
        let ops = wgpu::Operations {
            load: self.clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
            store,
        };
        let depth_ops = Some(wgpu::Operations {
            load: self
                .clear
                .map_or(wgpu::LoadOp::Load, |_| wgpu::LoadOp::Clear(FAR)),
            store,
        });
        let color = self.target.map(|view| wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops,
        });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(self.label),
            color_attachments: color.map(Some).as_slice(),
            depth_stencil_attachment: self.depth.map(|view| {
                wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops,
                    stencil_ops: None,
                }
            }),
            timestamp_writes,
            ..Default::default()
        });
        let Region { corner, size } = self.scissor;
        pass.set_scissor_rect(corner[0], corner[1], size[0], size[1]);
        pass
    }
}
