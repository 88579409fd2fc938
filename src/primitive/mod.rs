//! The shapes that the GPU draws. Each has a file here, with its instance, and a shader of the
//! same name. A plan fills lists of instances; the renderer draws any list the same way.
//!
//! 2D positions are in pixels. 3D positions are measured along the world's axes from the *anchor* of their model,
//! which is the eye or the centre of the view. Their unit is the *eye distance* between those two.

pub mod blade;
pub mod block;
pub mod ellipsoid;
pub mod facet;
pub mod floor;
pub mod hairline;
pub mod lattice;
pub mod line;
pub mod mark;
pub mod splat;
pub mod sprite;
pub mod square;
pub mod triangle;
pub mod tube;
pub mod voxel;

/// Concatenates files from shaders/.
macro_rules! wgsl {
    ($($file:literal),*) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $file, ".wgsl"))),*)
    };
}
pub(crate) use wgsl;

/// Concatenates files from shaders/, after those that all primitives in space need.
macro_rules! lit_wgsl {
    ($($file:literal),*) => {
        $crate::primitive::wgsl!("common/drawing", "space/camera", "space/shadow", "space/light", $($file),*)
    };
}
use lit_wgsl;

/// An instance. Its shader declares a struct with the same name and layout, so it is padded to WGSL's size.
pub trait Primitive: bytemuck::Pod {
    const NAME: &'static str;
    /// The shader, after the helper files that it uses. It defines:
    /// - the struct, with a `@location` on each field, and `alias Instance` for it;
    /// - `fn place(Instance, vertex: u32) -> Varyings`, which the shared vertex shader calls;
    /// - the entry point `fragment`.
    const SOURCE: &'static str;
    /// The fields, for adapters that can read instances only from a vertex buffer.
    const ATTRIBUTES: &'static [wgpu::VertexAttribute];
    const SHAPE: Shape;
    const COMPOSITING: Compositing;
    /// Whether its fragments find its outline. A shadow map then runs the entry point `into_shadow_map`, and else none.
    const IS_CUT_OUT: bool = false;
    type Variant: Variant;
}

/// A choice that is compiled into a shader. A software adapter runs both sides of every branch,
/// so a choice made at run time would cost as much as all its cases together.
pub trait Variant: Copy {
    /// Declarations of the WGSL constants that express it.
    fn constants(self) -> String;

    /// Whether the shader draws into a shadow map, which has depth and no colour.
    fn casts_shadows(self) -> bool {
        false
    }
}

impl<A: Variant, B: Variant> Variant for (A, B) {
    fn constants(self) -> String {
        self.1.constants() + &self.0.constants()
    }

    fn casts_shadows(self) -> bool {
        self.0.casts_shadows() || self.1.casts_shadows()
    }
}

impl Variant for () {
    fn constants(self) -> String {
        String::new()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A line one pixel wide.
    Line,
    Triangle,
    Quads(u32),
}

impl Shape {
    pub fn vertices(self) -> u32 {
        match self {
            Self::Line => 2,
            Self::Triangle => 3,
            Self::Quads(count) => 6 * count,
        }
    }
}

/// How a fragment meets what is already drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compositing {
    Replace,
    /// Coverage adds up until a pixel is full, and what was drawn first stays on top. Ordinary
    /// blending would leave seams between lines that touch, which beat with the pixels as moire.
    FillUp,
    /// The nearest fragment wins the depth test.
    Opaque,
    /// Fragments are alpha blended. They test depth, but do not write it.
    Translucent,
    /// Fragments are blended with premultiplied alpha, and ignore depth.
    Over,
    /// Fragments are added to what is there.
    Add,
}

/// What lines and triangles write as their colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColorOutput {
    Color,
    /// A position on the ramp, from 0 to 1. The atlas stores these, so that one sprite can be drawn in many colours.
    Fraction,
}

impl Variant for ColorOutput {
    fn constants(self) -> String {
        format!("const WRITES_FRACTIONS = {};", self == Self::Fraction)
    }
}

/// Where a surface learns how much light reaches it. See `plan/space/shadows.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shadows {
    /// From the probes, or in a lattice from how deep it lies.
    Estimated,
    /// The sun comes from a map that is kept from frame to frame.
    Kept,
    /// The sun and the sky come from maps that are drawn for this one sample.
    Sampled,
}

/// What a primitive in space is drawn for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shading {
    ShadowMap,
    Lit(Shadows),
}

impl Variant for Shading {
    fn constants(self) -> String {
        format!(
            "const CASTS_SHADOWS = {}; const READS_SUN_MAP = {}; const SAMPLES_LIGHTS = {};",
            self.casts_shadows(),
            matches!(self, Self::Lit(Shadows::Kept | Shadows::Sampled)),
            self == Self::Lit(Shadows::Sampled),
        )
    }

    fn casts_shadows(self) -> bool {
        self == Self::ShadowMap
    }
}

/// The depth that a fragment has, if its shader finds a surface behind the quad that is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    /// The surface's own. It is exact, but hidden fragments are shaded too, since their depth is not known before.
    Own,
    /// The quad's, which lets the GPU skip hidden fragments.
    Quad,
}

impl Variant for Depth {
    fn constants(self) -> String {
        match self {
            Self::Own => wgsl!("space/own_depth"),
            Self::Quad => wgsl!("space/quad_depth"),
        }
        .into()
    }
}
