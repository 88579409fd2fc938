//! A segment in space that is about a pixel wide at most. It is drawn as a one-pixel line, with its width as
//! opacity.
//!
//! A tube that thin would be hit by one sample in several, and a crown of them would be noise. The
//! rasteriser's own lines need two vertices and no compute shader, so every adapter has them.

use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// The ends are measured from the model's anchor along the world's axes, in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Hairline {
    pub start: [f32; 3],
    pub palette_coord: f32,
    pub end: [f32; 3],
    /// The width before the width curve.
    pub width: f32,
}

impl Hairline {
    /// A segment wider than this, in pixels, is a tube.
    pub const MAX_WIDTH: f64 = 1.2;
    /// In a shadow map, a hairline stops this many times the light that its width would.
    pub const ABSORPTION: f64 = 1.6;
}

impl Primitive for Hairline {
    const NAME: &str = "hairline";
    const SOURCE: &str = lit_wgsl!("space/model", "space/hairline");
    const ATTRIBUTES: &[wgpu::VertexAttribute] =
        &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32, 2 => Float32x3, 3 => Float32];
    const SHAPE: Shape = Shape::Line;
    const COMPOSITING: Compositing = Compositing::Translucent;
    type Variant = Shading;
}
