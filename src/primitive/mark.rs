//! A letter, a line or a rectangle that is laid over a finished picture.

use super::{Compositing, Primitive, Shape, wgsl};
use bytemuck::{Pod, Zeroable};

/// A band from `start` to `end`, in pixels from the viewport's top left corner.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Mark {
    pub start: [f32; 2],
    pub end: [f32; 2],
    /// The top left and bottom right corner in the glyph atlas, in texels. The atlas's first texel is solid.
    pub glyph: [f32; 4],
    /// The colour is sRGB, with premultiplied alpha.
    pub color: [f32; 4],
    pub half_width: f32,
    pub padding: [f32; 3],
}

impl Primitive for Mark {
    const NAME: &str = "mark";
    const SOURCE: &str = wgsl!("common/drawing", "map/mark");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
        0 => Float32x2, 1 => Float32x2, 2 => Float32x4, 3 => Float32x4, 4 => Float32
    ];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Over;
    type Variant = ();
}
