//! A lit tube with round ends, for segments too wide to be hairlines.

use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// The ends are measured from the model's anchor along the world's axes. They and the radius are in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Tube {
    pub start: [f32; 3],
    pub start_palette_coord: f32,
    pub end: [f32; 3],
    pub end_palette_coord: f32,
    /// The radii before the width curve. The first is at the end.
    pub radius: f32,
    pub start_radius: f32,
    pub padding: [f32; 2],
}

impl Primitive for Tube {
    const NAME: &str = "tube";
    const SOURCE: &str = lit_wgsl!("space/model", "space/own_depth", "space/tube");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
            0 => Float32x3, 1 => Float32, 2 => Float32x3, 3 => Float32, 4 => Float32, 5 => Float32
    ];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Opaque;
    const IS_CUT_OUT: bool = true;
    type Variant = Shading;
}
