//! What the readers of tools' models share. In a model, the tool's symbols come before our marks for comments.
use super::super::dialects::Dialect;
use super::super::key_syntax::marked_key;
use super::super::keys::Key;
use super::super::names::is_prose;
use super::super::rule_syntax::{find_arrow, without_label};
use crate::grammar::source::{Fault, Span, SplicedLine};
use crate::grammar::warning::Warning;

pub fn find(span: Span, text: &str) -> Option<usize> {
    let wanted: Vec<char> = text.chars().collect();
    span.chars
        .windows(wanted.len())
        .position(|chars| chars == wanted)
}

/// The text after `name:`, in any letter case.
pub fn value_of<'a>(line: Span<'a>, name: &str) -> Option<Span<'a>> {
    Some(
        line.trim()
            .after_prefix(name)?
            .trim()
            .after_prefix(":")?
            .trim(),
    )
}

/// The lines with blanks in place of each `/* */` comment, which may span several.
pub fn without_block_comments(lines: &[Span]) -> Vec<SplicedLine> {
    let mut is_in_comment = false;
    let blanked = |&line: &Span| {
        let mut kept = SplicedLine::at(line.place);
        let mut rest = line;
        while let Some(c) = rest.at(0) {
            let is_mark = rest
                .after_prefix(if is_in_comment { "*/" } else { "/*" })
                .is_some();
            kept.push(if is_in_comment || is_mark { ' ' } else { c }, rest.place);
            is_in_comment ^= is_mark;
            rest = rest.from(1 + usize::from(is_mark));
        }
        kept
    };
    lines.iter().map(blanked).collect()
}

/// Cuts a word at a `//` or a `#` that cannot be the tool's symbols.
pub fn before_comment<'a>(word: Span<'a>, dialect: &Dialect) -> Span<'a> {
    let has_words = |rest: Span| {
        let outside: Vec<char> = rest
            .outside_parentheses()
            .map(|(_, c)| if c.is_alphabetic() { c } else { ' ' })
            .collect();
        is_prose(Span {
            chars: &outside,
            ..rest
        })
    };
    let starts_comment = |&(at, c): &(usize, char)| {
        // A comment is judged by its start, so that a long line takes linear time.
        const JUDGED_LENGTH: usize = 80;
        let rest = word.from(at);
        let rest = rest.before(rest.len().min(JUDGED_LENGTH));
        let follows_a_blank = at == 0 || word.chars[at - 1] == ' ';
        match (c, rest.chars) {
            ('#', [_, ' ', ..]) if dialect.has_command("#") => has_words(rest),
            ('#', _) if dialect.has_command("#") => false,
            ('#', _) => follows_a_blank || rest.at(1) == Some(' '),
            (_, ['/', '/', after @ ..]) if follows_a_blank => {
                has_words(rest) || after.first() == Some(&' ') && !looks_like_modules(rest.from(2))
            }
            _ => false,
        }
    };
    let end = word
        .outside_parentheses()
        .find(starts_comment)
        .map_or(word.len(), |(at, _)| at);
    word.before(end).trim()
}

/// Whether the text has a turtle's symbol that a remark would not have, or no two letters in a row.
fn looks_like_modules(text: Span) -> bool {
    let outside: Vec<char> = text.outside_parentheses().map(|(_, c)| c).collect();
    let is_in_a_word = |pair: &[char]| pair[0].is_alphanumeric() && pair[1].is_alphanumeric();
    text.chars.iter().any(|c| "F[]&^".contains(*c))
        || outside.iter().any(|c| c.is_alphabetic()) && !outside.windows(2).any(is_in_a_word)
}

/// The warning for a line after `endlsystem`, if it is one of the tool's rules. A rule with `->` is one that a user has added.
pub fn after_the_end(line: Span) -> Option<Warning> {
    let is_a_rule = find(line, "-->").is_some() && sides(line).is_some();
    is_a_rule.then(|| {
        line.fault(
            "this rule stands after `endlsystem`, and is left out",
            "move it above that line",
        )
        .into()
    })
}

/// The two sides of a line that holds one rule with a real arrow. Any other line is left to the free-form reader.
pub fn sides(line: Span) -> Option<(Span, Span)> {
    let is_staged = ["interpret ", "decompose "]
        .iter()
        .any(|prefix| line.after_prefix(prefix).is_some());
    let rule = without_label(line);
    let (start, end) = find_arrow(rule).filter(|_| marked_key(line).is_none() && !is_staged)?;
    let arrow = rule.before(end).from(start).text();
    let right = rule.from(end).trim();
    (arrow != "=" && find(right, &format!("{arrow} ")).is_none())
        .then(|| (rule.before(start).trim(), right))
}

/// A key whose value is a word or a list of symbols.
pub fn key_with_symbols(line: Span) -> Option<(Key, Span, Span)> {
    marked_key(line).filter(|(key, _, value)| {
        matches!(key, Key::Axiom | Key::Ignore | Key::Consider) && !value.is_empty()
    })
}

/// Fails on the modules that ask the turtle or another program while the word is derived.
pub fn refuse_queries(text: Span) -> Result<(), Fault> {
    const LONG_NAMES: [&str; 6] = [
        "GetPos", "GetHead", "GetUp", "GetLeft", "GetRight", "GetFrame",
    ];
    let short = text.chars.windows(2).position(|pair| {
        matches!(
            pair,
            ['?', 'P' | 'H' | 'L' | 'U' | 'R' | 'F' | 'Q' | 'E' | 'I']
        )
    });
    match short.or_else(|| LONG_NAMES.iter().find_map(|name| find(text, name))) {
        Some(at) => Err(text.from(at).fault(
            "this module is a query, and queries cannot be read",
            "the word is derived before the turtle reads it; keep the position in a parameter instead",
        )),
        None => Ok(()),
    }
}
