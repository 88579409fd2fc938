//! Cuts one line, as people type them, into pieces that each hold one key or some rules.

use crate::grammar::expr::is_name;
use crate::grammar::lsys::comments::without_comment;
use crate::grammar::lsys::key_syntax::{later_keys, marked_key};
use crate::grammar::lsys::keys::Key;
use crate::grammar::lsys::rule_syntax::{find_arrow, without_label};
use crate::grammar::source::Span;

/// Where the rules start in `angle = 60; F = F+F`.
fn rules_after_a_key(piece: Span) -> Option<usize> {
    let holds_rules = |key| {
        matches!(
            key,
            Key::Name | Key::About | Key::Rules | Key::Interpretation | Key::Surfaces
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

/// The indices at which further rules start after a blank, as in `A → AB B → A`.
fn later_rules(line: Span) -> Vec<usize> {
    let rule = without_label(line);
    let Some((start, end)) = find_arrow(rule) else {
        return Vec::new();
    };
    let arrow = &rule.chars[start..end];
    let offset = line.len() - rule.len();
    let mut starts = Vec::new();
    let mut word_start = end;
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
    if before[before.len() - marks..].contains(&':') && label > 1 {
        start - marks - label
    } else {
        start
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
