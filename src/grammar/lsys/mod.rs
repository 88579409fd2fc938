//! The reader for `.lsys`, and for grammars as other tools write them. docs/grammar.md describes it.
//!
//! ```text
//!   text --containers--> lines --layout--> statements --words--> letters --dialect--> commands
//!                          '--- statements: the plain notation ---'               lint --> warnings
//! ```
//! The plain notation is tried first, and what it reads keeps its meaning: there `Fl` is two symbols.
//! Only a text that it refuses is looked at more freely.

mod containers;
mod dialects;
mod foreign;
mod key_values;
mod keys;
mod layout;
mod lint;
mod names;
mod numbers;
mod pieces;
mod statements;
mod system;
mod words;

use super::angle::Angle;
use super::expr::Scope;
use super::source::{Fault, Place, Source, Span, SplicedLine};
use super::warning::MAX_WARNINGS;
use super::{Grammar, Overrides};
use crate::error::Result;
use dialects::{BOOK, Dialect};
use key_values::KeyValues;
use keys::Key;
use names::SymbolNames;
use rustc_hash::FxHashMap;
use statements::Statement;

/// Typographic characters as their typed forms, one for one, so that columns stay true.
pub fn normalize_char(c: char) -> char {
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => '-',
        '∧' | 'ˆ' => '^',
        '∗' => '*',
        '’' | '‘' | '′' => '\'',
        '⟶' | '⇒' | '➔' | '➝' | '⟹' | '↦' | '\u{f0e0}' => '→',
        '◦' | 'º' | '˚' => '°',
        '∣' => '|',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\0' => ' ',
        c if c.is_whitespace() => ' ',
        c => c,
    }
}

pub fn read(source: Source, default_name: &str, overrides: &Overrides) -> Result<Grammar> {
    let chars = normalized_lines(&source);
    let lines: Vec<Span> = chars
        .iter()
        .enumerate()
        .map(|(number, line)| Span::line(number, line))
        .collect();
    let blank = Grammar {
        name: default_name.into(),
        ..Grammar::blank(source)
    };
    let has_misread_keys = lines.iter().any(|&line| hides_a_key(line));
    let plainly = || read_plain(&lines, overrides, blank.clone());
    let freely = || read_other_formats(&lines, overrides, blank.clone());
    let read = match has_misread_keys {
        false => plainly().or_else(|_| freely()),
        true => freely().or_else(|fault| plainly().map_err(|_| fault)),
    };
    read.map_err(|fault| blank.source.locate(fault))
}

/// Whether the plain notation accepts it.
pub fn is_plain_notation(source: &Source) -> bool {
    let chars = normalized_lines(source);
    let lines: Vec<Span> = chars
        .iter()
        .enumerate()
        .map(|(number, line)| Span::line(number, line))
        .collect();
    read_plain(&lines, &Overrides::new(), Grammar::blank(source.clone())).is_ok()
}

fn normalized_lines(source: &Source) -> Vec<Vec<char>> {
    let plain = |line: &str| line.chars().map(normalize_char).collect();
    source.text.lines().map(plain).collect()
}

/// Whether the plain notation would take a key's name for symbols, as in `axiom: F, angle: 60` or `AXIOM F`.
fn hides_a_key(line: Span) -> bool {
    let line = line.trim();
    let is_long = |(_, name, _): (Key, Span, Span)| name.len() > 3;
    let is_marked = |start: usize| pieces::marked_key(line.from(start)).is_some_and(is_long);
    let is_comment = line.at(0) == Some('#') || line.after_prefix("//").is_some();
    let is_unmarked = || pieces::unmarked_key(line).is_some_and(|(key, ..)| key == Key::Axiom);
    !is_comment && (pieces::later_keys(line).into_iter().any(is_marked) || is_unmarked())
}

