//! Removes the markup that a line brings from a web page or a document.

use crate::grammar::expr::is_name;
use crate::grammar::lsys::keys::Key;
use crate::grammar::source::{Span, SplicedLine};

/// Arrows that the plain notation lacks. A spelling comes before any other that it contains.
const ARROWS: [&str; 15] = [
    "---->", "--->", "===>", "==>", "::=", ":=", "~>", "➞", "➜", "➡", "⭢", "⟼", "⇨", "▶", "►",
];

/// Removes bullets and the marks of Markdown and LaTeX, and writes unusual arrows as `→`.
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

/// Rewrites `| Angle | 90 |` as `Angle: 90`. Any other line stays as it is.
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
