//! Index and cell conversion against `hakmem` and `fast_hilbert`.
//!
//! hakmem's batches work on columns at the word's full order, and its 3D curve is ours with x and z swapped. It gets its own
//! layout and ready-made keys, so that it pays for no conversion.

use crate::common::{Report, race};
use curvescope::hilbert::{Hilbert, Hilbert2, Hilbert3};
use hakmem::{Hilbert2 as Peer2, Hilbert3 as Peer3};
use std::hint::black_box;

const RANDOM_KEYS: usize = 1 << 20;

fn nanoseconds<const N: usize>(count: usize, contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    race(15, contenders).map(|seconds| seconds * 1e9 / count as f64)
}

fn columns<T: Clone + Default, const N: usize>(count: usize) -> [Vec<T>; N] {
    [(); N].map(|()| vec![T::default(); count])
}

pub fn sequential(report: &mut Report) {
    sequential_2d(report);
    sequential_3d(report);
}

fn sequential_2d(report: &mut Report) {
    const COUNT: usize = 1 << 22;
    let curve = Hilbert2::new(11).unwrap();
    let [mut cells, mut by_fast_hilbert] = columns::<[u32; 2], 2>(COUNT);
    let (narrow, wide): (Vec<u32>, Vec<u64>) =
        (0..COUNT as u32).map(|key| (key, u64::from(key))).unzip();
    let [mut x32, mut y32] = columns(COUNT);
    let [mut x64, mut y64] = columns(COUNT);
    let [ours, words32, words64, fast] = nanoseconds(
        COUNT,
        [
            &mut || curve.fill(0, black_box(&mut cells)).unwrap(),
            &mut || Peer2::<u32>::decode_columns(&narrow, black_box(&mut x32), &mut y32),
            &mut || Peer2::<u64>::decode_columns(&wide, black_box(&mut x64), &mut y64),
            &mut || {
                (0..)
                    .zip(black_box(&mut by_fast_hilbert))
                    .for_each(|(index, cell)| *cell = fast_hilbert::h2xy::<u32>(index, 11).into())
            },
        ],
    );
    // An odd order is the start of an even one with the axes swapped.
    assert!(
        cells == by_fast_hilbert
            && (0..COUNT).all(
                |i| cells[i] == [y32[i], x32[i]] && cells[i].map(u64::from) == [y64[i], x64[i]]
            )
    );
    println!(
        "2D in order: {ours:.2} ns a point; hakmem {words32:.2} (u32), {words64:.2} (u64); fast_hilbert {fast:.2}"
    );
    report.at_least(
        "sequential-2d-vs-best-peer",
        words32.min(words64).min(fast) / ours,
        5.0,
    );
}

fn sequential_3d(report: &mut Report) {
    const COUNT: usize = 1 << 21;
    let curve = Hilbert3::new(7).unwrap();
    let mut cells = vec![[0; 3]; COUNT];
    let keys = (0..COUNT as u64).collect::<Vec<_>>();
    let [mut x, mut y, mut z] = columns(COUNT);
    let mut narrow = vec![[0; 3]; COUNT];
    let mut in_words_of_32 = || {
        let mut codes = [0u32; 1024];
        for (block, out) in (0..).zip(black_box(&mut narrow).chunks_mut(1024)) {
            (block * 1024..)
                .zip(&mut codes)
                .for_each(|(key, code)| *code = key);
            Peer3::<u32>::to_morton_in_place(&mut codes);
            out.iter_mut().zip(codes).for_each(|(cell, code)| {
                *cell = hakmem::Morton3::<u32>::from_code(code).decode().into()
            });
        }
    };
    let [ours, words32, words64] = nanoseconds(
        COUNT,
        [
            &mut || curve.fill(0, black_box(&mut cells)).unwrap(),
            &mut in_words_of_32,
            &mut || Peer3::<u64>::decode_columns(&keys, black_box(&mut x), &mut y, &mut z),
        ],
    );
    // Each level of leading zeros rotates the axes once, so the peer's 21 and 10 levels are compared with the same orders of ours.
    let swapped = |order: u32| {
        let mut cells = vec![[0; 3]; COUNT];
        Hilbert3::new(order).unwrap().fill(0, &mut cells).unwrap();
        cells.into_iter().map(|[x, y, z]| [z, y, x])
    };
    assert!(swapped(21).eq((0..COUNT).map(|i| [x[i], y[i], z[i]].map(|c| c as u32))));
    assert!(swapped(10).eq(narrow) && swapped(10).map(|[z, y, x]| [x, y, z]).eq(cells));
    println!("3D in order: {ours:.2} ns a point; hakmem {words32:.2} (u32), {words64:.2} (u64)");
    report.at_least("sequential-3d-vs-hakmem", words32.min(words64) / ours, 5.0);
}

fn random_keys(mask: u64) -> Vec<u64> {
    let xorshift = |&x: &u64| {
        let x = x ^ x << 13;
        let x = x ^ x >> 7;
        Some(x ^ x << 17)
    };
    std::iter::successors(Some(0x2545_f491_4f6c_dd1d), xorshift)
        .map(|key| key & mask)
        .take(RANDOM_KEYS)
        .collect()
}

