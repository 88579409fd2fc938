//! Random access to a word too long to store. Each subtree knows its length, so a position is reached by descent.

use super::power::RuleSet;
use super::rewrite::{Rewriter, SubtreeKey, Word};
use crate::error::Result;
use crate::grammar::Grammar;
use crate::grammar::model::{Command, Letter};
use crate::stack::grow_if_needed;
use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

/// Folding gives up past this size, because the subtrees do not repeat enough.
const MAX_STORED_MODULES: usize = 4_000_000;
/// What a node itself counts towards that limit, in modules.
const NODE_COST: usize = 8;

pub struct FoldedNode {
    pub word: Word,
    /// The node that each module unfolds into, if any.
    pub children: Vec<Option<u32>>,
    pub length: BigUint,
}

/// A word with each repeated subtree stored once. The last node is the root.
pub struct FoldedWord(pub Vec<FoldedNode>);

impl FoldedWord {
    /// Returns `None` if subtrees depend on their surroundings or on chance, or do not repeat enough.
    pub fn fold(grammar: &Grammar, order: u32) -> Result<Option<Self>> {
        if !grammar.is_deterministic_context_free()
            || grammar.alphabet.has(|command| command == Command::Cut)
        {
            return Ok(None);
        }
        let powers = grammar.is_plain().then(|| {
            let rules = RuleSet::of(grammar);
            let (stride, exponent) = rules.stride(order);
            Powers {
                remainder: rules.power(order % exponent),
                stride,
                exponent,
            }
        });
        let mut builder = FoldBuilder {
            rewriter: Rewriter::new(grammar),
            powers,
            nodes: Vec::new(),
            known: FxHashMap::default(),
            stored: 0,
        };
        let axiom = builder.rewriter.axiom()?;
        builder.node(axiom, order)?;
        Ok((builder.stored <= MAX_STORED_MODULES).then_some(Self(builder.nodes)))
    }

    pub fn flat(word: Word) -> Self {
        Self(vec![FoldedNode {
            length: word.letters.len().into(),
            word,
            children: Vec::new(),
        }])
    }

    pub fn length(&self) -> &BigUint {
        &self.0[self.0.len() - 1].length
    }

    /// Visits the modules from position `skip` on, until `visit` returns false.
    pub fn visit(
        &self,
        grammar: &Grammar,
        mut skip: BigUint,
        visit: &mut dyn FnMut(Letter, &[f64]) -> bool,
    ) {
        self.descend(grammar, self.0.len() - 1, &mut skip, visit);
    }

    fn descend(
        &self,
        grammar: &Grammar,
        node: usize,
        skip: &mut BigUint,
        visit: &mut dyn FnMut(Letter, &[f64]) -> bool,
    ) -> bool {
        let node = &self.0[node];
        if node.length <= *skip {
            *skip -= &node.length;
            return true;
        }
        node.word
            .modules(grammar)
            .enumerate()
            .all(
                |(i, (letter, arguments))| match node.children.get(i).copied().flatten() {
                    Some(child) => {
                        grow_if_needed(|| self.descend(grammar, child as usize, skip, visit))
                    }
                    None if skip.is_zero() => visit(letter, arguments),
                    None => {
                        *skip -= 1u32;
                        true
                    }
                },
            )
    }
}

/// Splits the order into one application of `remainder`, then repeats of `stride`, which is `exponent` rewritings.
struct Powers {
    remainder: Option<RuleSet>,
    stride: RuleSet,
    exponent: u32,
}

struct FoldBuilder<'a> {
    rewriter: Rewriter<'a>,
    powers: Option<Powers>,
    nodes: Vec<FoldedNode>,
    known: FxHashMap<SubtreeKey, Option<u32>>,
    stored: usize,
}

impl FoldBuilder<'_> {
    fn node(&mut self, word: Word, depth: u32) -> Result<u32> {
        let grammar = self.rewriter.grammar;
        self.stored += word.letters.len() + NODE_COST;
        let mut children = Vec::new();
        let mut length = BigUint::ZERO;
        for (letter, arguments) in word.modules(grammar) {
            let unfolds = grammar.may_unfold(letter, depth) && self.stored <= MAX_STORED_MODULES;
            let child = if unfolds {
                self.subtree(letter, arguments, depth)?
            } else {
                None
            };
            match child {
                Some(child) => length += &self.nodes[child as usize].length,
                None => length += 1u32,
            }
            children.push(child);
        }
        self.nodes.push(FoldedNode {
            word,
            children,
            length,
        });
        Ok(self.nodes.len() as u32 - 1)
    }

    fn subtree(&mut self, letter: Letter, arguments: &[f64], depth: u32) -> Result<Option<u32>> {
        let key = SubtreeKey::new(letter, arguments, depth);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let successor = match &self.powers {
            Some(Powers {
                remainder,
                stride,
                exponent,
            }) => {
                let odd =
                    (remainder.as_ref()).zip(Some(depth % exponent).filter(|&steps| steps > 0));
                let (rules, steps) = odd.unwrap_or((stride, *exponent));
                let word = Word {
                    letters: rules.0[usize::from(letter)].clone(),
                    arguments: Vec::new(),
                };
                Some((word, depth - steps))
            }
            None => self.rewriter.unfold(letter, arguments, depth)?,
        };
        let node = successor
            .map(|(word, remaining)| grow_if_needed(|| self.node(word, remaining)))
            .transpose()?;
        self.known.insert(key, node);
        Ok(node)
    }
}
