//! A flat ellipse that stands for an organ a few pixels long. It is lit at three vertices, and not in every pixel.
use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// Points and axes are measured from the model's anchor along the world's axes, in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Splat {
    pub center: [f32; 3],
    pub palette_coord: f32,
    /// `a` and `b` are the organ's two longer semi-axes. The fourth component of `b` is padding.
    pub a: [f32; 3],
    /// The third semi-axis as a fraction of `a`. At 0 it is lit as a leaf is.
    pub roundness: f32,
    pub b: [f32; 4],
}

impl Primitive for Splat {
    const NAME: &str = "splat";
    const SOURCE: &str = lit_wgsl!("space/model", "space/thin_surface", "space/splat");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32, 2 => Float32x3, 3 => Float32, 4 => Float32x4];
    const SHAPE: Shape = Shape::Triangle;
    const COMPOSITING: Compositing = Compositing::Opaque;
    const IS_CUT_OUT: bool = true;
    type Variant = Shading;
}
