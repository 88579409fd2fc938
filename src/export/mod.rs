//! Writes a scene in a file format, to any [`Write`]. The host decides where the bytes go.

mod background;
mod cells;
pub mod csv;
pub mod film;
mod gif;
pub mod mesh;
mod png;
mod selection;
pub mod svg;
mod time_lapse;

use crate::error::{Error, Result};
use crate::plan::emptiness::nothing_to_see;
use crate::progress::Progress;
use crate::render::gpu::Gpu;
use crate::render::raster::Rasterizer;
use crate::view::content::Content;
use crate::view::scene::{Scene, aspect_of};
use film::{Animation, Film};
use mesh::{Model, ModelSize, glb, stl};
use selection::Selection;
use std::io::{self, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Format {
    #[default]
    Png,
    Svg,
    Stl,
    Glb,
    Gif,
    Mp4,
    Csv,
}

impl Format {
    pub const ALL: [Self; 7] = [
        Self::Png,
        Self::Svg,
        Self::Stl,
        Self::Glb,
        Self::Gif,
        Self::Mp4,
        Self::Csv,
    ];

    pub fn extension(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn of(path: &Path) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|format| {
            path.extension()
                .is_some_and(|given| given.eq_ignore_ascii_case(format.extension()))
        });
        found.ok_or_else(|| {
            let known = Self::ALL
                .map(|format| format!(".{}", format.extension()))
                .join(", ");
            Error::Argument(format!(
                "{}: unknown extension; the formats are {known}",
                path.display()
            ))
        })
    }

    /// Fails if the format holds lines and the content has none.
    pub fn check(self, content: &Content) -> Result<()> {
        if matches!(self, Self::Svg | Self::Stl | Self::Glb) && !content.has_lines() {
            return Err(Error::Argument(format!(
                "data is exported as .png, .gif, .mp4 or .csv, not as .{}",
                self.extension()
            )));
        }
        Ok(())
    }

    pub fn carries_a_link(self) -> bool {
        matches!(self, Self::Png | Self::Svg)
    }

    pub fn has_pixels(self) -> bool {
        self == Self::Png || self.is_animated()
    }

    pub fn is_animated(self) -> bool {
        matches!(self, Self::Gif | Self::Mp4)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportSettings {
    /// In pixels.
    pub size: [u32; 2],
    /// Whether the view was chosen, not fitted. Files of geometry then hold only what is in view.
    pub is_framed: bool,
    /// Whether a figure that is too dense for a whole picture is simplified, and not refused.
    pub may_simplify: bool,
    pub page: svg::Page,
    pub model: ModelSize,
    pub animation: Animation,
}

impl Default for ExportSettings {
    fn default() -> Self {
        Self {
            size: [1024; 2],
            is_framed: false,
            may_simplify: false,
            page: svg::Page::default(),
            model: ModelSize::default(),
            animation: Animation::default(),
        }
    }
}

/// What there is to tell about a file that was written.
#[derive(Debug, Default)]
pub struct Report {
    pub facts: Vec<String>,
    /// The ways in which the file differs from what was asked for.
    pub notes: Vec<String>,
    /// What the pictures have left out, if they have.
    pub warning: Option<String>,
}

impl Report {
    pub fn of_pictures(rasterizer: &Rasterizer) -> Self {
        Self {
            warning: rasterizer.simplification.warning(),
            ..Self::default()
        }
    }
}

/// One scene that is to be written in one format.
pub struct Export<'a> {
    pub format: Format,
    pub scene: &'a Scene,
    pub settings: &'a ExportSettings,
    /// The link that a PNG or an SVG carries.
    pub link: Option<&'a str>,
    pub progress: &'a Progress,
}

impl Export<'_> {
    /// Writes any format but MP4, for which the host feeds [`Self::film`] to a video encoder.
    ///
    /// `open_gpu` is called only for formats that need a device.
    pub async fn write(
        &self,
        open_gpu: impl FnOnce() -> Result<Gpu>,
        out: &mut impl Write,
    ) -> Result<Report, WriteError> {
        let Self {
            scene,
            settings,
            progress,
            ..
        } = *self;
        self.prepare()?;
        let mut report = Report::default();
        match self.format {
            Format::Png => {
                let rasterizer = &mut self.rasterizer(open_gpu()?);
                png::write(rasterizer, scene, settings.size, self.link, progress, out).await?;
                report = Report::of_pictures(rasterizer);
            }
            Format::Svg => {
                let drawing = svg::Drawing::new(scene, settings)?;
                drawing.write(self.link, progress, out)?;
                report = drawing.report();
            }
            Format::Csv if let Some(map) = scene.map() => {
                cells::CellCsv::new(&map, self.framed_aspect())?.write(progress, out)?;
            }
            Format::Csv => {
                let selection = self.select("CSV", csv::MAX_ROWS, csv::BYTES_PER_ROW)?;
                if selection.count == 0 {
                    Err(Error::Unavailable(
                        "a CSV file has a row for each segment, and here are only polygons or organs; .svg and .glb hold those".into(),
                    ))?;
                }
                csv::write(&selection, progress, out)?;
            }
            Format::Stl => {
                let selection = self.select("STL", stl::MAX_SEGMENTS, stl::BYTES_PER_SEGMENT)?;
                stl::write(
                    &Model::new(scene, &selection, settings.model)?,
                    progress,
                    out,
                )?;
            }
            Format::Glb => {
                let selection = self.select("glTF", glb::MAX_SEGMENTS, glb::BYTES_PER_SEGMENT)?;
                glb::write(
                    &Model::new(scene, &selection, settings.model)?,
                    progress,
                    out,
                )?;
            }
            Format::Gif => {
                let film = self.film()?;
                let background = (!scene.style.transparent).then_some(scene.style.background);
                let rasterizer = &mut self.rasterizer(open_gpu()?);
                gif::write(rasterizer, &film, background, progress, out).await?;
                report = Report::of_pictures(rasterizer);
            }
            Format::Mp4 => Err(Error::Unavailable(
                "MP4 needs a video encoder; export a .gif".into(),
            ))?,
        }
        self.finish()?;
        Ok(report)
    }

    pub fn rasterizer(&self, gpu: Gpu) -> Rasterizer {
        let mut rasterizer = Rasterizer::new(gpu);
        rasterizer.may_simplify = self.settings.may_simplify;
        rasterizer
    }

    /// Checks that there is something to write, and reads the rest of a file that was only sampled.
    pub fn prepare(&self) -> Result<()> {
        crate::figure::check_draws(self.scene.figure.grammar())?;
        self.format.check(&self.scene.content)?;
        let size = self.settings.page.drawing_size(self.settings.size)?;
        // A picture shows the point at which a figure without segments stands, such as the one cell of order 0.
        let shows_a_point =
            self.format.has_pixels() && self.scene.figure.tree.top().items.is_empty();
        if let Some(reason) = nothing_to_see(self.scene, size).filter(|_| !shows_a_point) {
            return Err(Error::Unavailable(format!(
                "the file would be empty: {reason}"
            )));
        }
        match self
            .scene
            .content
            .chart()
            .and_then(|chart| chart.dataset.bytes())
        {
            Some(bytes) if bytes.fraction_read() < 1.0 => bytes.read_all(self.progress),
            _ => Ok(()),
        }
    }

    /// Fails if the export was cancelled, or if the data's file has changed meanwhile.
    pub fn finish(&self) -> Result<()> {
        if let Some(chart) = self.scene.content.chart() {
            chart.dataset.check()?;
        }
        self.progress.report(1.0)
    }

    /// The frames of an animated format.
    pub fn film(&self) -> Result<Film> {
        let ExportSettings {
            size,
            is_framed,
            animation,
            ..
        } = *self.settings;
        if self.format == Format::Gif && animation.fps > gif::MAX_FPS {
            return Err(Error::Argument(format!(
                "a GIF plays at most {} frames a second; lower --fps, or export an .mp4",
                gif::MAX_FPS
            )));
        }
        if self.format == Format::Mp4 && self.scene.style.transparent {
            return Err(Error::Argument(
                "MP4 has no transparency; export a .gif or a .png".into(),
            ));
        }
        Film::new(self.scene, size, is_framed, animation)
    }

    /// The view's width over its height, if the file is to hold only what is in view.
    fn framed_aspect(&self) -> Option<f64> {
        let aspect = aspect_of(self.settings.size);
        self.settings.is_framed.then_some(aspect)
    }

    fn select(&self, format_name: &str, max_segments: u128, bytes_each: u32) -> Result<Selection> {
        let selection = Selection::of(self.scene, self.framed_aspect());
        selection.check(format_name, max_segments, bytes_each)?;
        Ok(selection)
    }
}

/// Why a write failed.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error(transparent)]
    Export(#[from] Error),
    #[error(transparent)]
    Writer(io::Error),
}

impl From<io::Error> for WriteError {
    /// The format writers pass their own failures up inside an [`io::Error`].
    fn from(error: io::Error) -> Self {
        error.downcast().map_or_else(Self::Writer, Self::Export)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Figure, Grammar};

    #[test]
    fn an_export_needs_no_file() {
        let figure = Figure::new(&Grammar::preset("hilbert").unwrap(), 1).unwrap();
        let export = Export {
            format: Format::Csv,
            scene: &Scene::fitted(&figure, 1.0),
            settings: &ExportSettings::default(),
            link: None,
            progress: &Progress::default(),
        };
        let mut bytes = Vec::new();
        pollster::block_on(export.write(|| unreachable!(), &mut bytes)).unwrap();
        assert_eq!(
            bytes,
            b"x1,y1,x2,y2,level\n0,0,0,1,0\n0,1,1,1,0\n1,1,1,0,0\n"
        );
    }
}
