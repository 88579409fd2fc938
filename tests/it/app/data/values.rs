//! Checks every `--show` mode against a brute-force count.

use super::{cells, csv};
use crate::support::Random;
use std::collections::BTreeMap;

/// A curve, the order to show, and how many positions a cell holds when the data has 4,000.
const GRIDS: [(&str, u32, u64); 6] = [
    ("hilbert", 6, 1),
    ("hilbert", 3, 64),
    ("hilbert", 0, 4096),
    ("morton3d", 3, 8),
    ("peano", 2, 81),
    ("skilling3d", 1, 512),
];

#[track_caller]
fn assert_same(case: &str, found: BTreeMap<u128, String>, expected: BTreeMap<u128, String>) {
    assert!(
        !expected.is_empty() && found.keys().eq(expected.keys()),
        "{case}: other cells"
    );
    for ((cell, found), expected) in found.iter().zip(expected.values()) {
        let is_same = match (found.parse::<f64>(), expected.parse::<f64>()) {
            (Ok(found), Ok(expected)) => (found - expected).abs() <= 1e-6 * (1.0 + expected.abs()),
            _ => found == expected,
        };
        assert!(is_same, "{case}, cell {cell}: {found} is not {expected}");
    }
}

/// Random records as (first, last, value). They overlap, leave gaps, and are unsorted.
fn records(random: &mut Random) -> Vec<(u64, u64, f64)> {
    let mut record = |_| {
        let first = random.below(3300);
        let longest = [1, 1, 1, 4, 30, 300][random.below(6) as usize];
        (
            first,
            first + random.below(longest),
            random.below(2000) as f64 / 8.0 - 100.0,
        )
    };
    (0..150)
        .map(&mut record)
        .chain([(3999, 3999, 5.0)])
        .collect()
}

fn category(value: f64) -> &'static str {
    ["ant", "bee", "cat", "dog"][value.abs() as usize % 4]
}

/// The value that a cell should show, counted position by position.
fn brute_force(
    records: &[(u64, u64, f64)],
    show: &str,
    cell: std::ops::Range<u64>,
) -> Option<String> {
    let overlap = |&(first, last, _): &(u64, u64, f64)| {
        (first..=last).filter(|at| cell.contains(at)).count() as f64
    };
    let touching: Vec<_> = records
        .iter()
        .filter(|record| overlap(record) > 0.0)
        .collect();
    let values = touching.iter().map(|record| record.2);
    let total = |term: &dyn Fn(&(u64, u64, f64)) -> f64| {
        touching.iter().map(|record| term(record)).sum::<f64>()
    };
    let is_covered = |at: &u64| {
        touching
            .iter()
            .any(|record| (record.0..=record.1).contains(at))
    };
    let number = match show {
        _ if touching.is_empty() => return None,
        "count" => touching.len() as f64,
        "coverage" => cell.clone().filter(is_covered).count() as f64 / cell.clone().count() as f64,
        "mean" => total(&|record| record.2 * overlap(record)) / total(&overlap),
        "sum" => total(&|record| record.2 * overlap(record) / (record.1 - record.0 + 1) as f64),
        "min" => values.fold(f64::MAX, f64::min),
        "max" => values.fold(f64::MIN, f64::max),
        _ => {
            // At each position the narrowest record wins, and of several the first in the alphabet.
            let name_at = |at: u64| {
                let over = touching
                    .iter()
                    .filter(|record| (record.0..=record.1).contains(&at));
                over.map(|record| (record.1 - record.0, category(record.2)))
                    .min()
                    .map(|(_, name)| name)
            };
            let weight = |name: &&str| {
                cell.clone()
                    .filter(|&at| name_at(at) == Some(*name))
                    .count()
            };
            return ["dog", "cat", "bee", "ant"]
                .into_iter()
                .max_by_key(weight)
                .map(Into::into);
        }
    };
    Some(number.to_string())
}

#[test]
fn record_values_match_brute_force() {
    for (seed, (curve, order, width)) in (0..).zip(GRIDS) {
        let records = records(&mut Random(seed));
        for show in ["count", "coverage", "mean", "sum", "min", "max", "category"] {
            let row = |&(first, last, value): &(u64, u64, f64)| match show {
                "category" => format!("{first},{last},{}\n", category(value)),
                _ => format!("{first},{last},{value}\n"),
            };
            let arguments = format!("{curve} -n {order} --show {show}");
            let found = cells(
                "rows.csv",
                String::from_iter(records.iter().map(row)),
                &arguments,
            );
            let expected = (0..4000u64.div_ceil(width)).filter_map(|cell| {
                Some((
                    cell.into(),
                    brute_force(&records, show, cell * width..(cell + 1) * width)?,
                ))
            });
            assert_same(&arguments, found, expected.collect());
        }
    }
}

fn entropy(block: &[u8]) -> f64 {
    let fraction =
        |byte| block.iter().filter(|&&other| other == byte).count() as f64 / block.len() as f64;
    (0..=255)
        .map(fraction)
        .filter(|&fraction| fraction > 0.0)
        .map(|fraction| -fraction * fraction.log2())
        .sum()
}

