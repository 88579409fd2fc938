//! Rules that can never match, and weights that have nothing to be weighed against.

use super::super::statements::Statement;
use crate::grammar::Grammar;
use crate::grammar::model::{Letter, Rule};
use crate::grammar::source::{Fault, Span};
use crate::grammar::warning::{MAX_WARNINGS, Warning};
use rustc_hash::FxHashSet;

pub fn check(statements: &[Statement<Span>], grammar: &Grammar) -> Result<Vec<Warning>, Fault> {
    let occurs = grammar.reachable(&grammar.axiom.letters, &[]);
    let mut unreachable = Vec::new();
    let mut reachable = FxHashSet::default();
    for rules in grammar
        .rules
        .iter()
        .chain(&grammar.decompositions)
        .chain(&grammar.interpretation.rules)
    {
        let mut catch_all: Option<&Rule> = None;
        for rule in rules {
            match obstacle(rule, catch_all, &occurs, grammar) {
                Some(obstacle) => unreachable.push((rule, obstacle)),
                None => _ = reachable.insert(rule.successor.place),
            }
            let always_applies =
                rule.condition.is_none() && rule.weight.is_none() && !rule.has_context();
            catch_all = catch_all.or(always_applies.then_some(rule));
        }
    }
    // In a step grammar, each written rule also has a negated copy, and a surface has a copy of its letter's rules.
    // It is enough that one of the two can match.
    unreachable.retain(|(rule, _)| !reachable.contains(&rule.successor.place));
    unreachable.sort_by_key(|(rule, _)| rule.successor.place);
    let mut warnings = Vec::new();
    for (rule, obstacle) in unreachable.into_iter().take(MAX_WARNINGS) {
        warnings.push(explain(rule, obstacle, &occurs, grammar)?.into());
    }
    let lone = grammar
        .rules
        .iter()
        .filter_map(|rules| lone_weight(rules, statements, grammar));
    warnings.extend(lone.take(MAX_WARNINGS));
    Ok(warnings)
}

/// Why a rule can never match.
enum Obstacle {
    Absent(Letter),
    Ignored(Letter),
    /// The rule on this line, counted from 1, always applies first.
    Hidden(u32),
    NeverTrue,
}

fn obstacle(
    rule: &Rule,
    catch_all: Option<&Rule>,
    occurs: &[bool],
    grammar: &Grammar,
) -> Option<Obstacle> {
    let context = || rule.left.iter().chain(&rule.right).copied();
    let absent = [rule.letter]
        .into_iter()
        .chain(context())
        .find(|&letter| !occurs[usize::from(letter)]);
    let ignored = context().find(|&letter| grammar.ignored[usize::from(letter)]);
    // A constant may be meant as a switch, so conditions are judged only in a grammar without any.
    let is_false = grammar.values.is_empty()
        && rule
            .condition
            .as_ref()
            .is_some_and(|test| test.constant(&[]) == Ok(0.0));
    absent
        .map(Obstacle::Absent)
        .or(ignored.map(Obstacle::Ignored))
        .or(catch_all.map(|first| Obstacle::Hidden(first.successor.place.line + 1)))
        .or(is_false.then_some(Obstacle::NeverTrue))
}

/// Returns the warning, or an error for a left side such as `FF`, which is two symbols and no name.
fn explain(
    rule: &Rule,
    obstacle: Obstacle,
    occurs: &[bool],
    grammar: &Grammar,
) -> Result<Fault, Fault> {
    let alphabet = &grammar.alphabet;
    let place = rule.successor.place;
    let present = || {
        alphabet
            .symbols
            .iter()
            .zip(occurs)
            .filter(|(_, occurs)| **occurs)
            .map(|(symbol, _)| symbol)
    };
    let (reason, hint) = match obstacle {
        Obstacle::Absent(letter) => {
            let name = &alphabet[letter].name;
            let is_a_symbol =
                |c: char| c.is_uppercase() && present().any(|symbol| symbol.name == c.to_string());
            if name.len() > 1 && name.chars().count() > 1 && name.chars().all(is_a_symbol) {
                let hint = "a context is written `L < P > R -> S`";
                return Err(place.fault("a rule rewrites exactly one symbol", hint));
            }
            let hint = match present().find(|symbol| symbol.name.eq_ignore_ascii_case(name)) {
                Some(similar) if similar.name == *name => {
                    format!(
                        "the words have `{name}` with {}",
                        crate::error::counted(similar.arity, "parameter")
                    )
                }
                Some(similar) => {
                    format!("letter case matters, and the words have `{}`", similar.name)
                }
                None => "put it into the axiom or into another rule".into(),
            };
            (format!("no word ever holds this `{name}`"), hint)
        }
        Obstacle::Ignored(letter) => (
            format!("contexts skip `{}`", alphabet[letter].name),
            "take it out of `ignore`".into(),
        ),
        Obstacle::Hidden(line) => (
            format!("the rule on line {line} always applies first"),
            "put this one before it".into(),
        ),
        Obstacle::NeverTrue => (
            "its condition is never true".into(),
            "change the condition".into(),
        ),
    };
    Ok(place.fault(format!("this rule can never match: {reason}"), hint))
}

fn lone_weight(
    rules: &[Rule],
    statements: &[Statement<Span>],
    grammar: &Grammar,
) -> Option<Warning> {
    let mut weighted = rules.iter().filter(|rule| rule.weight.is_some());
    let rule = weighted.next().filter(|_| weighted.next().is_none())?;
    let weight = rule
        .weight
        .as_ref()?
        .constant(&grammar.values)
        .ok()
        .filter(|&weight| weight < 1.0)?;
    let place = rule.successor.place;
    let message = format!(
        "the weight {weight} has no other to be weighed against, so this rule always applies"
    );
    let left = statements.iter().find_map(|statement| match statement {
        Statement::Rule { left, .. } if left.place == place => Some(left.text()),
        _ => None,
    });
    let symbol = &grammar.alphabet[rule.letter];
    let module = left
        .filter(|_| symbol.arity > 0)
        .unwrap_or_else(|| symbol.name.clone());
    // Rounding to nine decimals prints 1 - 0.7 as 0.3.
    let rest = ((1.0 - weight) * 1e9).round() / 1e9;
    if rule.has_context() || rule.condition.is_some() {
        let hint = format!("add a rule with the weight {rest} that leaves the symbol as it is");
        return Some(place.fault(message, hint).into());
    }
    let line = format!("{module} -> {module} : {rest}");
    Some(place.suggest(message, "to leave the symbol as it is otherwise,", &[&line]))
}
