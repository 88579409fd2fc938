//! The first few words of a derivation, with the rule that wrote each part.

use super::rewrite::{Rewriter, Word};
use super::whole;
use crate::error::Result;
use crate::grammar::Grammar;
use crate::grammar::model::Rule;
use crate::grammar::source::Place;

/// A longer word is shown truncated to this length, and is not rewritten further.
const MAX_MODULES: usize = 400;

/// One module of a word, with its origin.
#[derive(Clone, Debug, PartialEq)]
pub struct WordPiece {
    pub text: String,
    /// Where in the source the rule that wrote it is, or `None` if it was copied from the previous word.
    pub written_by: Option<Place>,
    /// The position of its predecessor in the previous word, which tells two applications of one rule apart.
    pub replacement: usize,
}

/// Returns the axiom and the words of up to `steps` rewritings.
pub fn first_words(grammar: &Grammar, steps: u32) -> Result<Vec<Vec<WordPiece>>> {
    let mut rewriter = Rewriter::new(grammar);
    let mut word = rewriter.axiom()?;
    let mut words = vec![pieces(grammar, &word, &vec![None; word.letters.len()])];
    for number in 0..steps {
        if word.letters.len() > MAX_MODULES {
            break;
        }
        let rules;
        (word, rules) = whole::step(&mut rewriter, &whole::cut(grammar, &word), number)?;
        words.push(pieces(grammar, &word, &rules));
    }
    Ok(words)
}

fn pieces(grammar: &Grammar, word: &Word, rules: &[Option<&Rule>]) -> Vec<WordPiece> {
    let origins = rules.iter().enumerate().flat_map(|(replacement, rule)| {
        let length = rule.map_or(1, |rule| rule.successor.letters.len());
        std::iter::repeat_n((replacement, rule.map(|rule| rule.successor.place)), length)
    });
    (word.modules(grammar).zip(origins).take(MAX_MODULES))
        .map(
            |((letter, arguments), (replacement, written_by))| WordPiece {
                text: grammar.alphabet[letter].spelled(arguments),
                written_by,
                replacement,
            },
        )
        .collect()
}
