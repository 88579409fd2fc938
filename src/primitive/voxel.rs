//! One side of a block of data in the cube.

use super::{Compositing, Primitive, Shading, Shape, lit_wgsl};
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct VoxelFace {
    /// The block's lowest corner, from the eye along the world's axes, in eye distances.
    pub corner: [f32; 3],
    pub size: f32,
    pub color: [u8; 4],
    /// Ambient occlusion: for each corner of the face, how many of the three blocks in front of it are empty.
    pub openness: [u8; 4],
    /// Twice the axis, plus 1 if the face points in its positive direction.
    pub side: u32,
    pub padding: u32,
}

impl Primitive for VoxelFace {
    const NAME: &str = "voxel";
    const SOURCE: &str = lit_wgsl!("space/model", "map/voxel");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
        0 => Float32x3, 1 => Float32, 2 => Uint32, 3 => Uint32, 4 => Uint32
    ];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Opaque;
    type Variant = Shading;
}
