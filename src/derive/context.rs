//! Left and right contexts across branches, as in chapter 1.8 of Prusinkiewicz and Lindenmayer,
//! "The Algorithmic Beauty of Plants". Neighbours are found once for a whole word, so matching stays linear.

use super::rewrite::Word;
use crate::grammar::Grammar;
use crate::grammar::model::{Command, Letter, Rule};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

const NONE: u32 = u32::MAX;
/// A context of up to this many modules is matched by walking along it.
const MAX_WALKED: usize = 32;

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
    /// For each long context that has been tried, and its side.
    long_matches: RefCell<FxHashMap<(*const Letter, Side), Places>>,
}

/// Where a long context stands.
struct Places {
    /// For each position.
    is_beside: Vec<bool>,
    /// Whether the context has parameters to bind, or branches to check.
    must_be_walked: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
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
            long_matches: RefCell::default(),
        }
    }

    /// Returns whether the rule's contexts match around `position`.
    /// On a match, `parameters` holds the arguments of the left context, the module and the right context.
    pub fn bind(&self, rule: &Rule, position: usize, parameters: &mut Vec<f64>) -> bool {
        parameters.clear();
        let mut at = position;
        let Some((left, right)) = (self.to_walk(&rule.left, Side::Left, position))
            .zip(self.to_walk(&rule.right, Side::Right, position))
        else {
            return false;
        };
        for &letter in left.iter().rev() {
            at = self.towards_root[at] as usize;
            let Some(arguments) = self.arguments_of(at, letter) else {
                return false;
            };
            parameters.extend(arguments.iter().rev());
        }
        parameters.reverse();
        parameters.extend(self.arguments_of(position, rule.letter).unwrap_or_default());
        at = position;
        for &letter in right {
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

    /// What is left to walk of a context, or `None` if it is known not to match.
    #[inline]
    fn to_walk<'c>(
        &self,
        context: &'c [Letter],
        side: Side,
        position: usize,
    ) -> Option<&'c [Letter]> {
        if context.len() <= MAX_WALKED {
            return Some(context);
        }
        let mut all = self.long_matches.borrow_mut();
        let matches =
            (all.entry((context.as_ptr(), side))).or_insert_with(|| self.places_of(context, side));
        matches.is_beside[position].then_some(if matches.must_be_walked { context } else { &[] })
    }

    /// Knuth, Morris and Pratt's search, along every path of the tree at once.
    fn places_of(&self, context: &[Letter], side: Side) -> Places {
        let alphabet = &self.grammar.alphabet;
        let letters = &self.word.letters;
        // Only a right context has brackets, and there the path forks. What comes before the first is searched for.
        let is_bracket =
            |&letter: &Letter| matches!(alphabet[letter].command, Command::Push | Command::Pop);
        let mut pattern = Vec::from_iter(
            context
                .iter()
                .copied()
                .take_while(|letter| !is_bracket(letter)),
        );
        if side == Side::Right {
            pattern.reverse();
        }
        // After a mismatch, this much of the pattern may still stand. Prefixes that would fail again are passed over.
        let mut fallback: Vec<Option<usize>> = vec![None];
        let advance = |fallback: &[Option<usize>], mut matched: Option<usize>, letter| {
            while let Some(length) = matched.filter(|&length| pattern.get(length) != Some(&letter))
            {
                matched = fallback[length];
            }
            matched.map_or(0, |length| length + 1)
        };
        let mut border = None;
        for (length, &letter) in (1..).zip(&pattern) {
            let next = advance(&fallback, border, letter);
            let would_fail_again = pattern.get(length) == Some(&pattern[next]);
            fallback.push(if would_fail_again {
                fallback[next]
            } else {
                Some(next)
            });
            border = Some(next);
        }
        let mut matched = vec![0u32; letters.len()];
        let mut is_beside = vec![false; letters.len()];
        for step in 0..letters.len() {
            let (position, neighbor) = match side {
                Side::Left => (step, self.towards_root[step]),
                Side::Right => (
                    letters.len() - 1 - step,
                    self.next_on_axis[letters.len() - step],
                ),
            };
            let before = matched
                .get(neighbor as usize)
                .map_or(0, |&length| length as usize);
            is_beside[position] = before == pattern.len();
            matched[position] = advance(&fallback, Some(before), letters[position]) as u32;
        }
        Places {
            is_beside,
            must_be_walked: pattern.len() < context.len()
                || context.iter().any(|&letter| alphabet[letter].arity > 0),
        }
    }

    /// Returns `None` unless the module at `position` is `letter`.
    fn arguments_of(&self, position: usize, letter: Letter) -> Option<&'a [f64]> {
        (self.word.letters.get(position) == Some(&letter)).then(|| {
            let start = self.arguments_at.get(position).copied().unwrap_or(0);
            &self.word.arguments[start..start + self.grammar.alphabet[letter].arity]
        })
    }
}
