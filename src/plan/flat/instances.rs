//! The instances of one layer. Those drawn first stay on top.

use super::tile::Tile;
use crate::plan::capsule::{Capsule, Patch};
use crate::primitive::line::Line;
use crate::primitive::sprite::Sprite;
use crate::primitive::square::Square;
use crate::primitive::triangle::Triangle;

#[derive(Clone, Debug, Default)]
pub struct LayerInstances {
    pub lines: Vec<Line>,
    pub tiles: Vec<Tile>,
    /// The number of lines that the tiles become.
    pub decoded: u32,
    pub sprites: Vec<Sprite>,
    pub squares: Vec<Square>,
    pub triangles: Vec<Triangle>,
}

impl LayerInstances {
    pub fn of_capsules(capsules: &[Capsule]) -> Self {
        Self {
            lines: capsules.iter().map(line).collect(),
            ..Self::default()
        }
    }

    pub fn count(&self) -> usize {
        self.lines.len()
            + self.decoded as usize
            + self.sprites.len()
            + self.squares.len()
            + self.triangles.len()
    }

    pub fn add_tile(&mut self, tile: Tile) {
        self.tiles.push(Tile {
            first_line: self.decoded,
            ..tile
        });
        self.decoded += tile.cells - 1;
    }

    pub fn append(&mut self, mut other: Self) {
        for tile in other.tiles {
            self.add_tile(tile);
        }
        self.lines.append(&mut other.lines);
        self.sprites.append(&mut other.sprites);
        self.squares.append(&mut other.squares);
        self.triangles.append(&mut other.triangles);
    }
}

pub fn line(capsule: &Capsule) -> Line {
    Line {
        start: capsule.from.truncate().into(),
        end: capsule.to.truncate().into(),
        palette_coords: capsule.palette_coords,
        radius: capsule.radius,
        opacity: capsule.opacity,
        joined: capsule.joined.into(),
        start_radius: capsule.start_radius,
    }
}

pub fn triangle(patch: &Patch) -> Triangle {
    let [a, b, c] = patch.corners.map(|corner| corner.truncate().into());
    Triangle {
        a,
        b,
        c,
        palette_coord: patch.palette_coord,
        padding: 0.0,
    }
}
