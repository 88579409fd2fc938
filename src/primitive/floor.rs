//! The ground under a figure. It covers the screen, and each pixel finds the ground along its own line of sight.
use super::{Compositing, Primitive, Shape, wgsl};
use bytemuck::{Pod, Zeroable};

/// Points and axes are measured from the eye along the world's axes, in eye distances.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Floor {
    /// The ground holds the points p for which `dot(plane.xyz, p) = plane.w`.
    pub plane: [f32; 4],
    /// A point's coordinates in the shadow's texture are `dot(axis.xyz, p) + axis.w`.
    pub u_axis: [f32; 4],
    pub v_axis: [f32; 4],
    /// The colours in the open and in full shadow, in sRGB with straight alpha.
    pub lit: [f32; 4],
    pub shaded: [f32; 4],
}

impl Primitive for Floor {
    const NAME: &str = "floor";
    const SOURCE: &str = wgsl!(
        "common/drawing",
        "space/camera",
        "space/light",
        "space/uniforms",
        "space/floor"
    );
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Translucent;
    type Variant = ();
}
