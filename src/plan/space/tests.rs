use super::*;
use crate::Grammar;
use crate::hilbert::Hilbert3;
use crate::plan::{Detail, Geometry, Planner};
use crate::primitive::hairline::Hairline;
use crate::view::scene::Cut;
use glam::Vec3;

fn fitted(name: &str, order: u32) -> Scene {
    Scene::fitted(
        &Figure::new(&Grammar::preset(name).unwrap(), order).unwrap(),
        1.0,
    )
}

fn planned_by(planner: &mut Planner, scene: &Scene, side: u32) -> SpacePlan {
    match planner
        .plan(scene, &Canvas::whole([side; 2], Detail::Finished))
        .geometry
    {
        Geometry::Space(plan) if plan.simplification.is_whole() => plan,
        _ => panic!("it is flat, or simplified"),
    }
}

fn planned(scene: &Scene, side: u32) -> SpacePlan {
    planned_by(&mut Planner::new(true), scene, side)
}

fn dollied(span: f64) -> Scene {
    let mut scene = fitted("hilbert3d", 21);
    scene
        .frame(Some([1e6, 1.2e6, 2_097_151.0].into()), Some(span), 1.0)
        .unwrap();
    scene
}

#[test]
fn the_cube_takes_a_few_hundred_faces_at_any_order_and_depth() {
    let scenes = (1..=21).map(|order| fitted("hilbert3d", order));
    for scene in scenes.chain([1e6, 1e4, 400.0, 30.0, 3.0].map(dollied)) {
        let plan = planned(&scene, 1024);
        let lattice = &plan.lattices[0];
        assert!((1..700).contains(&(lattice.faces.len() + lattice.lod_boxes.len())));
        assert!(plan.branches.tubes.is_empty() && lattice.bricks.states.len() <= 12);
    }
}

#[test]
fn no_cell_of_three_pixels_is_part_of_a_lod_box() {
    let mut grazing = dollied(100.0);
    grazing.camera.yaw = 80.0;
    let plan = planned(&grazing, 1024);
    let frustum = Frustum::new(&grazing.camera, &Canvas::whole([1024; 2], Detail::Finished));
    let lattice = &plan.lattices[0];
    assert!(!lattice.faces.is_empty() && !lattice.lod_boxes.is_empty());
    for lod_box in &lattice.lod_boxes {
        let magnification =
            frustum.magnification(frustum.depth(Vec3::from(lod_box.face.corner).into()));
        assert!(magnification / grazing.camera.distance() < 3.0);
    }
}

#[test]
fn a_cube_with_other_letters_is_decoded_and_marched_too() {
    let grammar =
        Grammar::parse("axiom: Q\nangle: 90\nQ -> ^<QF^<QFQ-F^>>QFQvF+>>QFQ-F>Q->").unwrap();
    let plan = planned(&Scene::fitted(&Figure::new(&grammar, 6).unwrap(), 1.0), 512);
    assert_eq!(plan.lattices[0].engine, Engine::Gpu);
}

#[test]
fn a_brick_holds_the_indices_that_the_library_gives() {
    let plan = planned(&fitted("hilbert3d", 5), 512);
    let curve = Hilbert3::new(5).unwrap();
    for (texel, code) in (0..).zip(plan.lattices[0].bricks.cells()) {
        let index = curve
            .index([texel % 32, texel / 32 % 32, texel / 1024])
            .unwrap();
        assert_eq!(u64::from(code >> 12), index);
    }
}

#[test]
fn a_small_tree_has_one_tube_for_each_segment_that_the_cut_leaves() {
    let mut scene = fitted("htree3d", 4);
    assert_eq!(planned(&scene, 512).branches.tubes.len(), 31);
    scene.aids.cut = Some(Cut {
        axis: 0,
        fraction: 0.5,
    });
    assert_eq!(planned(&scene, 512).branches.tubes.len(), 16);
}

#[test]
fn leaves_deep_in_a_crown_are_left_out() {
    let scene = fitted("bush", 10);
    let all = scene.figure.tree.top().summary.facets as usize;
    assert!((all / 20..all * 2 / 3).contains(&planned(&scene, 1024).branches.facets.len()));
}

#[test]
fn hairlines_are_blended_from_the_back() {
    let plan = planned(&fitted("sierpinski-pyramid", 8), 512);
    let depth = |hairline: &Hairline| Vec3::from(hairline.start).dot(plan.camera.forward.into());
    let hairlines = &plan.branches.hairlines;
    let means: Vec<f32> = (hairlines.chunks_exact(hairlines.len() / 8))
        .map(|eighth| eighth.iter().map(depth).sum())
        .collect();
    assert!(means.is_sorted_by(|a, b| a > b), "{means:?}");
}

#[test]
fn the_projected_area_of_a_subtree_is_the_sum_over_its_segments() {
    let figure = fitted("sierpinski-pyramid", 5).figure;
    let areas = ProjectedAreas::of(&figure, 0.9);
    let curve = width_curve::WidthCurve {
        unit: 0.5,
        ..areas.reference_curve
    };
    let covered_pixels = |segment: crate::Segment| {
        let length = glam::DVec3::from(segment.from).distance(segment.to.into());
        // In this figure a segment's pen is as wide as the segment is long.
        length * curve.drawn(curve.unit * length * 0.9f64.powi(segment.level as i32))
    };
    let expected = std::f64::consts::FRAC_PI_4 * figure.segments().map(covered_pixels).sum::<f64>();
    let found = areas.covered_pixels(&figure.tree.root(), &curve, curve.unit, 1.0);
    assert!(
        (found / expected - 1.0).abs() < 1e-4,
        "{found} is not {expected}"
    );
}

#[test]
fn a_plan_does_not_depend_on_those_before_it() {
    let whole = fitted("tree3d", 6);
    let mut part = whole.clone();
    part.aids.range = Some(0..200);
    let mut planner = Planner::new(true);
    let before = planned_by(&mut planner, &whole, 256).volume.texels;
    let after = planned_by(&mut planner, &part, 256).volume.texels;
    assert!(after == planned(&part, 256).volume.texels && after != before);
}

#[test]
fn all_tiles_of_a_poster_get_the_same_shadows() {
    // The nearest cells are large enough for traced shadows, and those along the top are not.
    let mut grazing = dollied(40.0);
    grazing.camera.pitch = -60.0;
    let poster = Canvas::whole([1024; 2], Detail::Finished);
    let mut planner = Planner::new(true);
    for top in (0..1024).step_by(128) {
        let strip = Canvas {
            corner: [0, top],
            viewport: [1024, 128],
            ..poster
        };
        let Geometry::Space(plan) = planner.plan(&grazing, &strip).geometry else {
            panic!("it is flat")
        };
        assert_eq!(
            plan.lattices[0].features.shadows,
            Shadows::Traced,
            "at {top}"
        );
    }
}

#[test]
fn a_path_that_fills_a_box_is_marched_unless_it_takes_a_diagonal_step() {
    assert!(
        planned(&fitted("gilbert3d", 3), 512)
            .branches
            .tubes
            .is_empty()
    );
    let mut odd = Grammar::preset("gilbert3d").unwrap();
    for (name, side) in [("width", 15.0), ("height", 14.0), ("depth", 14.0)] {
        odd.set(name, side).unwrap();
    }
    let figure = Figure::new(&odd, 0).unwrap();
    assert!(figure.tree.top().summary.longest > 1.0);
    assert!(
        planned(&Scene::fitted(&figure, 1.0), 512)
            .lattices
            .is_empty()
    );
}
