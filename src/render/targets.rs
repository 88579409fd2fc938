//! Textures that are kept from frame to frame.

use super::gpu::Gpu;
use std::sync::Arc;
use wgpu::{TextureFormat, TextureView};

/// A finished picture holds sRGB values in a plain format, which is what egui and image files
/// expect. While it is drawn, they are premultiplied by coverage. An sRGB format would blend in linear
/// light by itself, but doubles the cost on a software adapter.
pub const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
/// Samples add up in this format.
pub const SUM: TextureFormat = TextureFormat::Rgba16Float;
pub const DEPTH: TextureFormat = TextureFormat::Depth32Float;

/// A texture from a [`Pool`]. The pool hands it out again only when all other clones are dropped.
pub type Picture = Arc<TextureView>;

pub fn size_of_view(view: &TextureView) -> [u32; 2] {
    [view.texture().width(), view.texture().height()]
}

/// The size of a texture that holds a table of this size, with sides that are no powers of two.
///
/// Mesa's software driver compiles a shader anew whenever a side starts or stops being one, which would stall a
/// frame. Rows of such a length also compete for the same lines of the processor's cache.
pub fn padded([width, height]: [u32; 2]) -> [u32; 2] {
    /// This many texels of four bytes fill a cache line.
    const CACHE_LINE: u32 = 16;
    [
        (width.next_multiple_of(2 * CACHE_LINE) + CACHE_LINE).max(3 * CACHE_LINE),
        (height | 1).max(3),
    ]
}

/// A render target that is reused until another size is asked for.
pub struct CachedTexture {
    label: &'static str,
    format: TextureFormat,
    view: Option<TextureView>,
}

impl CachedTexture {
    pub fn new(label: &'static str, format: TextureFormat) -> Self {
        Self {
            label,
            format,
            view: None,
        }
    }

    pub fn sized(&mut self, gpu: &Gpu, size: [u32; 2]) -> TextureView {
        self.view.take_if(|view| size_of_view(view) != size);
        (self
            .view
            .get_or_insert_with(|| gpu.target(self.label, size, self.format)))
        .clone()
    }
}

/// A list stored in the rows of a texture, so that an adapter without storage buffers can read it.
#[derive(Default)]
pub struct TableTexture(Option<TextureView>);

impl TableTexture {
    /// The texture only grows, so it may have stale rows below the list. `width` and `format` must not change.
    pub fn upload<T: bytemuck::Pod>(
        &mut self,
        gpu: &Gpu,
        label: &str,
        width: u32,
        format: TextureFormat,
        texels: &[T],
    ) -> TextureView {
        let height = (texels.len() as u32).div_ceil(width).max(1);
        self.0.take_if(|view| view.texture().height() < height);
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let view = self
            .0
            .get_or_insert_with(|| gpu.texture(label, &padded([width, height]), format, usage));
        let mut rows = texels.to_vec();
        rows.resize((width * height) as usize, T::zeroed());
        gpu.fill_corner(
            view,
            wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: 1,
            },
            &rows,
        );
        view.clone()
    }
}

/// Pictures of one size, used in turns. The window can show one while the next is drawn.
#[derive(Default)]
pub struct Pool(Vec<Picture>);

impl Pool {
    pub fn take(&mut self, gpu: &Gpu, size: [u32; 2]) -> Picture {
        self.0.retain(|picture| size_of_view(picture) == size);
        if let Some(free) = self
            .0
            .iter()
            .find(|picture| Arc::strong_count(picture) == 1)
        {
            return free.clone();
        }
        self.0.push(Arc::new(gpu.target("picture", size, COLOR)));
        self.0[self.0.len() - 1].clone()
    }
}
