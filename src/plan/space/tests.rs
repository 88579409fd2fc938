use super::grid::LatticePlan;
use super::projected_area::ProjectedAreas;
use super::*;
use crate::hilbert::Hilbert3;
use crate::plan::{Abilities, Detail, Engine, Geometry, Planner};
use crate::primitive::hairline::Hairline;
use crate::view::scene::{Cut, Scene};
use crate::{Figure, Grammar};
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
        Geometry::Space(plan) if plan.simplification().is_whole() => plan,
        _ => panic!("it is flat, or simplified"),
    }
}

fn planned(scene: &Scene, side: u32) -> SpacePlan {
    planned_by(&mut Planner::new(Abilities::CARD), scene, side)
}

fn moving(planner: &mut Planner, scene: &Scene) -> SpacePlan {
    let canvas = Canvas::whole([512; 2], Detail::Moving { render_scale: 1.0 });
    match planner.plan(scene, &canvas).geometry {
        Geometry::Space(plan) => plan,
        _ => panic!("it is flat"),
    }
}

fn lattice_of(plan: &SpacePlan) -> &LatticePlan {
    plan.models[0].lattice.as_ref().expect("it is marched")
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
        let lattice = lattice_of(&plan);
        assert!((1..700).contains(&(lattice.faces.len() + lattice.lod_boxes.len())));
        assert!(plan.models[0].branches.tubes.is_empty() && lattice.bricks.states.len() <= 12);
    }
}

#[test]
fn no_cell_of_three_pixels_is_part_of_a_lod_box() {
    let mut grazing = dollied(100.0);
    grazing.camera.yaw = 80.0;
    let plan = planned(&grazing, 1024);
    let frustum = Frustum::new(&grazing.camera, &Canvas::whole([1024; 2], Detail::Finished));
    let lattice = lattice_of(&plan);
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
    assert_eq!(lattice_of(&plan).engine, Engine::Gpu);
}

#[test]
fn a_brick_holds_the_indices_that_the_library_gives() {
    let plan = planned(&fitted("hilbert3d", 5), 512);
    let curve = Hilbert3::new(5).unwrap();
    for (texel, code) in (0..).zip(lattice_of(&plan).bricks.cells()) {
        let index = curve
            .index([texel % 32, texel / 32 % 32, texel / 1024])
            .unwrap();
        assert_eq!(u64::from(code >> 12), index);
    }
}

#[test]
fn a_small_tree_has_one_tube_for_each_segment_that_the_cut_leaves() {
    let mut scene = fitted("htree3d", 4);
    assert_eq!(planned(&scene, 512).models[0].branches.tubes.len(), 31);
    scene.aids.cut = Some(Cut {
        axis: 0,
        fraction: 0.5,
    });
    assert_eq!(planned(&scene, 512).models[0].branches.tubes.len(), 16);
}

#[test]
fn leaves_deep_in_a_crown_are_left_out() {
    let scene = fitted("bush", 10);
    let all = scene.figure.tree.top().summary.facets as usize;
    assert!(
        (all / 20..all * 2 / 3).contains(&planned(&scene, 1024).models[0].branches.facets.len())
    );
}

#[test]
fn hairlines_are_blended_from_the_back() {
    let plan = planned(&fitted("sierpinski-pyramid", 8), 512);
    let forward = plan.frustum.forward;
    let depth = |hairline: &Hairline| Vec3::from(hairline.start).dot(forward.as_vec3());
    let model = &plan.models[0];
    let indices = model.hairlines_from_the_back(forward).into_iter().flatten();
    let hairlines = Vec::from_iter(indices.map(|index| model.branches.hairlines[index as usize]));
    assert_eq!(hairlines.len(), model.branches.hairlines.len());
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
fn a_turn_keeps_the_models_and_the_casters() {
    for (name, order) in [("tree3d", 8), ("bush", 9), ("htree3d", 20), ("conifer", 6)] {
        let mut planner = Planner::new(Abilities::CARD);
        let mut scene = fitted(name, order);
        scene.style.floor = true;
        scene.aids.grid = true;
        let before = moving(&mut planner, &scene);
        scene.camera.yaw += 140.0;
        scene.camera.pitch = -35.0;
        let after = moving(&mut planner, &scene);
        let mut pairs = before.models.iter().zip(&after.models);
        assert!(pairs.all(|(a, b)| Arc::ptr_eq(a, b)), "{name}");
        assert!(after.can_be_aimed() && after.lighting.sun_casters.is_some());
        assert!(
            before.lighting.casters() == after.lighting.casters(),
            "{name}"
        );
    }
}

#[test]
fn a_close_view_on_a_card_keeps_what_a_turn_would_bring_into_sight() {
    let mut scene = fitted("tree3d", 4);
    let segments = scene.figure.segment_count() as usize;
    scene.camera.span /= 20.0;
    let shapes = |plan: &SpacePlan| {
        plan.models[0].branches.tubes.len() + plan.models[0].branches.hairlines.len()
    };
    let lasting = moving(&mut Planner::new(Abilities::CARD), &scene);
    assert!(lasting.can_be_aimed() && shapes(&lasting) > segments / 2);
    assert!(shapes(&planned(&scene, 512)) < segments / 4);
}

#[test]
fn all_tiles_of_a_poster_get_the_same_casters() {
    let mut close = fitted("bush", 6);
    close.camera.span /= 5.0;
    for scene in [dollied(40.0), fitted("bush", 6), close] {
        let poster = Canvas::whole([1024; 2], Detail::Finished);
        let mut planner = Planner::new(Abilities::CARD);
        let [top, bottom] = [0, 896].map(|top| {
            let strip = Canvas {
                corner: [0, top],
                viewport: [1024, 128],
                ..poster
            };
            match planner.plan(&scene, &strip).geometry {
                Geometry::Space(plan) => plan.lighting,
                _ => panic!("it is flat"),
            }
        });
        assert!(top.sky_casters.is_some() && top.casters() == bottom.casters());
    }
}

#[test]
fn a_path_that_fills_a_box_is_marched_unless_it_takes_a_diagonal_step() {
    assert!(
        planned(&fitted("gilbert3d", 3), 512).models[0]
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
        planned(&Scene::fitted(&figure, 1.0), 512).models[0]
            .lattice
            .is_none()
    );
}
