//! Reads one line of the plain notation. It is the first of these that fits:
//!
//! 1. `#define`, or the book's declaration of a surface
//! 2. `#ignore`
//! 3. a key with `:` or `=`
//! 4. a comment, which starts with `#` or `//`
//! 5. a word on its own
//! 6. one or more rules

use super::comments::{before_comment, is_comment_line, without_comment};
use super::key_syntax::split_key;
use super::keys::{self, Key};
use super::names::is_prose;
use super::rule_syntax::{RuleText, find_arrow, split_rules};
use super::statements::Statement;
use super::surfaces::declared_by;
use crate::grammar::expr::is_name;
use crate::grammar::source::{Fault, Span};

pub fn read_line<'a>(line: Span<'a>, out: &mut Vec<Statement<Span<'a>>>) -> Result<(), Fault> {
    let line = line.trim();
    if declared_by(line).is_some() {
        out.push(Statement::Key {
            key: Key::Surfaces,
            name: line,
            value: line,
        });
    } else if let Some(rest) = line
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
    } else if !is_comment_line(line) {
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
        && let Some((first, rest)) = without_comment(value)
            .split_once(',')
            .or(value.split_once(';'))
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
            // A `#` before hexadecimal digits starts a colour.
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

fn read_rules<'a>(line: Span<'a>, out: &mut Vec<Statement<Span<'a>>>) -> Result<(), Fault> {
    for RuleText { left, arrow, right } in split_rules(line)? {
        if arrow.chars == ['='] && left.len() > 1 && left.chars.iter().all(|&c| is_name(c)) {
            return Err(keys::unknown(left));
        }
        out.push(Statement::Rule { left, right });
    }
    Ok(())
}
