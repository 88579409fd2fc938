//! A range of the cube's blocks as voxels: their exposed faces, and the balls that cast their shadows.

use crate::figure::aabb::Aabb;
use crate::plan::capsule::Capsule;
use crate::plan::space::branches::Branches;
use crate::plan::space::frustum::{Frustum, Outlook};
use crate::plan::space::model::Model;
use crate::plan::space::shadows::{Casters, PROBE_MAP_SIDE, Sphere};
use crate::plan::space::width_curve::WidthCurve;
use crate::plan::{Canvas, Detail};
use crate::view::camera::Camera;
use crate::view::chart::Texel;
use crate::view::map::{BlockRange, Map};
use glam::{DVec3, I64Vec3};
use std::f64::consts::PI;
use std::sync::Arc;

/// The range is divided into at most this many groups along a side, and one ball casts the shadow of each.
const GROUPS_PER_SIDE: i64 = 16;
/// The ball of a full group stops this share of the light that crosses it. More would hide the data's colours.
const FULL_OPACITY: f64 = 0.6;

pub struct ExposedFace {
    /// The block's offset within the range.
    pub place: [u8; 3],
    /// As in [`crate::primitive::voxel::VoxelFace`].
    pub side: u8,
    pub openness: [u8; 4],
    pub color: Texel,
}

pub struct Voxels {
    pub block_range: BlockRange,
    colors: Vec<Texel>,
    pub faces: Vec<ExposedFace>,
    /// The range's box, in the figure's units.
    pub bounds: Aabb,
    pub casters: Casters,
}

impl ExposedFace {
    pub fn offset(&self) -> I64Vec3 {
        self.place.map(i64::from).into()
    }

    pub fn normal(&self) -> I64Vec3 {
        I64Vec3::AXES[usize::from(self.side / 2)] * (2 * i64::from(self.side % 2) - 1)
    }
}

impl Voxels {
    pub fn new(map: &Map, block_range: BlockRange, colors: Vec<Texel>) -> Self {
        let size = block_range.size();
        let places = (0..size.z).flat_map(|z| {
            (0..size.y).flat_map(move |y| (0..size.x).map(move |x| I64Vec3::new(x, y, z)))
        });
        let filled = || {
            places
                .clone()
                .zip(&colors)
                .filter(|(_, color)| color[3] > 0)
        };

        // An empty border puts every neighbour at a fixed stride, with no special case at the edges.
        let padded = BlockRange {
            low: I64Vec3::NEG_ONE,
            end: size + 1,
            ..block_range
        };
        let strides = I64Vec3::AXES.map(|axis| padded.linear_index(axis - 1) as isize);
        let mut is_empty = vec![true; padded.size().element_product() as usize];
        for (place, _) in filled() {
            is_empty[padded.linear_index(place)] = false;
        }
        let mut faces = Vec::new();
        for (place, &color) in filled() {
            let number = padded.linear_index(place);
            for side in 0..6 {
                let [along, across, upwards] = [0, 1, 2].map(|turn| strides[(side / 2 + turn) % 3]);
                let before = number.wrapping_add_signed(if side % 2 == 1 { along } else { -along });
                if !is_empty[before] {
                    continue;
                }
                let open = |step: isize| u8::from(is_empty[before.wrapping_add_signed(step)]);
                let corners = [
                    (-across, -upwards),
                    (across, -upwards),
                    (-across, upwards),
                    (across, upwards),
                ];
                // Ambient occlusion at each corner. The diagonal block counts as open only if a block beside it is open
                // too.
                let openness =
                    corners.map(|(u, v)| open(u) + open(v) + (open(u + v) & (open(u) | open(v))));
                faces.push(ExposedFace {
                    place: place.to_array().map(|x| x as u8),
                    side: side as u8,
                    openness,
                    color,
                });
            }
        }
        let corners = [block_range.low, block_range.end];
        let side = map.grid.side(block_range.levels);
        let bounds = Aabb::of(corners.map(|place| map.point((place * side).as_dvec3())));
        let casters = casters(map, bounds, size, filled().map(|(place, _)| place));
        Self {
            block_range,
            colors,
            faces,
            bounds,
            casters,
        }
    }

    /// Whether a ray leaves the range without meeting a block. `from` is in blocks from the range's low corner.
    pub fn is_clear(&self, from: DVec3, direction: DVec3) -> bool {
        /// In blocks.
        const STEP: f64 = 0.25;
        let places = (1..).map(|count| {
            self.block_range.low
                + (from + direction * STEP * f64::from(count))
                    .floor()
                    .as_i64vec3()
        });
        places
            .take_while(|&place| self.block_range.contains(place))
            .all(|place| self.colors[self.block_range.linear_index(place)][3] == 0)
    }
}

fn casters(
    map: &Map,
    bounds: Aabb,
    size: I64Vec3,
    filled: impl Iterator<Item = I64Vec3>,
) -> Casters {
    let blocks_each = (size.max_element() - 1).max(0) / GROUPS_PER_SIDE + 1;
    let strides = I64Vec3::new(1, GROUPS_PER_SIDE, GROUPS_PER_SIDE.pow(2));
    // For each group, the sum of its blocks' places, and their number.
    let mut groups = vec![(I64Vec3::ZERO, 0); GROUPS_PER_SIDE.pow(3) as usize];
    for place in filled {
        let (sum, count) = &mut groups[(place / blocks_each).dot(strides) as usize];
        *sum += place;
        *count += 1;
    }
    let sphere = Sphere::around(bounds, 0.0);
    let camera = Camera {
        center: sphere.center,
        span: sphere.radius,
        ..map.scene.camera
    };
    let canvas = Canvas::whole([PROBE_MAP_SIDE / 2; 2], Detail::Finished);
    let frustum = Frustum::with_outlook(&camera, &canvas, Outlook::AllRound);
    let placed = frustum.relative(bounds);
    let block = placed.size().max_element() / size.max_element() as f64;
    let ball = |(sum, count): (I64Vec3, i32)| {
        let center = (placed.min + (sum.as_dvec3() / f64::from(count) + 0.5) * block).as_vec3();
        let area = FULL_OPACITY * f64::from(count) / blocks_each as f64;
        Capsule::standalone(center, center, block * (area / PI).sqrt(), 0.0)
    };
    let balls = Vec::from_iter(groups.into_iter().filter(|group| group.1 > 0).map(ball));
    let curve = WidthCurve::plain(1.0);
    let mut branches = Branches::default();
    branches.add(&balls, &frustum, &curve);
    Casters::new(
        Arc::new(Model::new(&frustum, &curve, branches)),
        sphere,
        PROBE_MAP_SIDE,
    )
}
