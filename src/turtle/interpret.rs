//! Interpretation rules, which make the turtle read another word in place of a module.
use super::{MarkSink, Turtle};
use crate::error::{Error, Result, grouped};
use crate::grammar::MODULE_LIMIT_REMEDY;
use crate::grammar::model::Letter;

impl Turtle<'_> {
    #[inline]
    pub fn read(
        &mut self,
        letter: Letter,
        arguments: &[f64],
        sink: &mut impl MarkSink,
    ) -> Result<()> {
        let grammar = self.config.grammar;
        if grammar.interpretation.rules.is_empty() {
            return self.run(&grammar.alphabet[letter], arguments, sink);
        }
        self.interpret(
            letter,
            arguments,
            grammar.interpretation.depth,
            &mut |turtle, letter, arguments| turtle.run(&grammar.alphabet[letter], arguments, sink),
        )
    }

    /// Calls `run` with each module that stands in this one's place after `depth` rounds of interpretation.
    pub(super) fn interpret(
        &mut self,
        letter: Letter,
        arguments: &[f64],
        depth: u32,
        run: &mut impl FnMut(&mut Self, Letter, &[f64]) -> Result<()>,
    ) -> Result<()> {
        let grammar = self.config.grammar;
        let rules = if depth > 0 {
            grammar.interpretation.rules_for(letter)
        } else {
            &[]
        };
        let Some(word) = self.rewriter.apply_first_match(rules, arguments)? else {
            return run(self, letter, arguments);
        };
        self.count_interpreted(word.letters.len())?;
        (word.modules(grammar))
            .try_for_each(|(letter, arguments)| self.interpret(letter, arguments, depth - 1, run))
    }

    pub(super) fn count_interpreted(&mut self, modules: usize) -> Result<()> {
        let grammar = self.config.grammar;
        self.interpreted += modules;
        if self.interpreted > grammar.module_limit {
            return Err(Error::Limit(format!(
                "the interpretation rules of {} pass the limit of {} modules; lower the order. {MODULE_LIMIT_REMEDY}",
                grammar.name,
                grouped(grammar.module_limit)
            )));
        }
        Ok(())
    }
}
