//! Describes a plan in one line, for the log.

use crate::plan::flat::instances::LayerInstances;
use crate::plan::space::grid::LatticePlan;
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
            let total = |count: fn(&LatticePlan) -> usize| space.lattices.iter().map(count).sum();
            &[
                (total(|lattice| lattice.faces.len()), "lattice faces"),
                (total(|lattice| lattice.lod_boxes.len()), "LOD box faces"),
                (space.branches.tubes.len(), "tubes"),
                (space.branches.facets.len(), "facets"),
                (space.branches.hairlines.len(), "hairlines"),
                (space.branches.organs.splats.len(), "splats"),
                (space.branches.organs.ellipsoids.len(), "ellipsoids"),
                (space.branches.organs.blades.len(), "stretches of blades"),
                (space.voxels.len(), "voxel faces"),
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
