//! Finds keys in a line. Each function that finds one returns the key, its name as written, and its value.

use super::comments::{is_comment_line, without_comment};
use super::keys::Key;
use super::names::is_prose;
use super::rule_syntax::find_arrow;
use crate::grammar::source::Span;

/// No key's name is longer. Looking no further keeps the time for a long line linear.
const MAX_KEY_LENGTH: usize = 32;
/// This many characters are searched for an arrow, to tell a key from a rule.
const LOOKAHEAD: usize = 2 * MAX_KEY_LENGTH;

/// Reads `name: value` or `name = value`, for the names of the plain notation.
pub fn split_key(line: Span) -> Option<(Key, Span, Span)> {
    let end = line.leading(|c| c != ':' && c != '=');
    let name = line.before(end).trim();
    let value = line.from((end + 1).min(line.len())).trim();
    let separator = line.at(end)?;
    let key = Key::from_plain_name(name)?;
    // `N = +F-F` and `n : x > 1 -> F` are rules for a symbol that is spelled like a key.
    let is_a_count = without_comment(value).split(',')[0]
        .chars
        .iter()
        .all(char::is_ascii_digit)
        && !value.is_empty();
    let is_rule = matches!(name.chars, ['n' | 'N'])
        && !is_a_count
        && (separator == '=' || find_arrow(value).is_some());
    // These two names are also good names for symbols.
    let is_a_symbol = matches!(key, Key::Style | Key::Surfaces)
        && (separator == '=' || value.text().contains(['→', '>']));
    (!is_rule && !is_a_symbol).then_some((key, name, value))
}

/// Reads a key that is followed by a mark: `:`, `=` or `→`. The name may have a unit: `Step length (px): 25`.
pub fn marked_key(piece: Span) -> Option<(Key, Span, Span)> {
    let head = piece.before(piece.len().min(MAX_KEY_LENGTH));
    let end = head.leading(|c| !":=→".contains(c));
    let separator = head.at(end)?;
    let name = head.before(end);
    let value = piece.from(end + 1).trim();
    let name = name.before(name.leading(|c| c != '(')).trim();
    // Hyphens after the name belong to an arrow, as in `axiom -→ F`.
    let arrow_start = name
        .chars
        .iter()
        .rposition(|&c| c != '-')
        .map_or(0, |last| last + 1);
    let is_numbered =
        |number: Span| !number.is_empty() && number.trim().chars.iter().all(char::is_ascii_digit);
    let numbered_rule = name
        .after_prefix("rule")
        .filter(|&number| is_numbered(number))
        .map(|_| Key::Rules);
    let key = Key::named(name.before(arrow_start).trim()).or(numbered_rule)?;
    // In `depth: A -> B`, the name is the label of a rule.
    let is_a_label =
        !matches!(key, Key::Rules | Key::Interpretation | Key::Axiom) && has_an_arrow(value);
    let is_key = if separator == '→' {
        // `ω → F` gives the axiom, but `start → F` is a rule.
        key == Key::Axiom && !name.text().eq_ignore_ascii_case("start")
    } else if matches!(key, Key::Style | Key::Surfaces) {
        split_key(piece).is_some()
    } else if name.len() == 1 {
        // A single letter, such as `n`, may be a symbol instead.
        split_key(piece.before(piece.len().min(LOOKAHEAD))).is_some()
            || value.at(0).is_some_and(|c| c.is_ascii_digit())
    } else {
        !is_a_label || matches!(key, Key::Name | Key::About | Key::Unused)
    };
    is_key.then_some((key, name, value))
}

fn has_an_arrow(span: Span) -> bool {
    let start = span.before(span.len().min(LOOKAHEAD));
    let first = start.before(start.leading(|c| c != ','));
    find_arrow(first).is_some_and(|(start, end)| first.chars[start..end] != ['='])
}

/// Reads a key without a mark: `Axiom F`, or a name alone on its line.
pub fn unmarked_key(piece: Span) -> Option<(Key, Span, Span)> {
    /// Without a mark, a shorter name could as well be symbols.
    const MIN_UNMARKED_LENGTH: usize = 4;
    if marked_key(piece).is_some() {
        return None;
    }
    let ends = (MIN_UNMARKED_LENGTH..=piece.len().min(MAX_KEY_LENGTH)).rev();
    let mut ends = ends.filter(|&end| {
        piece.at(end).is_none_or(char::is_whitespace) && piece.chars[end - 1] != ' '
    });
    let (key, end) = ends.find_map(|end| Some((Key::named(piece.before(end))?, end)))?;
    let name = piece.before(end);
    let value = piece.from(end).trim();
    let plain_value = without_comment(value);
    let is_a_number = plain_value
        .at(0)
        .is_some_and(|c| c.is_ascii_digit() || c == '.');
    let fits = match key {
        _ if value.is_empty() => true,
        Key::Rules => find_arrow(value).is_some(),
        Key::Modules => true,
        Key::Name | Key::About | Key::Style | Key::Surfaces => false,
        _ => find_arrow(plain_value).is_none() && (is_a_number || !is_prose(plain_value)),
    };
    // Lparser's `color 1 255 0 0` is an entry of its palette.
    let key = if key == Key::Color && is_a_number {
        Key::Unused
    } else {
        key
    };
    fits.then_some((key, name, value))
}

/// The indices at which further keys start, such as the second and third in `axiom=F, n=3, angle=60`.
pub fn later_keys(line: Span) -> Vec<usize> {
    let is_free_text =
        marked_key(line).is_some_and(|(key, ..)| matches!(key, Key::Name | Key::About));
    let line = if is_free_text {
        line.before(0)
    } else {
        without_comment(line)
    };
    let mut starts = Vec::new();
    let mut follows_a_value = false;
    for (i, c) in line.outside_parentheses() {
        if i > 0 && c.is_alphabetic() && " ,;".contains(line.chars[i - 1]) {
            let fits = |(key, name, _): (Key, Span, Span)| {
                if follows_a_value {
                    name.len() > 1 || key != Key::Axiom
                } else {
                    // A caption may stand before the axiom.
                    starts.is_empty() && name.text().eq_ignore_ascii_case("axiom")
                }
            };
            if marked_key(line.from(i)).is_some_and(fits) {
                starts.push(i);
                follows_a_value = false;
            }
        }
        follows_a_value |= ":=>→".contains(c) || c.is_ascii_digit();
    }
    starts
}

/// Whether the plain notation would take a key's name for symbols, as in `axiom: F, angle: 60` or `AXIOM F`.
pub fn hides_a_key(line: Span) -> bool {
    let line = line.trim();
    let is_long = |(_, name, _): (Key, Span, Span)| name.len() > 3;
    let is_marked = |start: usize| marked_key(line.from(start)).is_some_and(is_long);
    let is_unmarked = || unmarked_key(line).is_some_and(|(key, ..)| key == Key::Axiom);
    !is_comment_line(line) && (later_keys(line).into_iter().any(is_marked) || is_unmarked())
}
