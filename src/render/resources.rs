//! Creates and fills buffers and textures. Everything gets a label, which graphics
//! debuggers and wgpu's errors show.

use super::gpu::Gpu;
use bytemuck::Pod;
use std::sync::atomic::Ordering::Relaxed;
use wgpu::{BufferUsages, TextureFormat, TextureUsages, TextureView};

impl Gpu {
    /// The number of bindable buffers and textures created so far.
    pub fn allocations(&self) -> u64 {
        self.allocations.load(Relaxed)
    }

    fn note_allocation(&self, label: &str) {
        log::trace!("allocating {label}");
        self.allocations.fetch_add(1, Relaxed);
    }

    pub fn shader(&self, label: &str, source: String) -> wgpu::ShaderModule {
        self.device
            .create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(label),
                source: wgpu::ShaderSource::Wgsl(source.into()),
            })
    }

    pub fn sampler(&self, filter: wgpu::FilterMode) -> wgpu::Sampler {
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some(&format!("{filter:?}")),
            mag_filter: filter,
            min_filter: filter,
            ..Default::default()
        })
    }

    /// A sampler that tells whether a depth is at least as near to the light as a shadow map's.
    pub fn comparing_sampler(&self) -> wgpu::Sampler {
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some("comparing"),
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::GreaterEqual),
            ..Default::default()
        })
    }

    pub fn buffer(&self, label: &str, size: u64, usage: BufferUsages) -> wgpu::Buffer {
        // A buffer for reading back is never bound, so it cannot outdate a bind group.
        if !usage.contains(BufferUsages::MAP_READ) {
            self.note_allocation(label);
        }
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage: usage | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }

    pub fn buffer_with<T: Pod>(
        &self,
        label: &str,
        contents: &[T],
        usage: BufferUsages,
    ) -> wgpu::Buffer {
        let buffer = self.buffer(label, size_of_val(contents) as u64, usage);
        self.queue
            .write_buffer(&buffer, 0, bytemuck::cast_slice(contents));
        buffer
    }

    pub fn texture(
        &self,
        label: &str,
        sides: &[u32; 2],
        format: TextureFormat,
        usage: TextureUsages,
    ) -> TextureView {
        self.note_allocation(label);
        let descriptor = wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d {
                width: sides[0],
                height: sides[1],
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        };
        self.device
            .create_texture(&descriptor)
            .create_view(&Default::default())
    }

    /// A texture to draw into. It can be sampled too, and copied unless it holds depth.
    pub fn target(&self, label: &str, size: [u32; 2], format: TextureFormat) -> TextureView {
        let mut usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
        if !format.has_depth_aspect() {
            usage |= TextureUsages::COPY_SRC | TextureUsages::COPY_DST;
        }
        self.texture(label, &size, format, usage)
    }

    /// Writes all texels of a texture.
    pub fn fill<T: Pod>(&self, view: &TextureView, texels: &[T]) {
        self.fill_corner(view, view.texture().size(), texels);
    }

    /// Writes a box of texels that starts at the texture's origin.
    pub fn fill_corner<T: Pod>(&self, view: &TextureView, size: wgpu::Extent3d, texels: &[T]) {
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(size.width * size_of::<T>() as u32),
            rows_per_image: Some(size.height),
        };
        self.queue.write_texture(
            view.texture().as_image_copy(),
            bytemuck::cast_slice(texels),
            layout,
            size,
        );
    }

    /// Binds the resources to the slots 0, 1, 2 and so on.
    pub fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        log::trace!("creating a bind group");
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        })
    }
}
