//! Left and right contexts across branches, as in chapter 1.8 of Prusinkiewicz and Lindenmayer,
//! "The Algorithmic Beauty of Plants". Neighbours are found once for a whole word, so matching stays linear.

use super::rewrite::Word;
use crate::grammar::Grammar;
use crate::grammar::model::{Command, Letter, Rule};

const NONE: u32 = u32::MAX;

pub struct Neighbors<'a> {
    grammar: &'a Grammar,
    word: &'a Word,
    /// For each position, the previous module on the path to the root.
    towards_root: Vec<u32>,
    /// The first module or bracket at or after each position that is not ignored.
    next: Vec<u32>,
    /// Like `next`, but whole branches are skipped.
    next_on_axis: Vec<u32>,
    /// The `]` that closes the branch containing each position.
    branch_end: Vec<u32>,
    /// Where each module's arguments start; empty if the word has none.
    arguments_at: Vec<usize>,
}

impl<'a> Neighbors<'a> {
    pub fn new(grammar: &'a Grammar, word: &'a Word) -> Self {
        let length = word.letters.len();
        let mut towards_root = Vec::with_capacity(length);
        let mut arguments_at = Vec::new();
        let mut last = NONE;
        let mut forks = Vec::new();
        let mut offset = 0;
        for (i, &letter) in word.letters.iter().enumerate() {
            towards_root.push(last);
            match grammar.alphabet[letter].command {
                Command::Push => forks.push(last),
                Command::Pop => last = forks.pop().unwrap_or(NONE),
                _ if !grammar.ignored[usize::from(letter)] => last = i as u32,
                _ => {}
            }
            if !word.arguments.is_empty() {
                arguments_at.push(offset);
                offset += grammar.alphabet[letter].arity;
            }
        }
        let [mut next, mut next_on_axis, mut branch_end] = [(); 3].map(|()| vec![NONE; length + 1]);
        for (i, &letter) in word.letters.iter().enumerate().rev() {
            let here = i as u32;
            (next[i], next_on_axis[i], branch_end[i]) = match grammar.alphabet[letter].command {
                Command::Push => {
                    let after = (branch_end[i + 1] as usize).min(length - 1) + 1;
                    (here, next_on_axis[after], branch_end[after])
                }
                Command::Pop => (here, here, here),
                _ if grammar.ignored[usize::from(letter)] => {
                    (next[i + 1], next_on_axis[i + 1], branch_end[i + 1])
                }
                _ => (here, here, branch_end[i + 1]),
            };
        }
        Self {
            grammar,
            word,
            towards_root,
            next,
            next_on_axis,
            branch_end,
            arguments_at,
        }
    }

    /// Returns whether the rule's contexts match around `position`.
    /// On a match, `parameters` holds the arguments of the left context, the module and the right context.
    pub fn bind(&self, rule: &Rule, position: usize, parameters: &mut Vec<f64>) -> bool {
        parameters.clear();
        let mut at = position;
        for &letter in rule.left.iter().rev() {
            at = self.towards_root[at] as usize;
            let Some(arguments) = self.arguments_of(at, letter) else {
                return false;
            };
            parameters.extend(arguments.iter().rev());
        }
        parameters.reverse();
        parameters.extend(self.arguments_of(position, rule.letter).unwrap_or_default());
        at = position;
        for &letter in &rule.right {
            let candidates = match self.grammar.alphabet[letter].command {
                Command::Push => &self.next,
                Command::Pop => &self.branch_end,
                _ => &self.next_on_axis,
            };
            at = candidates[at + 1] as usize;
            let Some(arguments) = self.arguments_of(at, letter) else {
                return false;
            };
            parameters.extend(arguments);
        }
        true
    }

    /// Returns `None` unless the module at `position` is `letter`.
    fn arguments_of(&self, position: usize, letter: Letter) -> Option<&'a [f64]> {
        (self.word.letters.get(position) == Some(&letter)).then(|| {
            let start = self.arguments_at.get(position).copied().unwrap_or(0);
            &self.word.arguments[start..start + self.grammar.alphabet[letter].arity]
        })
    }
}
