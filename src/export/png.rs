//! PNG, compressed strip by strip so that a poster never lies in memory whole.

use crate::error::Error;
use crate::progress::Progress;
use crate::render::raster::Rasterizer;
use crate::view::scene::Scene;
use std::io::{self, Write};

/// Above these sizes, thorough compression would take many times longer than drawing.
const LARGE_MAP_PIXELS: u64 = 2_000_000;
const POSTER_PIXELS: u64 = 20_000_000;

pub fn write(
    rasterizer: &mut Rasterizer,
    scene: &Scene,
    size: [u32; 2],
    progress: &Progress,
    out: &mut (impl Write + Send),
) -> io::Result<()> {
    let pixels = u64::from(size[0]) * u64::from(size[1]);
    let mut encoder = png::Encoder::new(out, size[0], size[1]);
    encoder.set_color(if scene.style.transparent {
        png::ColorType::Rgba
    } else {
        png::ColorType::Rgb
    });
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    match scene.content.chart() {
        // A map repeats a few colours, and a PNG filter would hide the repeats.
        Some(_) if pixels > LARGE_MAP_PIXELS => {
            encoder.set_filter(png::Filter::NoFilter);
            encoder.set_deflate_compression(png::DeflateCompression::Level(1));
        }
        _ if pixels > POSTER_PIXELS => encoder.set_compression(png::Compression::Fast),
        _ => encoder.set_compression(png::Compression::Balanced),
    }
    // One strip is compressed while the next is drawn.
    let (sender, strips) = std::sync::mpsc::sync_channel::<Vec<u8>>(0);
    let compress = move || -> io::Result<()> {
        let mut writer = encoder.write_header()?;
        let mut stream = writer.stream_writer_with_size(1 << 16)?;
        strips
            .iter()
            .try_for_each(|strip| stream.write_all(&strip))?;
        stream.finish()?;
        Ok(writer.finish()?)
    };
    std::thread::scope(|scope| {
        let compressor = scope.spawn(compress);
        let mut done = 0;
        let mut has_stopped = false;
        let drawn = rasterizer.rasterize(scene, size, &mut |rows| {
            has_stopped = sender
                .send(channels(rows, scene.style.transparent))
                .is_err();
            done += rows.len() / 4;
            if has_stopped {
                Err(Error::Cancelled)
            } else {
                progress.report(done as f64 / pixels as f64)
            }
        });
        drop(sender);
        let written = compressor
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        // Whichever of drawing and compressing failed first has the real error.
        match drawn {
            Err(error) if !has_stopped => Err(io::Error::other(error)),
            _ => written,
        }
    })
}

fn channels(rgba: &[u8], keeps_alpha: bool) -> Vec<u8> {
    if keeps_alpha {
        return rgba.to_vec();
    }
    Vec::from_iter(rgba.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b])).into_flattened()
}
