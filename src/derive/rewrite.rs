//! Words, and the application of one rule to one module.

use crate::error::{Error, Result};
use crate::grammar::Grammar;
use crate::grammar::chance::Rng;
use crate::grammar::expr::EvalScratch;
use crate::grammar::model::{Letter, Rule, Template};

/// A sequence of modules. Their arguments are stored flat, and each letter takes as many as its arity.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Word {
    pub letters: Vec<Letter>,
    pub arguments: Vec<f64>,
}

impl Word {
    pub fn modules<'a>(
        &'a self,
        grammar: &'a Grammar,
    ) -> impl Iterator<Item = (Letter, &'a [f64])> {
        self.modules_from(grammar, 0, 0)
    }

    /// The modules from `position` on. `arguments` is the number of arguments before that position.
    pub fn modules_from<'a>(
        &'a self,
        grammar: &'a Grammar,
        position: usize,
        arguments: usize,
    ) -> impl Iterator<Item = (Letter, &'a [f64])> {
        let mut rest = &self.arguments[arguments..];
        self.letters[position..].iter().map(move |&letter| {
            let (own, later) = rest.split_at(grammar.alphabet[letter].arity);
            rest = later;
            (letter, own)
        })
    }
}

/// A cache key for what a module becomes after `depth` more rewritings.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SubtreeKey {
    letter: Letter,
    arguments: Box<[u64]>,
    depth: u32,
}

impl SubtreeKey {
    pub fn new(letter: Letter, arguments: &[f64], depth: u32) -> Self {
        Self {
            letter,
            arguments: arguments
                .iter()
                .map(|argument| argument.to_bits())
                .collect(),
            depth,
        }
    }
}

pub struct Rewriter<'a> {
    pub grammar: &'a Grammar,
    pub scratch: EvalScratch,
}

impl<'a> Rewriter<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            scratch: EvalScratch::new(Rng(grammar.seed)),
        }
    }

    pub fn axiom(&mut self) -> Result<Word> {
        let mut word = Word::default();
        let axiom = &self.grammar.axiom;
        self.write(axiom, &[], &mut word)
            .map_err(|what| self.fault(axiom, format!("the axiom {what}")))?;
        Ok(word)
    }

    /// Rewrites or decomposes a module that has `depth` rewritings to go. Returns its successor and the remaining depth,
    /// or `None` if no rule applies. The grammar must be deterministic and context-free.
    pub fn unfold(
        &mut self,
        letter: Letter,
        arguments: &[f64],
        depth: u32,
    ) -> Result<Option<(Word, u32)>> {
        let grammar = self.grammar;
        if depth > 0
            && let Some(word) = self.apply_first_match(grammar.rules_for(letter), arguments)?
        {
            return Ok(Some((word, depth - 1)));
        }
        let parts = self.apply_first_match(grammar.decompositions_for(letter), arguments)?;
        Ok(parts.map(|word| (word, 0)))
    }

    /// The successor under the first rule whose condition holds.
    pub fn apply_first_match(&mut self, rules: &[Rule], arguments: &[f64]) -> Result<Option<Word>> {
        for rule in rules {
            if self.holds(rule, arguments)? {
                let mut word = Word::default();
                return self.apply(rule, arguments, &mut word).map(|()| Some(word));
            }
        }
        Ok(None)
    }

    #[inline]
    pub fn holds(&mut self, rule: &Rule, parameters: &[f64]) -> Result<bool> {
        let Some(condition) = &rule.condition else {
            return Ok(true);
        };
        let value = condition.eval(parameters, &self.grammar.values, &mut self.scratch);
        Ok(value.map_err(|what| self.rule_fault(rule, what))? != 0.0)
    }

    #[inline]
    pub fn weight(&mut self, rule: &Rule, parameters: &[f64]) -> Result<Option<f64>> {
        let Some(weight) = &rule.weight else {
            return Ok(None);
        };
        match weight.eval(parameters, &self.grammar.values, &mut self.scratch) {
            Ok(..0.0) => Err(self.rule_fault(rule, "has a weight below zero")),
            value => value.map(Some).map_err(|what| self.rule_fault(rule, what)),
        }
    }

    #[inline]
    pub fn apply(&mut self, rule: &Rule, parameters: &[f64], out: &mut Word) -> Result<()> {
        self.write(&rule.successor, parameters, out)
            .map_err(|what| self.rule_fault(rule, what))
    }

    #[inline]
    fn write(
        &mut self,
        template: &Template,
        parameters: &[f64],
        out: &mut Word,
    ) -> Result<(), &'static str> {
        out.letters.extend_from_slice(&template.letters);
        for argument in &template.arguments {
            out.arguments.push(argument.eval(
                parameters,
                &self.grammar.values,
                &mut self.scratch,
            )?);
        }
        Ok(())
    }

    #[cold]
    pub fn rule_fault(&self, rule: &Rule, what: &str) -> Error {
        self.fault(
            &rule.successor,
            format!(
                "the rule for `{}` {what}",
                self.grammar.alphabet[rule.letter].name
            ),
        )
    }

    fn fault(&self, template: &Template, message: String) -> Error {
        self.grammar.source.locate(template.place.fault(
            message,
            "change the expression, or guard the rule with a condition",
        ))
    }
}
