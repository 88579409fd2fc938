//! Reads buffers and textures back from the device.

use super::gpu::{Fence, Gpu};
use crate::error::{Error, Result};
use wgpu::{BufferUsages, TextureView};

impl Gpu {
    /// Waits for a picture of four bytes a pixel, and hands over its rows from the top.
    pub async fn read_rows(
        &self,
        picture: &TextureView,
        mut take: impl FnMut(&[u8]),
    ) -> Result<()> {
        let texture = picture.texture();
        let row_bytes = 4 * texture.width();
        let stride = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(stride),
            ..Default::default()
        };
        let copy = |encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer| {
            encoder.copy_texture_to_buffer(
                texture.as_image_copy(),
                wgpu::TexelCopyBufferInfo { buffer, layout },
                texture.size(),
            )
        };
        self.read_back(u64::from(stride * texture.height()), copy, |bytes| {
            bytes
                .chunks(stride as usize)
                .for_each(|row| take(&row[..row_bytes as usize]))
        })
        .await
    }

    /// Lets `copy` fill a buffer of `size` bytes, waits, and hands the bytes to `read`.
    pub async fn read_back<R>(
        &self,
        size: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
        read: impl FnOnce(&[u8]) -> R,
    ) -> Result<R> {
        let (mapped, on_mapped) = Fence::with_callback();
        let buffer = self.guarded(|| {
            let buffer = self.buffer("read-back", size, BufferUsages::MAP_READ);
            self.submit(|encoder| copy(encoder, &buffer));
            buffer.map_async(wgpu::MapMode::Read, .., |_| on_mapped());
            Ok(buffer)
        })?;
        self.reach(mapped).await?;
        self.guarded(move || {
            let bytes = buffer.get_mapped_range(..).map_err(|why| {
                Error::Graphics(format!("the result cannot be read from the device: {why}"))
            })?;
            Ok(read(&bytes))
        })
    }
}
