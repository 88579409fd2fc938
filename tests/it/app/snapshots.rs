//! Pictures against the stored ones in tests/data/snapshots/.
//!
//! After an intended change, update the snapshots and look at each one:
//! `UPDATE_SNAPSHOTS=1 cargo test --test it snapshots`.

use super::program::*;
use super::similarity::{Judge, NegativeControls};
use crate::support::data;

/// Allows for another driver's rounding, and no more.
const TOLERANCE: f64 = 0.04;
const SIZE: &str = "--size 240x200";

fn stored(name: &str) -> Picture {
    Picture::open(&data(&format!("snapshots/{name}.png")))
}

pub fn compare(cases: &[(&str, &str)], draw: impl Fn(&str) -> Picture) {
    let mut judge = Judge::new(TOLERANCE);
    for (name, arguments) in cases {
        let found = draw(&format!("{arguments} {SIZE}"));
        if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
            found.save(&data(&format!("snapshots/{name}.png")));
        }
        judge.expect_alike(name, &found, &stored(name));
    }
    judge.conclude();
}

pub const FLAT: &[(&str, &str)] = &[
    ("koch", "koch -n 3 --line-width 2"),
    ("hilbert", "hilbert -n 4 --line-width 3"),
    ("hilbert-aids", "hilbert -n 3 --grid --ghost --range 9..40"),
    ("hilbert-round", "hilbert -n 3 --round 1 --apart 0.3"),
    ("hilbert-deep", "hilbert -n 32 --center 3e9,1e9 --span 70"),
    ("hilbert-solid", "hilbert -n 32"),
    ("dragon", "dragon -n 30"),
    ("htree", "htree -n 14"),
    ("penrose", "penrose -n 3"),
    ("plant-on-paper", "plant -n 6 --background #faf8f3"),
    ("hilbert-turned", "hilbert -n 3 --rotate 30 --grid"),
];

pub const IN_3D: &[(&str, &str)] = &[
    ("cube", "hilbert3d -n 2 --line-width 8"),
    ("cube-fine", "hilbert3d -n 4"),
    ("cube-solid", "hilbert3d -n 21 --drawn 6000000000000000000"),
    ("cube-cut", "hilbert3d -n 3 --cut z,0.5 --range 30..400"),
    ("cube-apart", "hilbert3d -n 3 --apart 0.5 --round 1"),
    ("cube-aids", "hilbert3d -n 2 --ghost --grid"),
    ("cube-on-paper", "moore3d -n 2 --background #faf8f3"),
    (
        "cube-deep",
        "hilbert3d -n 21 --center 1e6,5e5,2097151 --span 12",
    ),
    ("htree3d", "htree3d -n 5 --line-width 8"),
    ("htree3d-fine", "htree3d -n 20"),
    ("tree3d", "tree3d -n 7"),
    ("bush", "bush -n 6"),
    ("sunflower", "sunflower"),
    ("herb-on-paper", "herb --floor --background #faf8f3"),
    ("cube-floor", "hilbert3d -n 2 --floor --rotate 20"),
];

#[test]
fn flat_figures_look_as_stored() {
    compare(FLAT, picture);
}

#[test]
fn figures_in_3d_look_as_stored() {
    compare(IN_3D, picture);
}

#[test]
fn stored_pictures_detect_a_wrong_order_width_or_place() {
    let mut judge = Judge::new(TOLERANCE);
    for (name, figure, order, width) in [
        ("koch", "koch", 3, 2.0),
        ("hilbert", "hilbert", 4, 3.0),
        ("cube", "hilbert3d", 2, 8.0),
        ("htree3d", "htree3d", 5, 8.0),
    ] {
        let faults = NegativeControls::of(order, width, |order, width| {
            picture(&format!("{figure} -n {order} --line-width {width} {SIZE}"))
        });
        judge.expect_unlike(name, &faults, &stored(name));
    }
    judge.conclude();
}
