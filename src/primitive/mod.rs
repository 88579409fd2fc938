//! The shapes that the GPU draws. Each has a file here, with its instance, and a shader of the
//! same name. A plan fills lists of instances; the renderer draws any list the same way.
//!
//! 2D positions are in pixels. 3D positions are measured from the eye along the world's axes, in *eye
//! distances*: 1 is the distance from the eye to the centre of the view.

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
    type Variant: Variant;
}

/// A choice that is compiled into a shader. A software adapter runs both sides of every branch,
/// so a choice made at run time would cost as much as all its cases together.
pub trait Variant: Copy {
    /// Declarations of the WGSL constants that express it.
    fn constants(self) -> String;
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
