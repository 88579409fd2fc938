//! Box queries.

use super::*;
use crate::viewer::tests::*;
use glam::I64Vec3;

fn runs(harness: &Harness) -> Vec<std::ops::RangeInclusive<u128>> {
    harness.state.scene.aids.runs.as_deref().unwrap().to_vec()
}

#[test]
fn a_box_stays_while_z_swaps_the_curve() {
    let mut harness = Harness::new("hilbert", 2);
    harness.state.apply(QueryAction::SetBox([
        I64Vec3::new(1, 0, 0),
        I64Vec3::new(2, 1, 0),
    ]));
    harness.send([]);
    assert_eq!(runs(&harness), [1..=2, 13..=14]);
    harness.press(&[Key::Z]);
    assert_eq!(runs(&harness), [1..=1, 3..=4, 6..=6]);
    harness.state.apply(QueryAction::LimitRuns(Some(1)));
    harness.send([]);
    assert_eq!(
        harness.state.query.answer.as_ref().unwrap().read_in_vain(),
        2
    );
    harness.press(&[Key::Z, Key::X]);
    assert_eq!(harness.state.scene.figure.grammar().name(), "hilbert");
    assert!(harness.state.scene.aids.runs.is_none());
}

#[test]
fn during_a_query_a_drag_draws_the_box_and_leaves_the_view() {
    let mut harness = Harness::new("peano", 3);
    harness.press(&[Key::X]);
    let (before, center) = (runs(&harness), harness.state.scene.camera.center);
    harness.drag(PointerButton::Primary, Modifiers::NONE);
    let [low, high] = harness.state.query.answer.as_ref().unwrap().corners;
    assert!(runs(&harness) != before && low.y == high.y && low.x < high.x);
    assert_eq!(harness.state.scene.camera.center, center);
}
