//! cpfg's `.l`, which starts with `Lsystem:`. An indented line continues the one above.
//!
//! Statement blocks, macros, queries and sub-L-systems would need an interpreter, and are refused by name.
use super::super::dialects::Dialect;
use super::super::key_syntax::marked_key;
use super::super::statements::Statement;
use super::Unpacked;
use super::verbatim::{
    after_the_end, before_comment, find, key_with_symbols, refuse_queries, sides, value_of,
    without_block_comments,
};
use crate::grammar::expr::is_name;
use crate::grammar::source::{Fault, Span, SplicedLine};
use rustc_hash::FxHashMap;

const DIRECTIVES: [&str; 9] = [
    "define", "include", "if", "ifdef", "ifndef", "elif", "else", "endif", "undef",
];
const BLOCKS: [&str; 7] = [
    "define",
    "start",
    "end",
    "starteach",
    "endeach",
    "start each",
    "end each",
];
const SECTIONS: [&str; 4] = [
    "homomorphism",
    "decomposition",
    "endlsystem",
    "ring lsystem",
];

/// lpfg's models have the same extension, but are C++.
pub fn refuse_lpfg(lines: &[Span]) -> Option<Fault> {
    let is_its_own = |line: &&Span| {
        let includes_its_header = line
            .trim()
            .after_prefix("#include")
            .is_some_and(|file| find(file, "lpfg").is_some());
        includes_its_header
            || value_of(**line, "derivation length")
                .is_some_and(|length| length.chars.ends_with(&[';']))
    };
    let has_bodies = lines.iter().any(|&line| find(line, "produce").is_some());
    let line = lines.iter().find(is_its_own).filter(|_| has_bodies)?;
    Some(line.trim().fault(
        "this is a program for lpfg, whose C++ cannot be read",
        "nothing is executed here; write its productions as rules, such as `A(x) : x > 0 -> F A(x-1)`",
    ))
}

/// Returns `None` if the text is not in this format.
pub fn unpack(lines: &[Span]) -> Option<Result<Unpacked, Fault>> {
    let heading = lines
        .iter()
        .find(|&&line| value_of(line, "lsystem").is_some())?;
    let dialect = Dialect::named("cpfg")?;
    let lines = joined(&without_block_comments(lines), dialect);
    let lines: Vec<Span> = lines.iter().map(SplicedLine::span).collect();
    let mut unpacked = Unpacked::for_tool(dialect.name, heading.place);
    Some(read(&lines, &mut unpacked).map(|()| unpacked))
}

/// The directive's name and the rest of its line.
fn directive(line: Span) -> Option<(&'static str, Span)> {
    let rest = line.after_prefix("#")?.trim();
    let length = rest.leading(is_name);
    let name = DIRECTIVES
        .into_iter()
        .find(|&name| rest.before(length).text() == name)?;
    Some((name, rest.from(length).trim()))
}

fn section(line: Span) -> Option<&'static str> {
    SECTIONS
        .into_iter()
        .find(|name| line.after_prefix(name).is_some())
}

/// Removes the remaining comments and the blank lines, and joins wrapped lines.
fn joined(lines: &[SplicedLine], dialect: &Dialect) -> Vec<SplicedLine> {
    let mut joined: Vec<SplicedLine> = Vec::new();
    let mut is_open = false;
    let mut has_arrow = false;
    for line in lines.iter().map(SplicedLine::span) {
        let whole = line.trim();
        let is_setting = directive(whole).is_some()
            || section(whole).is_some()
            || marked_key(whole).is_some() && key_with_symbols(whole).is_none();
        let code = match find(whole, "//") {
            Some(comment)
                if is_setting && find(whole, "-->").is_none()
                    || comment == 0 && line.at(0) == Some('/') =>
            {
                whole.before(comment).trim()
            }
            _ => before_comment(whole, dialect),
        };
        if code.is_empty() {
            continue;
        }
        let is_key = is_setting || key_with_symbols(code).is_some();
        let brings_an_arrow = find(code, "-->").is_some();
        match joined.last_mut() {
            Some(last)
                if is_open
                    && line.at(0) == Some(' ')
                    && !is_key
                    && !(has_arrow && (brings_an_arrow || sides(code).is_some())) =>
            {
                last.push(' ', code.place);
                last.append(code);
                has_arrow |= brings_an_arrow;
            }
            _ => {
                joined.push(code.into());
                is_open = !is_setting || value_of(code, "axiom").is_some();
                has_arrow = is_key || sides(code).is_some();
            }
        }
    }
    joined
}

