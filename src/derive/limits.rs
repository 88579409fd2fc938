//! The limits on a word that is expanded whole, and the tests that refuse early what would pass them.

use super::rewrite::{Rewriter, Word};
use crate::error::{Error, Result, grouped};
use crate::grammar::model::{Command, Letter, Rule};
use crate::grammar::{Grammar, MAX_ORDER, MODULE_LIMIT_REMEDY};
use crate::platform::limit;

/// All steps together may read this many times the module limit, so that a large word that stops growing cannot run for hours.
const WORK_FACTOR: usize = 16;
/// A word may hold this many times the module limit in arguments.
const ARGUMENTS_FACTOR: usize = limit(4, 1);

#[derive(Clone, Copy)]
pub enum Limit {
    Modules,
    Arguments,
    Work,
}

impl Limit {
    pub fn of(self, grammar: &Grammar) -> usize {
        grammar.module_limit.saturating_mul(match self {
            Self::Modules => 1,
            Self::Arguments => ARGUMENTS_FACTOR,
            Self::Work => WORK_FACTOR,
        })
    }

    pub fn passed_by(
        grammar: &Grammar,
        modules: usize,
        arguments: usize,
        work: usize,
    ) -> Option<Self> {
        [
            (Self::Modules, modules),
            (Self::Arguments, arguments),
            (Self::Work, work),
        ]
        .into_iter()
        .find_map(|(limit, count)| (count > limit.of(grammar)).then_some(limit))
    }

    pub fn error(self, grammar: &Grammar, order: u32, advice: String) -> Error {
        let unit = match self {
            Self::Modules => "modules",
            Self::Arguments => "parameters in a word",
            Self::Work => "modules over all steps",
        };
        Error::Limit(format!(
            "{} must be expanded whole, and order {order} passes the limit of {} {unit}; {advice}. {MODULE_LIMIT_REMEDY}",
            grammar.name,
            grouped(self.of(grammar))
        ))
    }
}

pub fn endless(grammar: &Grammar) -> Error {
    Error::Limit(format!(
        "the `decompose` rules of {} still apply after {MAX_ORDER} rounds, the limit; give them a condition that ends",
        grammar.name
    ))
}

/// Round by round, an endless decomposition fills the memory long before its last round. Depth first, it gets there at once.
pub fn check_decomposition_ends(grammar: &Grammar, word: &Word) -> Result<()> {
    const MAX_TRIED: usize = 200_000;
    // Chance would take another way here than in the rounds.
    if grammar
        .decompositions
        .iter()
        .flatten()
        .any(|rule| rule.condition.is_some() && rule.is_random())
    {
        return Ok(());
    }
    let mut rewriter = Rewriter::new(grammar);
    let decomposable = |word: &Word, depth: u32| {
        let modules = word
            .modules(grammar)
            .filter(|&(letter, _)| !grammar.decompositions_for(letter).is_empty());
        Vec::from_iter(
            modules
                .take(MAX_TRIED)
                .map(|(letter, own)| (letter, own.to_vec(), depth)),
        )
    };
    let mut waiting = decomposable(word, 1);
    let mut tried = 0;
    while let Some((letter, own, depth)) = waiting.pop().filter(|_| tried < MAX_TRIED) {
        if let Ok(Some(parts)) =
            rewriter.apply_first_match(grammar.decompositions_for(letter), &own)
        {
            if depth == MAX_ORDER {
                return Err(endless(grammar));
            }
            tried += parts.letters.len();
            waiting.extend(decomposable(&parts, depth + 1));
        }
    }
    Ok(())
}

/// Fails early if even the shortest choice of rules gives too long a word.
pub fn check_shortest_length(grammar: &Grammar, order: u32) -> Result<()> {
    if grammar.alphabet.has(|command| command == Command::Cut) || !grammar.decompositions.is_empty()
    {
        return Ok(());
    }
    let total = |letters: &[Letter], lengths: &[usize]| {
        letters.iter().fold(0usize, |sum, &l| {
            sum.saturating_add(lengths[usize::from(l)])
        })
    };
    let mut shortest = vec![1; grammar.alphabet.len()];
    for step in 1..=order {
        let next = |(rules, &unchanged): (&Vec<Rule>, &usize)| {
            let always_applies = rules
                .iter()
                .any(|rule| rule.condition.is_none() && !rule.has_context());
            let lengths = rules
                .iter()
                .map(|rule| total(&rule.successor.letters, &shortest));
            lengths
                .chain((!always_applies).then_some(unchanged))
                .min()
                .unwrap_or(unchanged)
        };
        shortest = grammar.rules.iter().zip(&shortest).map(next).collect();
        if total(&grammar.axiom.letters, &shortest) > grammar.module_limit {
            return Err(Limit::Modules.error(
                grammar,
                order,
                format!("no order above {} fits", step - 1),
            ));
        }
    }
    Ok(())
}

/// Fails early if the word's growth predicts a final length far past the limit:
///
/// ```text
/// growth    = ln(length now / length 6 steps ago) / 6
/// predicted = length now * exp(growth * remaining steps)
/// ```
///
/// Grammars with conditions or cuts are exempt, because those can stop the growth.
pub fn check_growth_rate(grammar: &Grammar, order: u32, lengths: &[f64]) -> Result<()> {
    /// A shorter word is cheap to rewrite, so there is no need to guess.
    const MIN_LENGTH: f64 = 500_000.0;
    /// The margin is wide because the length is only a prediction.
    const EXCESS_FACTOR: f64 = 1000.0;
    let &[.., earlier, _, _, _, _, _, now] = lengths else {
        return Ok(());
    };
    let limit = grammar.module_limit as f64;
    let step = lengths.len() as f64 - 1.0;
    let growth = (now / earlier).ln() / 6.0;
    let may_stop = || {
        grammar.any_rule(|rule| rule.condition.is_some())
            || grammar.alphabet.has(|command| command == Command::Cut)
    };
    if now > MIN_LENGTH
        && growth * (f64::from(order) - step) > (EXCESS_FACTOR * limit / now).ln()
        && !may_stop()
    {
        return Err(Limit::Modules.error(
            grammar,
            order,
            format!(
                "the highest order that fits is about {:.0}",
                (step + (limit / now).ln() / growth).floor()
            ),
        ));
    }
    Ok(())
}
