//! A filled triangle in the plane, with smooth edges.

use super::{ColorOutput, Compositing, Primitive, Shape, wgsl};
use bytemuck::{Pod, Zeroable};

/// Corners are in pixels from the target's bottom left corner.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Triangle {
    pub a: [f32; 2],
    pub b: [f32; 2],
    pub c: [f32; 2],
    pub palette_coord: f32,
    pub padding: f32,
}

impl Primitive for Triangle {
    const NAME: &str = "triangle";
    const SOURCE: &str = wgsl!("common/drawing", "flat/target", "flat/triangle");
    const ATTRIBUTES: &[wgpu::VertexAttribute] =
        &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32x2, 3 => Float32];
    /// The quad is the triangle's bounding box, with room for the soft edges.
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::FillUp;
    type Variant = ColorOutput;
}