fn read(lines: &[Span], unpacked: &mut Unpacked) -> Result<(), Fault> {
    let uses = uses_in(lines);
    let mut has_heading = false;
    let mut has_ended = false;
    for (number, &line) in lines.iter().enumerate() {
        if value_of(line, "lsystem").is_some() && std::mem::replace(&mut has_heading, true) {
            return Err(line.fault(
                "cpfg's sub-L-systems cannot be read",
                "give the model one `Lsystem:`",
            ));
        }
        if BLOCKS.iter().any(|name| {
            value_of(line, name).is_some_and(|value| value.at(0).is_none_or(|c| c == '{'))
        }) {
            return Err(statement_block(line));
        }
        if let Some((name, rest)) = directive(line) {
            read_directive(name, rest, &uses, unpacked)?;
        } else if let Some(warning) = after_the_end(line).filter(|_| has_ended) {
            unpacked.warnings.push(warning);
        } else if let Some(name) = section(line) {
            has_ended = name == "endlsystem";
            let is_empty = lines
                .get(number + 1)
                .is_none_or(|&next| section(next).is_some());
            if !is_empty || name != "decomposition" {
                unpacked.pass_on(line.before(name.len()));
            }
        } else if let Some((key, name, value)) = key_with_symbols(line) {
            refuse_queries(value)?;
            unpacked.push_key(key, name, value);
        } else if let Some((left, right)) = sides(line) {
            refuse_queries(line)?;
            if let Some(block) = left
                .split_once(':')
                .and_then(|(_, condition)| Some(condition.from(find(condition, "{")?)))
            {
                return Err(statement_block(block));
            }
            unpacked.push(Statement::Rule { left, right });
        } else if find(line, ":")
            .zip(find(line, "{"))
            .is_some_and(|(colon, brace)| colon < brace)
            && find(line, "=").is_some()
        {
            return Err(statement_block(line));
        } else {
            unpacked.pass_on(line);
        }
        if let Some(call) = find(line, "?(") {
            return Err(line.from(call).fault(
                "cpfg's sub-L-systems cannot be read",
                "write their rules into the main one",
            ));
        }
    }
    Ok(())
}

fn statement_block(at: Span) -> Fault {
    at.fault(
        "this is a statement block, and cpfg's blocks of statements cannot be read",
        "nothing is executed here; write constants with #define, and put other values into the rule's own expressions",
    )
}

fn read_directive(
    directive: &str,
    rest: Span,
    uses: &FxHashMap<&[char], Uses>,
    unpacked: &mut Unpacked,
) -> Result<(), Fault> {
    if directive != "define" {
        return Err(rest.fault(
            format!(
                "the preprocessor's #{directive} cannot be read, nor can other macros than numbers"
            ),
            "keep only the lines that apply, and paste in any file that is included",
        ));
    }
    let name = rest.before(rest.leading(is_name));
    let uses = uses.get(name.chars).copied().unwrap_or_default();
    let value = rest.from(name.len());
    let is_used = uses.is_on_several_lines;
    if value.at(0) == Some('(') && is_used {
        return Err(name.fault(
            format!(
                "`{}` is a macro with parameters, and such macros cannot be read",
                name.text()
            ),
            "write its expression where it is used",
        ));
    }
    let value = value.trim();
    if is_used || value.text().parse::<f64>().is_ok() {
        if value
            .outside_parentheses()
            .any(|(at, c)| at > 0 && "+-".contains(c))
            && uses.is_bound_tightly
        {
            let message = format!(
                "`{}` is read as one number, but cpfg would put its text in without parentheses",
                name.text()
            );
            unpacked.warnings.push(
                value
                    .fault(message, "if one number is meant, put parentheses around it")
                    .into(),
            );
        }
        unpacked.push(Statement::Define { name, value });
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Uses {
    first_line: usize,
    is_on_several_lines: bool,
    /// Whether an operator beside the name would take only a part of a sum that stands in its place.
    is_bound_tightly: bool,
}

fn uses_in<'a>(lines: &[Span<'a>]) -> FxHashMap<&'a [char], Uses> {
    let mut all = FxHashMap::default();
    for (number, line) in lines.iter().enumerate() {
        let mut end = 0;
        for word in line.chars.chunk_by(|&a, &b| is_name(a) == is_name(b)) {
            end += word.len();
            if !is_name(word[0]) {
                continue;
            }
            let uses = all.entry(word).or_insert(Uses {
                first_line: number,
                ..Uses::default()
            });
            let before = line.chars[..end - word.len()].iter().rfind(|&&c| c != ' ');
            let after = line.chars[end..].iter().find(|&&c| c != ' ');
            uses.is_on_several_lines |= uses.first_line != number;
            uses.is_bound_tightly |= matches!(before, Some('*' | '/' | '^' | '-'))
                || matches!(after, Some('*' | '/' | '^'));
        }
    }
    all
}
