//! Extracts a grammar from another tool's model or from source code, as lines for the free-form reader. Nothing is executed.

mod cpfg;
mod declared;
pub mod literal;
mod lparser;
mod lpy;
mod lpy_trailer;
mod python;
mod tokens;
mod verbatim;

use super::free_form::Line;
use super::key_syntax::marked_key;
use super::keys::Key;
use super::statements::Statement;
use crate::grammar::color::Rgb;
use crate::grammar::source::{Fault, Place, Span, SplicedLine};
use crate::grammar::warning::Warning;

#[derive(Default)]
pub struct Unpacked {
    pub lines: Vec<Line>,
    /// The container's dialect, and the place of the evidence for it.
    pub tool: Option<(&'static str, Place)>,
    pub warnings: Vec<Warning>,
}

impl Unpacked {
    pub fn followed_by(mut self, lines: &[Span]) -> Self {
        self.lines
            .extend(lines.iter().copied().map(|line| Line::Unread(line.into())));
        self
    }

    fn for_tool(dialect: &'static str, evidence: Place) -> Self {
        Self {
            tool: Some((dialect, evidence)),
            ..Self::default()
        }
    }

    /// Leaves a line to the free-form reader.
    fn pass_on(&mut self, line: Span) {
        self.lines.push(Line::Unread(line.into()));
    }

    /// Adds a statement that is to be taken as it stands, with no guess about comments or remarks.
    fn push(&mut self, statement: Statement<Span>) {
        self.lines
            .push(Line::Read(statement.map(|&span| span.into())));
    }

    fn push_key(&mut self, key: Key, name: Span, value: Span) {
        self.push(Statement::Key { key, name, value });
    }

    fn push_palette(&mut self, palette: &[Rgb], place: Place) {
        let colors = Vec::from_iter(palette.iter().map(ToString::to_string)).join(",");
        let colors = SplicedLine::synthetic(&colors, place);
        self.push_key(Key::Palette, colors.span(), colors.span());
    }

    /// Adds the line `LEFT MARK RIGHT`.
    fn add(&mut self, mut left: SplicedLine, mark: &str, right: Span) {
        left.append(SplicedLine::synthetic(mark, right.place).span());
        left.append(right);
        self.lines.push(Line::Unread(left));
    }

    fn add_key(&mut self, name: &str, value: Span) {
        self.add(SplicedLine::synthetic(name, value.place), ": ", value);
    }
}

/// Reads the text in its tool's own syntax. Returns `None` unless it shows which tool it is for.
pub fn unpack_model(lines: &[Span]) -> Option<Result<Unpacked, Fault>> {
    let own_reader = cpfg::refuse_lpfg(lines)
        .map(Err)
        .or_else(|| lpy::unpack(lines));
    (own_reader
        .or_else(|| cpfg::unpack(lines))
        .or_else(|| lparser::unpack(lines)))
    .or_else(|| declared::unpack(lines).map(Ok))
}

/// Whether the line is a key or a rule of the kind that a warning's fix adds. These work after any container.
pub fn is_added_line(line: Span) -> bool {
    let is_addable = |key| {
        matches!(
            key,
            Key::Dialect
                | Key::Draw
                | Key::Move
                | Key::LengthFactor
                | Key::Heading
                | Key::Angle
                | Key::Style
        )
    };
    let is_plain = line.at(0).is_some_and(char::is_lowercase)
        && !line.chars.iter().any(|c| "\"',;=".contains(*c));
    let is_a_rule = line.chars.windows(4).any(|c| c == [' ', '-', '>', ' '])
        && line.at(0).is_some_and(char::is_alphabetic);
    is_plain && marked_key(line).is_some_and(|(key, ..)| is_addable(key))
        || is_a_rule && !line.chars.iter().any(|c| "\"'".contains(*c))
}
