//! Sorts a figure's colours into a few pens.
//!
//! A ramp is cut into equal bands, so each pen draws an equal part of a curve. Among any other colours,
//! the two most alike are merged until there are few enough.

use crate::grammar::color::Rgb;
use crate::plan::colors::ROW;
use crate::plan::vector::VectorPlan;
use crate::view::palette;
use glam::Vec3;
use std::collections::BTreeSet;

/// The palette coordinates at the two ends of a ramp.
const RAMP: [f32; 2] = [0.5, ROW as f32 - 0.5];

pub struct Pens {
    /// The number of bands in the ramp. `None` if there is no ramp to cut.
    bands: Option<f32>,
    /// For each entry of the colour table, its pen's colour.
    inks: Vec<Rgb>,
    /// The colours of the pens in use, in the order of the colour table.
    pub colors: Vec<Rgb>,
}

/// Entries of the colour table that share a pen.
struct Group {
    entries: Vec<usize>,
    color: Vec3,
}

impl Pens {
    /// Without `max_pens`, each colour keeps a pen of its own.
    pub fn new(outline: &VectorPlan, is_ramp: bool, max_pens: Option<u8>) -> Self {
        let mut pens = Self {
            bands: max_pens.filter(|_| is_ramp).map(f32::from),
            inks: vec![Rgb([0; 3]); outline.colors.len()],
            colors: Vec::new(),
        };
        let mut groups: Vec<Group> = (pens.entries_in(outline).into_iter())
            .map(|entry| Group {
                entries: vec![entry],
                color: outline.colors[entry],
            })
            .collect();
        while max_pens.is_some_and(|max_pens| groups.len() > max_pens.into()) {
            merge_the_most_alike(&mut groups);
        }
        for group in groups {
            let ink = palette::encoded(group.color);
            for entry in group.entries {
                pens.inks[entry] = ink;
            }
            if !pens.colors.contains(&ink) {
                pens.colors.push(ink);
            }
        }
        pens
    }

    /// The pieces of a line with these palette coordinates at its ends: where each starts and ends, and its pen.
    pub fn pieces(&self, palette_coords: [f32; 2]) -> impl Iterator<Item = ([f32; 2], Rgb)> {
        let pieces = self.entries_along(palette_coords);
        pieces.map(|(stretch, entry)| (stretch, self.inks[entry]))
    }

    fn entries_in(&self, outline: &VectorPlan) -> BTreeSet<usize> {
        let lines = outline.layers.iter().flat_map(|layer| &layer.capsules);
        let patches = outline.layers.iter().flat_map(|layer| &layer.patches);
        let organs = outline.layers.iter().flat_map(|layer| &layer.organs);
        (lines.map(|line| line.palette_coords))
            .chain(patches.map(|patch| [patch.palette_coord; 2]))
            .chain(organs.map(|organ| [organ.palette_coord; 2]))
            .flat_map(|palette_coords| self.entries_along(palette_coords).map(|(_, entry)| entry))
            .collect()
    }

    fn entries_along(&self, palette_coords: [f32; 2]) -> impl Iterator<Item = ([f32; 2], usize)> {
        /// A piece below this fraction of a line may be mere rounding error, so it gets no pen of its own.
        const SLIVER: f32 = 0.01;
        let bands = self.bands.filter(|_| palette_coords[0] < ROW as f32);
        let band_width = (RAMP[1] - RAMP[0]) / bands.unwrap_or(1.0);
        let [start, end] =
            palette_coords.map(|palette_coord| (palette_coord - RAMP[0]) / band_width);
        let slack = SLIVER * (end - start).min(1.0);
        let band = |at: f32| bands.map_or(0, |bands| at.clamp(0.0, bands - 1.0) as u32);
        let first = band(start + slack);
        let last = band(end - slack).max(first);
        (first..=last).map(move |band| {
            let border = |band: u32| (band as f32 - start) / (end - start);
            let from = if band == first { 0.0 } else { border(band) };
            let to = if band == last { 1.0 } else { border(band + 1) };
            let middle = bands.map(|_| RAMP[0] + (band as f32 + 0.5) * band_width);
            ([from, to], middle.unwrap_or(palette_coords[0]) as usize)
        })
    }
}

fn merge_the_most_alike(groups: &mut Vec<Group>) {
    // Equal steps in the root of linear light look roughly equal.
    let perceptual: Vec<Vec3> = (groups.iter())
        .map(|group| group.color.map(f32::sqrt))
        .collect();
    let difference = |&(a, b): &(usize, usize)| perceptual[a].distance_squared(perceptual[b]);
    let pairs = (0..groups.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    if let Some((a, b)) = pairs.min_by(|x, y| difference(x).total_cmp(&difference(y))) {
        let other = groups.remove(b);
        let group = &mut groups[a];
        group.entries.extend(&other.entries);
        let fraction = other.entries.len() as f32 / group.entries.len() as f32;
        group.color = palette::mix(group.color, other.color, fraction);
    }
}
