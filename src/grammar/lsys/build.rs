//! Makes a grammar from statements, whichever format they came from.

use super::dialects::{BOOK, Dialect};
use super::key_values::{self, KeyValues};
use super::keys::Key;
use super::names::SymbolNames;
use super::statements::{self, Statement};
use super::{lint, looks, system};
use crate::grammar::angle::Angle;
use crate::grammar::expr::Scope;
use crate::grammar::source::{Fault, Place, Span};
use crate::grammar::warning::MAX_WARNINGS;
use crate::grammar::{Grammar, Overrides};
use rustc_hash::FxHashMap;

/// `tool` is the dialect that the text points to, if any, with the place of the evidence.
pub fn build(
    statements: &[Statement<Span>],
    names: &SymbolNames,
    tool: Option<(&str, Place)>,
    overrides: &Overrides,
    mut grammar: Grammar,
) -> Result<Grammar, Fault> {
    let constants = read_constants(
        statements,
        tool.map(|(name, _)| name),
        overrides,
        &mut grammar,
    )?;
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

    // The name and the description are read again from the source, to keep their dashes and quotation marks.
    let prose = |key| {
        let value: &Span = key_values
            .keys
            .get(&key)
            .filter(|value| !value.is_empty())?;
        let line = grammar.source.text.lines().nth(value.place.line as usize)?;
        let chars = line.chars().skip(value.place.column as usize);
        Some(chars.take(value.len()).collect::<String>())
    };
    let name = prose(Key::Name);
    let about = prose(Key::About);
    grammar.name = name.unwrap_or(grammar.name);
    grammar.about = about.unwrap_or_default();
    grammar.turn = Angle::from_degrees(grammar.degrees);
    lint::check(statements, &key_values, &mut grammar)?;
    looks::choose(&key_values, &mut grammar)?;
    grammar.warnings.sort_by_key(|warning| warning.is_note);
    grammar.warnings.truncate(MAX_WARNINGS);
    Ok(grammar)
}

/// Takes the first that there is: the `dialect` key, `tool`, the dialect that a `length factor` implies, Inkscape for a
/// `right angle`, and the book.
fn choose_dialect(
    keys: &FxHashMap<Key, Span>,
    statements: &[Statement<Span>],
    tool: Option<(&str, Place)>,
    grammar: &mut Grammar,
) -> Result<&'static Dialect, Fault> {
    if let Some(&value) = keys.get(&Key::Dialect) {
        return Dialect::from_value(value);
    }
    // A length factor belongs to the tool whose scaling symbols the words use.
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

/// Evaluates the constants into `grammar`, and returns each name's index.
fn read_constants(
    statements: &[Statement<Span>],
    tool: Option<&str>,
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
        )
        .map_err(|fault| not_a_number(*name, tool, fault))?;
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

/// In cpfg and L-Py, a name can stand for much else than a number.
fn not_a_number(name: Span, tool: Option<&str>, cause: Fault) -> Fault {
    let what = match tool {
        Some("cpfg") => "macros",
        Some("lpy") => "Python code",
        _ => return cause,
    };
    Fault {
        message: format!(
            "`{}` is not a number, and {what} cannot be read: {}",
            name.text(),
            cause.message
        ),
        hint: "nothing is executed here; write its value where it is used".into(),
        ..cause
    }
}

/// A bare word counts as the axiom.
fn collect_keys<'a>(statements: &[Statement<Span<'a>>]) -> Result<FxHashMap<Key, Span<'a>>, Fault> {
    let mut keys = FxHashMap::default();
    for statement in statements {
        if let Statement::Key { key, name, value } = statement
            && *key != Key::Surfaces
            && (*key != Key::Thickness || !keys.contains_key(key))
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
