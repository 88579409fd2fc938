//! Reads free-form text: captions, wrapped rules, sections, and keys in any form.
//!
//! Each line first loses its markup and block comments. It is then the first of these that fits. docs/other-tools.md has the
//! same list, and each step but the last is a `try_` function, which returns whether it took the text.
//!
//! 1. Comment: it starts with `#` or `//`. `#define` and `#ignore` work as in the plain notation.
//! 2. Code: an import is skipped, and other code is an error.
//!
//! Any other line is cut before each key. Each piece is the first of these that fits:
//!
//! 3. Staged rule: `interpret A -> F` or `decompose A -> BB`.
//! 4. Produce: L-Py's `A: produce F`.
//! 5. Key: `Angle: 60` or `Angle 60`.
//! 6. Arrow rule: `F -> FF` or `F = FF`, unless it reads as a sentence.
//! 7. Bare-arrow rule: `F > FF`, unless a key awaits its value.
//! 8. Awaited value: the value of a key that stood alone just before.
//! 9. Colon rule: `F : FF`, or `F:` before a `produce`.
//! 10. Mistake: an unknown key, or a `?` in place of an arrow. Both are errors.
//! 11. Word: the axiom, or the rest of the word above.
//! 12. Remark: anything else. It is left out, with a warning unless it comes before all statements.

mod foreign;
mod key_steps;
mod pieces;
mod rule_steps;
mod tidy;
mod word_steps;

use super::comments::{is_comment_line, without_remarks};
use super::keys::Key;
use super::names::SymbolNames;
use super::plain;
use super::statements::{Stage, Statement};
use crate::grammar::source::{Fault, Place, Span, SplicedLine};
use crate::grammar::warning::Warning;
use rustc_hash::FxHashSet;

pub enum Line {
    Unread(SplicedLine),
    /// A statement that a container has read in its tool's own syntax. A rule still gets the stage of its section.
    Read(Statement<SplicedLine>),
}

/// The statements of a text, and what else its lines revealed.
#[derive(Default)]
pub struct Classified {
    pub statements: Vec<Statement<SplicedLine>>,
    pub names: SymbolNames,
    /// The dialect that a key points to, and the place of that key.
    pub tool: Option<(&'static str, Place)>,
    pub warnings: Vec<Warning>,
}

/// Makes two passes, because a wrapped word can be told from a remark only when the grammar's symbols are known.
/// The first pass collects them, and ignores errors.
pub fn read(lines: Vec<Line>) -> Result<Classified, Fault> {
    let tidied = |line| match line {
        Line::Unread(text) => Line::Unread(tidy::tidy_line(text.span())),
        read => read,
    };
    let lines: Vec<Line> = lines.into_iter().map(tidied).collect();
    let mut first_pass = LineClassifier::default();
    for line in &lines {
        _ = first_pass.take(line);
    }
    let mut second_pass = LineClassifier::after(first_pass);
    for line in &lines {
        second_pass.take(line)?;
    }
    Ok(second_pass.found)
}

#[derive(Default)]
struct LineClassifier {
    found: Classified,
    /// Whether the first pass found a key that gives the axiom.
    has_axiom_key: bool,
    /// The characters of the rules and of the axiom's key. The second pass starts with those of the first.
    symbols: FxHashSet<char>,
    /// A key that had no value, with its name. The next piece may be the value.
    waiting_key: Option<(Key, SplicedLine)>,
    /// A rule's left side that had nothing after its colon. The next piece may be its `produce`.
    waiting_left: Option<SplicedLine>,
    /// Whether this pass has met an axiom yet.
    has_axiom: bool,
    /// Whether this pass has met a production yet.
    has_rule: bool,
    /// The stage of the rules in the current section; `None` for productions.
    stage: Option<Stage>,
    is_in_comment: bool,
    /// Whether the last statement ends in a word that the next line may continue.
    is_open: bool,
}

impl LineClassifier {
    fn take(&mut self, line: &Line) -> Result<(), Fault> {
        match line {
            Line::Unread(text) => return self.line(text.span()),
            Line::Read(Statement::Rule { left, right }) => {
                self.push_rule(left.span(), right.span())
            }
            Line::Read(statement) => self.push(statement.map(SplicedLine::span)),
        }
        self.waiting_key = None;
        Ok(())
    }

