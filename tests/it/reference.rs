//! Checks the core figures against independently computed answers.

use crate::support::*;
use curvescope::Grammar;
use curvescope::hilbert::{Hilbert, Hilbert2, Hilbert3};

#[test]
fn the_turtle_gives_the_reference_points() {
    for (name, order, file) in [
        ("hilbert", 5, "hilbert-5.csv"),
        ("hilbert-bos-alt", 5, "hilbert-5.csv"),
        ("hilbert-bos", 6, "hilbert-bos-6.csv"),
        ("hilbert3d", 3, "hilbert3d-3.csv"),
    ] {
        let expected: Vec<_> = rows::<f64>(&reference(file))
            .iter()
            .map(|row| [row[1], row[2], row.get(3).copied().unwrap_or(0.0)])
            .collect();
        assert_eq!(points(&preset(name, order)), expected, "{name}");
    }
}

#[test]
fn words_match() {
    for line in reference("words.tsv").lines().skip(1) {
        let [name, order, word] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        assert_eq!(
            Grammar::preset(name)
                .unwrap()
                .word(order.parse().unwrap())
                .unwrap(),
            word,
            "{name} {order}"
        );
    }
}

fn deep_cells_match<const D: usize>(file: &str) {
    for row in rows::<u64>(&reference(file)) {
        let (curve, cell) = (
            Hilbert::<D>::new(row[0] as u32).unwrap(),
            std::array::from_fn(|axis| row[2 + axis] as u32),
        );
        assert_eq!(
            (curve.cell(row[1]).unwrap(), curve.index(cell).unwrap()),
            (cell, row[1])
        );
    }
}

#[test]
fn deep_indices_convert_both_ways() {
    deep_cells_match::<2>("hilbert-deep.csv");
    deep_cells_match::<3>("hilbert3d-deep.csv");
}

#[test]
fn the_plane_curve_is_that_of_fast_hilbert() {
    for order in 1..=32 {
        let curve = Hilbert2::new(order).unwrap();
        for index in (0..200u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) & curve.last_index())
        {
            assert_eq!(
                curve.cell(index).unwrap(),
                <[u32; 2]>::from(fast_hilbert::h2xy::<u32>(index, order as u8))
            );
        }
    }
}

#[test]
fn long_runs_equal_the_turtle_on_any_number_of_threads() {
    let (curve, walked) = (Hilbert3::new(7).unwrap(), preset("hilbert3d", 7));
    let (mut single, mut parallel) = (vec![[0; 3]; (1 << 21) - 5], vec![[0; 3]; (1 << 21) - 5]);
    curve.fill(5, &mut single).unwrap();
    curve.par_fill(5, &mut parallel).unwrap();
    assert!(
        single == parallel
            && single
                .iter()
                .map(|cell| cell.map(f64::from))
                .eq(walked.segments_from(4).map(|segment| segment.to))
    );
}

#[test]
fn a_vertex_buffer_larger_than_the_cache_holds_the_segments() {
    let (cube, plant) = (preset("hilbert3d", 7), preset("plant", 10));
    let (mut strip, mut list) = (
        vec![[0.0; 3]; cube.vertex_count() as usize],
        vec![[0.0; 2]; plant.vertex_count() as usize],
    );
    cube.fill_vertices(&mut strip).unwrap();
    plant.fill_vertices(&mut list).unwrap();
    assert!(
        strip
            .iter()
            .map(|vertex| vertex.map(f64::from))
            .eq(points(&cube))
    );
    let ends = plant
        .segments()
        .flat_map(|segment| [segment.from, segment.to]);
    assert!(
        ends.zip(list)
            .all(|(end, [x, y])| distance(end, [x.into(), y.into(), 0.0]) < 1e-3)
    );
}

#[test]
fn the_h_tree_has_the_reference_bars() {
    let key = |mut ends: [[f64; 2]; 2], level: u32| {
        ends.sort_by_key(|end| end.map(|x| (x * 1e9).round() as i64));
        (ends.map(|end| end.map(|x| (x * 1e9).round() as i64)), level)
    };
    let mut expected: Vec<_> = rows::<f64>(&reference("htree-8.csv"))
        .iter()
        .map(|r| key([[r[0], r[1]], [r[2], r[3]]], r[4] as u32))
        .collect();
    let mut found: Vec<_> = preset("htree", 8)
        .segments()
        .map(|s| key([[s.from[0], s.from[1]], [s.to[0], s.to[1]]], s.level))
        .collect();
    expected.sort_unstable();
    found.sort_unstable();
    assert_eq!(found, expected);
}

#[test]
fn h_trees_follow_their_ratio_angle_and_axes() {
    let mut grammar = Grammar::preset("htree").unwrap();
    grammar.set("ratio", 0.5).unwrap();
    grammar.set("angle", 60.0).unwrap();
    let bar = curvescope::Figure::new(&grammar, 1)
        .unwrap()
        .segments()
        .nth(1)
        .unwrap();
    assert_near(bar.to, [1.25, 3f64.sqrt() / 4.0, 0.0]);
    for bar in preset("htree3d", 7).segments() {
        let mut expected = [0.0; 3];
        expected[bar.level as usize % 3] = 2.0 * 2f64.powf(-f64::from(bar.level) / 3.0);
        assert_near(
            [0, 1, 2].map(|axis| (bar.to[axis] - bar.from[axis]).abs()),
            expected,
        );
    }
}

#[test]
fn the_bos_curve_is_hilbert_with_axes_swapped_at_odd_orders() {
    for order in [31, 32] {
        let (curve, figure) = (Hilbert2::new(order).unwrap(), preset("hilbert-bos", order));
        let [x, y] = curve.cell(curve.last_index() / 7).unwrap().map(f64::from);
        let found = figure
            .segments_from((curve.last_index() / 7).into())
            .next()
            .unwrap()
            .from;
        assert_eq!(
            found,
            if order % 2 == 0 {
                [x, y, 0.0]
            } else {
                [y, x, 0.0]
            }
        );
    }
}

#[test]
fn high_orders_keep_their_counts_ends_and_bounds() {
    let dragon = preset("dragon", 60);
    assert_eq!(
        (
            dragon.segment_count(),
            dragon.segments_from((1 << 60) - 1).next().unwrap().to
        ),
        (1 << 60, [-(2f64.powi(30)), 0.0, 0.0])
    );
    let (koch, side) = (preset("koch", 20), 3f64.powi(20));
    assert_eq!(koch.segment_count(), 1 << 40);
    assert!(distance(koch.bounds().1, [side, side * 3f64.sqrt() / 6.0, 0.0]) < 1e-4);
    assert_eq!(preset("htree", 64).segment_count(), (1 << 65) - 1);
    assert_eq!(
        preset("hilbert3d", 21).bounds(),
        ([0.0; 3], [2_097_151.0; 3])
    );
    // Each X becomes four and adds three Fs, and each F doubles.
    assert_eq!(
        preset("plant", 20).segment_count(),
        3 * (4u128.pow(20) - 2u128.pow(20)) / 2
    );
}

#[test]
fn rounding_does_not_multiply_in_3d() {
    // Koch's curve, stood upright, with its rolls undone only by adding up to a full turn.
    let text = "axiom: F\nangle: 60\nF -> F^F&&/(100)/(260)F^F";
    assert!(Grammar::parse(text).unwrap().highest_order().unwrap() >= 20);
    let end = figure(text, 20)
        .segments_from((1 << 40) - 1)
        .next()
        .unwrap()
        .to;
    assert!(distance(end, [3f64.powi(20), 0.0, 0.0]) < 0.01, "{end:?}");
}
