//! A whole figure as a vertex buffer. Small subtrees are expanded once, then copied through their placements.

use super::tree::{Item, Part, Placed, Tree};
use crate::simd::{LANES, StreamWriter, lanes_at};
use crate::stack::grow_if_needed;
use glam::{DAffine3, DVec3};
use rayon::prelude::*;

/// Subtrees up to this size are stored expanded. They are small enough to stay in cache.
const MAX_STORED_SEGMENTS: u128 = 1536;
/// Below this many segments, handing work to another thread costs more than it gains.
const MIN_TASK_SEGMENTS: u128 = 1 << 15;

pub struct Expander<'a, const D: usize> {
    tree: &'a Tree,
    /// Vertices per segment: 1 in a strip, where only each segment's end is written, and 2 in a list.
    per_segment: usize,
    /// The flat vertex coordinates of each small node, padded with `LANES` zeros for [`lanes_at`].
    stored: Vec<Option<Vec<f32>>>,
}

pub fn vertex<const D: usize>(point: DVec3) -> [f32; D] {
    std::array::from_fn(|axis| point[axis] as f32)
}

impl<'a, const D: usize> Expander<'a, D> {
    pub fn new(tree: &'a Tree, per_segment: usize) -> Self {
        let mut expander = Self {
            tree,
            per_segment,
            stored: Vec::new(),
        };
        for (id, node) in tree.nodes.iter().enumerate() {
            let stored =
                (node.stem.is_some() && node.summary.count <= MAX_STORED_SEGMENTS).then(|| {
                    let mut vertices = vec![[0.0; D]; node.summary.count as usize * per_segment];
                    expander.fill(
                        Placed::identity(id as u32),
                        &mut vertices,
                        &StreamWriter::for_buffer(0),
                    );
                    [vertices.as_flattened(), &[0.0; LANES]].concat()
                });
            expander.stored.push(stored);
        }
        expander
    }

    /// Fills one thread's part of the buffer. Whether to stream depends on the size of the whole figure.
    pub fn fill_task(&self, at: Placed, out: &mut [[f32; D]]) {
        let bytes =
            self.tree.top().summary.count as usize * self.per_segment * size_of::<[f32; D]>();
        self.fill(at, out, &StreamWriter::for_buffer(bytes));
    }

    fn fill(&self, at: Placed, mut out: &mut [[f32; D]], writer: &StreamWriter) {
        if let Some(Some(stored)) = self.stored.get(at.node as usize) {
            return crate::simd::with_avx2(
                #[inline(always)]
                || place(stored, &at.place, out, writer),
            );
        }
        let mut large = Vec::new();
        for (item, (_, part)) in
            std::iter::zip::<&[Item], _>(&self.tree.node(&at).items, self.tree.parts(at, 0))
        {
            let count = self.tree.count(item);
            let (own, rest) = out.split_at_mut(count as usize * self.per_segment);
            out = rest;
            match part {
                Part::Stroke(stroke) => {
                    let ends: [[f32; D]; 2] = [vertex(stroke.from), vertex(stroke.to)];
                    writer.copy(
                        ends[2 - self.per_segment..].as_flattened(),
                        own.as_flattened_mut(),
                    );
                }
                Part::Child(child) if count >= MIN_TASK_SEGMENTS => large.push((child, own)),
                Part::Child(child) => grow_if_needed(|| self.fill(child, own, writer)),
                Part::Facet(_) | Part::Organ(_) => {}
            }
        }
        if !large.is_empty() {
            large
                .into_par_iter()
                .for_each(|(child, own)| grow_if_needed(|| self.fill_task(child, own)));
        }
    }
}

#[inline(always)]
fn place<const D: usize>(
    stored: &[f32],
    place: &DAffine3,
    out: &mut [[f32; D]],
    writer: &StreamWriter,
) {
    let lanes =
        |column: DVec3| -> [f32; LANES] { std::array::from_fn(|lane| column[lane % D] as f32) };
    let columns: [_; D] = std::array::from_fn(|axis| lanes(place.matrix3.col(axis)));
    let shift = lanes(place.translation);
    writer.write(
        out,
        #[inline(always)]
        |i| {
            let mut sum = shift;
            let source = lanes_at(stored, i);
            for (axis, column) in columns.iter().enumerate() {
                (0..LANES)
                    .for_each(|lane| sum[lane] += source[lane - lane % D + axis] * column[lane]);
            }
            sum
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_portable_path_places_vertices() {
        let stored = Vec::from_iter((0..15 + LANES).flat_map(|i| [i as f32, 100.0 + i as f32]));
        let quarter_turn =
            DAffine3::from_cols(DVec3::Y, -DVec3::X, DVec3::Z, DVec3::new(1.0, 2.0, 0.0));
        let mut out = [[0.0; 2]; 15];
        place::<2>(
            &stored,
            &quarter_turn,
            &mut out,
            &StreamWriter::for_buffer(0),
        );
        assert_eq!((out[0], out[14]), ([-99.0, 2.0], [-113.0, 16.0]));
    }
}
