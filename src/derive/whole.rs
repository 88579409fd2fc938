//! Derives the whole word, step by step. This works for every grammar, up to the module limit.

use super::context::Neighbors;
use super::rewrite::{Rewriter, Word};
use crate::error::{Error, Result, grouped};
use crate::grammar::chance::{Rng, fraction, mix};
use crate::grammar::model::{Command, Letter, Rule};
use crate::grammar::{Grammar, MAX_ORDER, MODULE_LIMIT_REMEDY, check_order};
use crate::platform::limit;
use crate::progress::{Progress, REPORT_INTERVAL};

/// All steps together may read this many times the module limit, so that a large word that stops growing cannot run for hours.
const WORK_FACTOR: usize = 16;
/// A word may hold this many times the module limit in arguments.
const ARGUMENTS_FACTOR: usize = limit(4, 1);
/// The choice for a module that no rule matches, and that is therefore copied.
const NO_RULE: u32 = u32::MAX;

pub fn derive(grammar: &Grammar, order: u32, progress: &Progress) -> Result<Word> {
    let mut rewriter = Rewriter::new(grammar);
    let word = rewritten(&mut rewriter, order, progress)?;
    decomposed(&mut rewriter, word, order, progress)
}

/// The word after `order` rewritings, before it is decomposed.
pub fn rewritten(rewriter: &mut Rewriter, order: u32, progress: &Progress) -> Result<Word> {
    let grammar = rewriter.grammar;
    check_order(order)?;
    check_shortest_length(grammar, order)?;
    let mut word = rewriter.axiom()?;
    let cuts = grammar.alphabet.has(|command| command == Command::Cut);
    let mut work = 0;
    let mut lengths = Vec::new();
    for step in 0..order {
        if cuts {
            word = cut(grammar, &word);
        }
        work += word.letters.len();
        lengths.push(word.letters.len() as f64);
        check_growth_rate(grammar, order, &lengths)?;
        let report = |done: f64| progress.report((f64::from(step) + done) / f64::from(order));
        let chosen = choose(rewriter, &word, step, &report)?;
        if chosen.modules > grammar.module_limit
            || chosen.arguments > grammar.module_limit.saturating_mul(ARGUMENTS_FACTOR)
            || work > grammar.module_limit.saturating_mul(WORK_FACTOR)
        {
            return Err(too_large(
                grammar,
                order,
                format!("the highest order that fits is {step}"),
            ));
        }
        word = rewrite(rewriter, &word, &chosen)?;
    }
    Ok(word)
}

/// Applies the decomposition rules until none matches.
fn decomposed(
    rewriter: &mut Rewriter,
    mut word: Word,
    order: u32,
    progress: &Progress,
) -> Result<Word> {
    let grammar = rewriter.grammar;
    let mut work = 0;
    if grammar.decompositions.is_empty() {
        return Ok(word);
    }
    for _ in 0..MAX_ORDER {
        let mut next = Word::default();
        let mut has_changed = false;
        for (letter, arguments) in word.modules(grammar) {
            let parts =
                rewriter.apply_first_match(grammar.decompositions_for(letter), arguments)?;
            has_changed |= parts.is_some();
            next.letters
                .extend(parts.as_ref().map_or(&[letter][..], |parts| &parts.letters));
            next.arguments
                .extend(parts.as_ref().map_or(arguments, |parts| &parts.arguments));
            work += 1;
            if next.letters.len() > grammar.module_limit
                || work > grammar.module_limit.saturating_mul(WORK_FACTOR)
            {
                return Err(too_large(
                    grammar,
                    order,
                    "lower the order or the sides".into(),
                ));
            }
        }
        if !has_changed {
            return Ok(word);
        }
        progress.report(1.0)?;
        word = next;
    }
    Err(Error::Limit(format!(
        "the `decompose` rules of {} still apply after {MAX_ORDER} rounds; give them a condition that ends",
        grammar.name
    )))
}

/// Performs rewriting `number`, counted from 0. Also returns the rule that replaced each module of `word`.
pub fn step<'g>(
    rewriter: &mut Rewriter<'g>,
    word: &Word,
    number: u32,
) -> Result<(Word, Vec<Option<&'g Rule>>)> {
    let grammar = rewriter.grammar;
    let choices = choose(rewriter, word, number, &|_| Ok(()))?;
    if choices.modules > grammar.module_limit {
        return Err(too_large(grammar, number + 1, "lower the order".into()));
    }
    let mut chosen = choices.rules.iter();
    let rules = (word.letters.iter().map(|&letter| grammar.rules_for(letter)))
        .map(|rules| {
            rules
                .first()
                .and_then(|_| rules.get(*chosen.next()? as usize))
        })
        .collect();
    Ok((rewrite(rewriter, word, &choices)?, rules))
}

fn too_large(grammar: &Grammar, order: u32, advice: String) -> Error {
    Error::Limit(format!(
        "{} must be expanded whole, and order {order} passes the limit of {} modules; {advice}. {MODULE_LIMIT_REMEDY}",
        grammar.name,
        grouped(grammar.module_limit)
    ))
}

