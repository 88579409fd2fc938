//! Takes a grammar out of the file or the program that it stands in. Nothing is executed.

mod literal;
mod lparser;
mod tokens;

use super::keys::Key;
use super::pieces::marked_key;
use crate::grammar::source::{Fault, Place, Span, SplicedLine};
use crate::grammar::warning::Warning;

#[derive(Default)]
pub struct Unpacked {
    pub lines: Vec<SplicedLine>,
    /// The dialect that goes with the container, and the place that tells.
    pub tool: Option<(&'static str, Place)>,
    pub warnings: Vec<Warning>,
}

impl Unpacked {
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

/// Gives `None` for a text that is not of its kind.
type Container = fn(&[Span]) -> Option<Result<Unpacked, Fault>>;

const CONTAINERS: [Container; 2] = [lparser::unpack, literal::unpack];

pub fn unpack(lines: &[Span]) -> Result<Unpacked, Fault> {
    let (ours, others): (Vec<Span>, Vec<Span>) = lines.iter().partition(|&&line| is_added(line));
    match CONTAINERS.iter().find_map(|container| container(&others)) {
        Some(unpacked) => unpacked.map(|mut unpacked| {
            unpacked
                .lines
                .extend(ours.into_iter().map(SplicedLine::from));
            unpacked
        }),
        None => Ok(Unpacked {
            lines: lines.iter().map(|&line| line.into()).collect(),
            ..Unpacked::default()
        }),
    }
}

/// Whether it is one of the lines that a warning asks for, which work in any container.
fn is_added(line: Span) -> bool {
    let is_ours = |key| {
        matches!(
            key,
            Key::Dialect | Key::Draw | Key::Move | Key::LengthFactor | Key::Heading | Key::Angle
        )
    };
    let is_plain = line.at(0).is_some_and(char::is_lowercase)
        && !line.chars.iter().any(|c| "\"',;=".contains(*c));
    let is_a_rule = line.chars.windows(4).any(|c| c == [' ', '-', '>', ' '])
        && line.at(0).is_some_and(char::is_alphabetic);
    is_plain && marked_key(line).is_some_and(|(key, ..)| is_ours(key))
        || is_a_rule && !line.chars.iter().any(|c| "\"'".contains(*c))
}
