//! Reading indices off the figure, and going to them.

use super::State;
use crate::error::{Error, Result, grouped};
use crate::figure::Cells;
use crate::view::camera::Camera;
use crate::view::scene::{Cut, Scene};
use crate::viewer::action::Destination;
use glam::{DVec2, DVec3};

/// How near the pointer must come to a line, in view heights.
const REACH: f64 = 0.02;
/// In cells: from the middle of one to just beyond its corner.
const HALF_DIAGONAL: f64 = 0.72;

impl State {
    /// The index of the point nearest to a screen position.
    pub fn index_at(&self, screen: DVec2) -> Option<u128> {
        let figure = &self.scene.figure;
        // Every spot of a filled square belongs to a cell.
        let spacing = figure
            .grid
            .as_ref()
            .map(|grid| grid.spacing)
            .or(figure.visits_cells().then_some(1.0));
        let whole_cell = spacing
            .filter(|_| !self.is_spatial())
            .map_or(0.0, |spacing| {
                HALF_DIAGONAL * spacing / self.scene.camera.span
            });
        // The nearest segment may be a jump that only passes by.
        let cell = self.scene.camera.unproject(screen).round().as_i64vec3();
        if !self.is_spatial()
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
        let coordinates = figure.point(index, 0.0).to_array()[..figure.dimensions()]
            .iter()
            .map(number)
            .collect::<Vec<_>>()
            .join(", ");
        let (counted, place) = (
            if figure.is_path() { "index" } else { "segment" },
            if figure.visits_cells() { "cell" } else { "at" },
        );
        format!("{counted} {}\n{place} ({coordinates})", grouped(index))
    }

    /// An index, a cell given as `x, y` or `x, y, z`, or positions of data.
    pub fn find(&self, text: &str) -> Result<Destination> {
        let shape = self.scene.shape();
        let (index, (point, span)) = match self.scene.map() {
            Some(map) => {
                let found = map.chart.dataset.find(text)?;
                let is_one_cell = found.end - found.start <= map.width(0);
                (
                    is_one_cell.then(|| map.block_of(found.start, 0).first),
                    map.view_of(found),
                )
            }
            None => self
                .read_index(text)
                .map(|index| (Some(index), (shape.point(index, 0.0), self.close_up())))?,
        };
        Ok(Destination { index, point, span })
    }

    pub(super) fn go_to(&mut self, Destination { index, point, span }: Destination) {
        let shape = self.scene.shape();
        let bounds = shape.tree.top().bounds;
        // Inside a solid figure, everything in front of the point is cut away.
        if shape.solid().is_some() && index.is_some() {
            self.scene.aids.cut = Some(Cut {
                axis: 2,
                fraction: ((point.z + 0.01 - bounds.min.z) / bounds.size().z).min(1.0),
            });
            let facing = Camera::facing(&shape, 1.0);
            self.rig.look_from([facing.yaw / 2.0, facing.pitch / 2.0]);
        }
        self.rig.fly_to(point, span);
        self.pin = index;
    }

    fn read_index(&self, text: &str) -> Result<u128> {
        let figure = &self.scene.figure;
        let (last, dimensions) = (figure.segment_count(), figure.dimensions());
        let parts: Vec<&str> = text
            .split([',', ' ', '(', ')', ';'])
            .filter(|part| !part.is_empty())
            .collect();
        if let Some(cells) = Cells::of(figure).ok().filter(|_| parts.len() == dimensions) {
            return index_of_cell(&cells, &parts);
        }
        let is_grouped = parts.iter().skip(1).all(|part| part.len() == 3);
        parts
            .concat()
            .parse()
            .ok()
            .filter(|&index| index <= last && is_grouped)
            .ok_or_else(|| {
                let or_cell = if figure.visits_cells() {
                    [", or a cell as x, y", ", or a cell as x, y, z"][dimensions - 2]
                } else {
                    ""
                };
                Error::Argument(format!("Type an index from 0 to {last}{or_cell}."))
            })
    }

    /// In 3D the anchor is on the surface under the pointer, which the camera then nears and never passes.
    pub(super) fn zoom(&mut self, at: DVec2, factor: f64) {
        let ahead = Scene {
            camera: self.rig.goal,
            ..self.scene.clone()
        };
        let surface = self
            .is_spatial()
            .then(|| ahead.pick(at, 0.03))
            .flatten()
            .map(|hit| {
                let (origin, direction) = ahead.camera.ray(at);
                origin + (hit.point - origin).project_onto_normalized(direction)
            });
        self.rig.zoom(
            surface.unwrap_or(ahead.camera.unproject(at)),
            factor,
            &self.scene.figure,
        );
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
