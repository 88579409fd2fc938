//! A drawing as XML.

use super::Drawing;
use super::page::PIXELS_PER_MM;
use super::shape::{Paint, SvgShape};
use crate::error::printable;
use crate::progress::Progress;
use glam::DVec2;
use std::io::{self, Write};

/// libxml2 refuses an attribute of 10 MB, and editors slow down long before that.
const MAX_SEGMENTS_PER_PATH: usize = 10_000;
/// libxml2 2.9 frees its input only if one of its reads of 4,000 bytes ends between two elements,
/// and gives up after 10 MB without that. This many blanks after each long path make sure that one does.
const PADDING_BYTES: usize = 4096;
/// In pixels. A line around a filled polygon closes the seams between it and its neighbours.
const SEAM_WIDTH: f64 = 0.4;
const STYLE: &str = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;

/// Maps the drawing's pixels to the file's units.
struct Placement {
    corner: DVec2,
    scale: f64,
}

impl Drawing {
    pub fn write(
        &self,
        link: Option<&str>,
        progress: &Progress,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let (sheet, unit, scale) = self.page.paper.map_or((self.size, "", 1.0), |paper| {
            (paper.0.into(), "mm", PIXELS_PER_MM.recip())
        });
        let placement = Placement {
            corner: (sheet - self.size * scale) / 2.0,
            scale,
        };
        self.write_head(sheet, unit, link, out)?;
        let total: usize = self.layers.iter().map(Vec::len).sum();
        let mut done = 0;
        for (number, layer) in (1..).zip(&self.layers) {
            match layer.first().filter(|_| self.page.pens.is_some()) {
                Some(SvgShape { color, .. }) => writeln!(
                    out,
                    r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {color}" {STYLE}>"#
                )?,
                None => writeln!(out, "<g {STYLE}>")?,
            }
            for shape in layer {
                done += 1;
                (progress.report(done as f64 / total as f64)).map_err(io::Error::other)?;
                write_shape(shape, &placement, out)?;
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }

    fn write_head(
        &self,
        sheet: DVec2,
        unit: &str,
        link: Option<&str>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let [width, height] = sheet.to_array();
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}{unit}" height="{height}{unit}" viewBox="0 0 {width} {height}""#
        )?;
        if self.page.pens.is_some() {
            write!(
                out,
                r#" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#
            )?;
        }
        // A pen would draw a rectangle's outline.
        if let Some(color) = self.background.filter(|_| self.is_plot) {
            write!(out, r#" style="background-color:{color}""#)?;
        }
        writeln!(out, ">\n<title>{}</title>", escaped(&self.title))?;
        if let Some(link) = link {
            writeln!(
                out,
                r#"<metadata id="curvescope-link">{}</metadata>"#,
                escaped(link)
            )?;
        }
        if let Some(color) = self.background.filter(|_| !self.is_plot) {
            writeln!(
                out,
                r#"<rect width="{width}" height="{height}" fill="{color}"/>"#
            )?;
        }
        Ok(())
    }
}

/// A long run becomes several paths, each of which starts where the one before ends.
fn write_shape(shape: &SvgShape, placement: &Placement, out: &mut impl Write) -> io::Result<()> {
    let rounded = |x: f64| (x * 1e3).round() / 1e3 + 0.0;
    let SvgShape { points, color, .. } = shape;
    let width = shape.width().unwrap_or(SEAM_WIDTH) * placement.scale;
    // A fine line needs more decimals to keep three digits.
    let shift = 10f64.powf((-1.0 - width.log10().floor()).clamp(0.0, 6.0));
    let width = (width * 1e3 * shift).round() / (1e3 * shift);
    for first in (0..points.len() - 1).step_by(MAX_SEGMENTS_PER_PATH) {
        write!(out, r#"<path stroke="{color}" stroke-width="{width}""#)?;
        if let Paint::Fill(fill) = shape.paint {
            write!(out, r#" fill="{fill}""#)?;
        }
        let stretch = points[first..].iter().take(MAX_SEGMENTS_PER_PATH + 1);
        for (i, point) in stretch.enumerate() {
            let placed = placement.corner + point * placement.scale;
            let [x, y] = placed.to_array().map(rounded);
            write!(out, "{}{x} {y}", if i == 0 { r#" d="M"# } else { "L" })?;
        }
        writeln!(out, r#"{}"/>"#, shape.width().map_or("Z", |_| ""))?;
        if points.len() - first > MAX_SEGMENTS_PER_PATH {
            writeln!(out, "{:PADDING_BYTES$}", "")?;
        }
    }
    Ok(())
}

fn escaped(text: &str) -> String {
    printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
