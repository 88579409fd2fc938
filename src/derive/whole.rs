//! Derives the whole word, step by step. This works for every grammar, up to the module limit.

use super::context::Neighbors;
use super::limits::{
    Limit, check_decomposition_ends, check_growth_rate, check_shortest_length, endless,
};
use super::rewrite::{Rewriter, Word};
use crate::error::Result;
use crate::grammar::chance::{Rng, fraction, mix};
use crate::grammar::model::{Command, Rule};
use crate::grammar::{Grammar, MAX_ORDER, check_order};
use crate::progress::{Progress, REPORT_INTERVAL};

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
    let may_shrink = cuts
        || grammar
            .rules
            .iter()
            .flatten()
            .any(|rule| rule.successor.letters.is_empty());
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
        if let Some(limit) = Limit::passed_by(grammar, chosen.modules, chosen.arguments, work) {
            return Err(limit.error(
                grammar,
                order,
                format!("the highest order that fits is {step}"),
            ));
        }
        // A word that cannot shrink is read in each further step at least at its present length.
        let steps_that_fit = (Limit::Work.of(grammar) - work) / chosen.modules.max(1);
        if !may_shrink && steps_that_fit < (order - step - 1) as usize {
            let highest = step as usize + 1 + steps_that_fit;
            return Err(Limit::Work.error(
                grammar,
                order,
                format!("no order above {highest} fits"),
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
    check_decomposition_ends(grammar, &word)?;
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
            if let Some(limit) =
                Limit::passed_by(grammar, next.letters.len(), next.arguments.len(), work)
            {
                return Err(limit.error(grammar, order, "lower the order or the sides".into()));
            }
        }
        if !has_changed {
            return Ok(word);
        }
        progress.report(1.0)?;
        word = next;
        word.arguments.shrink_to_fit();
    }
    Err(endless(grammar))
}

/// Performs rewriting `number`, counted from 0. Also returns the rule that replaced each module of `word`.
pub fn step<'g>(
    rewriter: &mut Rewriter<'g>,
    word: &Word,
    number: u32,
) -> Result<(Word, Vec<Option<&'g Rule>>)> {
    let grammar = rewriter.grammar;
    let choices = choose(rewriter, word, number, &|_| Ok(()))?;
    if let Some(limit) = Limit::passed_by(grammar, choices.modules, choices.arguments, 0) {
        return Err(limit.error(grammar, number + 1, "lower the order".into()));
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
