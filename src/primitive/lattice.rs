//! The tubes of a curve on a grid, found by marching a ray through its cells.
//!
//! An instance is a face of a brick, where rays start. A ray meets a tube after a few cells
//! whatever the order, so it needs only the brick and its 26 neighbours.

use super::block::{EntryFace, Filling};
use super::{Compositing, Depth, Primitive, Shading, Shape, Variant, lit_wgsl};
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct LatticeFace {
    pub face: EntryFace,
    /// The box around the axes of those tubes of the brick's piece that the cut leaves, in the brick's cells.
    pub hull_min: [f32; 3],
    /// The index of the brick's [`Neighborhood`].
    pub neighborhood: f32,
    pub hull_max: [f32; 3],
    pub padding: f32,
}

/// A brick and the 26 around it, x fastest. The last five entries are padding.
pub type Neighborhood = [Neighbor; 32];

/// One brick of a neighbourhood, stored as one texel.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Neighbor {
    /// The low 12 bits are the links by which the curve enters and leaves, as in a brick's cell. The high 16
    /// are the slot.
    pub links_and_slot: u32,
    /// The range of segments that is drawn, counted from the brick's first cell. Its end may be fractional.
    pub shown: [f32; 2],
    /// The high 16 bits say where the brick's runs start in the palette coordinate table. The low 16 are the
    /// number of cells in a run.
    pub palette_coords: u32,
}

/// What all faces of one lattice share.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct LatticeUniforms {
    /// Four rising sides, in cells, of blocks that a ray may cross in one step if they are empty.
    pub skip_sides: [f32; 4],
    /// The side of a brick, in cells.
    pub side: f32,
    /// The radius of the tubes, in cells.
    pub radius: f32,
    /// Thinner tubes are thickened to this radius, in pixels.
    pub min_radius: f32,
    /// Thickening stops at this radius, in cells.
    pub max_radius: f32,
    /// Cells up to the first size, in pixels, look like a LOD box. From the second size on they are tubes.
    pub lod_box_to_tubes: [f32; 2],
    /// How far cells have split from their parents, from 0 to 1.
    pub morph_progress: f32,
    pub rounding: f32,
    /// How far apart tubes appear, in cells. It is more than 1 during a morph.
    pub spacing: f32,
    pub padding: [f32; 3],
    /// The box around the hulls of all pieces, from the eye, in eye distances. The fourth components are padding.
    pub whole_min: [f32; 4],
    pub whole_max: [f32; 4],
}

/// Each feature costs time, so a shader has only those that its picture needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Features {
    pub radix: u32,
    /// Whether a cut or a range ends some tubes.
    pub is_trimmed: bool,
    pub filling: Filling,
    pub is_morphing: bool,
    pub is_rounded: bool,
    /// Whether the curve is Z-order, whose links jump between cells that are not neighbours.
    pub has_jumps: bool,
    pub depth: Depth,
}

impl Variant for Features {
    fn constants(self) -> String {
        format!(
            "const RADIX = {}.0; const IS_TRIMMED = {}; {} const IS_MORPHING = {}; const IS_ROUNDED = {}; \
             const HAS_JUMPS = {};\n{}",
            self.radix,
            self.is_trimmed,
            self.filling.constants(),
            self.is_morphing,
            self.is_rounded,
            self.has_jumps,
            self.depth.constants()
        )
    }
}

impl Primitive for LatticeFace {
    const NAME: &str = "lattice";
    const SOURCE: &str = lit_wgsl!(
        "space/brick",
        "space/joint",
        "space/parent",
        "space/march",
        "space/jump",
        "space/lattice_face",
        "space/lattice"
    );
    const ATTRIBUTES: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4,
        4 => Float32x3, 5 => Float32, 6 => Float32x3
    ];
    const SHAPE: Shape = Shape::Quads(1);
    const COMPOSITING: Compositing = Compositing::Opaque;
    const IS_CUT_OUT: bool = true;
    type Variant = (Features, Shading);
}
