//! Cuts lines in the plain notation into statements: keys, constants and the two sides of rules.

use super::keys::{self, Key};
use super::names::{SymbolNames, is_prose};
use crate::grammar::expr::is_name;
use crate::grammar::source::{Fault, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Decompose,
    Interpret,
}

/// `T` is a stretch of text, borrowed or owned.
pub enum Statement<T> {
    Key {
        key: Key,
        name: T,
        value: T,
    },
    Define {
        name: T,
        value: T,
    },
    Rule {
        left: T,
        right: T,
    },
    /// One that is applied after the last rewriting.
    StagedRule {
        stage: Stage,
        left: T,
        right: T,
    },
    /// A word on its own, which is how the book gives an axiom.
    BareWord(T),
}

impl<T> Statement<T> {
    pub fn map<'a, U>(&'a self, convert: impl Fn(&'a T) -> U) -> Statement<U> {
        match self {
            Self::Key { key, name, value } => Statement::Key {
                key: *key,
                name: convert(name),
                value: convert(value),
            },
            Self::Define { name, value } => Statement::Define {
                name: convert(name),
                value: convert(value),
            },
            Self::Rule { left, right } => Statement::Rule {
                left: convert(left),
                right: convert(right),
            },
            Self::StagedRule { stage, left, right } => Statement::StagedRule {
                stage: *stage,
                left: convert(left),
                right: convert(right),
            },
            Self::BareWord(word) => Statement::BareWord(convert(word)),
        }
    }

    /// The word that it holds for the turtle, if any.
    pub fn word(&self) -> Option<&T> {
        match self {
            Self::Key {
                key: Key::Axiom,
                value: word,
                ..
            }
            | Self::Rule { right: word, .. }
            | Self::StagedRule { right: word, .. }
            | Self::BareWord(word) => Some(word),
            _ => None,
        }
    }
}

pub fn read_line<'a>(line: Span<'a>, out: &mut Vec<Statement<Span<'a>>>) -> Result<(), Fault> {
    let line = line.trim();
    if let Some(rest) = line
        .after_prefix("#define")
        .filter(|rest| rest.at(0).is_some_and(char::is_whitespace))
    {
        let rest = without_comment(rest.trim());
        let name = rest.before(rest.leading(is_name));
        if name.at(0).is_none_or(|first| first.is_ascii_digit()) {
            return Err(rest.fault(
                "#define needs a name and a value",
                "write it like `#define R 1.456`",
            ));
        }
        let value = rest.from(name.len()).trim();
        out.push(Statement::Define {
            name,
            value: value.after_prefix("=").unwrap_or(value),
        });
    } else if let Some(value) = line
        .after_prefix("#ignore")
        .filter(|rest| !rest.at(0).is_some_and(is_name))
    {
        let value = without_comment(value.trim());
        out.push(Statement::Key {
            key: Key::Ignore,
            name: line,
            value: value.after_prefix(":").unwrap_or(value),
        });
    } else if let Some((key, name, value)) = split_key(line) {
        read_key(key, name, value, out)?;
    } else if line.at(0) != Some('#') && line.after_prefix("//").is_none() {
        let line = without_comment(line);
        let is_bare = !line.is_empty()
            && find_arrow(line).is_none()
            && !is_prose(line)
            && !line.chars.iter().any(|c| ":?".contains(*c));
        if is_bare {
            out.push(Statement::BareWord(line))
        } else {
            read_rules(line, out)?
        }
    }
    Ok(())
}

pub fn read_key<'a>(
    key: Key,
    name: Span<'a>,
    value: Span<'a>,
    out: &mut Vec<Statement<Span<'a>>>,
) -> Result<(), Fault> {
    // The book heads its figures with `n=5, δ=25.7°`.
    if matches!(key, Key::Order | Key::Angle)
        && let Some((first, rest)) = without_comment(value).split_once(',')
        && let Some((second_key, second_name, second)) = split_key(rest)
    {
        out.push(Statement::Key {
            key,
            name,
            value: first,
        });
        out.push(Statement::Key {
            key: second_key,
            name: second_name,
            value: second,
        });
        return Ok(());
    }
    match key {
        Key::Rules => read_rules(without_comment(value), out)?,
        Key::Unused => {}
        Key::Name | Key::About => out.push(Statement::Key {
            key,
            name,
            value: before_comment(value, |rest| rest.at(1).is_none_or(char::is_whitespace)),
        }),
        Key::Color | Key::Palette => {
            let is_comment = |rest: Span| rest.from(1).leading(|c| c.is_ascii_hexdigit()) < 3;
            out.push(Statement::Key {
                key,
                name,
                value: before_comment(value, is_comment),
            });
        }
        _ => out.push(Statement::Key {
            key,
            name,
            value: without_comment(value),
        }),
    }
    Ok(())
}

/// Also without a remark at the end, as web pages have them: `// like this`, `; this`, `(and this)` or `{and this}`.
pub fn without_comment(span: Span) -> Span {
    without_remarks(span, &SymbolNames::default())
}

/// The same, in a grammar whose own names are no remarks.
pub fn without_remarks<'a>(span: Span<'a>, names: &SymbolNames) -> Span<'a> {
    let span = before_comment(span, |_| true);
    let starts_remark = |&i: &usize| {
        let rest = span.from(i);
        let is_marked = match rest.chars {
            ['/', '/', ..] | [';', ..] | ['{', .., '}'] => true,
            // One name in parentheses is a parameter.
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
    // Remarks are short, and looking further would make a long line quadratic.
    span.before(
        (span.len().saturating_sub(160).max(1)..span.len())
            .find(starts_remark)
            .unwrap_or(span.len()),
    )
    .trim()
}

pub fn unquoted(span: Span) -> Span {
    if let ['"' | '“', .., '"' | '”'] = span.chars {
        span.before(span.len() - 1).from(1)
    } else {
        span
    }
}

/// Cuts at `/*`, or at a `#` that passes the test.
fn before_comment<'a>(span: Span<'a>, is_comment: impl Fn(Span) -> bool) -> Span<'a> {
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

fn read_rules<'a>(line: Span<'a>, out: &mut Vec<Statement<Span<'a>>>) -> Result<(), Fault> {
    for RuleText { left, arrow, right } in split_rules(line)? {
        if arrow.chars == ['='] && left.len() > 1 && left.chars.iter().all(|&c| is_name(c)) {
            return Err(keys::unknown(left));
        }
        out.push(Statement::Rule { left, right });
    }
    Ok(())
}

/// A rule as it stands in the text.
pub struct RuleText<'a> {
    pub left: Span<'a>,
    pub arrow: Span<'a>,
    pub right: Span<'a>,
}

/// One rule, or several with commas, semicolons or parentheses between them.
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

/// `(A → B) (B → A)` as its two groups; anything else whole.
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

/// Where the first arrow starts and ends.
pub fn find_arrow(rule: Span) -> Option<(usize, usize)> {
    let (mut in_condition, mut equals) = (false, None);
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

pub fn not_a_statement(line: Span) -> Fault {
    match line.split_once(':') {
        Some((name, _))
            if !name.is_empty() && name.chars.iter().all(|&c| is_name(c) || " -".contains(c)) =>
        {
            keys::unknown(name)
        }
        _ if line.chars.contains(&'?') => line.fault(
            "this line has no arrow, but a `?` where one may have been",
            "the file was saved in a code page that lacks `→`: type `->`, or save it as UTF-8",
        ),
        _ => line.fault(
            "this line is neither a key nor a rule",
            "write a key like `axiom: F`, a rule like `F -> F+F`, or a comment after `#`",
        ),
    }
}
