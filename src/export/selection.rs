//! The strokes, facets and organs that go into a file of geometry. Each one that the scene shows is taken whole, unclipped.

use crate::error::{Error, Result, grouped};
use crate::figure::Figure;
use crate::figure::aabb::Aabb;
use crate::figure::tree::Part;
use crate::progress::Progress;
use crate::view::scene::Scene;
use glam::{DMat3, DVec3};
use std::io;
use std::ops::Range;

const PARTS_PER_REPORT: u64 = 4096;
/// Bounds the time that counting takes, however the region cuts the figure.
const MAX_VISITS: usize = 3_000_000;

pub struct Selection {
    pub figure: Figure,
    range: Range<u128>,
    region: Aabb,
    /// The number of segments. It is only an upper bound if counting ran into [`MAX_VISITS`].
    pub count: u128,
}

impl Selection {
    /// With `view`, the aspect of a picture, only what lies in that picture is taken.
    pub fn of(scene: &Scene, view: Option<f64>) -> Self {
        let figure = scene.shape();
        let kept = scene.kept(&figure);
        let region = view.map_or(kept, |aspect| {
            kept.intersection(scene.camera.region(aspect, figure.dimensionality()))
        });
        let mut selection = Self {
            figure,
            range: scene.shown(),
            region,
            count: 0,
        };
        let mut count = 0;
        let mut visits = 0;
        let tree = &selection.figure.tree;
        tree.walk(tree.root(), 0, &mut |first, part| {
            visits += 1;
            match part {
                _ if !selection.includes(first, part) => {}
                Part::Child(child)
                    if visits < MAX_VISITS && !region.contains(tree.bounds(child)) =>
                {
                    return true;
                }
                Part::Child(child) => {
                    count += (first + tree.node(child).summary.count).min(selection.range.end)
                        - first.max(selection.range.start)
                }
                Part::Stroke(_) => count += 1,
                Part::Facet(_) | Part::Organ(_) => {}
            }
            false
        });
        selection.count = count;
        selection
    }

    fn includes(&self, first: u128, part: &Part) -> bool {
        let tree = &self.figure.tree;
        let Range { start, end } = self.range.clone();
        match part {
            Part::Stroke(stroke) => {
                (start..end).contains(&first) && self.region.clip(stroke.from, stroke.to).is_some()
            }
            Part::Facet(facet) => {
                (start..=end).contains(&first) && self.region.meets(Aabb::of(facet.corners))
            }
            Part::Organ(organ) => {
                (start..=end).contains(&first) && self.region.meets(Aabb::of(organ.extremes()))
            }
            Part::Child(child) => {
                first <= end
                    && first + tree.node(child).summary.count >= start
                    && self.region.meets(tree.bounds(child))
            }
        }
    }

    /// The box around all the selected marks, once they are turned.
    pub fn bounds(&self, turn: DMat3) -> Aabb {
        let mut bounds = Aabb::EMPTY;
        let mut add = |points: &[DVec3]| {
            bounds = bounds.union(Aabb::of(points.iter().map(|&point| turn * point)))
        };
        _ = self.for_each(&Progress::default(), |_, part| {
            match part {
                Part::Stroke(stroke) => add(&[stroke.from, stroke.to]),
                Part::Facet(facet) => add(&facet.corners),
                Part::Organ(organ) => {
                    for axis in [0, 1, 2].map(|row| turn.row(row)) {
                        add(&[organ.furthest(axis), organ.furthest(-axis)]);
                    }
                }
                Part::Child(_) => {}
            }
            Ok(())
        });
        bounds
    }

    /// Visits the marks in drawing order, until `visit` fails or the work is cancelled.
    pub fn for_each(
        &self,
        progress: &Progress,
        mut visit: impl FnMut(u128, &Part) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut result = Ok(());
        let mut done = 0u64;
        self.figure
            .tree
            .walk(self.figure.tree.root(), 0, &mut |first, part| {
                let wanted = result.is_ok() && self.includes(first, part);
                if wanted && !matches!(part, Part::Child(_)) {
                    result = visit(first, part);
                    done += 1;
                    if done.is_multiple_of(PARTS_PER_REPORT) && result.is_ok() {
                        result = progress
                            .report((done as f64 / self.count as f64).min(1.0))
                            .map_err(io::Error::other);
                    }
                }
                wanted
            });
        result
    }

    /// Fails if there are more than `limit` marks. The error names the highest order that fits.
    pub fn check(&self, format: &str, limit: u128, bytes_each: u32) -> Result<()> {
        let part_count = |figure: &Figure| figure.tree.top().summary.marks();
        let figure = &self.figure;
        let all = self.figure.segment_count();
        let fraction = if all == 0 {
            1.0
        } else {
            self.count as f64 / all as f64
        };
        let selected = self
            .count
            .saturating_add((figure.tree.top().summary.surfaces() as f64 * fraction) as u128);
        if selected <= limit {
            return Ok(());
        }
        let fits = |order: &u32| {
            Figure::new(figure.grammar(), *order).is_ok_and(|lower| part_count(&lower) <= limit)
        };
        let highest = (0..figure.order())
            .collect::<Vec<_>>()
            .partition_point(fits)
            .saturating_sub(1);
        let parts = if selected == self.count {
            "segments"
        } else {
            "segments, triangles and organs"
        };
        Err(Error::Limit(format!(
            "{} at order {} has {} {parts} to write, about {} of {format}; the limit is {} {parts}. \
             The highest order that fits is {highest}, or choose a smaller part with --center and --span, or --range",
            figure.grammar().name(),
            figure.order(),
            grouped(selected),
            byte_size(selected as f64 * f64::from(bytes_each)),
            grouped(limit),
        )))
    }
}

fn byte_size(bytes: f64) -> String {
    let thousands = ((bytes.log10() / 3.0) as usize).min(7);
    let size = bytes / 1000f64.powi(thousands as i32);
    let unit = ["B", "kB", "MB", "GB", "TB", "PB", "EB", "ZB"][thousands];
    if size < 1000.0 {
        format!("{size:.1} {unit}")
    } else {
        format!("{size:.1e} {unit}")
    }
}
