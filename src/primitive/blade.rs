//! A stretch of a leaf or a petal. The vertex shader makes its mesh from the formula in `turtle/organ.rs`.
use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// Points and axes are measured from the model's anchor along the world's axes, in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Blade {
    pub origin: [f32; 3],
    pub palette_coord: f32,
    pub heading: [f32; 3],
    /// The stretch runs from `start` to `end`, as fractions of the blade's rows.
    pub start: f32,
    pub left: [f32; 3],
    pub end: f32,
    /// The half width, the skew, the sharpness and the fold.
    pub outline: [f32; 4],
    /// The rise, the droop, the strength of the veins, and padding.
    pub arch: [f32; 4],
}

impl Primitive for Blade {
    const NAME: &str = "blade";
    const SOURCE: &str = lit_wgsl!("space/model", "space/thin_surface", "space/blade");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
    0 => Float32x3, 1 => Float32, 2 => Float32x3, 3 => Float32, 4 => Float32x3, 5 => Float32, 6 => Float32x4, 7 => Float32x4
    ];
    /// Four rows on either side of the midrib.
    const SHAPE: Shape = Shape::Quads(8);
    const COMPOSITING: Compositing = Compositing::Opaque;
    type Variant = Shading;
}