    /// Steps 1 and 2.
    fn line(&mut self, line: Span) -> Result<(), Fault> {
        let line = self.outside_comments(line).trim();
        let line = self.after_a_lone_label(line).unwrap_or(line);
        if line.is_empty() || self.try_comment(line)? || foreign::try_code(line)? {
            return Ok(());
        }
        for piece in pieces::at_keys(line) {
            self.piece(piece)?;
        }
        Ok(())
    }

    /// Steps 3 to 8.
    fn piece(&mut self, piece: Span) -> Result<(), Fault> {
        let text = without_remarks(piece, &self.found.names);
        let waiting_key = self.waiting_key.take();
        let waiting_left = self.waiting_left.take();
        let is_taken = self.try_staged_rule(text)?
            || self.try_produce(text, waiting_left)
            || self.try_key(piece, text)?
            || self.try_arrow_rule(text)?
            || (waiting_key.is_none() && self.try_bare_arrow_rule(text)?)
            || self.try_awaited_value(text, waiting_key)?;
        if !is_taken && !text.is_empty() {
            self.piece_without_arrow(text)?;
        }
        Ok(())
    }

    /// Steps 9 to 12.
    fn piece_without_arrow(&mut self, text: Span) -> Result<(), Fault> {
        let is_taken = self.try_colon_rule(text) || self.try_mistake(text)? || self.try_word(text);
        if !is_taken {
            self.remark(text);
        }
        Ok(())
    }

    fn try_comment(&mut self, line: Span) -> Result<bool, Fault> {
        // A wrapped word may start with two rolls, as in `//[&F]`.
        let starts_with_rolls = line.at(0) == Some('/')
            && self.is_open
            && !self.found.names.is_prose_without_names(line)
            && line.chars.contains(&'[');
        if !is_comment_line(line) || starts_with_rolls {
            return Ok(false);
        }
        let mut directives = Vec::new();
        plain::read_line(line, &mut directives)?;
        for directive in directives {
            self.push(directive);
        }
        Ok(true)
    }

    /// Skips the end of a block comment from an earlier line, and notes whether this line leaves one open.
    fn outside_comments<'a>(&mut self, line: Span<'a>) -> Span<'a> {
        let find =
            |line: Span, mark: [char; 2]| line.chars.windows(2).position(|pair| pair == mark);
        let mut line = line;
        if self.is_in_comment || line.after_prefix("/*").is_some() {
            let end = find(line, ['*', '/']);
            self.is_in_comment = end.is_none();
            line = line.from(end.map_or(line.len(), |end| end + 2));
        }
        let start =
            find(line, ['/', '*']).filter(|&start| start == 0 || line.chars[start - 1] == ' ');
        self.is_in_comment |=
            start.is_some_and(|start| find(line.from(start), ['*', '/']).is_none());
        line
    }

    /// Starts the second pass with what the first has learnt.
    fn after(first_pass: Self) -> Self {
        let Classified {
            statements,
            mut names,
            ..
        } = first_pass.found;
        for statement in &statements {
            if let Statement::Rule { left, .. } | Statement::StagedRule { left, .. } = statement {
                names.add(rule_steps::rewritten_name(left.span()).chars);
            }
        }
        Self {
            found: Classified {
                names,
                ..Classified::default()
            },
            has_axiom_key: statements.iter().any(Statement::is_axiom_key),
            symbols: first_pass.symbols,
            ..Self::default()
        }
    }

    fn push(&mut self, statement: Statement<Span>) {
        let is_bare = matches!(statement, Statement::BareWord(_));
        self.is_open = statement.word().is_some();
        self.has_axiom |= is_bare || statement.is_axiom_key();
        if let Statement::Rule { left, .. } = &statement {
            self.has_rule = true;
            self.symbols.extend(left.chars);
        }
        // A bare word may turn out to be a caption, so its characters do not count as symbols.
        if !is_bare && let Some(word) = statement.word() {
            self.symbols.extend(word.chars);
        }
        self.found
            .statements
            .push(statement.map(|&span| span.into()));
    }

    fn push_key(&mut self, key: Key, name: Span, value: Span) {
        self.push(Statement::Key { key, name, value });
    }
}