/// Races a peer in both directions. Returns our cells, and `[ours, peer]` nanoseconds per key for decoding and for encoding.
fn round_trip<const D: usize>(
    keys: &[u64],
    decoder: &mut dyn FnMut(),
    encoder: &mut dyn FnMut(),
) -> (Vec<[u32; D]>, [[f64; 2]; 2]) {
    let curve = Hilbert::<D>::new(Hilbert::<D>::MAX_ORDER).unwrap();
    let mut cells = vec![[0; D]; keys.len()];
    let mut back = vec![0; keys.len()];
    let decoding = nanoseconds(
        keys.len(),
        [
            &mut || curve.cells(keys, black_box(&mut cells)).unwrap(),
            decoder,
        ],
    );
    let encoding = nanoseconds(
        keys.len(),
        [
            &mut || curve.indices(&cells, black_box(&mut back)).unwrap(),
            encoder,
        ],
    );
    assert!(back == keys);
    (cells, [decoding, encoding])
}

pub fn random(report: &mut Report) {
    let mut conclude = |dimensions: &str, times: [[f64; 2]; 2], fast_hilbert: [f64; 2]| {
        for ((direction, [ours, hakmem]), fast) in ["decode", "encode"]
            .into_iter()
            .zip(times)
            .zip(fast_hilbert)
        {
            let other = if fast.is_finite() {
                format!("; fast_hilbert {fast:.2}")
            } else {
                String::new()
            };
            println!(
                "{dimensions} random {direction}: {ours:.2} ns a key; hakmem {hakmem:.2}{other}"
            );
            report.at_least(
                &format!("random-{dimensions}-{direction}-vs-best-peer"),
                hakmem.min(fast) / ours,
                1.2,
            );
        }
    };

    let keys = random_keys(u64::MAX);
    let [mut x, mut y, mut given_x, mut given_y, mut back] = columns(RANDOM_KEYS);
    Peer2::<u64>::decode_columns(&keys, &mut given_x, &mut given_y);
    let (cells, times) = round_trip::<2>(
        &keys,
        &mut || Peer2::<u64>::decode_columns(&keys, black_box(&mut x), &mut y),
        &mut || Peer2::<u64>::encode_columns(&given_x, &given_y, black_box(&mut back)),
    );
    assert!(back == keys && (0..RANDOM_KEYS).all(|i| cells[i].map(u64::from) == [x[i], y[i]]));
    let mut fast_cells = vec![[0; 2]; RANDOM_KEYS];
    let fast = nanoseconds(
        RANDOM_KEYS,
        [
            &mut || {
                keys.iter()
                    .zip(black_box(&mut fast_cells))
                    .for_each(|(&key, cell)| *cell = fast_hilbert::h2xy::<u32>(key, 32).into())
            },
            &mut || {
                cells
                    .iter()
                    .zip(black_box(&mut back))
                    .for_each(|(&[x, y], key)| *key = fast_hilbert::xy2h(x, y, 32))
            },
        ],
    );
    assert!(fast_cells == cells && back == keys);
    conclude("2d", times, fast);

    let keys = random_keys(u64::MAX >> 1);
    let [mut z, mut given_z] = columns(RANDOM_KEYS);
    Peer3::<u64>::decode_columns(&keys, &mut given_x, &mut given_y, &mut given_z);
    let (cells, times) = round_trip::<3>(
        &keys,
        &mut || Peer3::<u64>::decode_columns(&keys, black_box(&mut x), &mut y, &mut z),
        &mut || Peer3::<u64>::encode_columns(&given_x, &given_y, &given_z, black_box(&mut back)),
    );
    assert!(
        back == keys && (0..RANDOM_KEYS).all(|i| cells[i].map(u64::from) == [z[i], y[i], x[i]])
    );
    conclude("3d", times, [f64::INFINITY; 2]);
}

/// Times covers of sixteen runs for boxes of every size, at order 32.
pub fn cover(report: &mut Report) {
    const MAX_RUNS: usize = 16;
    let curve = Hilbert2::new(32).unwrap();
    let a_box = |(number, keys): (usize, &[u64])| {
        let low = [keys[0] >> 33, keys[1] >> 33];
        [
            low,
            [0, 1].map(|axis| low[axis] + (keys[2 + axis] >> (33 + number % 28))),
        ]
    };
    let boxes: Vec<_> = random_keys(u64::MAX)
        .chunks(4)
        .take(20_000)
        .enumerate()
        .map(a_box)
        .collect();
    let ours = |corners: &[[u64; 2]; 2]| -> u64 {
        let [low, high] = corners.map(|corner| corner.map(|x| x as u32));
        curve
            .cover(low, high, MAX_RUNS)
            .unwrap()
            .iter()
            .map(|run| run.end() - run.start() + 1)
            .sum()
    };
    let theirs = |&[low, high]: &[[u64; 2]; 2]| -> u64 {
        let mut runs = [(0, 0); MAX_RUNS];
        let runs = Peer2::<u64>::cover(low[0]..=high[0], low[1]..=high[1], &mut runs);
        runs.iter().map(|(first, last)| last - first + 1).sum()
    };
    let [own, peer] = nanoseconds(
        boxes.len(),
        [
            &mut || {
                boxes
                    .iter()
                    .for_each(|corners| _ = black_box(ours(corners)))
            },
            &mut || {
                boxes
                    .iter()
                    .for_each(|corners| _ = black_box(theirs(corners)))
            },
        ],
    );
    println!("cover: {own:.0} ns a box; hakmem {peer:.0}");
    report.at_least("cover-vs-hakmem", peer / own, 1.0);
    let loosest = boxes
        .iter()
        .map(|corners| ours(corners) as f64 / theirs(corners) as f64)
        .fold(0.0, f64::max);
    report.at_most("cover-cells-vs-hakmem-at-worst", loosest, 1.0);
}
