//! A map in the cube: blocks with data are solid, and the rest is see-through.

use super::MapPlanner;
use super::close_up::{TEXT_FROM, VisibleCell};
use super::marks::MarkWriter;
use super::outlines::labels_in;
use super::tiles::{ColorKey, TileCache};
use super::voxels::{ExposedFace, Voxels};
use crate::figure::aabb::Aabb;
use crate::plan::Canvas;
use crate::plan::colors::GHOST_ROW;
use crate::plan::space::SpacePlan;
use crate::plan::space::branches::Branches;
use crate::plan::space::floor::Ground;
use crate::plan::space::frustum::Frustum;
use crate::plan::space::light::Lighting;
use crate::plan::space::model::Model;
use crate::plan::space::width_curve::WidthCurve;
use crate::primitive::hairline::Hairline;
use crate::primitive::voxel::VoxelFace;
use crate::view::chart::Trim;
use crate::view::map::Map;
use epaint::{Rect, Vec2};
use glam::DVec3;
use std::sync::Arc;

/// A label is framed if it has at least the volume of a cube with this side, in blocks.
const MIN_LABEL_SIDE: f64 = 6.0;
const MAX_LABELS: usize = 64;

impl MapPlanner {
    pub fn plan_cube(&mut self, map: &Map, canvas: &Canvas) -> SpacePlan {
        let scene = map.scene;
        let block_range = map.visible_range_3d();
        let voxels = self.voxels.get((ColorKey::of(map), block_range), || {
            Voxels::new(map, block_range, self.tiles.colors(map, &block_range))
        });
        let frustum = Frustum::new(&scene.camera, canvas);
        let side = map.grid.side(block_range.levels);
        let in_range = voxels.bounds;
        let shown = frustum.relative(in_range);
        let size = side as f64 * map.grid.spacing / scene.camera.distance();
        let facing = |face: &ExposedFace| {
            let corner = shown.min + face.offset().as_dvec3() * size;
            let normal = face.normal().as_dvec3();
            let instance = VoxelFace {
                corner: corner.as_vec3().into(),
                size: size as f32,
                color: face.color,
                openness: face.openness,
                side: face.side.into(),
                padding: 0,
            };
            (frustum
                .sight_line(corner + (normal + 1.0) * size / 2.0)
                .dot(normal)
                < 0.0)
                .then_some(instance)
        };

        let mut hairlines = Vec::new();
        let boxes = label_boxes(map, &voxels);
        if map.chart.trim != Trim::Bare {
            let frames = boxes
                .iter()
                .map(|&(_, bounds, _)| bounds)
                .chain([map.bounds(map.grid.root)]);
            hairlines.extend(frames.flat_map(|bounds| {
                edges(
                    &frustum,
                    frustum.relative(bounds).grown(frustum.focal.recip()),
                )
            }));
        }
        let marks = self.typesetter.marks(map, canvas, |writer| {
            if block_range.levels == 0 && writer.cell_size() > TEXT_FROM * writer.scale {
                close_up(writer, &mut self.tiles, &voxels);
            }
            let room = |&(name, _, largest): &(_, Aabb, Aabb)| {
                let size = writer.cell_size() * (largest.size().x / map.grid.spacing) as f32;
                Some((
                    name,
                    Rect::from_center_size(writer.place(largest.center())?, Vec2::splat(size)),
                ))
            };
            let rooms = boxes.iter().filter_map(room).collect();
            writer.names(rooms);
        });

        let branches = Branches {
            hairlines,
            ..Branches::default()
        };
        let mut model = Model::new(&frustum, &WidthCurve::plain(1.0), branches);
        model.voxels = voxels.faces.iter().filter_map(facing).collect();
        let mut lighting = Lighting::new(scene, in_range, &model);
        lighting.probe_casters = Some(voxels.casters.clone());
        let bounds = map.bounds(map.grid.root);
        let ground = (scene.style.floor).then(|| Ground::new(scene, in_range, bounds.min.y));
        SpacePlan {
            canvas: *canvas,
            frustum,
            models: vec![Arc::new(model)],
            lighting,
            ground: ground.flatten(),
            marks,
            bounds,
        }
    }
}

/// For each label: its name, the box around it, and its largest block.
fn label_boxes<'a>(map: &'a Map, voxels: &Voxels) -> Vec<(&'a str, Aabb, Aabb)> {
    let block_range = &voxels.block_range;
    let min_cells = (MIN_LABEL_SIDE * map.grid.side(block_range.levels) as f64).powi(3);
    let boxes = labels_in(map, block_range, min_cells)
        .take(MAX_LABELS)
        .map(|label| {
            let mut blocks = Vec::new();
            map.blocks_of(
                &label.positions,
                block_range.levels,
                &|_| true,
                &mut |block| blocks.push(block),
            );
            let largest = blocks
                .iter()
                .filter(|&&block| map.meets(block_range, block))
                .max_by_key(|block| block.levels)?;
            let all = blocks
                .iter()
                .fold(Aabb::EMPTY, |all, &block| all.union(map.bounds(block)));
            Some((&label.name[..], all, map.bounds(*largest)))
        });
    boxes.flatten().collect()
}

fn edges(frustum: &Frustum, bounds: Aabb) -> impl Iterator<Item = Hairline> {
    bounds.edges().filter_map(|[from, to]| {
        let (enter, leave) = frustum
            .clip(from, to, 0.0)
            .filter(|(enter, leave)| enter < leave)?;
        let [start, end] = [enter, leave].map(|fraction| from.lerp(to, fraction).as_vec3().into());
        Some(Hairline {
            start,
            palette_coord: GHOST_ROW,
            end,
            width: frustum
                .magnification(frustum.depth(from.lerp(to, enter.midpoint(leave))))
                .recip() as f32,
        })
    })
}

/// Draws the close-up on the visible faces that point most directly at the eye.
fn close_up(writer: &mut MarkWriter, tiles: &mut TileCache, voxels: &Voxels) {
    let map = writer.map;
    let camera = writer.map.scene.camera;
    let back = -camera.axes()[2];
    let axis = back.abs().max_position();
    let side = 2 * axis as u8 + u8::from(back[axis] > 0.0);
    let seen = |face: &ExposedFace| {
        let middle = face.offset().as_dvec3() + (face.normal().as_dvec3() + DVec3::ONE) / 2.0;
        let point = map.point(voxels.block_range.low.as_dvec3() + middle);
        let at = writer
            .place(point)
            .filter(|&at| writer.picture.contains(at))?;
        let to_the_eye = if camera.perspective {
            (camera.eye() - point).normalize()
        } else {
            back
        };
        let index = voxels
            .is_clear(middle, to_the_eye)
            .then(|| map.grid.index(voxels.block_range.low + face.offset()))??;
        Some(VisibleCell {
            index,
            at,
            color: face.color,
        })
    };
    let mut cells: Vec<VisibleCell> = voxels
        .faces
        .iter()
        .filter(|face| face.side == side)
        .filter_map(seen)
        .collect();
    cells.sort_unstable_by_key(|cell| cell.index);
    writer.close_up(tiles, &cells, writer.cell_size() * back[axis].abs() as f32);
}
