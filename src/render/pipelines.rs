//! Render pipelines, made when first needed so that the first frame waits only for its own.

use super::bind_groups::{BindGroupCache, Resource};
use super::draw::Draw;
use super::gpu::Gpu;
use super::instances::Instances;
use super::targets::DEPTH;
use crate::primitive::{Compositing, Primitive, Shape, Variant, wgsl};
use rustc_hash::FxHashMap;
use std::ops::Range;
use wgpu::{BlendComponent, BlendFactor, BlendState};

/// A shader that runs once for each pixel of its target. The trait is implemented by its uniforms.
pub trait ScreenPass: bytemuck::Pod {
    const NAME: &'static str;
    /// WGSL with an entry point called `fragment`, and the function `forwarded` that shaders/common/screen.wgsl calls.
    const SOURCE: &'static str;
    type Variant: Variant;
}

/// With `from_storage`, the vertex shader reads instances from a storage buffer, else from a vertex buffer.
pub fn primitive_source<P: Primitive>(variant: P::Variant, from_storage: bool) -> String {
    let fetch = if from_storage {
        wgsl!("common/from_storage")
    } else {
        wgsl!("common/from_vertex_buffer")
    };
    let vertices = P::SHAPE.vertices();
    format!(
        "{}\nconst VERTICES = {vertices}u;\n{}{fetch}",
        variant.constants(),
        P::SOURCE
    )
}

pub fn screen_source<S: ScreenPass>(variant: S::Variant) -> String {
    format!(
        "{}\n{}{}",
        variant.constants(),
        wgsl!("common/screen"),
        S::SOURCE
    )
}

struct Description<'a> {
    name: &'static str,
    shape: Shape,
    compositing: Compositing,
    instances: Option<wgpu::VertexBufferLayout<'static>>,
    groups: &'a [&'a [Resource]],
}

struct Pipeline {
    pipeline: wgpu::RenderPipeline,
    layouts: Vec<wgpu::BindGroupLayout>,
}

pub struct Pipelines {
    gpu: Gpu,
    format: wgpu::TextureFormat,
    /// The key is the shader's name and the constants of its variant.
    compiled: FxHashMap<(&'static str, String), Pipeline>,
    bind_groups: BindGroupCache,
}

impl Pipelines {
    /// All of its pipelines draw into targets of this format.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        Self {
            gpu: gpu.clone(),
            format,
            compiled: FxHashMap::default(),
            bind_groups: BindGroupCache::default(),
        }
    }

    /// The number of pipelines compiled so far.
    pub fn count(&self) -> usize {
        self.compiled.len()
    }

    /// Prepares a draw call for a range of instances. Returns `None` if the range is empty.
    pub fn primitives<P: Primitive>(
        &mut self,
        instances: &Instances<P>,
        range: Range<u32>,
        variant: P::Variant,
        resources: &[Resource],
    ) -> Option<Draw> {
        if range.is_empty() {
            return None;
        }
        let from_storage = self.gpu.can_decode;
        let groups = [resources, &[Resource::storage(instances.buffer())]];
        let description = Description {
            name: P::NAME,
            shape: P::SHAPE,
            compositing: P::COMPOSITING,
            instances: (!from_storage).then_some(wgpu::VertexBufferLayout {
                array_stride: size_of::<P>() as u64,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: P::ATTRIBUTES,
            }),
            groups: if from_storage { &groups } else { &groups[..1] },
        };
        let source = || primitive_source::<P>(variant, from_storage);
        Some(Draw {
            instances: range,
            vertex_buffer: (!from_storage)
                .then(|| (instances.buffer().clone(), size_of::<P>() as u64)),
            ..self.draw(&description, variant.constants(), source)
        })
    }

    /// Prepares a full-screen draw call. The first resource is the uniforms.
    pub fn screen<S: ScreenPass>(&mut self, variant: S::Variant, resources: &[Resource]) -> Draw {
        let description = Description {
            name: S::NAME,
            shape: Shape::Triangle,
            compositing: Compositing::Replace,
            instances: None,
            groups: &[resources],
        };
        self.draw(&description, variant.constants(), || {
            screen_source::<S>(variant)
        })
    }

    /// Prepares a draw call for one instance, and compiles its pipeline if need be.
    fn draw(
        &mut self,
        description: &Description,
        constants: String,
        source: impl FnOnce() -> String,
    ) -> Draw {
        let gpu = &self.gpu;
        let compiled = (self.compiled.entry((description.name, constants)))
            .or_insert_with(|| create(gpu, self.format, description, source()));
        let bind = |(layout, group): (_, &&[Resource])| self.bind_groups.get(gpu, layout, group);
        Draw {
            pipeline: compiled.pipeline.clone(),
            bind_groups: compiled
                .layouts
                .iter()
                .zip(description.groups)
                .map(bind)
                .collect(),
            vertex_buffer: None,
            vertices_each: description.shape.vertices(),
            instances: 0..1,
        }
    }
}

fn create(
    gpu: &Gpu,
    format: wgpu::TextureFormat,
    description: &Description,
    source: String,
) -> Pipeline {
    log::debug!("compiling the {} pipeline", description.name);
    let label = Some(description.name);
    let group_layout = |group: &&[Resource]| {
        let entries: Vec<_> = (0..)
            .zip(*group)
            .map(|(binding, resource)| resource.layout_entry(binding))
            .collect();
        gpu.device
            .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label,
                entries: &entries,
            })
    };
    let layouts: Vec<_> = description.groups.iter().map(group_layout).collect();
    let layout = gpu
        .device
        .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &layouts.iter().map(Some).collect::<Vec<_>>(),
            ..Default::default()
        });
    let module = &gpu.shader(description.name, source);
    let buffers: Vec<_> = description.instances.iter().cloned().map(Some).collect();
    let pipeline = gpu
        .device
        .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("vertex"),
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            primitive: wgpu::PrimitiveState {
                topology: match description.shape {
                    Shape::Line => wgpu::PrimitiveTopology::LineList,
                    Shape::Triangle | Shape::Quads(_) => wgpu::PrimitiveTopology::TriangleList,
                },
                ..Default::default()
            },
            depth_stencil: depth_test(description.compositing),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some("fragment"),
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState {
                    blend: blend(description.compositing),
                    ..format.into()
                })],
            }),
            multiview_mask: None,
            cache: None,
        });
    Pipeline { pipeline, layouts }
}

fn blend(compositing: Compositing) -> Option<BlendState> {
    let added = |src_factor| BlendComponent {
        src_factor,
        dst_factor: BlendFactor::One,
        operation: wgpu::BlendOperation::Add,
    };
    match compositing {
        Compositing::Replace | Compositing::Opaque => None,
        Compositing::Translucent => Some(BlendState::ALPHA_BLENDING),
        Compositing::Over => Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        Compositing::FillUp => Some(BlendState {
            color: added(BlendFactor::SrcAlphaSaturated),
            alpha: added(BlendFactor::One),
        }),
    }
}

fn depth_test(compositing: Compositing) -> Option<wgpu::DepthStencilState> {
    matches!(compositing, Compositing::Opaque | Compositing::Translucent).then(|| {
        wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(compositing == Compositing::Opaque),
            depth_compare: Some(wgpu::CompareFunction::Greater),
            stencil: Default::default(),
            bias: Default::default(),
        }
    })
}
