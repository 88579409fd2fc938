//! Exploring a curve: reading indices off it, flying to them, and showing only a part of it.

pub mod panel;
pub mod plots;

use super::state::State;
use crate::dimensionality::Dimensionality;
use crate::error::{Error, Result, grouped};
use crate::figure::Cells;
use crate::view::camera::Camera;
use crate::view::scene::Cut;
use glam::{DVec2, DVec3};
use std::ops::Range;

/// How near the pointer must come to a line, in view heights.
const REACH: f64 = 0.02;
/// The distance from a cell's middle to just beyond its corner, in cells.
const HALF_DIAGONAL: f64 = 0.72;
/// A cut that uncovers a point lies this far in front of it, in steps.
const CUT_CLEARANCE: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub enum ExploreAction {
    GoTo(Destination),
    SetRange(Option<Range<u128>>),
    SetCut(Option<Cut>),
    ToggleGrid,
}

/// A place to fly to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Destination {
    /// The index, if the place is a single point of the figure.
    index: Option<u128>,
    point: DVec3,
    span: f64,
}

impl State {
    pub fn apply_explore(&mut self, action: ExploreAction) {
        match action {
            ExploreAction::GoTo(destination) => self.go_to(destination),
            ExploreAction::SetRange(range) => self.scene.aids.range = range,
            ExploreAction::SetCut(cut) => self.scene.aids.cut = cut,
            ExploreAction::ToggleGrid => self.scene.aids.grid ^= true,
        }
    }

    /// The index of the point nearest to a screen position.
    pub fn index_at(&self, screen: DVec2) -> Option<u128> {
        let figure = &self.scene.figure;
        // Every spot of a filled square belongs to a cell.
        let spacing = figure
            .grid
            .as_ref()
            .map(|grid| grid.spacing)
            .or(figure.visits_cells().then_some(1.0));
        let whole_cell = spacing.filter(|_| !self.is_3d()).map_or(0.0, |spacing| {
            HALF_DIAGONAL * spacing / self.scene.camera.span
        });
        // The cell under the pointer comes first, because the nearest segment may be a jump that only passes by.
        let cell = self.scene.camera.unproject(screen).round().as_i64vec3();
        if !self.is_3d()
            && !self.scene.is_apart()
            && let Ok(index) = Cells::of(figure).and_then(|cells| cells.index(cell.into()))
        {
            return Some(index);
        }
        let hit = self.scene.pick(screen, REACH.max(whole_cell))?;
        Some(hit.segment + u128::from(figure.is_path() && hit.along > 0.5))
    }

    /// What the label beside a point says.
    pub fn describe_point(&self, index: u128) -> String {
        let figure = &self.scene.figure;
        let number = |x: &f64| ((x * 1e4).round() / 1e4 + 0.0).to_string();
        let coordinates = figure.point(index, 0.0).to_array()[..figure.dimensionality().count()]
            .iter()
            .map(number)
            .collect::<Vec<_>>()
            .join(", ");
        let counted = if figure.is_path() { "index" } else { "segment" };
        let place = if figure.visits_cells() { "cell" } else { "at" };
        format!("{counted} {}\n{place} ({coordinates})", grouped(index))
    }

    /// Reads a place as the user types it: an index, a cell as `x, y` or `x, y, z`, or a position on a map.
    pub fn find(&self, text: &str) -> Result<Destination> {
        let shape = self.scene.shape();
        let (index, (point, span)) = match self.scene.map() {
            Some(map) => {
                let found = map.chart.dataset.find(text)?;
                let is_one_cell = found.end - found.start <= map.width(0);
                (
                    is_one_cell.then(|| map.block_of(found.start, 0).first),
                    map.view_of(found, self.aspect()),
                )
            }
            None => self
                .read_index(text)
                .map(|index| (Some(index), (shape.point(index, 0.0), self.close_up_span())))?,
        };
        Ok(Destination { index, point, span })
    }

    fn go_to(&mut self, Destination { index, point, span }: Destination) {
        let shape = self.scene.shape();
        let bounds = shape.tree.top().bounds;
        // Inside a solid figure, everything in front of the point is cut away.
        if shape.solid().is_some() && index.is_some() {
            self.scene.aids.cut = Some(Cut {
                axis: 2,
                fraction: ((point.z + CUT_CLEARANCE - bounds.min.z) / bounds.size().z).min(1.0),
            });
            let facing = Camera::facing(&shape, 1.0);
            self.rig.look_from([facing.yaw / 2.0, facing.pitch / 2.0]);
        }
        self.rig.fly_to(point, span);
        self.pin = index;
    }

    fn read_index(&self, text: &str) -> Result<u128> {
        let figure = &self.scene.figure;
        let last = figure.segment_count();
        let dimensionality = figure.dimensionality();
        let parts: Vec<&str> = text
            .split([',', ' ', '(', ')', ';'])
            .filter(|part| !part.is_empty())
            .collect();
        if let Some(cells) = Cells::of(figure)
            .ok()
            .filter(|_| parts.len() == dimensionality.count())
        {
            return index_of_cell(&cells, &parts);
        }
        // An index may be typed in groups of three digits, as in 1,000,000.
        let is_grouped = parts.iter().skip(1).all(|part| part.len() == 3);
        parts
            .concat()
            .parse()
            .ok()
            .filter(|&index| index <= last && is_grouped)
            .ok_or_else(|| {
                let or_cell = match dimensionality {
                    _ if !figure.visits_cells() => "",
                    Dimensionality::Two => ", or a cell as x, y",
                    Dimensionality::Three => ", or a cell as x, y, z",
                };
                Error::Argument(format!("Type an index from 0 to {last}{or_cell}."))
            })
    }

    /// Where a point is on the screen.
    pub fn screen_position(&self, index: u128) -> Option<DVec2> {
        let point: DVec3 = self.scene.shape().point(index, 0.0);
        self.scene.camera.project(point)
    }
}

fn index_of_cell(cells: &Cells, coordinates: &[&str]) -> Result<u128> {
    let mut cell = [0; 3];
    for (coordinate, text) in cell.iter_mut().zip(coordinates) {
        let wrong = |_| Error::Argument("A cell's coordinates are whole numbers.".into());
        *coordinate = text.parse().map_err(wrong)?;
    }
    cells.index(cell)
}
