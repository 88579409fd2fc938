//! Symbols that mean something in another tool, and nothing or something else here.

use super::super::dialects::{BOOK, Tokenization};
use super::super::key_values::KeyValues;
use super::super::keys::Key;
use super::super::statements::Statement;
use crate::grammar::Grammar;
use crate::grammar::model::{Axis, Command, Letter, Symbol};
use crate::grammar::source::Span;
use crate::grammar::warning::{Fix, MAX_WARNINGS, Warning};
use rustc_hash::FxHashSet;

/// What must hold for a symbol to be taken for another tool's.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    Always,
    /// A number follows.
    Number,
    /// The letter of a cpfg command follows.
    Letter,
    /// A number with a fractional part follows in parentheses.
    Fraction,
    /// The figure never pitches.
    NoPitch,
    /// The grammar has `H` too.
    HalfSteps,
}

/// Each entry has a symbol, the evidence, its meaning in the other tool, and that tool's dialect.
/// The first that fits counts.
const FOREIGN_SYMBOLS: [(char, Evidence, &str, &str); 14] = [
    (
        '"',
        Evidence::Always,
        "scales the step in Houdini and in Lparser",
        "houdini",
    ),
    (
        '_',
        Evidence::Always,
        "lengthens the step in Houdini",
        "houdini",
    ),
    (
        '~',
        Evidence::Always,
        "turns by chance in Houdini and in Lparser",
        "houdini",
    ),
    (
        ';',
        Evidence::Fraction,
        "scales the angle in Houdini and in Lparser",
        "houdini",
    ),
    (
        'h',
        Evidence::HalfSteps,
        "moves half a step in Houdini, where `H` draws one",
        "houdini",
    ),
    (
        '@',
        Evidence::Number,
        "scales the step in Fractint",
        "fractint",
    ),
    ('@', Evidence::Letter, "starts a command in cpfg", "cpfg"),
    (
        '@',
        Evidence::Always,
        "scales the angle in Houdini, and the step in Fractint",
        "houdini",
    ),
    (
        '\\',
        Evidence::Number,
        "turns by that many degrees in Fractint",
        "fractint",
    ),
    (
        '/',
        Evidence::Number,
        "turns by that many degrees in Fractint",
        "fractint",
    ),
    (
        '\'',
        Evidence::Fraction,
        "scales the step in Lparser",
        "lparser",
    ),
    (
        '>',
        Evidence::NoPitch,
        "scales the step in Paul Bourke's notes",
        "bourke",
    ),
    (
        '<',
        Evidence::NoPitch,
        "scales the step in Paul Bourke's notes",
        "bourke",
    ),
    (
        '#',
        Evidence::Always,
        "widens the line in Paul Bourke's notes",
        "bourke",
    ),
];

pub fn check(
    statements: &[Statement<Span>],
    key_values: &KeyValues,
    grammar: &Grammar,
) -> Vec<Warning> {
    let own = own_symbols(grammar);
    let mut found = if key_values.dialect.name != BOOK.name {
        left_out(key_values, &own, grammar)
    } else if key_values.keys.contains_key(&Key::Dialect) {
        Vec::new()
    } else {
        let mut found = foreign(statements, &own, grammar);
        found.extend(fractint_style_angle(statements));
        found
    };
    found.extend(stray_punctuation(key_values, &own, grammar));
    found
}

/// Punctuation that does nothing, and that no rule reads, has probably come in with the pasting.
fn stray_punctuation(
    key_values: &KeyValues,
    own: &FxHashSet<&str>,
    grammar: &Grammar,
) -> Vec<Warning> {
    let dialect = key_values.dialect;
    let has_own_warning = |symbol: &Symbol| {
        let is_foreign = FOREIGN_SYMBOLS
            .iter()
            .any(|entry| entry.1 == Evidence::Always && symbol.name.starts_with(entry.0));
        dialect.name == BOOK.name && is_foreign
            || dialect
                .left_out
                .iter()
                .any(|start| symbol.name.starts_with(start))
    };
    // Lparser's `_` and the book's `*` are the usual ways to write nothing.
    let is_blank =
        |symbol: &Symbol| symbol.name == "*" || symbol.name == "_" && dialect.is_lparser();
    let is_stray = |symbol: &&Symbol| {
        symbol.command == Command::None
            && !symbol.name.contains(char::is_alphanumeric)
            && !own.contains(&*symbol.name)
            && !has_own_warning(symbol)
            && !is_blank(symbol)
    };
    let warn = |symbol: &Symbol| {
        let what = if symbol.name.contains(['“', '”', '„', '‟', '«', '»', '″']) {
            "the quotation mark "
        } else {
            ""
        };
        let message = format!("{what}`{}` stands in a word, and does nothing", symbol.name);
        symbol
            .place
            .fault(
                message,
                "remove it, or give it a rule if it is meant as a symbol",
            )
            .into()
    };
    let is_fractint = dialect.tokenization == Tokenization::Fractint;
    let stray = grammar
        .alphabet
        .symbols
        .iter()
        .filter(|_| !is_fractint)
        .filter(is_stray);
    stray.take(MAX_WARNINGS).map(warn).collect()
}

/// The symbols that the grammar itself gives a meaning: those that a rule matches, and those that draw or move.
fn own_symbols(grammar: &Grammar) -> FxHashSet<&str> {
    let rules = grammar
        .rules
        .iter()
        .flatten()
        .chain(grammar.interpretation.all());
    let matched = rules.flat_map(|rule| rule.left.iter().chain(&rule.right).chain([&rule.letter]));
    let steps = grammar
        .alphabet
        .symbols
        .iter()
        .filter(|symbol| matches!(symbol.command, Command::Forward { .. }));
    let name = |&letter: &Letter| grammar.alphabet[letter].name.as_str();
    matched
        .map(name)
        .chain(steps.map(|symbol| symbol.name.as_str()))
        .collect()
}

