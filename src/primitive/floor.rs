//! The ground under a figure. Each pixel finds it along its own line of sight.
use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// Points and axes are measured from the eye along the world's axes, in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Floor {
    /// The ground holds the points p for which `dot(plane.xyz, p) = plane.w`.
    pub plane: [f32; 4],
    /// `p * disc.w + disc.xyz` is measured from the ground's middle, in its radii.
    pub disc: [f32; 4],
    /// The colours in the open and in full shadow, in sRGB with straight alpha.
    pub lit: [f32; 4],
    pub shaded: [f32; 4],
}

impl Primitive for Floor {
    const NAME: &str = "floor";
    const SOURCE: &str = lit_wgsl!("space/model", "space/floor");
    const ATTRIBUTES: &[wgpu::VertexAttribute] =
        &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Translucent;
    type Variant = Shading;
}
