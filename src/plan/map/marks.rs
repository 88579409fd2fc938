//! Text, lines and rectangles over a map, in pixels from the whole picture's top left corner.

use super::label_colors::LabelColors;
use crate::plan::Canvas;
use crate::primitive::mark::Mark;
use crate::view::chart::{Texel, Trim};
use crate::view::framing::{LEGEND_HEIGHT, text_scale_for};
use crate::view::map::Map;
use epaint::emath::Align2;
use epaint::text::{FontDefinitions, Fonts, FontsView, TextOptions};
use epaint::{Color32, FontId, Galley, Pos2, Rect, Shape, pos2, vec2};
use glam::DVec3;
use std::sync::Arc;

/// The smallest margin beside the legend, in points.
const LEGEND_MARGIN: f32 = 12.0;

pub struct Glyphs {
    pub size: [u32; 2],
    pub texels: Vec<Texel>,
}

#[derive(Clone)]
pub struct Marks {
    pub marks: Vec<Mark>,
    pub glyphs: Arc<Glyphs>,
}

#[derive(Default)]
pub struct Typesetter {
    fonts: Option<Fonts>,
    glyphs: Option<Arc<Glyphs>>,
}

/// Collects the marks of one picture.
pub struct MarkWriter<'a> {
    pub map: &'a Map<'a>,
    pub fonts: FontsView<'a>,
    pub label_colors: LabelColors,
    /// Pixels per point.
    pub scale: f32,
    pub picture: Rect,
    /// The part of the picture that is being drawn.
    pub viewport: Rect,
    marks: Vec<Mark>,
}

impl Typesetter {
    /// Returns the marks that `draw` makes, and the legend if there is one. A bare map gets `None`.
    pub fn marks(
        &mut self,
        map: &Map,
        canvas: &Canvas,
        draw: impl FnOnce(&mut MarkWriter),
    ) -> Option<Marks> {
        if map.chart.trim == Trim::Bare {
            return None;
        }
        let options = TextOptions {
            subpixel_binning: false,
            ..TextOptions::default()
        };
        let fonts = self
            .fonts
            .get_or_insert_with(|| Fonts::new(options, FontDefinitions::default()));
        fonts.begin_pass(options, Default::default());
        let [size, corner, viewport] =
            [canvas.size, canvas.corner, canvas.viewport].map(|[x, y]| vec2(x as f32, y as f32));
        let mut writer = MarkWriter {
            map,
            fonts: fonts.with_pixels_per_point(1.0),
            label_colors: LabelColors::on(map.scene.style.background),
            scale: map
                .chart
                .text_scale
                .map_or(text_scale_for(canvas.size), |scale| {
                    scale * canvas.detail.render_scale()
                }) as f32,
            picture: Rect::from_min_size(Pos2::ZERO, size),
            viewport: Rect::from_min_size(corner.to_pos2(), viewport),
            marks: Vec::new(),
        };
        draw(&mut writer);
        if map.chart.trim == Trim::WithLegend {
            writer.legend();
        }
        let marks = writer.marks;
        if fonts.font_image_delta().is_some() {
            let image = fonts.texture_atlas().image();
            let texels = image.pixels().iter().map(Color32::to_array).collect();
            self.glyphs = Some(Arc::new(Glyphs {
                size: fonts.font_image_resolution().map(|side| side as u32),
                texels,
            }));
        }
        Some(Marks {
            marks,
            glyphs: self.glyphs.clone()?,
        })
    }
}

impl MarkWriter<'_> {
    /// Projects a point of the scene to pixels. Far outside the picture it is clamped, so that `f32` stays precise.
    pub fn place(&self, point: DVec3) -> Option<Pos2> {
        let screen = self
            .map
            .scene
            .camera
            .project(point)?
            .clamp(glam::DVec2::splat(-1e3), glam::DVec2::splat(1e3));
        let pixels = screen * f64::from(self.picture.height());
        Some(self.picture.center() + vec2(pixels.x as f32, -pixels.y as f32))
    }

    /// The side of a cell in pixels, at the view's centre.
    pub fn cell_size(&self) -> f32 {
        (f64::from(self.picture.height()) * self.map.grid.spacing / self.map.scene.camera.span)
            as f32
    }

    fn push_quad(&mut self, ends: [Pos2; 2], width: f32, glyph: Rect, color: Color32) {
        if self
            .viewport
            .expand(width + 1.0)
            .intersects(Rect::from_two_pos(ends[0], ends[1]))
        {
            let [start, end] = ends.map(|end| (end - self.viewport.min).into());
            self.marks.push(Mark {
                start,
                end,
                glyph: [glyph.left(), glyph.top(), glyph.right(), glyph.bottom()],
                color: color.to_array().map(|level| f32::from(level) / 255.0),
                half_width: width / 2.0,
                padding: [0.0; 3],
            });
        }
    }

    pub fn line(&mut self, ends: [Pos2; 2], width: f32, color: Color32) {
        self.push_quad(ends, width, Rect::from_pos(pos2(0.5, 0.5)), color);
    }

    /// The area is snapped to whole pixels.
    pub fn fill(&mut self, area: Rect, color: Color32) {
        let area = Rect::from_min_max(area.min.round(), area.max.round());
        if area.is_positive() {
            self.line(
                [area.left_center(), area.right_center()],
                area.height(),
                color,
            );
        }
    }

    pub fn lay_out(&mut self, text: &str, font: FontId) -> Arc<Galley> {
        self.fonts
            .layout_no_wrap(text.into(), font, Color32::PLACEHOLDER)
    }

    pub fn write(&mut self, galley: &Galley, center: Pos2, color: Color32) {
        self.write_from(
            galley,
            Align2::CENTER_CENTER.anchor_size(center, galley.size()).min,
            color,
        );
    }

    fn write_from(&mut self, galley: &Galley, corner: Pos2, color: Color32) {
        for row in &galley.rows {
            for [first, _, _, last] in row.visuals.mesh.vertices
                [row.visuals.glyph_vertex_range.clone()]
            .as_chunks()
            .0
            {
                let area = Rect::from_min_max(first.pos, last.pos)
                    .translate((corner + row.pos.to_vec2()).round().to_vec2());
                self.push_quad(
                    [area.left_center(), area.right_center()],
                    area.height(),
                    Rect::from_min_max(first.uv, last.uv),
                    color,
                );
            }
        }
    }

    fn legend(&mut self) {
        let height = LEGEND_HEIGHT * self.scale;
        let area = self.picture.with_min_y(self.picture.bottom() - height);
        if !self.map.scene.style.transparent {
            self.fill(area, self.label_colors.background);
        }
        let square = self.map.bounds(self.map.grid.root);
        let left = self
            .place(square.min)
            .filter(|_| self.map.is_flat())
            .map_or(0.0, |corner| corner.x);
        let margin = left.clamp(
            LEGEND_MARGIN * self.scale,
            (area.width() / 5.0).max(LEGEND_MARGIN * self.scale),
        );
        let levels = self.map.levels_shown(self.picture.height().into());
        let shapes = super::legend::shapes(
            &mut self.fonts,
            self.map,
            levels,
            area.shrink2(vec2(margin, 0.0)),
            self.scale,
            self.label_colors,
        );
        for shape in shapes {
            match shape {
                Shape::Rect(shape) => self.fill(shape.rect, shape.fill),
                Shape::Text(shape) => {
                    self.write_from(&shape.galley, shape.pos, shape.fallback_color)
                }
                _ => {}
            }
        }
    }
}
