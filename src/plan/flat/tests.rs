use super::*;
use crate::plan::{Abilities, Detail, Geometry, Planner};
use crate::{Figure, Grammar};

const SIZE: [u32; 2] = [400; 2];

fn scene(name: &str, order: u32) -> Scene {
    Scene::fitted(
        &Figure::new(&Grammar::preset(name).unwrap(), order).unwrap(),
        1.0,
    )
}

fn planned(scene: &Scene, can_decode: bool) -> FlatPlan {
    match Planner::new(Abilities {
        can_decode,
        ..Abilities::CARD
    })
    .plan(scene, &Canvas::whole(SIZE, Detail::Finished))
    .geometry
    {
        Geometry::Flat(plan) => plan,
        _ => panic!("the figure is flat"),
    }
}

#[test]
fn a_low_order_has_one_line_for_each_segment_on_either_engine() {
    for can_decode in [true, false] {
        let plan = planned(&scene("hilbert", 3), can_decode);
        assert_eq!(plan.layers[0].count(), 63);
        assert_eq!(plan.layers[0].tiles.is_empty(), !can_decode);
    }
}

#[test]
fn the_work_follows_the_screen_not_the_order() {
    let work = |order| {
        let plan = planned(&scene("hilbert", order), true);
        assert!(plan.simplification.is_whole());
        plan.layers[0].count() + plan.atlas.map_or(0, |atlas| atlas.layer.count())
    };
    assert!(work(32) <= work(12) && work(32) < 10_000);
}

#[test]
fn what_is_out_of_sight_is_dropped() {
    let mut close = scene("hilbert", 32);
    close
        .frame(Some(DVec3::new(3e9, 1e9, 0.0)), Some(4.0), 1.0)
        .unwrap();
    assert!((16..=64).contains(&planned(&close, false).layers[0].count()));
    close.camera.center.x = -100.0;
    assert_eq!(planned(&close, false).layers[0].count(), 0);
}

#[test]
fn a_retraced_segment_is_drawn_once() {
    let grammar = Grammar::parse("axiom: X\nangle: 90\nX -> F+F+F+F+X").unwrap();
    let square = Scene::fitted(&Figure::new(&grammar, 9).unwrap(), 1.0);
    assert_eq!(planned(&square, true).layers[0].count(), 4);
}

#[test]
fn the_sprites_of_a_highlighted_run_are_not_empty() {
    let lines_in_the_atlas = |scene: &Scene| planned(scene, false).atlas.unwrap().layer.count();
    let plain = scene("hilbert", 12);
    let mut highlighted = plain.clone();
    let count = plain.figure.segment_count();
    highlighted.aids.runs = Some([count / 2..=count].into());
    // The dimmed figure beneath the run needs as many lines as the plain one, and the run needs its own.
    assert!(lines_in_the_atlas(&highlighted) > lines_in_the_atlas(&plain) * 3 / 2);
}
