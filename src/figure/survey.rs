//! Counts and bounds of a grammar, found without drawing it.

use super::aabb::Aabb;
use super::expanded;
use super::shared::SharedTree;
use super::tree::{Item, Tree};
use crate::derive::power::RuleSet;
use crate::error::Result;
use crate::grammar::model::Command;
use crate::grammar::{Grammar, check_order};
use crate::progress::Progress;
use num_bigint::BigUint;

/// Squaring the incidence matrix is cubic in the size of the alphabet. Above this size, counting in the tree is faster.
const MAX_LETTERS_TO_SQUARE: usize = 32;

/// Statistics for an order that may be too high to draw.
pub struct Survey {
    pub segments: BigUint,
    /// The bounds are `None` if the coordinates are too large for `f64`.
    pub bounds: Option<Aabb>,
    /// Inexact bounds still enclose the figure.
    pub bounds_are_exact: bool,
    pub is_path: bool,
}

impl Survey {
    pub fn of(grammar: &Grammar, order: u32) -> Result<Self> {
        check_order(order)?;
        let (measurable, mut tree) = match SharedTree::build(grammar, order)? {
            Some(shared) => (shared.is_measurable(), shared.tree),
            None => (true, expanded::build(grammar, order, &Progress::default())?),
        };
        let can_count_letters = grammar.is_plain()
            && grammar.interpretation.rules.is_empty()
            && !grammar.alphabet.has(|command| command == Command::Visit);
        let segments = if can_count_letters && grammar.alphabet.len() <= MAX_LETTERS_TO_SQUARE {
            let counts = RuleSet::of(grammar).letter_counts(&grammar.axiom.letters, order);
            counts
                .into_iter()
                .zip(&grammar.alphabet.symbols)
                .filter(|(_, symbol)| symbol.command.draws())
                .map(|(count, _)| count)
                .sum()
        } else {
            count_segments(&tree)
        };
        let bounds_are_exact = measurable && tree.measure();
        Ok(Self {
            segments,
            bounds: measurable.then(|| tree.top().bounds),
            bounds_are_exact,
            is_path: tree.top().summary.is_path,
        })
    }
}

fn count_segments(tree: &Tree) -> BigUint {
    let mut counts: Vec<BigUint> = Vec::new();
    for node in &tree.nodes {
        counts.push(
            node.items
                .iter()
                .fold(BigUint::ZERO, |sum, item| match item {
                    Item::Child(child) => sum + &counts[child.node as usize],
                    mark => sum + tree.count(mark),
                }),
        );
    }
    counts.pop().unwrap_or_default()
}