fn class(byte: u8) -> &'static str {
    match byte {
        0 => "zero",
        255 => "255",
        9 | 10 | 13 | 32..=126 => "text",
        1..=127 => "control",
        _ => "high",
    }
}

#[test]
fn byte_values_match_brute_force() {
    /// The file is longer than one read, and ends in a partial block.
    const LENGTH: usize = 1_200_345;
    let mut random = Random(16);
    let mut bytes = Vec::new();
    while bytes.len() < LENGTH {
        let (low, count) =
            [(0, 1), (255, 1), (32, 95), (0, 32), (0, 256), (120, 20)][random.below(6) as usize];
        bytes.extend((0..random.below(9000)).map(|_| (low + random.below(count)) as u8));
    }
    bytes.truncate(LENGTH);
    for (length, curve, order, width) in [
        (4000, "hilbert", 6, 1),
        (LENGTH, "hilbert", 8, 64),
        (LENGTH, "hilbert", 5, 4096),
        (LENGTH, "hilbert3d", 0, 1 << 21),
        (LENGTH, "peano", 4, 729),
        (LENGTH, "peano", 2, 59_049),
    ] {
        let bytes = &bytes[..length];
        let entropies: Vec<f64> = bytes.chunks(256).map(entropy).collect();
        for show in ["class", "entropy", "value"] {
            let value = |(cell, cell_bytes): (usize, &[u8])| {
                let mean = |term: &dyn Fn(usize) -> f64| {
                    (0..cell_bytes.len()).map(term).sum::<f64>() / cell_bytes.len() as f64
                };
                let count = |name: &&str| {
                    cell_bytes
                        .iter()
                        .filter(|&&byte| class(byte) == *name)
                        .count()
                };
                let value = match show {
                    "entropy" => mean(&|at| entropies[(cell * width + at) / 256]).to_string(),
                    "value" => mean(&|at| cell_bytes[at].into()).to_string(),
                    _ => ["high", "control", "text", "255", "zero"]
                        .into_iter()
                        .max_by_key(count)
                        .unwrap()
                        .into(),
                };
                (cell as u128, value)
            };
            let arguments = format!("{curve} -n {order} --show {show}");
            let expected = bytes.chunks(width).enumerate().map(value).collect();
            assert_same(&arguments, cells("image.bin", bytes, &arguments), expected);
        }
    }
}

#[test]
fn each_form_of_a_record_has_its_positions() {
    for (name, content, arguments, expected) in [
        ("a.txt", "0.0.1.1\n0.0.1.200\n", "-n 12", &[(1, "2")][..]),
        ("a.txt", "257\n", "-n 12 --as ipv4", &[(1, "1")]),
        (
            "a.txt",
            "0.0.2.0/23\n0.0.5.0-0.0.5.63\n",
            "-n 12",
            &[(2, "1"), (3, "1"), (5, "0.25")],
        ),
        (
            "a.txt",
            "0.0.1.0 0.0.2.127\n",
            "-n 12",
            &[(1, "1"), (2, "0.5")],
        ),
        ("a.txt", "0.0.1.0 700\n", "-n 12", &[(1, "700")]),
        (
            "a.txt",
            "256,767,NZ\n",
            "-n 12 --as ipv4",
            &[(1, "NZ"), (2, "NZ")],
        ),
        ("a.txt", "::1\n0:0:0:5::9\n", "", &[(0, "1"), (5, "1")]),
        (
            "a.txt",
            "ffff:ffff:ffff:ffff::/64,x\n",
            "",
            &[(u64::MAX.into(), "x")],
        ),
        ("a.txt", "8000::/1\n", "-n 1", &[(2, "1"), (3, "1")]),
        (
            "a.bed",
            "chr10\t0\t1\t2.5\nchr2\t1\t3\t7\n",
            "",
            &[(1, "7"), (2, "7"), (3, "2.5")],
        ),
        (
            "a.bed",
            "browser hide all\ntrack name=x\nchr1\t2\t3\tgene\t900\t+\n",
            "",
            &[(2, "900")],
        ),
        (
            "a.csv",
            "when,port,hits\nMay,3,8\n",
            "--columns port,hits",
            &[(3, "8")],
        ),
    ] {
        let expected = expected.iter().map(|&(cell, value)| (cell, value.into()));
        assert_eq!(
            cells(name, content, arguments),
            expected.collect(),
            "{content}"
        );
    }
}

#[test]
fn a_row_has_the_cell_of_the_curve_and_names_stay_text() {
    let content = "1,=1+1\n2,\"a,\"\"b\"\"\"\n3,@x\n";
    assert_eq!(
        csv("a.csv", content, ""),
        "index,x,y,value\n1,0,1,'=1+1\n2,1,1,\"a,\"\"b\"\"\"\n3,1,0,'@x\n"
    );
    assert_eq!(
        csv("a.csv", "5,-2\n", "morton3d"),
        "index,x,y,z,value\n5,1,0,1,-2\n"
    );
}
