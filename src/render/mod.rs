//! Drawing figures to images with wgpu. It needs a graphics adapter, which may be a software one, but no display.
//!
//! ```
//! use curvescope::render::{Options, Renderer};
//! use curvescope::{Figure, Grammar};
//!
//! let figure = Figure::new(&Grammar::preset("dragon")?, 40)?;
//! let image = Renderer::new()?.render(&figure, &Options::new(320, 200))?;
//! assert_eq!(image.rgba.len(), 320 * 200 * 4);
//! # Ok::<(), curvescope::Error>(())
//! ```

pub(crate) mod accumulation;
mod bind_groups;
pub(crate) mod blit;
mod context;
pub(crate) mod decode;
pub(crate) mod draw;
mod flat;
pub(crate) mod gpu;
mod instances;
mod marks;
mod mosaic;
pub(crate) mod painter;
mod pipelines;
mod plan_summary;
pub(crate) mod raster;
mod read_back;
pub(crate) mod recorder;
mod resources;
#[cfg(test)]
mod shader_tests;
mod space;
pub(crate) mod targets;
mod timestamps;
#[cfg(test)]
mod translation_tests;

use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::view::scene::{Scene, aspect_of, check_orbit};
use crate::view::style::LINE_WIDTHS;

/// A picture's size, view and style. What is `None` is fitted to the figure or chosen by it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// The point in the middle of the picture.
    pub center: Option<[f64; 3]>,
    /// The height in view, in the figure's units.
    pub span: Option<f64>,
    /// For a 3D figure: yaw and pitch in degrees.
    pub orbit: Option<[f64; 2]>,
    /// The degrees by which the figure is turned, anticlockwise. By default, a plant without a heading is turned
    /// upright, unless `center`, `span` or `orbit` is given.
    pub rotate: Option<f64>,
    /// The width of the widest line, in pixels.
    pub line_width: Option<f64>,
    /// A colour scheme's name, or `#rrggbb`.
    pub color: Option<String>,
    /// In sRGB.
    pub background: Option<[u8; 3]>,
    /// Leaves the background out.
    pub transparent: bool,
    /// Simplifies a figure that is too dense to be drawn whole. Otherwise such a figure is an error.
    pub simplify: bool,
}

impl Options {
    /// The whole figure in its own style.
    pub fn new(width: u32, height: u32) -> Self {
        Self {
            size: [width, height],
            center: None,
            span: None,
            orbit: None,
            rotate: None,
            line_width: None,
            color: None,
            background: None,
            transparent: false,
            simplify: false,
        }
    }

    fn scene(&self, figure: &Figure) -> Result<Scene> {
        raster::check_size(self.size)?;
        if let Some(width) = self.line_width.filter(|width| !LINE_WIDTHS.contains(width)) {
            let (thinnest, widest) = LINE_WIDTHS.into_inner();
            return Err(Error::Argument(format!(
                "the line width {width} is out of range: it can be {thinnest} to {widest} pixels"
            )));
        }
        let aspect = aspect_of(self.size);
        let mut scene = Scene::fitted(figure, aspect);
        let is_view_chosen = self.center.is_some() || self.span.is_some() || self.orbit.is_some();
        match self.rotate {
            Some(degrees) if !degrees.is_finite() => {
                return Err(Error::Argument(format!(
                    "the rotation must be finite, not {degrees}"
                )));
            }
            Some(degrees) => scene.camera.rotation = degrees % 360.0,
            None if is_view_chosen => scene.camera.rotation = 0.0,
            None => {}
        }
        if let Some([yaw, pitch]) = self.orbit {
            check_orbit([yaw, pitch])?;
            if figure.dimensionality().is_3d() {
                scene.camera.yaw = yaw % 360.0;
                scene.camera.pitch = pitch;
            }
        }
        let style = &mut scene.style;
        style.scheme = self
            .color
            .as_deref()
            .map(str::parse)
            .transpose()
            .map_err(Error::Argument)?;
        style.background = self
            .background
            .map_or(style.background, crate::grammar::color::Rgb);
        style.line_width = self.line_width;
        style.transparent = self.transparent;
        scene.frame(self.center.map(Into::into), self.span, aspect)?;
        Ok(scene)
    }
}

/// A finished picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Rows from the top, four bytes a pixel, in sRGB with straight alpha.
    pub rgba: Vec<u8>,
    /// What was left out, if [`Options::simplify`] had to.
    pub warning: Option<String>,
}

/// An open graphics device. Opening one is slow, so keep it for all pictures. A lost device is opened again.
pub struct Renderer(raster::Rasterizer);

impl Renderer {
    /// Opens the best adapter.
    pub fn new() -> Result<Self> {
        Ok(Self(raster::Rasterizer::new(gpu::Gpu::headless(
            &gpu::AdapterChoice::default(),
        )?)))
    }

    /// Draws the figure as the viewer would.
    pub fn render(&mut self, figure: &Figure, options: &Options) -> Result<Image> {
        let [width, height] = options.size;
        let scene = options.scene(figure)?;
        self.0.may_simplify = options.simplify;
        let rgba = pollster::block_on(self.0.pixels(&scene, options.size, &|_| Ok(())))?;
        let warning = std::mem::take(&mut self.0.simplification).warning();
        Ok(Image {
            width,
            height,
            rgba,
            warning,
        })
    }
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Renderer")
            .field(&gpu::describe(&self.0.adapter))
            .finish()
    }
}
