//! A range of the cube's blocks as voxels: their exposed faces, and the medium that casts their shadows.

use crate::figure::aabb::Aabb;
use crate::plan::space::light_volume::Medium;
use crate::view::chart::Texel;
use crate::view::map::{BlockRange, Map};
use glam::{DVec3, I64Vec3, USizeVec3};

/// The maximum number of voxels along a side of the light volume, without its border.
const LIGHT_RESOLUTION: i64 = 32;
/// The number of empty voxels around the light volume.
const LIGHT_BORDER: i64 = 2;
/// The optical depth across a full voxel of the light volume. It lets in enough light to tell colours apart.
const FULL_OPTICAL_DEPTH: f32 = 0.45;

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
    pub medium: Medium,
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
        let medium = medium(map, &block_range, filled().map(|(place, _)| place));
        Self {
            block_range,
            colors,
            faces,
            medium,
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

fn medium(map: &Map, block_range: &BlockRange, filled: impl Iterator<Item = I64Vec3>) -> Medium {
    let blocks_each = (block_range.size().max_element() - 1).max(0) / LIGHT_RESOLUTION + 1;
    let voxels = BlockRange {
        levels: 0,
        low: I64Vec3::splat(-LIGHT_BORDER),
        end: (block_range.size() + (blocks_each - 1)) / blocks_each + LIGHT_BORDER,
    };
    let mut depths = vec![0.0; voxels.size().element_product() as usize];
    for place in filled {
        depths[voxels.linear_index(place / blocks_each)] +=
            FULL_OPTICAL_DEPTH / blocks_each.pow(3) as f32;
    }
    let point = |voxel: I64Vec3| {
        map.point(
            ((block_range.low + voxel * blocks_each) * map.grid.side(block_range.levels))
                .as_dvec3(),
        )
    };
    let size = USizeVec3::from(voxels.size().to_array().map(|side| side as usize));
    Medium::of_depths(
        size,
        Aabb::of([voxels.low, voxels.end].map(point)),
        &depths,
        1.0,
        DVec3::Y,
    )
}
