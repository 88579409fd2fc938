//! Cuts one line, as people type them, into pieces that each hold one key or some rules.

use super::keys::Key;
use super::names::is_prose;
use super::statements::{find_arrow, split_key, without_comment, without_label};
use crate::grammar::expr::is_name;
use crate::grammar::source::{Span, SplicedLine};

const MAX_KEY_LENGTH: usize = 32;
/// Longer spellings first. `->`, `-->`, `=>` and `=` are known to the plain notation.
const ARROWS: [&str; 15] = [
    "---->", "--->", "===>", "==>", "::=", ":=", "~>", "➞", "➜", "➡", "⭢", "⟼", "⇨", "▶", "►",
];

/// Without the marks of lists and of Markdown, and with one spelling for unusual arrows.
pub fn tidy_line(line: Span) -> SplicedLine {
    let cells = table_row_as_key(line.trim());
    let mut line = cells.span();
    line = line.after_prefix(";; ").unwrap_or(line).trim();
    let is_latex = line.chars.ends_with(&['\\', ')']);
    let digits = line.leading(|c| c.is_ascii_digit());
    let after_bullet = match line.chars {
        ['-' | '*' | '•' | '·', ' ', ..] => Some(line.from(2)),
        _ if digits > 0 && matches!(line.chars[digits..], ['.' | ')', ' ', ..]) => {
            Some(line.from(digits + 2))
        }
        _ => None,
    };
    let starts_a_statement = |rest: &Span| {
        rest.at(0).is_some_and(|c| is_name(c) || "*`".contains(c))
            && rest.chars.iter().any(|c| ":=>→".contains(*c))
    };
    line = after_bullet
        .map(Span::trim)
        .filter(starts_a_statement)
        .unwrap_or(line);
    let is_bold = line.after_prefix("**").is_some();
    let mut tidy = SplicedLine::at(line.place);
    while let Some(c) = line.at(0) {
        if is_latex && matches!(line.chars, ['\\', '(' | ')', ..]) {
            line = line.from(2);
            continue;
        }
        let starts_with =
            |arrow: &&&str| arrow.starts_with(c) && line.after_prefix(arrow).is_some();
        let arrow = ARROWS
            .iter()
            .find(starts_with)
            .filter(|_| !tidy.span().is_empty());
        if arrow.is_some() {
            tidy.push('→', line.place);
        } else if !(c == '`' || is_bold && c == '*') {
            tidy.push(c, line.place);
        }
        line = line.from(arrow.map_or(1, |arrow| arrow.chars().count()));
    }
    tidy
}

/// `| Angle | 90 |` as `Angle: 90`.
fn table_row_as_key(line: Span) -> SplicedLine {
    let row = line.after_prefix("|").unwrap_or(line).trim();
    let cells = row
        .chars
        .ends_with(&[' ', '|'])
        .then(|| row.before(row.len() - 1).split_once('|'));
    let is_a_name = |name: Span| {
        Key::named(name.before(name.leading(|c| !c.is_ascii_digit())).trim()).is_some()
    };
    let Some((name, value)) = cells.flatten().filter(|&(name, _)| is_a_name(name)) else {
        return line.into();
    };
    let mut setting = SplicedLine::from(name);
    setting.push(':', value.place);
    setting.append(value);
    setting
}

/// `X > XF Y > YF` with real arrows. `None` unless it starts with a symbol and a `>`.
pub fn with_bare_arrows(text: Span) -> Option<SplicedLine> {
    let is_arrow = |at: usize| match text.chars[..at] {
        [symbol] | [symbol, ' '] | [.., ' ', symbol, ' '] => {
            text.chars[at] == '>' && symbol.is_alphabetic()
        }
        _ => false,
    };
    let mut line = SplicedLine::at(text.place);
    for (at, &c) in text.chars.iter().enumerate() {
        line.push(if is_arrow(at) { '→' } else { c }, text.from(at).place);
    }
    (1..text.len().min(3)).any(is_arrow).then_some(line)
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

/// Where the rules start in `angle = 60; F = F+F`.
fn rules_after_a_key(piece: Span) -> Option<usize> {
    let holds_rules = |key| {
        matches!(
            key,
            Key::Name | Key::About | Key::Rules | Key::Interpretation
        )
    };
    let (_, _, value) = marked_key(piece).filter(|&(key, ..)| !holds_rules(key))?;
    let (at, _) = without_comment(value)
        .outside_parentheses()
        .find(|&(_, c)| ",;".contains(c))?;
    let rest = value.from(at + 1).trim();
    let (arrow, _) = find_arrow(rest)?;
    (!rest.chars[..arrow].contains(&',')).then_some(piece.len() - rest.len())
}

/// Where a further rule starts after a blank, as in `A → AB B → A`.
fn later_rules(line: Span) -> Vec<usize> {
    let rule = without_label(line);
    let Some((start, end)) = find_arrow(rule) else {
        return Vec::new();
    };
    let (arrow, offset) = (&rule.chars[start..end], line.len() - rule.len());
    let (mut starts, mut word_start) = (Vec::new(), end);
    for (i, _) in rule.outside_parentheses().filter(|&(i, _)| i >= end) {
        if i < word_start
            || !rule.chars[i..].starts_with(arrow)
            || i + arrow.len() == rule.len() && arrow.len() > 1
        {
            continue;
        }
        let before = rule.before(i).from(word_start).trim();
        let length = before
            .chars
            .iter()
            .rev()
            .take_while(|c| !c.is_whitespace())
            .count();
        let left = before.from(before.len() - length);
        if length < before.len() && left.at(0).is_some_and(is_name) {
            let at = rule.before(i).trim().len() - length;
            starts.push(offset + start_of_label(rule, word_start, at));
        }
        word_start = i + arrow.len();
    }
    starts
}

/// Moves a rule's start back over a label such as `p2:`.
fn start_of_label(line: Span, earliest: usize, start: usize) -> usize {
    let before = &line.chars[earliest..start];
    let trailing = |chars: &[char], test: fn(char) -> bool| {
        chars.iter().rev().take_while(|&&c| test(c)).count()
    };
    let marks = trailing(before, |c| c == ' ' || c == ':');
    let label = trailing(&before[..before.len() - marks], is_name);
    match before[before.len() - marks..].contains(&':') && label > 1 {
        true => start - marks - label,
        false => start,
    }
}

fn cut_at(mut span: Span, starts: Vec<usize>) -> Vec<Span> {
    let mut pieces = Vec::new();
    for start in starts.into_iter().rev() {
        pieces.push(without_separator(span.from(start)));
        span = span.before(start);
    }
    pieces.push(without_separator(span));
    pieces.reverse();
    pieces
}

fn without_separator(piece: Span) -> Span {
    let piece = piece.trim();
    match piece.chars {
        [.., ',' | ';'] => piece.before(piece.len() - 1).trim(),
        _ => piece,
    }
}

pub fn at_keys(line: Span) -> Vec<Span> {
    let pieces = cut_at(line, later_keys(line)).into_iter();
    pieces
        .flat_map(|piece| cut_at(piece, rules_after_a_key(piece).into_iter().collect()))
        .collect()
}

pub fn at_rules(piece: Span) -> Vec<Span> {
    cut_at(piece, later_rules(piece))
}
