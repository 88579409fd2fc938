//! Statements, the form that every format is read into: keys, constants and rules, with their parts still as text.

use super::keys::{self, Key};

use crate::grammar::expr::is_name;
use crate::grammar::source::{Fault, Span};

/// When a rule applies, if it is not a production. Both stages follow the last rewriting, in this order.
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

    pub fn is_axiom_key(&self) -> bool {
        matches!(
            self,
            Self::Key {
                key: Key::Axiom,
                ..
            }
        )
    }

    /// The axiom or the successor, if the statement has one.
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
