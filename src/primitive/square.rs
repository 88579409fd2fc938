//! A block of a 2D grid curve that is drawn solid, because its lines lie many to a pixel.

use super::{Compositing, Primitive, Shape, wgsl};
use bytemuck::{Pod, Zeroable};

/// The corners are in pixels from the target's bottom left corner. The viewport may have cut off some of the block.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Square {
    pub min: [f32; 2],
    pub max: [f32; 2],
    pub palette_coord: f32,
    pub padding: f32,
}

impl Primitive for Square {
    const NAME: &str = "square";
    const SOURCE: &str = wgsl!("common/drawing", "flat/target", "flat/square");
    const ATTRIBUTES: &[wgpu::VertexAttribute] =
        &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::FillUp;
    type Variant = ();
}
