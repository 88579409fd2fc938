//! Describes a plan in one line, for the log.

use crate::plan::flat::instances::LayerInstances;
use crate::plan::space::grid::LatticePlan;
use crate::plan::space::model::Model;
use crate::plan::{Geometry, Plan};

pub fn summary(plan: &Plan) -> String {
    let counts: &[(usize, &str)] = match &plan.geometry {
        Geometry::Flat(flat) => {
            let total = |count: fn(&LayerInstances) -> usize| flat.layers.iter().map(count).sum();
            &[
                (total(|layer| layer.lines.len()), "lines"),
                (total(|layer| layer.tiles.len()), "tiles to decode"),
                (total(|layer| layer.sprites.len()), "sprites"),
                (total(|layer| layer.squares.len()), "squares"),
                (total(|layer| layer.triangles.len()), "triangles"),
            ]
        }
        Geometry::Mosaic(mosaic) => &[(mosaic.texels.len(), "blocks of data")],
        Geometry::Space(space) => {
            let total =
                |count: fn(&Model) -> usize| space.models.iter().map(|model| count(model)).sum();
            let in_lattices = |count: fn(&LatticePlan) -> usize| {
                let lattices = space.models.iter().flat_map(|model| &model.lattice);
                lattices.map(count).sum()
            };
            &[
                (in_lattices(|lattice| lattice.faces.len()), "lattice faces"),
                (
                    in_lattices(|lattice| lattice.lod_boxes.len()),
                    "LOD box faces",
                ),
                (total(|model| model.branches.tubes.len()), "tubes"),
                (total(|model| model.branches.facets.len()), "facets"),
                (total(|model| model.branches.hairlines.len()), "hairlines"),
                (total(|model| model.branches.organs.splats.len()), "splats"),
                (
                    total(|model| model.branches.organs.ellipsoids.len()),
                    "ellipsoids",
                ),
                (
                    total(|model| model.branches.organs.blades.len()),
                    "stretches of blades",
                ),
                (total(|model| model.voxels.len()), "voxel faces"),
            ]
        }
    };
    let [width, height] = plan.viewport;
    let mut parts = vec![format!("{width}x{height} pixels")];
    let present = counts.iter().filter(|(count, _)| *count > 0);
    parts.extend(present.map(|(count, what)| format!("{count} {what}")));
    parts.extend(plan.simplification().warning());
    parts.join(", ")
}
