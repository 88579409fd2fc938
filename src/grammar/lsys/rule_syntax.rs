//! Finds the parts of a rule in its text: label, left side, arrow and right side.

use super::statements::not_a_statement;
use crate::grammar::expr::is_name;
use crate::grammar::source::{Fault, Span};

pub struct RuleText<'a> {
    pub left: Span<'a>,
    pub arrow: Span<'a>,
    pub right: Span<'a>,
}

/// Reads one rule, or several that commas, semicolons or parentheses separate.
pub fn split_rules<'a>(line: Span<'a>) -> Result<Vec<RuleText<'a>>, Fault> {
    let unwrapped = |part: Span<'a>| match part.chars {
        ['(', .., ')'] => part.before(part.len() - 1).from(1).trim(),
        _ => part,
    };
    let mut parts: Vec<Span> = line
        .split(',')
        .into_iter()
        .flat_map(|part| part.split(';'))
        .flat_map(groups)
        .filter(|part| !part.is_empty())
        .map(unwrapped)
        .collect();
    if !parts
        .iter()
        .all(|&part| find_arrow(without_label(part)).is_some())
    {
        parts = vec![unwrapped(line)];
    }
    let read = |part: Span<'a>| {
        let rule = without_label(part);
        let (start, end) = find_arrow(rule).ok_or_else(|| not_a_statement(part))?;
        Ok(RuleText {
            left: unquoted(rule.before(start).trim()),
            arrow: rule.before(end).from(start),
            right: unquoted(rule.from(end).trim()),
        })
    };
    parts.into_iter().map(read).collect()
}

/// Splits `(A → B) (B → A)` into its groups. Text that does not start with `(` stays whole.
fn groups(mut span: Span) -> Vec<Span> {
    let mut found = Vec::new();
    while let Some((close, _)) = span
        .outside_parentheses()
        .next()
        .filter(|_| span.at(0) == Some('('))
    {
        found.push(span.before(close + 1));
        span = span.from(close + 1).trim();
    }
    found.push(span);
    found
}

/// A label has two or more characters, such as `p1`; one character before a colon is a symbol with a condition.
pub fn without_label(rule: Span) -> Span {
    let length = rule.leading(|c| is_name(c) || c == ' ');
    let is_label = rule.at(length) == Some(':') && rule.before(length).trim().len() > 1;
    if is_label {
        rule.from(length + 1).trim()
    } else {
        rule
    }
}

/// The start and the end of the first arrow.
pub fn find_arrow(rule: Span) -> Option<(usize, usize)> {
    let mut in_condition = false;
    let mut equals = None;
    // The first character is the symbol, even if it is `-`.
    for (i, c) in rule
        .outside_parentheses()
        .filter(|&(i, c)| i > 0 || c == '→' || rule.after_prefix("-> ").is_some())
    {
        if let Some(arrow) = ["-->", "->", "→", "=>"]
            .iter()
            .find(|arrow| rule.from(i).after_prefix(arrow).is_some())
        {
            return Some((i, i + arrow.chars().count()));
        }
        in_condition |= c == ':';
        let compares = i > 0 && "<>=!".contains(rule.chars[i - 1]) || rule.at(i + 1) == Some('=');
        match c {
            '=' if !in_condition => return Some((i, i + 1)),
            // The book writes `t=0` in conditions, so there `=` is the arrow only if no other follows.
            '=' if !compares => equals = Some((i, i + 1)),
            _ => {}
        }
    }
    equals
}

pub fn unquoted(span: Span) -> Span {
    if let ['"' | '“', .., '"' | '”'] = span.chars {
        span.before(span.len() - 1).from(1)
    } else {
        span
    }
}

pub fn is_rule(text: Span) -> bool {
    split_rules(text).is_ok()
}
