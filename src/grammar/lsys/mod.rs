//! The reader for `.lsys`, and for grammars as other tools write them.
//!
//! [`read`] tries steps 2 to 5 of the formats listed in [`super::document`]. Each yields statements, from which
//! `build` makes the grammar:
//!
//! ```text
//!   3. plain notation ------- plain ---------------.
//!   2. a tool's model --.                           +--> statements --> numbers --> build --> lint
//!   4. literals --------+-- containers --.          |
//!   5. free form ------------------------+- free_form
//! ```
//! A text that the plain notation accepts keeps its meaning there: `Fl` is two symbols, never one name.

mod build;
mod comments;
mod containers;
mod dialects;
mod flowers;
mod free_form;
mod key_syntax;
mod key_values;
mod keys;
mod lint;
mod looks;
mod names;
mod numbers;
mod plain;
mod rule_syntax;
mod statements;
mod surfaces;
mod system;
mod words;

use super::encoding::normalize_char;
use super::source::{Fault, Source, Span, SplicedLine};
use super::{Grammar, Overrides};
use crate::error::Result;
use build::build;
use containers::{Unpacked, literal};
use names::SymbolNames;

pub fn read(source: Source, default_name: &str, overrides: &Overrides) -> Result<Grammar> {
    let chars = normalized_lines(&source);
    let lines = spans(&chars);
    let blank = Grammar {
        name: default_name.into(),
        ..Grammar::blank(source)
    };
    let plain = || read_plain(&lines, overrides, blank.clone());
    let others = || read_other_formats(&lines, overrides, blank.clone());
    // The plain notation goes last if it would misread a key. If all fail, its error is never the one shown.
    let result = if let Some(model) = containers::unpack_model(&lines) {
        model.and_then(|model| read_unpacked(model, overrides, blank.clone()))
    } else if lines.iter().any(|&line| key_syntax::hides_a_key(line)) {
        others().or_else(|fault| plain().map_err(|_| fault))
    } else {
        plain().or_else(|_| others())
    };
    result.map_err(|fault| blank.source.locate(fault))
}

pub fn is_plain_notation(source: &Source) -> bool {
    let chars = normalized_lines(source);
    read_plain(
        &spans(&chars),
        &Overrides::new(),
        Grammar::blank(source.clone()),
    )
    .is_ok()
}

pub fn is_key_line(line: &str) -> bool {
    let chars = Vec::from_iter(line.chars().map(normalize_char));
    key_syntax::marked_key(Span::line(0, &chars).trim()).is_some()
}

/// Step 3.
fn read_plain(
    lines: &[Span],
    overrides: &Overrides,
    mut grammar: Grammar,
) -> Result<Grammar, Fault> {
    let mut statements = Vec::new();
    for &line in lines {
        plain::read_line(line, &mut statements)?;
    }
    grammar.warnings = numbers::reinterpret(&mut statements, false)?;
    build(
        &statements,
        &SymbolNames::default(),
        None,
        overrides,
        grammar,
    )
}

/// Steps 4 and 5. The first that recognises the text decides, even if it then finds an error.
fn read_other_formats(
    lines: &[Span],
    overrides: &Overrides,
    grammar: Grammar,
) -> Result<Grammar, Fault> {
    let (added, pasted): (Vec<Span>, Vec<Span>) = lines
        .iter()
        .partition(|&&line| containers::is_added_line(line));
    let unpacked = match literal::unpack(&pasted) {
        Some(literals) => literals?.followed_by(&added),
        None => Unpacked::default().followed_by(lines),
    };
    read_unpacked(unpacked, overrides, grammar)
}

fn read_unpacked(
    unpacked: Unpacked,
    overrides: &Overrides,
    mut grammar: Grammar,
) -> Result<Grammar, Fault> {
    let found = free_form::read(unpacked.lines)?;
    let mut statements: Vec<_> = found
        .statements
        .iter()
        .map(|statement| statement.map(SplicedLine::span))
        .collect();
    // In Lparser's files, even `1 = 2` is a rule.
    let is_lparser = unpacked
        .tool
        .is_some_and(|(name, _)| name.starts_with("lparser"));
    let number_warnings = if is_lparser {
        Vec::new()
    } else {
        numbers::reinterpret(&mut statements, true)?
    };
    grammar.warnings = [unpacked.warnings, found.warnings, number_warnings].concat();
    let tool = unpacked.tool.or(found.tool);
    build(&statements, &found.names, tool, overrides, grammar)
}

fn normalized_lines(source: &Source) -> Vec<Vec<char>> {
    let normalize = |line: &str| line.chars().map(normalize_char).collect();
    source.standalone_text().lines().map(normalize).collect()
}

fn spans(lines: &[Vec<char>]) -> Vec<Span<'_>> {
    lines
        .iter()
        .enumerate()
        .map(|(number, line)| Span::line(number, line))
        .collect()
}
