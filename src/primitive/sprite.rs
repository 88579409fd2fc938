//! A rectangle of the atlas, turned and placed as the subtree that it shows.

use super::{Compositing, Primitive, Shape, Variant, wgsl};
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Sprite {
    /// Where the slot's corner goes, in pixels from the target's bottom left corner.
    pub origin: [f32; 2],
    /// The step in pixels for one texel along the slot's x axis.
    pub texel: [f32; 2],
    /// The slot's corner and size are in texels.
    pub slot_corner: [f32; 2],
    pub slot_size: [f32; 2],
    /// The palette coordinates that the fractions 0 and 1 in the atlas stand for.
    pub palette_coords: [f32; 2],
    /// The palette coordinate at which the sprite's row of the colour table starts.
    pub row: f32,
    pub padding: f32,
}

impl Sprite {
    /// Whether its palette coordinates lie within one step of the colour table.
    pub fn has_one_color(&self) -> bool {
        (self.palette_coords[0] - self.palette_coords[1]).abs() <= 1.0
    }
}

/// Where a sprite's colours come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tint {
    /// The atlas holds colours.
    Atlas,
    /// The atlas holds fractions, which are looked up in the ramp.
    Ramp,
    /// The whole sprite has the colour of its middle, which saves that look-up.
    Middle,
}

impl Variant for Tint {
    fn constants(self) -> String {
        let from_atlas = self == Self::Atlas;
        let from_ramp = self == Self::Ramp;
        format!("const TINT_FROM_ATLAS = {from_atlas}; const TINT_FROM_RAMP = {from_ramp};")
    }
}

impl Primitive for Sprite {
    const NAME: &str = "sprite";
    const SOURCE: &str = wgsl!("common/drawing", "flat/target", "flat/sprite");
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
        0 => Float32x2, 1 => Float32x2, 2 => Float32x2, 3 => Float32x2, 4 => Float32x2, 5 => Float32
    ];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::FillUp;
    type Variant = Tint;
}
