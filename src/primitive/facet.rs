//! A triangle of a polygon in space, lit from both sides like a leaf.

use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// Each corner is measured from the model's anchor along the world's axes, in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Facet {
    pub a: [f32; 3],
    pub palette_coord: f32,
    /// The fourth component of `b` and of `c` is padding.
    pub b: [f32; 4],
    pub c: [f32; 4],
}

impl Primitive for Facet {
    const NAME: &str = "facet";
    const SOURCE: &str = lit_wgsl!("space/model", "space/thin_surface", "space/facet");
    const ATTRIBUTES: &[wgpu::VertexAttribute] =
        &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32, 2 => Float32x4, 3 => Float32x4];
    const SHAPE: Shape = Shape::Triangle;
    const COMPOSITING: Compositing = Compositing::Opaque;
    type Variant = Shading;
}
