//! Render pipelines, made when first needed so that the first frame waits only for its own.
//!
//! A compiler may take a second, as Direct3D's does. So the viewer has its pipelines made on other threads, and until one
//! is ready its draw calls are left out.

use super::bind_groups::{BindGroupCache, Resource};
use super::draw::Draw;
use super::gpu::Gpu;
use super::instances::Instances;
use super::targets::DEPTH;
use crate::primitive::{Compositing, Primitive, Shape, Variant, wgsl};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use wgpu::{BlendComponent, BlendFactor, BlendState};

/// A shader that runs once for each pixel of its target. The trait is implemented by its uniforms.
pub trait ScreenPass: bytemuck::Pod {
    const NAME: &'static str;
    /// WGSL with an entry point called `fragment`, and the function `forwarded` that shaders/common/screen.wgsl calls.
    const SOURCE: &'static str;
    const COMPOSITING: Compositing = Compositing::Replace;
    /// The target's format, if it is not that of pictures.
    const FORMAT: Option<wgpu::TextureFormat> = None;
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

struct Description {
    name: &'static str,
    shape: Shape,
    compositing: Compositing,
    /// The fragment stage's entry point, if there is one.
    fragment: Option<&'static str>,
    /// `None` for a shadow map.
    format: Option<wgpu::TextureFormat>,
    instances: Option<wgpu::VertexBufferLayout<'static>>,
}

struct Pipeline {
    pipeline: Arc<OnceLock<wgpu::RenderPipeline>>,
    layouts: Vec<wgpu::BindGroupLayout>,
}

pub struct Pipelines {
    gpu: Gpu,
    format: wgpu::TextureFormat,
    /// The key is the shader's name and the constants of its variant.
    known: FxHashMap<(&'static str, String), Pipeline>,
    bind_groups: BindGroupCache,
    /// Whether pipelines are made on other threads.
    pub compiles_aside: bool,
    compilers: Vec<JoinHandle<()>>,
    /// Whether a draw call has been left out since this was last reset.
    pub has_missed: bool,
}

impl Drop for Pipelines {
    /// A driver may crash if the program ends while it compiles.
    fn drop(&mut self) {
        for compiler in self.compilers.drain(..) {
            _ = compiler.join();
        }
    }
}

impl Pipelines {
    /// Its pipelines draw into targets of this format, unless they name another.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        Self {
            gpu: gpu.clone(),
            format,
            known: FxHashMap::default(),
            bind_groups: BindGroupCache::default(),
            compiles_aside: false,
            compilers: Vec::new(),
            has_missed: false,
        }
    }

    /// The number of pipelines asked for so far.
    pub fn count(&self) -> usize {
        self.known.len()
    }

    pub fn is_compiling(&self) -> bool {
        (self.compilers.iter()).any(|compiler| !compiler.is_finished())
    }

    /// Prepares a draw call for a range of instances. Returns `None` if the range is empty, or the pipeline is not ready.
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
            compositing: match variant.casts_shadows() {
                true => Compositing::Opaque,
                false => P::COMPOSITING,
            },
            fragment: match variant.casts_shadows() {
                true => P::IS_CUT_OUT.then_some("into_shadow_map"),
                false => Some("fragment"),
            },
            format: (!variant.casts_shadows()).then_some(self.format),
            instances: (!from_storage).then_some(wgpu::VertexBufferLayout {
                array_stride: size_of::<P>() as u64,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: P::ATTRIBUTES,
            }),
        };
        let groups = if from_storage {
            &groups[..]
        } else {
            &groups[..1]
        };
        let source = || primitive_source::<P>(variant, from_storage);
        Some(Draw {
            instances: range,
            vertex_buffer: (!from_storage)
                .then(|| (instances.buffer().clone(), size_of::<P>() as u64)),
            ..self.draw(description, groups, variant.constants(), source)?
        })
    }

    /// Prepares a full-screen draw call. The first resource is the uniforms.
    pub fn screen<S: ScreenPass>(
        &mut self,
        variant: S::Variant,
        resources: &[Resource],
    ) -> Option<Draw> {
        let description = Description {
            name: S::NAME,
            shape: Shape::Triangle,
            compositing: S::COMPOSITING,
            fragment: Some("fragment"),
            format: S::FORMAT.or(Some(self.format)),
            instances: None,
        };
        self.draw(description, &[resources], variant.constants(), || {
            screen_source::<S>(variant)
        })
    }

    /// Prepares a draw call for one instance, and has its pipeline made if need be.
    fn draw(
        &mut self,
        description: Description,
        groups: &[&[Resource]],
        constants: String,
        source: impl FnOnce() -> String,
    ) -> Option<Draw> {
        let gpu = &self.gpu;
        let name = description.name;
        let vertices_each = description.shape.vertices();
        let start = || {
            log::debug!("compiling the {name} pipeline");
            let known = Pipeline {
                pipeline: Arc::default(),
                layouts: groups
                    .iter()
                    .map(|group| layout_of(gpu, name, group))
                    .collect(),
            };
            let (gpu, source) = (gpu.clone(), source());
            let (layouts, pipeline) = (known.layouts.clone(), known.pipeline.clone());
            let compile =
                move |gpu: &Gpu| _ = pipeline.set(create(gpu, &description, &layouts, source));
            if self.compiles_aside {
                let guarded = move || {
                    _ = gpu.guarded(|| {
                        compile(&gpu);
                        Ok(())
                    })
                };
                self.compilers.push(std::thread::spawn(guarded));
            } else {
                compile(&gpu);
            }
            known
        };
        let known = self.known.entry((name, constants)).or_insert_with(start);
        self.has_missed |= known.pipeline.get().is_none();
        let bind = |(layout, group): (_, &&[Resource])| self.bind_groups.get(gpu, layout, group);
        Some(Draw {
            pipeline: known.pipeline.get()?.clone(),
            bind_groups: known.layouts.iter().zip(groups).map(bind).collect(),
            vertex_buffer: None,
            vertices_each,
            instances: 0..1,
        })
    }
}

fn layout_of(gpu: &Gpu, label: &str, group: &[Resource]) -> wgpu::BindGroupLayout {
    let entries: Vec<_> = (0..)
        .zip(group)
        .map(|(binding, resource)| resource.layout_entry(binding))
        .collect();
    gpu.device
        .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries,
        })
}

fn create(
    gpu: &Gpu,
    description: &Description,
    layouts: &[wgpu::BindGroupLayout],
    source: String,
) -> wgpu::RenderPipeline {
    let label = Some(description.name);
    let layout = gpu
        .device
        .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &layouts.iter().map(Some).collect::<Vec<_>>(),
            ..Default::default()
        });
    let module = &gpu.shader(description.name, source);
    let buffers: Vec<_> = description.instances.iter().cloned().map(Some).collect();
    let target = description.format.map(|format| {
        Some(wgpu::ColorTargetState {
            blend: blend(description.compositing),
            ..format.into()
        })
    });
    gpu.device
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
            fragment: description.fragment.map(|name| wgpu::FragmentState {
                module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                targets: target.as_slice(),
            }),
            multiview_mask: None,
            cache: None,
        })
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
        Compositing::Add => Some(BlendState {
            color: added(BlendFactor::One),
            alpha: added(BlendFactor::One),
        }),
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
