//! Curves as spatial indices: conversion in both directions, and box queries against brute force.

use crate::support::*;
use curvescope::hilbert::Curve;
use curvescope::{Cells, Figure, Grammar};
use std::ops::{ControlFlow, RangeInclusive};

fn table(name: &str) -> Vec<Vec<u64>> {
    rows(&reference(&format!("curves/{name}.csv")))
}

fn matches_its_table<const D: usize>(name: &str, make: fn(u32) -> curvescope::Result<Curve<D>>) {
    for row in table(name) {
        let (curve, index) = (make(row[0] as u32).unwrap(), row[1]);
        let cell = std::array::from_fn(|axis| row[2 + axis] as u32);
        assert_eq!(
            (curve.cell(index).unwrap(), curve.index(cell).unwrap()),
            (cell, index)
        );
    }
    for order in [3, Curve::<D>::MAX_ORDER] {
        let (curve, drawn) = (
            make(order).unwrap(),
            Cells::of(&preset(name, order)).unwrap(),
        );
        let mut random = Random(order.into());
        for index in (0..200).map(|_| random.next() & curve.last_index()) {
            let cell = widened(curve.cell(index).unwrap());
            assert_eq!(drawn.cell(index.into()).unwrap(), cell, "{name}");
            assert_eq!(drawn.index(cell).unwrap(), index.into(), "{name}");
        }
    }
}

fn widened<const D: usize>(cell: [u32; D]) -> [i64; 3] {
    [0, 1, 2].map(|axis| cell.get(axis).map_or(0, |&x| x.into()))
}

#[test]
fn the_library_and_the_presets_agree_with_the_tables() {
    matches_its_table::<2>("morton", Curve::morton);
    matches_its_table::<3>("morton3d", Curve::morton);
    matches_its_table("skilling3d", Curve::skilling);
}

#[test]
fn the_hakmem_cube_is_ours_with_x_and_z_swapped() {
    let (curve, mut random) = (Curve::<3>::hilbert(21).unwrap(), Random(1));
    let keys: Vec<u64> = (0..100).map(|_| random.next() >> 1).collect();
    let [mut x, mut y, mut z] = [(); 3].map(|()| vec![0; keys.len()]);
    hakmem::Hilbert3::<u64>::decode_columns(&keys, &mut x, &mut y, &mut z);
    for (i, &key) in keys.iter().enumerate() {
        assert_eq!(curve.cell(key).unwrap().map(u64::from), [z[i], y[i], x[i]]);
    }
}

fn gilbert(sides: &[u64], order: u32) -> Figure {
    let mut grammar = Grammar::preset(["gilbert", "gilbert3d"][sides.len() - 2]).unwrap();
    for (name, &side) in ["width", "height", "depth"].into_iter().zip(sides) {
        grammar.set(name, side as f64).unwrap();
    }
    Figure::new(&grammar, order).unwrap()
}

#[test]
fn each_order_of_gilbert_doubles_the_sides_and_a_power_of_two_is_hilbert() {
    assert_eq!(points(&gilbert(&[5, 3], 2)), points(&gilbert(&[20, 12], 0)));
    assert_eq!(points(&gilbert(&[1, 1], 4)), points(&preset("hilbert", 4)));
    assert_eq!(gilbert(&[15, 10], 24).segment_count(), (150 << 48) - 1);
    assert_eq!(gilbert(&[3, 5, 7], 15).segment_count(), (105 << 45) - 1);
}

/// Finds the runs in a box by testing every cell.
fn runs_in(figure: &Figure, [a, b]: [[i64; 3]; 2]) -> Vec<RangeInclusive<u128>> {
    let mut runs: Vec<RangeInclusive<u128>> = Vec::new();
    for (index, point) in (0..).zip(points(figure)) {
        let is_within =
            |i: usize| (a[i].min(b[i])..=a[i].max(b[i])).contains(&(point[i].round() as i64));
        if (0..3).all(is_within) {
            let first = runs
                .pop_if(|run| run.end() + 1 == index)
                .map_or(index, |run| *run.start());
            runs.push(first..=index);
        }
    }
    runs
}

fn length(runs: &[RangeInclusive<u128>]) -> u128 {
    runs.iter().map(|run| run.end() - run.start() + 1).sum()
}

fn wide(runs: impl IntoIterator<Item = RangeInclusive<u64>>) -> Vec<RangeInclusive<u128>> {
    let widen = |run: RangeInclusive<u64>| u128::from(*run.start())..=u128::from(*run.end());
    runs.into_iter().map(widen).collect()
}

#[track_caller]
fn assert_covers(cover: &[RangeInclusive<u128>], exact: &[RangeInclusive<u128>], max_runs: usize) {
    let holds = |run: &RangeInclusive<u128>| {
        cover
            .iter()
            .any(|big| big.contains(run.start()) && big.contains(run.end()))
    };
    assert!(
        cover.len() <= max_runs && exact.iter().all(holds),
        "{cover:?} for {exact:?}"
    );
    assert!(
        cover
            .windows(2)
            .all(|pair| pair[0].end() + 1 < *pair[1].start())
    );
    let is_inside = |index| exact.iter().any(|run| run.contains(index));
    assert!(
        cover
            .iter()
            .all(|run| is_inside(run.start()) && is_inside(run.end())),
        "{cover:?} for {exact:?}"
    );
    assert!(exact.len() > max_runs || cover == exact);
}

