//! Finds keys in a line. Each function that finds one returns the key, its name as written, and its value.

use super::comments::{is_comment_line, without_comment};
use super::keys::Key;
use super::names::is_prose;
use super::rule_syntax::find_arrow;
use crate::grammar::source::Span;

/// No key's name is longer. Looking no further keeps the time for a long line linear.
const MAX_KEY_LENGTH: usize = 32;

pub fn split_key(line: Span) -> Option<(Key, Span, Span)> {
    let end = line.leading(|c| c != ':' && c != '=');
    let (name, value) = (
        line.before(end).trim(),
        line.from((end + 1).min(line.len())).trim(),
    );
    let separator = line.at(end)?;
    let key = Key::from_plain_name(name)?;
    // `N = +F-F` and `n : x > 1 -> F` are rules for a symbol that is spelled like a key.
    let counts = without_comment(value).split(',')[0]
        .chars
        .iter()
        .all(char::is_ascii_digit)
        && !value.is_empty();
    let is_rule = matches!(name.chars, ['n' | 'N'])
        && !counts
        && (separator == '=' || find_arrow(value).is_some());
    (!is_rule).then_some((key, name, value))
}

/// A key with `:` or `=`, its name and its value. A unit may follow the name: `Step length (px): 25`.
pub fn marked_key(piece: Span) -> Option<(Key, Span, Span)> {
    let head = piece.before(piece.len().min(MAX_KEY_LENGTH));
    let end = head.leading(|c| !":=→".contains(c));
    let separator = head.at(end)?;
    let (name, value) = (head.before(end), piece.from(end + 1).trim());
    let name = name.before(name.leading(|c| c != '(')).trim();
    // `ω → F` and `axiom -> F` are not rules.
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
    let is_a_label =
        !matches!(key, Key::Rules | Key::Interpretation | Key::Axiom) && has_an_arrow(value);
    match (name.len(), separator) {
        (_, '→') => (key == Key::Axiom && !name.text().eq_ignore_ascii_case("start"))
            .then_some((key, name, value)),
        (1, _) => split_key(piece.before(piece.len().min(2 * MAX_KEY_LENGTH)))
            .or_else(|| {
                value
                    .at(0)
                    .filter(char::is_ascii_digit)
                    .map(|_| (key, name, value))
            })
            .map(|_| (key, name, value)),
        _ => (!is_a_label || matches!(key, Key::Name | Key::About | Key::Unused))
            .then_some((key, name, value)),
    }
}

fn has_an_arrow(span: Span) -> bool {
    let start = span.before(span.len().min(2 * MAX_KEY_LENGTH));
    let first = start.before(start.leading(|c| c != ','));
    find_arrow(first).is_some_and(|(start, end)| first.chars[start..end] != ['='])
}

/// The same without a mark: `Axiom F`, or a name alone on its line.
pub fn unmarked_key(piece: Span) -> Option<(Key, Span, Span)> {
    const MIN_KEY_LENGTH: usize = 4;
    if marked_key(piece).is_some() {
        return None;
    }
    let ends = (MIN_KEY_LENGTH..=piece.len().min(MAX_KEY_LENGTH)).rev();
    let mut ends = ends.filter(|&end| {
        piece.at(end).is_none_or(char::is_whitespace) && piece.chars[end - 1] != ' '
    });
    let (key, end) = ends.find_map(|end| Some((Key::named(piece.before(end))?, end)))?;
    let (name, value) = (piece.before(end), piece.from(end).trim());
    let plain_value = without_comment(value);
    let is_a_number = plain_value
        .at(0)
        .is_some_and(|c| c.is_ascii_digit() || c == '.');
    let fits = match key {
        _ if value.is_empty() => true,
        Key::Rules => find_arrow(value).is_some(),
        Key::Modules => true,
        Key::Name | Key::About => false,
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

/// Where a further key starts in a line, such as the second and third in `axiom=F, n=3, angle=60`.
pub fn later_keys(line: Span) -> Vec<usize> {
    let is_text = marked_key(line).is_some_and(|(key, ..)| matches!(key, Key::Name | Key::About));
    let line = if is_text {
        line.before(0)
    } else {
        without_comment(line)
    };
    let (mut starts, mut has_content) = (Vec::new(), false);
    for (i, c) in line.outside_parentheses() {
        if i > 0 && c.is_alphabetic() && " ,;".contains(line.chars[i - 1]) {
            let fits = |(key, name, _): (Key, Span, Span)| match has_content {
                true => name.len() > 1 || key != Key::Axiom,
                // A caption may stand before the axiom.
                false => starts.is_empty() && name.text().eq_ignore_ascii_case("axiom"),
            };
            if marked_key(line.from(i)).is_some_and(fits) {
                starts.push(i);
                has_content = false;
            }
        }
        has_content |= ":=>→".contains(c) || c.is_ascii_digit();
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
