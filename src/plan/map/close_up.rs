//! In a close view, the curve is drawn through the cells, and each cell is captioned with its byte or its value.

use super::label_colors::font;
use super::marks::MarkWriter;
use super::tiles::TileCache;
use crate::error::printable;
use crate::grammar::color::Rgb;
use crate::view::chart::Texel;
use crate::view::palette;
use epaint::{Color32, FontFamily, FontId, Pos2};

/// The curve fades in between these two cell sizes, in points.
pub const CURVE_FROM: f32 = 12.0;
const CURVE_FULLY: f32 = 20.0;
/// Cells of this many points have room for a caption.
pub const TEXT_FROM: f32 = 24.0;
/// A longer jump of the curve is not drawn, because it would cross unrelated cells.
pub const MAX_LINK_CELLS: f32 = 3.5;

/// This and the values below were chosen by eye.
const CURVE_OPACITY: f32 = 0.5;
/// The curve is fainter by this factor over cells without data.
const EMPTY_CELL_OPACITY: f32 = 0.45;
/// The side of a cell over the width of the curve, within limits.
const CELL_PER_LINE_WIDTH: f32 = 24.0;
/// Cells with more linear green than this get dark text.
const BRIGHT_CELL: f32 = 0.2;
/// A caption's preferred font size, as a fraction of the cell's side.
const CAPTION_SIZE: f32 = 0.36;
/// The fraction of the cell's side that a caption may fill.
const MAX_CAPTION_WIDTH: f32 = 0.9;
const MAX_CAPTION_CHARS: usize = 40;

pub struct VisibleCell {
    pub index: u128,
    pub at: Pos2,
    pub color: Texel,
}

impl MarkWriter<'_> {
    /// `cells` must be in the curve's order. `size` is the side of a cell in pixels.
    pub fn close_up(&mut self, tiles: &mut TileCache, cells: &[VisibleCell], size: f32) {
        let scale = self.scale;
        let points = size / self.scale;
        let color_on = |cell: &VisibleCell| match cell.color {
            [.., 0] => self.label_colors.weak.gamma_multiply(EMPTY_CELL_OPACITY),
            [r, g, b, _] if palette::linear(Rgb([r, g, b])).y > BRIGHT_CELL => {
                Color32::from_gray(8)
            }
            _ => Color32::WHITE,
        };
        let cell_colors: Vec<Color32> = cells.iter().map(color_on).collect();
        // Half the size of each cell's caption. The curve stops short of it.
        let mut text_extents = vec![epaint::Vec2::ZERO; cells.len()];
        for (number, cell) in cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| points >= TEXT_FROM && cell.color[3] > 0)
        {
            let caption = printable(&tiles.caption(self.map, cell.index));
            let caption: String = caption.chars().take(MAX_CAPTION_CHARS).collect();
            let sizes = [(CAPTION_SIZE * points).clamp(10.0, 20.0), 12.0, 9.0].into_iter();
            let mut fonts = sizes.map(|points| FontId {
                family: FontFamily::Monospace,
                ..font(points * scale)
            });
            let fitting = fonts.find_map(|font| {
                Some(self.lay_out(&caption, font))
                    .filter(|galley| galley.size().x <= MAX_CAPTION_WIDTH * size)
            });
            if let Some(galley) = fitting.filter(|_| !caption.is_empty()) {
                self.write(&galley, cell.at, cell_colors[number]);
                text_extents[number] = galley.size() / 2.0 + epaint::vec2(2.0, 0.0) * self.scale;
            }
        }
        let opacity = CURVE_OPACITY * ((points - CURVE_FROM) / (CURVE_FULLY - CURVE_FROM)).min(1.0);
        let width = (size / CELL_PER_LINE_WIDTH).clamp(self.scale, 2.5 * self.scale);
        for (number, pair) in cells.windows(2).enumerate() {
            let step = pair[1].at - pair[0].at;
            let fraction = |extent: epaint::Vec2| {
                (extent.x / step.x.abs().max(1e-3))
                    .min(extent.y / step.y.abs().max(1e-3))
                    .min(0.5)
            };
            let [from, to] = [
                fraction(text_extents[number]),
                1.0 - fraction(text_extents[number + 1]),
            ];
            if pair[0].index + 1 != pair[1].index || step.length() > MAX_LINK_CELLS * size {
                continue;
            }
            let parts: &[_] = match [cell_colors[number], cell_colors[number + 1]] {
                [first, second] if first == second => &[(from, to, first)],
                [first, second] => &[(from, 0.5, first), (0.5, to, second)],
            };
            for &(from, to, color_on) in parts.iter().filter(|(from, to, _)| from < to) {
                self.line(
                    [from, to].map(|fraction| pair[0].at + step * fraction),
                    width,
                    color_on.gamma_multiply(opacity),
                );
            }
        }
    }
}