fn foreign(
    statements: &[Statement<Span>],
    own: &FxHashSet<&str>,
    grammar: &Grammar,
) -> Vec<Warning> {
    let alphabet = &grammar.alphabet;
    let has = |name: &str| {
        !own.contains(name) && alphabet.symbols.iter().any(|symbol| symbol.name == name)
    };
    let pitches = alphabet.has(|command| {
        matches!(
            command,
            Command::Turn {
                axis: Axis::Pitch,
                ..
            }
        )
    });
    let has_half_steps = has("H");
    let suspects: Vec<_> = FOREIGN_SYMBOLS
        .iter()
        .filter(|entry| has(&entry.0.to_string()))
        .collect();
    let fits = |evidence: Evidence, after: Span| {
        let digits = after.from(after.leading(|c| "iqIQ".contains(c)).min(2));
        match evidence {
            Evidence::Always => true,
            Evidence::Number => digits.at(0).is_some_and(|c| {
                (c.is_ascii_digit() || c == '.') && !own.contains(&*c.to_string())
            }),
            Evidence::Letter => after.at(0).is_some_and(|c| "OoMRGTvDLg".contains(c)),
            Evidence::Fraction => {
                let number = after.from(after.leading(|c| c == '(' || c.is_ascii_digit()));
                after.at(0) == Some('(')
                    && matches!(
                        number.chars,
                        ['.', '1'..='9', ..] | ['.', '0', '1'..='9', ..]
                    )
            }
            Evidence::NoPitch => !pitches,
            Evidence::HalfSteps => has_half_steps,
        }
    };
    let mut reported = FxHashSet::default();
    let mut found = Vec::new();
    for word in statements.iter().filter_map(Statement::word) {
        let word = word.split_once(':').map_or(*word, |(word, _)| word);
        for (i, symbol) in word.outside_parentheses() {
            let entry = suspects
                .iter()
                .find(|entry| entry.0 == symbol && fits(entry.1, word.from(i + 1)));
            if let Some((.., meaning, dialect)) = entry.filter(|entry| reported.insert(entry.3)) {
                let here = match symbol {
                    '<' | '>' | '\\' | '/' => "rolls here, but",
                    '\'' => "sets the colour here, but",
                    _ => "does nothing here, but",
                };
                let message = format!("`{symbol}` {here} {meaning}");
                let line = format!("dialect: {dialect}");
                found.push(
                    word.from(i)
                        .place
                        .suggest(message, "if that is meant,", &[&line]),
                );
            }
        }
    }
    found
}

/// Warns of `Angle 6`, which suggests the body of a Fractint entry, pasted without its name and braces.
fn fractint_style_angle(statements: &[Statement<Span>]) -> Option<Warning> {
    /// A larger number is plausible as degrees.
    const MAX_PARTS: u32 = 12;
    statements.iter().find_map(|statement| {
        let Statement::Key {
            key: Key::Angle,
            name,
            value,
        } = statement
        else {
            return None;
        };
        let parts = value
            .text()
            .parse()
            .ok()
            .filter(|parts| (3..=MAX_PARTS).contains(parts))?;
        let has_no_mark = value.place == name.from(name.len()).place
            || value.place.column == name.place.column + name.len() as u32 + 1;
        let degrees = (360.0 / f64::from(parts)).to_string();
        let message = format!(
            "the angle is read as {parts} degrees, but in Fractint it is a turn in {parts} parts"
        );
        (has_no_mark && !name.places.is_empty()).then(|| Warning {
            fix: Some(Fix::Replace(vec![(
                value.place,
                value.len(),
                degrees.clone(),
            )])),
            ..value
                .fault(
                    message,
                    format!("if that is meant, write `angle: {degrees}`"),
                )
                .into()
        })
    })
}

/// Warns of the dialect's symbols that are not implemented.
fn left_out(key_values: &KeyValues, own: &FxHashSet<&str>, grammar: &Grammar) -> Vec<Warning> {
    let dialect = key_values.dialect;
    let is_left_out = |name: &str| {
        dialect
            .left_out
            .iter()
            .any(|start| name == *start || *start == "@" && name.starts_with(start))
    };
    let symbols = grammar.alphabet.symbols.iter();
    let missing = symbols.filter(|symbol| {
        symbol.command == Command::None && is_left_out(&symbol.name) && !own.contains(&*symbol.name)
    });
    let warn = |symbol: &Symbol| {
        let message = format!(
            "`{}` has a meaning in {}, and is left out here",
            symbol.name, dialect.tool
        );
        let hint = format!(
            "a rule such as `interpret {} -> [+F]` draws something in its place",
            symbol.name
        );
        symbol.place.fault(message, hint).into()
    };
    let mut found: Vec<Warning> = missing.take(MAX_WARNINGS).map(warn).collect();
    let curve = grammar
        .alphabet
        .symbols
        .iter()
        .find(|symbol| symbol.command == Command::BeginPolygon && symbol.arity > 0);
    if let Some(symbol) = curve.filter(|_| dialect.name == "cpfg") {
        let message = "`{` with a parameter starts a curve in cpfg, and is read as a polygon here";
        found.push(
            symbol
                .place
                .fault(
                    message,
                    "draw the curve with `F`, and round its corners with --round",
                )
                .into(),
        );
    }
    found
}
