//! A text with a `dialect` line, in which a symbol of that dialect would pass for a comment or a separator.
use super::super::comments::{is_comment_line, without_comment};
use super::super::dialects::Dialect;
use super::super::key_syntax::marked_key;
use super::super::keys::Key;
use super::super::statements::Statement;
use super::Unpacked;
use super::verbatim::{before_comment, find, key_with_symbols, sides};
use crate::grammar::source::Span;

/// Returns `None` unless the text has such a symbol.
pub fn unpack(lines: &[Span]) -> Option<Unpacked> {
    let declared = |line: &Span| {
        marked_key(line.trim())
            .filter(|(key, ..)| *key == Key::Dialect)
            .map(|(.., name)| without_comment(name).text())
    };
    let dialect = Dialect::named(&lines.iter().find_map(declared)?)?;
    let mut unpacked = Unpacked::default();
    let mut has_such_a_symbol = false;
    for &line in lines {
        let code = line.before(find(line, "/*").unwrap_or(line.len())).trim();
        let code = before_comment(code, dialect);
        let is_symbol = |c: &char| dialect.has_command(&c.to_string());
        let is_at_risk = code
            .chars
            .last()
            .is_some_and(|c| ",;".contains(*c) && is_symbol(c))
            || code.chars.contains(&'#') && is_symbol(&'#');
        match (key_with_symbols(code), sides(code)) {
            _ if !is_at_risk || is_comment_line(line.trim()) => {
                unpacked.pass_on(line);
                continue;
            }
            (Some((key, name, value)), _) => unpacked.push_key(key, name, value),
            (_, Some((left, right))) => unpacked.push(Statement::Rule { left, right }),
            _ => {
                unpacked.pass_on(line);
                continue;
            }
        }
        has_such_a_symbol = true;
    }
    has_such_a_symbol.then_some(unpacked)
}
