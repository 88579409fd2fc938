//! GIF, with one palette for all frames so that colours do not flicker.

use super::film::Film;
use crate::error::Result;
use crate::grammar::color::Rgb;
use crate::progress::Progress;
use crate::render::raster::Rasterizer;
use color_quant::NeuQuant;
use rustc_hash::FxHashMap;
use std::io::{self, Write};

/// Delays count hundredths of a second, and browsers slow down any below two.
pub const MAX_FPS: f64 = 50.0;
const SAMPLED_FRAMES: u32 = 6;
const SAMPLES_PER_FRAME: usize = 100_000;
/// NeuQuant learns from one in this many samples.
const SAMPLE_STRIDE: i32 = 3;
/// The background has the last entry to itself, so that it stays exact.
const BACKGROUND: u8 = 255;

pub async fn write(
    rasterizer: &mut Rasterizer,
    film: &Film,
    background: Option<Rgb>,
    progress: &Progress,
    out: &mut impl Write,
) -> io::Result<()> {
    let is_background = |&[r, g, b, alpha]: &[u8; 4]| {
        background.map_or(alpha < 128, |color| color == Rgb([r, g, b]))
    };
    let quantizer = learn_palette(rasterizer, film, is_background, progress)
        .await
        .map_err(io::Error::other)?;
    let palette = [
        quantizer.color_map_rgb(),
        background.map_or([0; 3], |color| color.0).into(),
    ]
    .concat();
    let [width, height] = film.size.map(|side| side as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &palette).map_err(io::Error::other)?;
    encoder
        .set_repeat(gif::Repeat::Infinite)
        .map_err(io::Error::other)?;
    let hundredths = |frame: u32| (f64::from(frame) * 100.0 / film.fps).round();
    for frame in 0..film.frames {
        let done = f64::from(frame) / f64::from(film.frames);
        progress.report(done).map_err(io::Error::other)?;
        let pixels = film
            .draw(rasterizer, frame, progress)
            .await
            .map_err(io::Error::other)?;
        let mut known = FxHashMap::default();
        let entry = |pixel @ &[r, g, b, _]: &[u8; 4]| {
            if is_background(pixel) {
                BACKGROUND
            } else {
                *known
                    .entry([r, g, b])
                    .or_insert_with(|| quantizer.index_of(&[r, g, b, 255]) as u8)
            }
        };
        let frame = gif::Frame {
            width,
            height,
            delay: (hundredths(frame + 1) - hundredths(frame)) as u16,
            dispose: if background.is_some() {
                gif::DisposalMethod::Keep
            } else {
                gif::DisposalMethod::Background
            },
            transparent: background.is_none().then_some(BACKGROUND),
            buffer: pixels.as_chunks().0.iter().map(entry).collect(),
            ..Default::default()
        };
        encoder.write_frame(&frame).map_err(io::Error::other)?;
    }
    encoder.into_inner().map(drop).map_err(io::Error::other)
}

async fn learn_palette(
    rasterizer: &mut Rasterizer,
    film: &Film,
    is_background: impl Fn(&[u8; 4]) -> bool,
    progress: &Progress,
) -> Result<NeuQuant> {
    let mut samples = vec![[0, 0, 0, 255]];
    let count = SAMPLED_FRAMES.min(film.frames);
    for i in 1..=count {
        let pixels = film
            .draw(rasterizer, i * film.frames / count - 1, progress)
            .await?;
        let foreground: Vec<_> = pixels
            .as_chunks()
            .0
            .iter()
            .filter(|pixel| !is_background(pixel))
            .map(|&[r, g, b, _]| [r, g, b, 255])
            .collect();
        // NeuQuant needs many samples, so the pixels of a small picture are repeated.
        samples.extend(
            (0..SAMPLES_PER_FRAME)
                .filter_map(|k| foreground.get(k * foreground.len() / SAMPLES_PER_FRAME)),
        );
    }
    Ok(NeuQuant::new(
        SAMPLE_STRIDE,
        BACKGROUND.into(),
        samples.as_flattened(),
    ))
}