#[test]
fn any_figure_on_a_grid_locates_its_cells_and_finds_the_runs_of_a_box() {
    assert!(Cells::of(&preset("dragon", 8)).is_err() && Cells::of(&preset("koch", 2)).is_err());
    let names = [
        ("moore", 3),
        ("peano", 2),
        ("hilbert-bos", 3),
        ("morton", 4),
        ("moore3d", 2),
        ("gilbert", 0),
        ("gilbert3d", 0),
    ];
    let stairs = figure("axiom: X\nX -> F+F-X", 9);
    for figure in names
        .map(|(name, order)| preset(name, order))
        .into_iter()
        .chain([stairs])
    {
        let (cells, mut random) = (Cells::of(&figure).unwrap(), Random(7));
        let all: Vec<[i64; 3]> = points(&figure)
            .iter()
            .map(|point| point.map(|x| x.round() as i64))
            .collect();
        for (index, &cell) in (0..).zip(&all) {
            assert_eq!(cells.index(cell).unwrap(), index, "{figure:?}");
        }
        for _ in 0..40 {
            let [a, b] = [(); 2].map(|()| all[random.below(all.len() as u64) as usize]);
            let (expected, mut found) = (runs_in(&figure, [a, b]), Vec::new());
            let collect = |run| {
                found.push(run);
                ControlFlow::Continue(())
            };
            cells.for_each_range(a, b, collect).unwrap();
            assert_eq!(found, expected, "{figure:?} {a:?} {b:?}");
            assert_covers(&cells.cover(a, b, 3).unwrap(), &expected, 3);
        }
    }
}

fn ranges_match_brute_force<const D: usize>(
    name: &str,
    make: fn(u32) -> curvescope::Result<Curve<D>>,
) {
    for order in 1..=13 / D as u32 {
        let (curve, figure, mut random) = (make(order).unwrap(), preset(name, order), Random(3));
        for max_runs in 1..30 {
            let [a, b] = [(); 2].map(|()| [(); D].map(|()| random.below(1 << order) as u32));
            let expected = runs_in(&figure, [a, b].map(widened));
            assert_eq!(
                wide(curve.ranges(a, b).unwrap()),
                expected,
                "{name} {a:?} {b:?}"
            );
            assert_covers(
                &wide(curve.cover(a, b, max_runs).unwrap()),
                &expected,
                max_runs,
            );
        }
    }
}

#[test]
fn the_quick_ranges_are_the_fewest_that_hold_the_box() {
    ranges_match_brute_force::<2>("hilbert", Curve::hilbert);
    ranges_match_brute_force::<3>("hilbert3d", Curve::hilbert);
    ranges_match_brute_force::<2>("morton", Curve::morton);
    ranges_match_brute_force::<3>("morton3d", Curve::morton);
    ranges_match_brute_force("skilling3d", Curve::skilling);
}

#[test]
fn a_box_of_side_4_has_the_known_mean_number_of_runs() {
    for (curve, expected) in [(Curve::hilbert(9), 3.993), (Curve::morton(9), 6.333)] {
        let (curve, places) = (curve.unwrap(), 512 - 3);
        let count = |i: u32| {
            let corner = [i % places, i / places];
            curve.ranges(corner, corner.map(|x| x + 3)).unwrap().count()
        };
        let mean =
            (0..places * places).map(count).sum::<usize>() as f64 / f64::from(places * places);
        assert!((mean - expected).abs() < 5e-4, "{mean}");
    }
}

#[test]
fn the_largest_boxes_are_answered_at_once() {
    let curve = Curve::<2>::hilbert(32).unwrap();
    assert!(
        curve
            .ranges([0, 0], [u32::MAX; 2])
            .unwrap()
            .eq([0..=u64::MAX])
    );
    assert_eq!(
        curve.ranges([1, 1], [u32::MAX - 1; 2]).unwrap().next(),
        Some(2..=2)
    );
    assert_eq!(curve.cover([5, 0], [5, u32::MAX], 16).unwrap().len(), 16);
    assert!(curve.cover([0, 0], [1, 1], 0).is_err());
    let moore = Cells::of(&preset("moore", 30)).unwrap();
    let [a, b] = [1, 3].map(|thirds| moore.cell(moore.last_index() / 7 * thirds).unwrap());
    assert_eq!(moore.cover(a, b, 16).unwrap().len(), 16);
}

#[test]
fn a_cover_is_no_looser_than_that_of_hakmem() {
    let (curve, mut random) = (Curve::<2>::hilbert(32).unwrap(), Random(5));
    for round in 0..3000 {
        let [x, y] = [(); 2].map(|()| {
            let (low, side) = (random.next() >> 33, random.next() >> (33 + round % 28));
            (low, low + side)
        });
        let mut theirs = [(0, 0); 16];
        let theirs = hakmem::Hilbert2::<u64>::cover(x.0..=x.1, y.0..=y.1, &mut theirs);
        let theirs = wide(theirs.iter().map(|&(first, last)| first..=last));
        let ours = wide(
            curve
                .cover([x.0 as u32, y.0 as u32], [x.1 as u32, y.1 as u32], 16)
                .unwrap(),
        );
        assert!(length(&ours) <= length(&theirs), "{x:?} {y:?}");
    }
}
