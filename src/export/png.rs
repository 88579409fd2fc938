//! PNG, compressed strip by strip so that a poster never lies in memory whole.

use super::background::Background;
use crate::options::link::picture::PNG_KEYWORD;
use crate::progress::Progress;
use crate::render::raster::{Rasterizer, Strips};
use crate::view::scene::Scene;
use std::io::{self, Write};
use std::sync::mpsc::{Sender, channel};

/// Above these sizes, thorough compression would take many times longer than drawing.
const LARGE_MAP_PIXELS: u64 = 2_000_000;
const POSTER_PIXELS: u64 = 20_000_000;
const CHUNK_BYTES: usize = 1 << 16;

pub async fn write(
    rasterizer: &mut Rasterizer,
    scene: &Scene,
    size: [u32; 2],
    link: Option<&str>,
    progress: &Progress,
    out: &mut impl Write,
) -> io::Result<()> {
    let (sender, compressed) = channel();
    let encoder = encoder(ChannelWriter(sender), scene, size, link)?;
    let stream = (encoder.write_header()?).into_stream_writer_with_size(CHUNK_BYTES)?;
    let mut write_compressed = || {
        compressed
            .try_iter()
            .try_for_each(|bytes| out.write_all(&bytes))
    };
    // One strip is compressed while the next is drawn.
    let mut compressing = Background::Done(io::Result::Ok(stream));
    let on_progress = |fraction| progress.report(fraction);
    let mut strips =
        Strips::new(rasterizer, scene, size, &on_progress).map_err(io::Error::other)?;
    while let Some(rows) = strips.next(rasterizer).await.map_err(io::Error::other)? {
        let strip = channels(rows, scene.style.transparent);
        let mut stream = compressing.join()?;
        compressing = Background::start(move || stream.write_all(&strip).map(|()| stream));
        write_compressed()?;
    }
    compressing.join()?.finish()?;
    write_compressed()
}

fn encoder<W: Write>(
    out: W,
    scene: &Scene,
    size: [u32; 2],
    link: Option<&str>,
) -> io::Result<png::Encoder<'static, W>> {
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
    if let Some(link) = link {
        encoder.add_text_chunk(PNG_KEYWORD.into(), link.into())?;
    }
    Ok(encoder)
}

/// Takes the encoder's output from the thread that compresses to the one that has the file.
struct ChannelWriter(Sender<Vec<u8>>);

impl Write for ChannelWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn channels(rgba: &[u8], keeps_alpha: bool) -> Vec<u8> {
    if keeps_alpha {
        return rgba.to_vec();
    }
    Vec::from_iter(rgba.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b])).into_flattened()
}
