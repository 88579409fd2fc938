//! What shaders read, and the bind groups that hold it from frame to frame.

use super::gpu::Gpu;
use rustc_hash::FxHashMap;
use wgpu::{BindGroup, BindGroupLayout, BindingResource, BindingType, ShaderStages};

/// Something that a shader reads. Its position in a list is its binding number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Resource {
    Uniforms(wgpu::Buffer),
    Storage(wgpu::Buffer),
    Texture(wgpu::TextureView),
    Sampler(wgpu::Sampler),
    /// A texture of depths that is read as plain numbers, and the sampler for that.
    Depths(wgpu::TextureView),
    DepthSampler(wgpu::Sampler),
    ComparingSampler(wgpu::Sampler),
}

impl Resource {
    pub fn texture(view: &wgpu::TextureView) -> Self {
        Self::Texture(view.clone())
    }

    pub fn sampler(sampler: &wgpu::Sampler) -> Self {
        Self::Sampler(sampler.clone())
    }

    pub fn storage(buffer: &wgpu::Buffer) -> Self {
        Self::Storage(buffer.clone())
    }

    fn binding(&self) -> BindingResource<'_> {
        match self {
            Self::Uniforms(buffer) | Self::Storage(buffer) => buffer.as_entire_binding(),
            Self::Texture(view) | Self::Depths(view) => BindingResource::TextureView(view),
            Self::Sampler(sampler)
            | Self::DepthSampler(sampler)
            | Self::ComparingSampler(sampler) => BindingResource::Sampler(sampler),
        }
    }

    /// How a render pipeline declares the resource.
    pub fn layout_entry(&self, binding: u32) -> wgpu::BindGroupLayoutEntry {
        let buffer = |ty| BindingType::Buffer {
            ty,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let texture = |sample_type| BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let ty = match self {
            Self::Uniforms(_) => buffer(wgpu::BufferBindingType::Uniform),
            Self::Storage(_) => buffer(wgpu::BufferBindingType::Storage { read_only: true }),
            Self::Sampler(_) => BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
            Self::DepthSampler(_) => BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering),
            Self::ComparingSampler(_) => BindingType::Sampler(wgpu::SamplerBindingType::Comparison),
            Self::Depths(_) => texture(wgpu::TextureSampleType::Float { filterable: false }),
            Self::Texture(view) => texture(
                (view.texture().format().sample_type(None, None)).expect("it has one aspect"),
            ),
        };
        let visibility = match self {
            Self::Storage(_) => ShaderStages::VERTEX,
            _ => ShaderStages::VERTEX_FRAGMENT,
        };
        wgpu::BindGroupLayoutEntry {
            binding,
            visibility,
            ty,
            count: None,
        }
    }
}

/// Bind groups, reused for as long as the same resources are bound.
#[derive(Default)]
pub struct BindGroupCache {
    groups: FxHashMap<(BindGroupLayout, Vec<Resource>), BindGroup>,
    /// What [`Gpu::allocations`] returned when the cache was last cleared.
    allocations: u64,
}

impl BindGroupCache {
    pub fn get(
        &mut self,
        gpu: &Gpu,
        layout: &BindGroupLayout,
        resources: &[Resource],
    ) -> BindGroup {
        // A new buffer or texture usually replaces an old one, which a cached group would keep alive.
        if self.allocations != gpu.allocations() {
            self.allocations = gpu.allocations();
            self.groups.clear();
        }
        let entry = self.groups.entry((layout.clone(), resources.to_vec()));
        let create = || gpu.bind(layout, resources.iter().map(Resource::binding));
        entry.or_insert_with(create).clone()
    }
}
