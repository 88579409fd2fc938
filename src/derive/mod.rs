//! L-system rewriting: whole words, folded words that are too long to store, and powers of rule sets.

mod context;
pub mod folded;
mod limits;
pub mod power;
pub mod rewrite;
pub mod steps;
pub mod whole;

use crate::error::{Error, Result, grouped};
use crate::grammar::model::Command;
use crate::grammar::{Grammar, Notation, check_order};
use crate::progress::Progress;
use folded::FoldedWord;
use num_bigint::BigUint;
use std::io::Write;

/// Tracks `%`, which cuts off the rest of its branch, through a stream of commands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cutter {
    /// The number of brackets open since the cut, or `None` when not cutting.
    open: Option<u32>,
}

impl Cutter {
    pub fn is_cutting(self) -> bool {
        self.open.is_some()
    }

    /// Consumes the next command, and returns whether it survives.
    pub fn passes(&mut self, command: Command) -> bool {
        self.open = match (self.open, command) {
            (None, Command::Cut) => Some(0),
            (Some(open), Command::Push) => Some(open + 1),
            (Some(open), Command::Pop) => open.checked_sub(1),
            (open, _) => open,
        };
        self.open.is_none()
    }
}

/// A grammar's word at one order, ready to be written from any position.
pub struct Expansion<'a> {
    grammar: &'a Grammar,
    word: FoldedWord,
}

impl<'a> Expansion<'a> {
    pub fn new(grammar: &'a Grammar, order: u32) -> Result<Self> {
        check_order(order)?;
        let word = match FoldedWord::fold(grammar, order)? {
            Some(folded) => folded,
            None => FoldedWord::flat(whole::derive(grammar, order, &Progress::default())?),
        };
        Ok(Self { grammar, word })
    }

    pub fn length(&self) -> &BigUint {
        self.word.length()
    }

    pub fn write(&self, from: BigUint, count: u128, out: &mut impl Write) -> std::io::Result<()> {
        let separator = if self.grammar.notation == Notation::Steps {
            ","
        } else {
            ""
        };
        let mut written = 0;
        let mut result = Ok(());
        let mut write_module = |first: bool, name: &str, arguments: &[f64]| {
            out.write_all(if first { "" } else { separator }.as_bytes())?;
            out.write_all(name.as_bytes())?;
            for (i, argument) in arguments.iter().enumerate() {
                // Adding zero turns -0 into 0.
                write!(out, "{}{}", if i == 0 { '(' } else { ',' }, argument + 0.0)?;
            }
            out.write_all(if arguments.is_empty() { b"" } else { b")" })
        };
        self.word
            .visit(self.grammar, from, &mut |letter, arguments| {
                if written < count {
                    result =
                        write_module(written == 0, &self.grammar.alphabet[letter].name, arguments);
                    written += 1;
                }
                written < count && result.is_ok()
            });
        result
    }
}

impl Grammar {
    /// The word after `order` rewritings, with parameters written as `A(2,0.5)`. Fails if it exceeds the module limit.
    pub fn word(&self, order: u32) -> Result<String> {
        let expansion = Expansion::new(self, order)?;
        if *expansion.length() > self.module_limit.into() {
            let length = grouped(expansion.length());
            let limit = grouped(self.module_limit);
            return Err(Error::Limit(format!(
                "the word has {length} modules, more than the limit of {limit}"
            )));
        }
        let mut text = Vec::new();
        expansion
            .write(BigUint::ZERO, u128::MAX, &mut text)
            .expect("writing to memory cannot fail");
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}
