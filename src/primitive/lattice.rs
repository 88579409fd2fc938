//! The tubes of a curve on a grid, found by marching a ray through its cells.
//!
//! An instance is a face of a brick, where rays start. A ray meets a tube after a few cells
//! whatever the order, so it needs only the brick and its 26 neighbours.

use super::block::{EntryFace, Filling};
use super::{Compositing, Primitive, Shape, Variant, wgsl};
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct LatticeFace {
    pub face: EntryFace,
    /// The box around the axes of all tubes that the cut leaves, in the brick's cells.
    pub hull_min: [f32; 3],
    /// The number of the brick's [`Neighborhood`].
    pub neighborhood: f32,
    pub hull_max: [f32; 3],
    pub padding: f32,
}

/// A brick and those around it, x fastest; the rest is padding.
pub type Neighborhood = [Neighbor; 32];

/// One texel.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Neighbor {
    /// As in a brick's cell, the links by which the curve enters and leaves; above them, its slot.
    pub links_and_slot: u32,
    /// The segments that are drawn, counted from the brick's first cell. The last may be in part.
    pub shown: [f32; 2],
    /// Where its runs start in the palette coordinate table; below that, in 16 bits, the cells in a run.
    pub palette_coords: u32,
}

/// What all faces of one lattice share.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct LatticeUniforms {
    /// The sides of four blocks within a brick, rising, that a ray may cross at once if they are empty.
    pub skip_sides: [f32; 4],
    /// The side of a brick, in cells.
    pub side: f32,
    /// In cells.
    pub radius: f32,
    /// In pixels: no tube is drawn thinner.
    pub min_radius: f32,
    /// In cells: nor is any made thicker than this for that reason.
    pub max_radius: f32,
    /// In pixels: cells up to the first size are a LOD box, and from the second on they are tubes.
    pub lod_box_to_tubes: [f32; 2],
    /// How far the cells have split from their parents.
    pub morph_progress: f32,
    pub rounding: f32,
    /// In cells: how far apart tubes seem, which is more than 1 until a morph has ended.
    pub spacing: f32,
    pub padding: [f32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shadows {
    /// From the depth of lattice that the light must cross. Their mean is that of the traced ones.
    Estimated,
    /// By a second ray, towards the light.
    Traced,
}

/// Each feature costs time, so a shader has only those that its picture needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Features {
    pub radix: u32,
    /// Whether the whole curve is one brick.
    pub has_one_brick: bool,
    /// Whether a cut, a range or a gap ends some tubes.
    pub is_trimmed: bool,
    pub filling: Filling,
    pub is_morphing: bool,
    pub is_rounded: bool,
    /// Whether it is Z-order.
    pub has_jumps: bool,
    pub shadows: Shadows,
}

impl Variant for Features {
    fn constants(self) -> String {
        format!(
            "const RADIX = {}.0; const HAS_ONE_BRICK = {}; const IS_TRIMMED = {}; {} \
             const IS_MORPHING = {}; const IS_ROUNDED = {}; const HAS_JUMPS = {}; \
             const TRACES_SHADOWS = {};",
            self.radix,
            self.has_one_brick,
            self.is_trimmed,
            self.filling.constants(),
            self.is_morphing,
            self.is_rounded,
            self.has_jumps,
            self.shadows == Shadows::Traced
        )
    }
}

impl Primitive for LatticeFace {
    const NAME: &str = "lattice";
    const SOURCE: &str = wgsl!(
        "common/drawing",
        "space/camera",
        "space/light",
        "space/brick",
        "space/joint",
        "space/march",
        "space/jump",
        "space/lattice"
    );
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4,
        4 => Float32x3, 5 => Float32, 6 => Float32x3
    ];
    const SHAPE: Shape = Shape::Quad;
    const COMPOSITING: Compositing = Compositing::Opaque;
    type Variant = Features;
}