/// Fails early if even the shortest choice of rules gives too long a word.
fn check_shortest_length(grammar: &Grammar, order: u32) -> Result<()> {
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
            return Err(too_large(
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
fn check_growth_rate(grammar: &Grammar, order: u32, lengths: &[f64]) -> Result<()> {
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
        return Err(too_large(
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

/// The first pass of a step. Choosing rules before applying them gives the result's size before it is allocated.
struct Choices<'a> {
    /// The chosen rule's index, or `NO_RULE`, for each module whose letter has rules.
    rules: Vec<u32>,
    neighbors: Option<Neighbors<'a>>,
    /// The random seed of this step.
    stream: u64,
    modules: usize,
    arguments: usize,
}

fn choose<'a, 'g: 'a>(
    rewriter: &mut Rewriter<'g>,
    word: &'a Word,
    step: u32,
    report: &dyn Fn(f64) -> Result<()>,
) -> Result<Choices<'a>> {
    let grammar = rewriter.grammar;
    let neighbors = grammar
        .any_rule(Rule::has_context)
        .then(|| Neighbors::new(grammar, word));
    let mut modules = word.letters.len();
    let mut arguments = word.arguments.len();
    let mut chosen = Vec::new();
    let mut bound = Vec::new();
    let mut candidates = Vec::new();
    let stream = mix(mix(grammar.seed) ^ u64::from(step));
    for (position, (letter, own)) in word.modules(grammar).enumerate() {
        if position % REPORT_INTERVAL == 0 {
            report(position as f64 / word.letters.len() as f64)?;
        }
        let rules = grammar.rules_for(letter);
        if rules.is_empty() {
            continue;
        }
        rewriter.scratch.chance = Rng(stream.wrapping_add(position as u64));
        // The first match wins, unless it has a weight. Then it competes with the later weighted matches
        // that, like it, have a context or have none.
        let mut choice = NO_RULE;
        let mut total = 0.0;
        candidates.clear();
        for (i, rule) in rules.iter().enumerate() {
            if choice != NO_RULE
                && (rule.weight.is_none()
                    || rule.has_context() != rules[choice as usize].has_context())
            {
                continue;
            }
            let parameters = match &neighbors {
                Some(neighbors)
                    if rule.has_context() && !neighbors.bind(rule, position, &mut bound) =>
                {
                    continue;
                }
                Some(_) if rule.has_context() => &bound,
                _ => own,
            };
            if rewriter.holds(rule, parameters)? {
                choice = i as u32;
                let Some(weight) = rewriter.weight(rule, parameters)? else {
                    break;
                };
                total += weight;
                candidates.push((total, choice));
            }
        }
        if !candidates.is_empty() {
            if total == 0.0 || total.is_infinite() {
                return Err(rewriter.rule_fault(
                    &rules[choice as usize],
                    "has weights whose sum is zero or not finite",
                ));
            }
            // Hashing the step and position, rather than running a generator, makes a higher order continue a lower one.
            let draw = fraction(mix(stream.wrapping_add(position as u64))) * total;
            choice = candidates[candidates
                .iter()
                .filter(|c| c.0 <= draw)
                .count()
                .min(candidates.len() - 1)]
            .1;
        }
        if let Some(rule) = rules.get(choice as usize) {
            modules = modules + rule.successor.letters.len() - 1;
            arguments = arguments + rule.successor.arguments.len() - own.len();
        }
        chosen.push(choice);
    }
    Ok(Choices {
        rules: chosen,
        neighbors,
        stream,
        modules,
        arguments,
    })
}

fn rewrite(rewriter: &mut Rewriter, word: &Word, choices: &Choices) -> Result<Word> {
    let grammar = rewriter.grammar;
    let mut next = Word {
        letters: Vec::with_capacity(choices.modules),
        arguments: Vec::with_capacity(choices.arguments),
    };
    let mut chosen = choices.rules.iter();
    let mut bound = Vec::new();
    for (position, (letter, own)) in word.modules(grammar).enumerate() {
        let rules = grammar.rules_for(letter);
        let rule = if rules.is_empty() {
            None
        } else {
            chosen.next().and_then(|&i| rules.get(i as usize))
        };
        rewriter.scratch.chance = Rng((!choices.stream).wrapping_add(position as u64));
        match (rule, &choices.neighbors) {
            (Some(rule), Some(neighbors)) if rule.has_context() => {
                neighbors.bind(rule, position, &mut bound);
                rewriter.apply(rule, &bound, &mut next)?;
            }
            (Some(rule), _) => rewriter.apply(rule, own, &mut next)?,
            (None, _) => {
                next.letters.push(letter);
                // A loop beats a call to memcpy for one or two values.
                own.iter()
                    .for_each(|&argument| next.arguments.push(argument));
            }
        }
    }
    Ok(next)
}

/// Removes each `%` and the rest of its branch.
pub fn cut(grammar: &Grammar, word: &Word) -> Word {
    let mut kept = Word::default();
    let mut cutter = super::Cutter::default();
    for (letter, arguments) in word.modules(grammar) {
        if cutter.passes(grammar.alphabet[letter].command) {
            kept.letters.push(letter);
            kept.arguments.extend(arguments);
        }
    }
    kept
}
