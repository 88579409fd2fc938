//! A line in the plane, with round ends and smooth edges.

use super::{ColorOutput, Compositing, Primitive, Shape, wgsl};
use bytemuck::{Pod, Zeroable};

/// Lengths are in pixels, and points from the target's bottom left corner.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Line {
    pub start: [f32; 2],
    pub end: [f32; 2],
    /// Positions in the colour table, at both ends.
    pub palette_coords: [f32; 2],
    /// The radius at the end.
    pub radius: f32,
    pub opacity: f32,
    /// 1 if the line before has already drawn the round start, else 0.
    pub joined: f32,
    pub start_radius: f32,
}

impl Primitive for Line {
    const NAME: &str = "line";
    const SOURCE: &str = wgsl!(
        "common/drawing",
        "flat/target",
        "flat/line_instance",
        "flat/line"
    );
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
        0 => Float32x2, 1 => Float32x2, 2 => Float32x2, 3 => Float32, 4 => Float32, 5 => Float32, 6 => Float32
    ];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::FillUp;
    type Variant = ColorOutput;
}
