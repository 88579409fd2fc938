//! Model files of cpfg, L-Py and Lparser, and plants as "The Algorithmic Beauty of Plants" prints them.

use crate::support::*;
use curvescope::{Figure, Grammar};

fn model(name: &str) -> Grammar {
    Grammar::open(data("models").join(name)).unwrap_or_else(|error| panic!("{error}"))
}

fn warnings_of(grammar: &Grammar) -> String {
    grammar.warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn the_models_give_their_answers_or_their_messages() {
    let table = std::fs::read_to_string(data("models/expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [file, order, or_says, word, numbers @ ..] = &row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        let order = order.parse().unwrap();
        let grammar = match Grammar::open(data("models").join(file)) {
            Ok(grammar) => grammar,
            Err(curvescope::Error::Grammar(refusal)) => {
                assert!(
                    !or_says.is_empty() && refusal.message.contains(or_says),
                    "{refusal}"
                );
                continue;
            }
            Err(other) => panic!("{other}"),
        };
        assert!(
            word.is_empty() || grammar.word(order).unwrap() == *word,
            "{file}"
        );
        assert_measures(file, &grammar, order, numbers);
    }
}

#[test]
fn a_model_without_its_view_file_says_which_angle_was_assumed() {
    let text = std::fs::read(data("models/cpfg-square.l")).unwrap();
    assert_mentions(
        warnings_of(&open_bytes(&text, ".l", None).unwrap()),
        &["no view file", "angle: 30"],
    );
    assert_mentions(
        warnings_of(&model("cpfg-square.l")),
        &["90", "cpfg-square.v"],
    );
}

#[test]
fn a_tropism_across_the_heading_is_offered_a_remedy() {
    assert_mentions(
        warnings_of(&model("book-tropism.lsys")),
        &["tropism", "heading: 90"],
    );
    let text = std::fs::read_to_string(data("models/book-tropism.lsys")).unwrap();
    let upright = Grammar::parse(&format!("{text}\nheading: 90")).unwrap();
    assert_eq!(upright.warnings(), []);
    assert_near(
        points(&Figure::new(&upright, 1).unwrap())[3],
        [0.0, 3.0, 0.0],
    );
}

#[test]
fn a_plant_keeps_its_coordinates_when_it_is_shown_upright() {
    let figure = Figure::new(&model("book-upright.lsys"), 2).unwrap();
    assert_near(points(&figure)[1], [1.0, 0.0, 0.0]);
}

#[test]
fn stray_punctuation_in_a_word_gets_a_warning_at_its_place() {
    for mark in ['“', '”', '„', '«', '…', '§', '¿'] {
        let grammar = Grammar::parse(&format!("axiom: F\nF -> F{mark}+F")).unwrap();
        let [warning] = &grammar.warnings()[..] else {
            panic!("{mark}: {:?}", grammar.warnings())
        };
        assert_eq!((warning.line, warning.column), (2, 7), "{warning}");
    }
    let quoted = Grammar::parse("axiom: F\nF -> ‘F+F’").unwrap();
    assert_mentions(warnings_of(&quoted), &["quotation mark"]);
}

#[test]
fn what_needs_an_interpreter_is_refused_by_name() {
    let cpfg = |lines: &str| format!("Lsystem: 1\nderivation length: 2\n{lines}\nendlsystem");
    for (text, name) in [
        (
            cpfg("Start: {n = 0;}\nAxiom: A\nA --> FA"),
            "statement block",
        ),
        (cpfg("Axiom: F?H(0,0,0)\n?H(x,y,z) --> F"), "query"),
        (
            format!("#define TWICE(x) (2*x)\n{}", cpfg("Axiom: F(TWICE(1))")),
            "macro",
        ),
        (
            "Axiom: A(1)\nproduction:\nA(x):\n  for i in range(3):\n    nproduce F(x)\nendlsystem"
                .into(),
            "Python",
        ),
    ] {
        let curvescope::Error::Grammar(refusal) = Grammar::parse(&text).unwrap_err() else {
            panic!("{text}")
        };
        assert_mentions(&refusal.message, &[name]);
    }
}

#[test]
fn lparsers_t_bends_the_turtle_towards_the_ground() {
    let end_of = |word: &str| {
        let grammar =
            open_bytes(format!("1\n90\n10\n{word}\n@\n").as_bytes(), ".ls", None).unwrap();
        *points(&Figure::new(&grammar, 0).unwrap()).last().unwrap()
    };
    let [level, bent] = ["+F", "+t(1)F"].map(end_of);
    // A unit heading plus a unit pull at right angles to it points 45 degrees below the horizon.
    assert_near(bent, [level[0] * 0.5f64.sqrt(), -0.5f64.sqrt(), 0.0]);
}
