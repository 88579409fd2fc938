//! L-systems against `lindenmayer` and `symbios`. Each side's time runs from its parsed grammar to its result.

use crate::common::{Report, race};
use crate::pool;
use curvescope::unstable::{Progress, derive};
use curvescope::{Figure, Grammar};
use std::hint::black_box;

struct PlainSystem {
    name: &'static str,
    order: u32,
    degrees: u32,
    axiom: &'static str,
    rules: &'static [(char, &'static str)],
}

const PLAIN_SYSTEMS: [PlainSystem; 3] = [
    PlainSystem {
        name: "hilbert-11",
        order: 11,
        degrees: 90,
        axiom: "A",
        rules: &[('A', "+BF-AFA-FB+"), ('B', "-AF+BFB+FA-")],
    },
    PlainSystem {
        name: "dragon-22",
        order: 22,
        degrees: 90,
        axiom: "F",
        rules: &[('F', "F+G"), ('G', "F-G")],
    },
    PlainSystem {
        name: "plant-10",
        order: 10,
        degrees: 25,
        axiom: "X",
        rules: &[('X', "F+[[X]-X]-F[-FX]+X"), ('F', "FF")],
    },
];

/// A plain turtle with a heading table. It writes a strip, or for a branching figure a list, into a ready buffer.
fn turtle(symbols: impl Iterator<Item = char>, degrees: u32, as_strip: bool, out: &mut [[f32; 2]]) {
    let count = (1..=360)
        .find(|turns| (turns * degrees).is_multiple_of(360))
        .unwrap() as usize;
    let table: Vec<_> = (0..count as u32)
        .map(|turns| f64::from(turns * degrees).to_radians().sin_cos())
        .collect();
    let mut x = 0.0;
    let mut y = 0.0;
    let mut heading = 0;
    let mut stack = Vec::new();
    let mut next = usize::from(as_strip);
    for symbol in symbols {
        match symbol {
            'F' | 'G' => {
                if !as_strip {
                    out[next] = [x as f32, y as f32];
                    next += 1;
                }
                (x, y) = (x + table[heading].1, y + table[heading].0);
                out[next] = [x as f32, y as f32];
                next += 1;
            }
            '+' => heading = if heading + 1 == count { 0 } else { heading + 1 },
            '-' => heading = if heading == 0 { count - 1 } else { heading - 1 },
            '[' => stack.push((x, y, heading)),
            ']' => (x, y, heading) = stack.pop().unwrap(),
            _ => {}
        }
    }
}

pub fn vertices(report: &mut Report) {
    let one_thread = pool(1);
    for PlainSystem {
        name,
        order,
        degrees,
        axiom,
        rules,
    } in PLAIN_SYSTEMS
    {
        let lines: String = rules
            .iter()
            .map(|(symbol, word)| format!("{symbol} -> {word}\n"))
            .collect();
        let grammar =
            Grammar::parse(&format!("axiom: {axiom}\nangle: {degrees}\n{lines}")).unwrap();
        let figure = Figure::new(&grammar, order).unwrap();
        let peer = lindenmayer::LSystem::new(axiom.into(), rules);
        let [mut own, mut by_string, mut by_iterator] =
            [(); 3].map(|()| vec![[0f32; 2]; figure.vertex_count() as usize]);
        let expand = |out: &mut [[f32; 2]]| {
            Figure::new(&grammar, order)
                .unwrap()
                .fill_vertices(black_box(out))
                .unwrap()
        };
        let times = race(
            9,
            [
                &mut || one_thread.install(|| expand(&mut own)),
                &mut || {
                    turtle(
                        peer.string(order as usize).chars(),
                        degrees,
                        figure.is_path(),
                        black_box(&mut by_string),
                    )
                },
                &mut || {
                    turtle(
                        peer.builder(order as usize),
                        degrees,
                        figure.is_path(),
                        black_box(&mut by_iterator),
                    )
                },
            ],
        );
        assert!(
            by_string == by_iterator
                && own
                    .as_flattened()
                    .iter()
                    .zip(by_string.as_flattened())
                    .all(|(a, b)| (a - b).abs() < 2e-3)
        );
        let [ours, string, iterator] =
            times.map(|seconds| seconds * 1e9 / figure.segment_count() as f64);
        println!(
            "{name}: {ours:.2} ns a segment; lindenmayer {string:.2} (string), {iterator:.2} (iterator)"
        );
        report.at_least(
            &format!("vertices-{name}-vs-lindenmayer"),
            string.min(iterator) / ours,
            15.0,
        );
    }
}

pub fn derivation(report: &mut Report) {
    let parametric = [
        "A(l,w) : l > 0 -> !(w) F(l) [ &(45) B(l*0.6,w*0.707) ] /(137.5) A(l*0.9,w*0.707)",
        "B(l,w) : l > 0 -> !(w) F(l) [ -(45) A(l*0.6,w*0.707) ] B(l*0.9,w*0.707)",
    ];
    let (ours, theirs) = compare(
        report,
        "parametric",
        "A(1,10)",
        18,
        &parametric.map(|rule| (rule.to_owned(), rule.to_owned())),
    );
    assert_eq!(
        (ours.letters.len(), ours.arguments),
        (
            theirs.len(),
            (0..theirs.len())
                .flat_map(|i| theirs.get_view(i).unwrap().params.to_vec())
                .collect()
        )
    );

    // The random generators differ, so the words do too. Every choice has five Fs and four brackets, so the lengths still match.
    let choices = [
        "F [ + F ] F [ - F ] F",
        "F [ - F ] F [ + F ] F",
        "F F [ + F ] [ - F ] F",
    ];
    let (ours, theirs) = compare(
        report,
        "stochastic",
        "F",
        8,
        &choices.map(|word| (format!("F -> {word} : 0.33"), format!("0.33 : F -> {word}"))),
    );
    assert_eq!(ours.letters.len(), theirs.len());
}

/// Each rule is given in our notation and in the peer's.
fn compare(
    report: &mut Report,
    name: &str,
    axiom: &str,
    order: u32,
    rules: &[(String, String)],
) -> (curvescope::unstable::Word, symbios::SymbiosState) {
    let lines: String = rules.iter().map(|rule| format!("{}\n", rule.0)).collect();
    let grammar = Grammar::parse(&format!("axiom: {axiom}\n{lines}")).unwrap();
    let mut peer = symbios::System::new();
    peer.max_capacity = 10_000_000;
    for (_, rule) in rules {
        peer.add_rule(rule).unwrap();
    }
    let mut word = Default::default();
    let times = race(
        9,
        [
            &mut || word = derive(&grammar, order, &Progress::default()).unwrap(),
            &mut || {
                peer.set_axiom(axiom).unwrap();
                peer.derive(order as usize).unwrap();
            },
        ],
    );
    let [ours, theirs] = times.map(|seconds| seconds * 1e9 / word.letters.len() as f64);
    println!(
        "{name}, {} modules: {ours:.1} ns a module; symbios {theirs:.1}",
        word.letters.len()
    );
    report.at_least(&format!("derivation-{name}-vs-symbios"), theirs / ours, 2.0);
    (word, peer.state)
}
