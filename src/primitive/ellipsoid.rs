//! A lit ellipsoid: a sphere, a seed or a disc.
use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// Points and axes are measured from the model's anchor along the world's axes, in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Ellipsoid {
    pub center: [f32; 3],
    pub palette_coord: f32,
    /// The three semi-axes. The fourth component of each is padding.
    pub longest: [f32; 4],
    pub middle: [f32; 4],
    pub shortest: [f32; 4],
}

impl Primitive for Ellipsoid {
    const NAME: &str = "ellipsoid";
    const SOURCE: &str = lit_wgsl!("space/model", "space/own_depth", "space/ellipsoid");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Opaque;
    const IS_CUT_OUT: bool = true;
    type Variant = Shading;
}