fn read_plain(
    lines: &[Span],
    overrides: &Overrides,
    mut grammar: Grammar,
) -> Result<Grammar, Fault> {
    let mut statements = Vec::new();
    for &line in lines {
        statements::read_line(line, &mut statements)?;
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

fn read_other_formats(
    lines: &[Span],
    overrides: &Overrides,
    mut grammar: Grammar,
) -> Result<Grammar, Fault> {
    let unpacked = containers::unpack(lines)?;
    let found = layout::read(&unpacked.lines)?;
    let mut statements: Vec<_> = found
        .statements
        .iter()
        .map(|statement| statement.map(SplicedLine::span))
        .collect();
    grammar.warnings = [
        unpacked.warnings,
        found.warnings,
        numbers::reinterpret(&mut statements, true)?,
    ]
    .concat();
    build(
        &statements,
        &found.names,
        unpacked.tool.or(found.tool),
        overrides,
        grammar,
    )
}

/// `tool` is the dialect that the text gives away, if any, with the place that does.
fn build(
    statements: &[Statement<Span>],
    names: &SymbolNames,
    tool: Option<(&str, Place)>,
    overrides: &Overrides,
    mut grammar: Grammar,
) -> Result<Grammar, Fault> {
    let constants = read_constants(statements, overrides, &mut grammar)?;
    let keys = collect_keys(statements)?;
    let key_values = KeyValues {
        dialect: choose_dialect(&keys, statements, tool, &mut grammar)?,
        keys,
        scope: Scope {
            parameters: &[],
            constants: &constants,
        },
    };
    key_values.apply(&mut grammar)?;
    system::read(statements, names, &key_values, &mut grammar)?;

    // Prose keeps its dashes and quotation marks.
    let prose = |key| {
        let value: &Span = key_values
            .keys
            .get(&key)
            .filter(|value| !value.is_empty())?;
        let line = grammar.source.text.lines().nth(value.place.line as usize)?;
        let chars = line.chars().skip(value.place.column as usize);
        Some(chars.take(value.len()).collect::<String>())
    };
    let (name, about) = (prose(Key::Name), prose(Key::About));
    grammar.name = name.unwrap_or(grammar.name);
    grammar.about = about.unwrap_or_default();
    grammar.turn = Angle::from_degrees(grammar.degrees);
    lint::check(statements, &key_values, &mut grammar)?;
    grammar.warnings.sort_by_key(|warning| warning.is_note);
    grammar.warnings.truncate(MAX_WARNINGS);
    Ok(grammar)
}

fn choose_dialect(
    keys: &FxHashMap<Key, Span>,
    statements: &[Statement<Span>],
    tool: Option<(&str, Place)>,
    grammar: &mut Grammar,
) -> Result<&'static Dialect, Fault> {
    if let Some(&value) = keys.get(&Key::Dialect) {
        return Dialect::from_value(value);
    }
    // A length factor is for whichever symbols the words scale by.
    let has = |symbol: char| {
        statements
            .iter()
            .filter_map(Statement::word)
            .any(|word| word.chars.contains(&symbol))
    };
    let scaling = [('"', "houdini"), ('>', "bourke"), ('<', "bourke")]
        .into_iter()
        .find(|&(symbol, _)| has(symbol));
    let by_factor = keys
        .get(&Key::LengthFactor)
        .zip(scaling)
        .map(|(value, (_, name))| (name, value.place));
    let by_angle = keys
        .get(&Key::RightAngle)
        .map(|value| ("inkscape", value.place));
    let Some((name, place)) = tool.or(by_factor).or(by_angle) else {
        return Ok(BOOK);
    };
    let dialect = Dialect::named(name).unwrap_or(BOOK);
    let message = format!(
        "this is written for {}, so `dialect: {name}` is taken",
        dialect.tool
    );
    grammar
        .warnings
        .push(place.note(message, "a line such as `dialect: book` chooses another"));
    Ok(dialect)
}

fn read_constants(
    statements: &[Statement<Span>],
    overrides: &Overrides,
    grammar: &mut Grammar,
) -> Result<FxHashMap<String, usize>, Fault> {
    let mut positions = FxHashMap::default();
    for statement in statements {
        let Statement::Define { name, value } = statement else {
            continue;
        };
        let definition = key_values::parse_scalar(
            *value,
            Scope {
                parameters: &[],
                constants: &positions,
            },
        )?;
        if positions
            .insert(name.text(), grammar.constants.len())
            .is_some()
        {
            return Err(name.fault(
                format!("`{}` is defined twice", name.text()),
                "remove one of the two",
            ));
        }
        let written = || definition.constant(&grammar.values);
        let value = overrides
            .get(&name.text())
            .map_or_else(written, |&value| Ok(value));
        grammar.values.push(value.map_err(|what| {
            name.fault(
                format!("the constant `{}` {what}", name.text()),
                "change its definition",
            )
        })?);
        grammar.constants.push(name.text());
    }
    Ok(positions)
}

fn collect_keys<'a>(statements: &[Statement<Span<'a>>]) -> Result<FxHashMap<Key, Span<'a>>, Fault> {
    let mut keys = FxHashMap::default();
    for statement in statements {
        if let Statement::Key { key, name, value } = statement
            && let Some(earlier) = keys.insert(*key, *value)
        {
            let hint = format!(
                "it is already set on line {}; remove one of the two",
                earlier.place.line + 1
            );
            return Err(name.fault(format!("`{}` is given twice", name.text()), hint));
        }
    }
    for statement in statements {
        if let Statement::BareWord(word) = statement
            && keys.insert(Key::Axiom, *word).is_some()
        {
            return Err(statements::not_a_statement(*word));
        }
    }
    Ok(keys)
}
