//! A face of a LOD box: a block of a grid curve that is drawn solid, because its cells are too small to tell
//! apart.

use super::{Compositing, Primitive, Shading, Shape, Variant, lit_wgsl};
use bytemuck::{Pod, Zeroable};

/// A parallelogram through which the eye looks into a block. Lattices start their rays from these too.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct EntryFace {
    /// Measured from the eye along the world's axes, in eye distances.
    pub corner: [f32; 3],
    /// The size of one cell of the block's brick, in eye distances.
    pub cell_size: f32,
    pub across: [f32; 3],
    /// 1 if this is the near plane's section through the block, else 0. A section is only a triangle.
    pub is_section: f32,
    pub upward: [f32; 3],
    /// 1 if the face lies on the box around the whole figure, where nothing can shade it, else 0.
    pub is_outermost: f32,
    /// The same point as `corner`, in the brick's cells.
    pub corner_in_brick: [f32; 3],
    pub padding: f32,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct BlockFace {
    pub face: EntryFace,
    /// The palette coordinates at the block's first and last cell.
    pub palette_coords: [f32; 2],
    /// The slot of the brick that shows how the curve runs through the block.
    pub slot: f32,
    pub padding: f32,
}

/// How much of its box a grid curve takes up, as it is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filling {
    /// The curve fills the box, so the depth below the box's sides says how much light gets in.
    Full,
    /// The curve fills the box, but the near plane has cut it open.
    Sectioned,
    /// The curve fills several boxes with gaps between them.
    Apart,
    /// A range leaves some cells empty.
    Partial,
}

impl Filling {
    pub fn is_hollow(self) -> bool {
        matches!(self, Self::Apart | Self::Partial)
    }
}

impl Variant for Filling {
    fn constants(self) -> String {
        format!(
            "const IS_OPEN = {}; const IS_HOLLOW = {}; const IS_PARTIAL = {};",
            self != Self::Full,
            self.is_hollow(),
            self == Self::Partial
        )
    }
}

impl Primitive for BlockFace {
    const NAME: &str = "block";
    const SOURCE: &str = lit_wgsl!("space/model", "space/brick", "space/block");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x2, 5 => Float32
    ];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Opaque;
    type Variant = (Filling, Shading);
}
