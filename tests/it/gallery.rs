//! Checks each preset against the properties that define its figure.

use crate::support::*;
use curvescope::{Figure, Grammar};
use std::collections::HashSet;

fn key(point: [f64; 3]) -> [i64; 3] {
    point.map(|x| (x * 1e5 + 0.123).floor() as i64)
}

fn distinct(points: &[[f64; 3]]) -> usize {
    points
        .iter()
        .map(|&point| key(point))
        .collect::<HashSet<_>>()
        .len()
}

fn edges(figure: &Figure) -> HashSet<[[i64; 3]; 2]> {
    figure
        .segments()
        .map(|s| [key(s.from), key(s.to)])
        .map(|[a, b]| [a.min(b), a.max(b)])
        .collect()
}

fn end_to_end_distance(figure: &Figure) -> f64 {
    let points = points(figure);
    distance(points[0], points[points.len() - 1])
}

#[test]
fn every_preset_draws_at_its_own_order_and_is_in_the_docs() {
    let page = std::fs::read_to_string(data("../../docs/gallery.md")).unwrap();
    assert_eq!(
        Grammar::preset_names().count(),
        std::fs::read_dir(data("../../assets")).unwrap().count()
    );
    for name in Grammar::preset_names() {
        let grammar = Grammar::preset(name).unwrap();
        // These two are mostly leaves, seeds and petals, which snapshots hold.
        let fewest = if ["sunflower", "herb"].contains(&name) {
            30
        } else {
            100
        };
        assert!(
            Figure::new(&grammar, grammar.default_order())
                .unwrap()
                .segment_count()
                > fewest,
            "{name}"
        );
        assert_mentions(&page, &[&format!("`{name}`")]);
    }
}

#[test]
fn space_filling_curves_visit_every_cell_once() {
    for (name, order, side) in [
        ("hilbert", 4, 16),
        ("moore", 3, 16),
        ("peano", 3, 27),
        ("hilbert3d", 4, 16),
        ("moore3d", 2, 8),
    ] {
        let figure = preset(name, order);
        let (points, (min, max), cells) = (
            points(&figure),
            figure.bounds(),
            usize::pow(side, figure.dimensions() as u32),
        );
        assert_eq!((points.len(), distinct(&points)), (cells, cells), "{name}");
        assert!(
            (0..figure.dimensions()).all(|axis| max[axis] - min[axis] == (side - 1) as f64),
            "{name}"
        );
        assert!(
            points
                .windows(2)
                .all(|pair| distance(pair[0], pair[1]) == 1.0),
            "{name}"
        );
    }
}

#[test]
fn closed_curves_close() {
    for name in [
        "sierpinski-curve",
        "twindragon",
        "koch-snowflake",
        "koch-island",
        "cesaro",
        "pentaflake",
    ] {
        assert!(end_to_end_distance(&preset(name, 3)) < 1e-9, "{name}");
    }
    for order in 0..4 {
        assert_eq!(
            [
                end_to_end_distance(&preset("moore", order)),
                end_to_end_distance(&preset("moore3d", order))
            ],
            [1.0; 2]
        );
    }
}

#[test]
fn self_similar_curves_have_their_counts_and_reach() {
    let cases = [
        ("gosper", 7, 7f64.sqrt()),
        ("sierpinski-arrowhead", 3, 2.0),
        ("dragon", 2, 2f64.sqrt()),
        ("terdragon", 3, 3f64.sqrt()),
        ("levy", 2, 2f64.sqrt()),
        ("koch", 4, 3.0),
        ("sierpinski-carpet", 8, 3.0),
    ];
    for (name, parts, growth) in cases {
        let figure = preset(name, 4);
        assert_eq!(figure.segment_count(), u128::pow(parts, 4), "{name}");
        assert!(
            (end_to_end_distance(&figure) - growth.powi(4)).abs() < 1e-9,
            "{name}"
        );
    }
}

#[test]
fn curves_avoid_themselves_as_far_as_they_should() {
    for name in ["gosper", "sierpinski-arrowhead", "koch"] {
        let points = points(&preset(name, 4));
        assert_eq!(distinct(&points), points.len(), "{name}");
    }
    for name in ["dragon", "twindragon", "terdragon", "sierpinski-curve"] {
        assert_eq!(
            edges(&preset(name, 6)).len() as u128,
            preset(name, 6).segment_count(),
            "{name}"
        );
    }
}

#[test]
fn penrose_rhombi_have_equal_sides_and_meet_edge_to_edge() {
    let (figure, phi) = (preset("penrose", 6), 1.25f64.sqrt() + 0.5);
    // There are 10 * 89 half rhombi (89 is a Fibonacci number), with two legs each.
    assert_eq!(figure.segment_count(), 2 * 890);
    assert!(
        figure
            .segments()
            .all(|leg| (distance(leg.from, leg.to) - phi.powi(-5)).abs() < 1e-12)
    );
    // A leg is shared by two halves unless it lies on the rim, which is ten sides of 1/phi.
    let unshared = 2 * edges(&figure).len() - 2 * 890;
    assert!(unshared as f64 <= 10.0 * phi.powi(4), "{unshared}");
}

#[test]
fn trees_branch_as_they_say() {
    let at_level = |name, order, level| {
        preset(name, order)
            .segments()
            .filter(|segment| segment.level == level)
            .count()
    };
    assert_eq!(at_level("tree3d", 5, 4), 2 * 81);
    assert_eq!(at_level("bush", 5, 4), 2 * 81);
    assert_eq!(at_level("sierpinski-pyramid", 4, 4), 256);
    assert_eq!(preset("seaweed", 3).segment_count(), 512);
}
