//! Finds comments, and the remarks in prose that web pages put at the ends of lines.

use super::names::{SymbolNames, is_prose};
use crate::grammar::source::Span;

/// A remark is sought in this many characters at the end of a line. Without a limit, long lines would take quadratic time.
const MAX_REMARK_LENGTH: usize = 160;

pub fn is_comment_line(line: Span) -> bool {
    line.at(0) == Some('#') || line.after_prefix("//").is_some()
}

/// Removes a comment, and a remark in prose at the end: `// like this`, `; this`, `(and this)` or `{and this}`.
pub fn without_comment(span: Span) -> Span {
    without_remarks(span, &SymbolNames::default())
}

/// Like [`without_comment`], but the grammar's own `names` do not count as prose.
pub fn without_remarks<'a>(span: Span<'a>, names: &SymbolNames) -> Span<'a> {
    let span = before_comment(span, |_| true);
    let starts_remark = |&i: &usize| {
        let rest = span.from(i);
        let is_marked = match rest.chars {
            ['/', '/', ..] | [';', ..] | ['{', .., '}'] => true,
            // It takes two words to make a remark, since a single name in parentheses is a parameter.
            ['(', inner @ .., ')'] => {
                inner
                    .windows(3)
                    .any(|c| c[0].is_alphabetic() && c[1] == ' ' && c[2].is_alphabetic())
                    || rest.text() == "(degrees)"
            }
            _ => false,
        };
        is_marked
            && (span.chars[i - 1].is_whitespace() || rest.at(0) == Some(';'))
            && is_prose(rest.from(1))
            && names.is_prose_without_names(rest.from(1))
    };

    span.before(
        (span.len().saturating_sub(MAX_REMARK_LENGTH).max(1)..span.len())
            .find(starts_remark)
            .unwrap_or(span.len()),
    )
    .trim()
}

/// Cuts at `/*`, or at a `#` that passes `is_comment` and is at the start or next to a blank.
pub fn before_comment<'a>(span: Span<'a>, is_comment: impl Fn(Span) -> bool) -> Span<'a> {
    let starts_comment = |&i: &usize| match span.chars[i] {
        '#' => {
            (i == 0
                || span.chars[i - 1].is_whitespace()
                || span.at(i + 1).is_some_and(char::is_whitespace))
                && is_comment(span.from(i))
        }
        '/' => span.at(i + 1) == Some('*'),
        _ => false,
    };
    span.before((0..span.len()).find(starts_comment).unwrap_or(span.len()))
        .trim()
}
