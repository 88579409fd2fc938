//! Reinterprets rules such as `r = 0.5`, whose left side is in no word. Each is a constant, the angle or a mistake.

use super::keys::{self, ANGLE_LETTERS, Key};
use super::statements::Statement;
use crate::grammar::expr::is_name;
use crate::grammar::source::{Fault, Span};
use crate::grammar::warning::{Fix, Warning};
use rustc_hash::FxHashSet;

/// The runs of letters and digits in a text: those outside parentheses, and those inside.
fn runs(text: Span<'_>) -> [Vec<&[char]>; 2] {
    let mut runs = [Vec::new(), Vec::new()];
    let mut depth = 0usize;
    for run in text.chars.chunk_by(|&a, &b| is_name(a) && is_name(b)) {
        match run {
            ['('] => depth += 1,
            [')'] => depth = depth.saturating_sub(1),
            _ => runs[depth.min(1)].push(run),
        }
    }
    runs
}

fn is_a_number(value: Span) -> bool {
    let text = value
        .text()
        .to_lowercase()
        .replace("degrees", "")
        .replace("deg", "")
        .replace("pi", "π");
    text.contains(|c: char| c.is_ascii_digit() || c == 'π')
        && text
            .chars()
            .all(|c| c.is_ascii_digit() || "π°.,/*- ".contains(c))
}

/// If `allows_constants`, a name that an expression uses becomes a constant.
pub fn reinterpret<'a>(
    statements: &mut [Statement<Span<'a>>],
    allows_constants: bool,
) -> Result<Vec<Warning>, Fault> {
    let has_key = |test: fn(Key) -> bool| {
        statements
            .iter()
            .any(|statement| matches!(statement, Statement::Key { key, .. } if test(*key)))
    };
    let mut needs_angle = !has_key(|key| key == Key::Angle);
    if has_key(|key| matches!(key, Key::Step(_))) {
        return Ok(Vec::new());
    }
    let uses = Uses::of(statements);
    let mut warnings = Vec::new();
    for statement in statements {
        let Statement::Rule {
            left: name,
            right: value,
        } = *statement
        else {
            continue;
        };
        if !uses.is_unused(name) {
            continue;
        }
        let is_an_angle = matches!(name.chars, [letter] if ANGLE_LETTERS.contains(*letter))
            || value.chars.contains(&'°');
        if allows_constants && uses.in_expressions.contains(name.chars) {
            *statement = Statement::Define { name, value };
        } else if !is_a_number(value) {
            continue;
        } else if is_an_angle && std::mem::take(&mut needs_angle) {
            *statement = Statement::Key {
                key: Key::Angle,
                name,
                value,
            };
        } else if name.len() > 3 && keys::nearest_key(name).is_some() {
            return Err(keys::unknown(name));
        } else {
            warnings.push(stray_number(name, value, needs_angle));
        }
    }
    Ok(warnings)
}

/// The names that a grammar uses: as single characters of words, as whole runs in words, and in expressions.
struct Uses<'a> {
    letters: FxHashSet<char>,
    words: FxHashSet<&'a [char]>,
    in_expressions: FxHashSet<&'a [char]>,
}

impl<'a> Uses<'a> {
    fn of(statements: &[Statement<Span<'a>>]) -> Self {
        let mut uses = Self {
            letters: FxHashSet::default(),
            words: FxHashSet::default(),
            in_expressions: FxHashSet::default(),
        };
        for statement in statements {
            match statement {
                Statement::Rule { left, right } if is_arithmetic(*left, *right) => uses
                    .in_expressions
                    .extend(runs(*right).into_iter().flatten()),
                Statement::Key {
                    key: Key::Angle | Key::Order,
                    value,
                    ..
                }
                | Statement::Define { value, .. } => uses
                    .in_expressions
                    .extend(runs(*value).into_iter().flatten()),
                Statement::Rule { left, right } | Statement::StagedRule { left, right, .. } => {
                    let conditions = [*left, *right]
                        .map(|side| side.split_once(':').map(|(_, condition)| condition));
                    let names = conditions
                        .into_iter()
                        .flatten()
                        .flat_map(|condition| runs(condition).into_iter().flatten());
                    uses.in_expressions.extend(names);
                    uses.add_word(right.split_once(':').map_or(*right, |(word, _)| word));
                }
                other => {
                    if let Some(&word) = other.word() {
                        uses.add_word(word);
                    }
                }
            }
        }
        uses
    }

    fn add_word(&mut self, word: Span<'a>) {
        let [outside, inside] = runs(word);
        self.letters.extend(outside.iter().copied().flatten());
        self.words.extend(outside);
        self.in_expressions.extend(inside);
    }

    /// Whether `name` is a plain name that no word has as a symbol.
    fn is_unused(&self, name: Span) -> bool {
        let is_plain = name
            .chars
            .iter()
            .all(|&c| is_name(c) || ANGLE_LETTERS.contains(c));
        let is_spelled_out = name.chars.iter().all(|c| self.letters.contains(c));
        is_plain
            && !self.words.contains(name.chars)
            && (!is_spelled_out || name.len() > 2 && name.chars.iter().all(|c| !c.is_uppercase()))
    }
}

/// Whether a rule looks like `r = sqrt(2) / k`: its right side has a digit, a `*` or a spaced operator, and no capitals or brackets.
fn is_arithmetic(left: Span, right: Span) -> bool {
    let is_small = |span: Span| {
        !span
            .chars
            .iter()
            .any(|c| c.is_uppercase() || "[]".contains(*c))
    };
    left.at(0).is_some_and(char::is_alphabetic)
        && left.chars.iter().all(|&c| is_name(c))
        && is_small(right)
        && (right.chars.iter().any(|&c| c.is_ascii_digit() || c == '*')
            || left.len() > 2
                && right
                    .chars
                    .windows(3)
                    .any(|c| matches!(c, [' ', '+' | '-' | '/', ' '])))
}

fn stray_number(name: Span, value: Span, needs_angle: bool) -> Warning {
    let message = format!(
        "`{}` stands in no word, so this changes nothing",
        name.text()
    );
    if !needs_angle || name.place.line != value.place.line {
        return name
            .fault(
                message,
                "a setting is written like `order: 4`, and a constant like `#define r 0.5`",
            )
            .into();
    }
    let length = value.place.column.saturating_sub(name.place.column) as usize;
    Warning {
        fix: Some(Fix::Replace(vec![(name.place, length, "angle: ".into())])),
        ..name
            .fault(
                message,
                format!("if it is the angle, write `angle: {}`", value.text()),
            )
            .into()
    }
}
