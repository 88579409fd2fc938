//! Small pictures, and how much two of them differ.

use super::cases::SIZE;
use crate::error::Result;
use crate::host::desktop::atomic;
use crate::render::gpu::Gpu;
use glam::Vec3;

/// Pictures are compared in squares of this many pixels a side, because drivers may place an edge a little differently.
const BLOCK: usize = 2;

/// RGBA rows, of the size of the references.
pub struct Picture(Vec<u8>);

impl Picture {
    pub fn decode(png: &[u8]) -> Self {
        Self(crate::host::desktop::embedded_png::decode(png).0)
    }

    pub fn read(gpu: &Gpu, texture: &wgpu::TextureView) -> Result<Self> {
        let mut rgba = Vec::new();
        pollster::block_on(gpu.read_rows(texture, |row| rgba.extend_from_slice(row)))?;
        Ok(Self(rgba))
    }

    pub fn save(&self, path: &std::path::Path) -> Result<()> {
        let file = atomic::PendingFile::beside(path, atomic::Access::Usual)?;
        file.fill(|out| {
            let mut encoder = png::Encoder::new(out, SIZE[0], SIZE[1]);
            encoder.set_color(png::ColorType::Rgba);
            encoder.set_compression(png::Compression::High);
            let written = encoder
                .write_header()
                .and_then(|mut writer| writer.write_image_data(&self.0));
            Ok(written.map_err(std::io::Error::other)?)
        })?;
        file.publish()
    }

    /// `sqrt(sum (self - reference)^2 / sum (reference - background)^2)`, over the colours of all blocks.
    /// So a picture without the figure differs by 1, however thin the figure's lines are.
    pub fn difference(&self, reference: &Self) -> f64 {
        let distance = |a: Vec3, b: Vec3| f64::from(a.distance_squared(b));
        let expected = reference.blocks();
        // Every reference has a dark background, which shows somewhere.
        let background = expected.iter().copied().fold(Vec3::INFINITY, Vec3::min);
        let contrast: f64 = expected
            .iter()
            .map(|&block| distance(block, background))
            .sum();
        let pairs = self.blocks().into_iter().zip(expected);
        (pairs.map(|(a, b)| distance(a, b)).sum::<f64>() / contrast).sqrt()
    }

    /// The sum of the colours in each block.
    fn blocks(&self) -> Vec<Vec3> {
        let [width, height] = SIZE.map(|side| side as usize);
        let mut blocks = vec![Vec3::ZERO; width / BLOCK * (height / BLOCK)];
        for (i, &[r, g, b, _]) in self.0.as_chunks().0.iter().enumerate() {
            let [column, row] = [i % width / BLOCK, i / width / BLOCK];
            blocks[row * (width / BLOCK) + column] += Vec3::from([r, g, b].map(f32::from));
        }
        blocks
    }
}

#[cfg(test)]
mod tests {
    use super::super::{TOLERANCE, cases::CASES};
    use super::*;

    #[test]
    fn every_reference_tells_a_blank_shifted_or_darker_picture_from_itself() {
        for case in CASES {
            let reference = Picture::decode(case.reference);
            let rgba = &reference.0;
            assert_eq!(rgba.len() as u32, 4 * SIZE[0] * SIZE[1]);
            assert_eq!(reference.difference(&reference), 0.0);
            let blank = Picture(rgba[..4].repeat(rgba.len() / 4));
            assert!(blank.difference(&reference) > 0.9, "{}", case.name);
            let mut shifted = rgba.clone();
            shifted.rotate_right(4 * 2);
            let darker = rgba.iter().map(|level| level - level / 6).collect();
            for wrong in [shifted, darker] {
                assert!(
                    Picture(wrong).difference(&reference) > TOLERANCE,
                    "{}",
                    case.name
                );
            }
        }
    }
}
