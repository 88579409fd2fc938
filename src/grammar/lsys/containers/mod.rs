//! Extracts a grammar from an Lparser file or from source code, as lines for the free-form reader. Nothing is executed.

pub mod literal;
pub mod lparser;
mod tokens;

use super::key_syntax::marked_key;
use super::keys::Key;
use crate::grammar::source::{Place, Span, SplicedLine};
use crate::grammar::warning::Warning;

#[derive(Default)]
pub struct Unpacked {
    pub lines: Vec<SplicedLine>,
    /// The container's dialect, and the place of the evidence for it.
    pub tool: Option<(&'static str, Place)>,
    pub warnings: Vec<Warning>,
}

impl Unpacked {
    pub fn followed_by(mut self, lines: &[Span]) -> Self {
        self.lines
            .extend(lines.iter().copied().map(SplicedLine::from));
        self
    }

    /// Adds the line `LEFT MARK RIGHT`.
    fn add(&mut self, mut left: SplicedLine, mark: &str, right: Span) {
        left.append(SplicedLine::synthetic(mark, right.place).span());
        left.append(right);
        self.lines.push(left);
    }

    fn add_key(&mut self, name: &str, value: Span) {
        self.add(SplicedLine::synthetic(name, value.place), ": ", value);
    }
}

/// Whether the line is a key or a rule of the kind that a warning's fix adds. These work after any container.
pub fn is_added_line(line: Span) -> bool {
    let is_addable = |key| {
        matches!(
            key,
            Key::Dialect | Key::Draw | Key::Move | Key::LengthFactor | Key::Heading | Key::Angle
        )
    };
    let is_plain = line.at(0).is_some_and(char::is_lowercase)
        && !line.chars.iter().any(|c| "\"',;=".contains(*c));
    let is_a_rule = line.chars.windows(4).any(|c| c == [' ', '-', '>', ' '])
        && line.at(0).is_some_and(char::is_alphabetic);
    is_plain && marked_key(line).is_some_and(|(key, ..)| is_addable(key))
        || is_a_rule && !line.chars.iter().any(|c| "\"'".contains(*c))
}
