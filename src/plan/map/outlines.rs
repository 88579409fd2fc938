//! Labels and chromosomes: outlined and named where there is room.

use super::label_colors::font;
use super::marks::MarkWriter;
use crate::data::{Label, Positions};
use crate::error::printable;
use crate::figure::grid::Block;
use crate::view::map::{BlockRange, Map};
use epaint::{Color32, Pos2, Rect, vec2};
use glam::DVec3;

/// A label is outlined if it has at least the area of a square with this side, in points.
const MIN_LABEL_SIDE: f32 = 14.0;
const MAX_LABELS: usize = 3000;
/// In points. The first size that fits is used.
const TEXT_SIZES: [f32; 3] = [17.0, 13.0, 10.5];
/// The opacities of an outline and of the plate behind a name, chosen by eye.
const OUTLINE_OPACITY: f32 = 0.8;
const PLATE_OPACITY: f32 = 0.78;
/// Rectangles are cut off this many points outside the picture, where the cut edge does not show.
const CLIP_MARGIN: f32 = 8.0;
const MAX_NAME_CHARS: usize = 48;

/// The labels of at least `min_cells` cells that may overlap the range, longest first.
pub fn labels_in<'a>(
    map: &'a Map,
    block_range: &BlockRange,
    min_cells: f64,
) -> impl Iterator<Item = &'a Label> {
    let grid = &map.grid;
    let across = block_range.size().max_element() * map.grid.side(block_range.levels);
    let levels = (block_range.levels..grid.root.levels)
        .find(|&levels| 4 * grid.side(levels) >= across)
        .unwrap_or(grid.root.levels);
    let near: Vec<Positions> = map
        .blocks_in(block_range, levels)
        .into_iter()
        .map(|block| map.positions(block))
        .collect();
    let min_length = min_cells * map.width(0) as f64;
    let large = map.chart.dataset.labels.iter().take_while(move |label| {
        (label.positions.end - label.positions.start) as f64 >= min_length
    });
    large
        .filter(move |label| {
            near.iter()
                .any(|near| near.start < label.positions.end && label.positions.start < near.end)
        })
        .take(MAX_LABELS)
}

impl MarkWriter<'_> {
    /// Outlines and names the labels. `block_range` must reach a little beyond the picture.
    pub fn outlines(&mut self, block_range: &BlockRange) {
        let map = self.map;
        let min_side = f64::from(MIN_LABEL_SIDE * self.scale / self.cell_size());
        let mut names = Vec::new();
        for label in labels_in(map, block_range, (min_side * min_side).max(1.0)) {
            let mut areas = Vec::new();
            let mut visit = |block: Block| areas.extend(self.area_of(block));
            map.blocks_of(
                &label.positions,
                block_range.levels,
                &|block| map.meets(block_range, block),
                &mut visit,
            );
            self.outline(
                &areas,
                self.label_colors.strong.gamma_multiply(OUTLINE_OPACITY),
            );
            let seen = areas
                .iter()
                .map(|area| area.intersect(self.picture))
                .filter(Rect::is_positive);
            let largest = seen.clone().reduce(|best, area| {
                if area.area() > best.area() {
                    area
                } else {
                    best
                }
            });
            // Rectangles whose union is again a rectangle are merged, to give the name more room.
            let widened = |largest: Rect| {
                seen.fold(largest, |room, area| {
                    Some(room.union(area))
                        .filter(|both| both.area() <= 1.001 * (room.area() + area.area()))
                        .unwrap_or(room)
                })
            };
            names.extend(largest.map(|largest| (&label.name[..], widened(largest))));
        }
        self.names(names);
    }

    /// A block's rectangle, snapped to whole pixels and cut off a little outside the picture.
    pub fn area_of(&self, block: Block) -> Option<Rect> {
        let bounds = self.map.bounds(block);
        let near = self.picture.expand(CLIP_MARGIN * self.scale);
        let corner = |point: DVec3| Some(near.clamp(self.place(point)?).round());
        Some(Rect::from_two_pos(corner(bounds.min)?, corner(bounds.max)?)).filter(Rect::is_positive)
    }

    /// Outlines the union of disjoint rectangles. Its corners are those that an odd number of the rectangles share.
    pub fn outline(&mut self, areas: &[Rect], color: Color32) {
        let corners = areas.iter().flat_map(|area| {
            [
                area.left_top(),
                area.right_top(),
                area.left_bottom(),
                area.right_bottom(),
            ]
        });
        let mut corners: Vec<[i32; 2]> = corners
            .map(|corner| [corner.x as i32, corner.y as i32])
            .collect();
        corners.sort_unstable();
        let mut odd: Vec<[i32; 2]> = corners
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() % 2 == 1)
            .map(|same| same[0])
            .collect();
        let width = self.scale.round().max(1.0);
        for along in [1, 0] {
            odd.sort_unstable_by_key(|corner| [corner[1 - along], corner[along]]);
            for ends in odd.as_chunks::<2>().0 {
                let [from, to] = ends.map(|[x, y]| Pos2::new(x as f32, y as f32));
                self.fill(
                    Rect::from_min_max(from, to + vec2(width, width))
                        .translate(vec2(-1.0, -1.0) * (width / 2.0).floor()),
                    color,
                );
            }
        }
    }

    /// Writes each name inside its rectangle if it fits, and never over an earlier name.
    pub fn names(&mut self, names: Vec<(&str, Rect)>) {
        let mut taken: Vec<Rect> = Vec::new();
        for (name, room) in names.into_iter().filter(|(name, _)| !name.is_empty()) {
            let name: String = printable(name).chars().take(MAX_NAME_CHARS).collect();
            let padding = vec2(4.0, 1.5) * self.scale;
            let fits = |points: f32| {
                let font = font(points * self.scale);
                // The largest size may fill only half of the rectangle's width and height.
                let max_size =
                    room.size() * if points > TEXT_SIZES[1] { 0.5 } else { 1.0 } - padding;
                let galley =
                    self.fonts
                        .layout(name.clone(), font.clone(), Color32::PLACEHOLDER, max_size.x);
                let longest_word = name
                    .split(' ')
                    .map(|word| self.lay_out(word, font.clone()).size().x)
                    .fold(0.0, f32::max);
                (longest_word <= max_size.x && galley.size().y <= max_size.y).then_some(galley)
            };
            let Some(galley) = TEXT_SIZES.into_iter().find_map(fits) else {
                continue;
            };
            let size = galley.size() + 2.0 * padding;
            // A label that covers the whole picture is named at the top, so as not to hide the middle, which the user
            // flew to.
            let (anchor, rows) = if room.contains_rect(self.picture) {
                (self.picture.center_top(), [1.0, 2.1, 3.2])
            } else {
                (room.center(), [0.0, 1.1, -1.1])
            };
            let places =
                rows.map(|rows| Rect::from_center_size(anchor + vec2(0.0, rows * size.y), size));
            let is_free = |place: &Rect| {
                room.expand(padding.x).contains_rect(*place)
                    && !taken.iter().any(|other| other.intersects(*place))
            };
            if let Some(place) = places.into_iter().find(is_free) {
                self.fill(
                    place,
                    self.label_colors.background.gamma_multiply(PLATE_OPACITY),
                );
                self.write(&galley, place.center(), self.label_colors.strong);
                taken.push(place);
            }
        }
    }
}
