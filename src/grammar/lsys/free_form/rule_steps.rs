//! The steps that recognise a rule.

use super::{LineClassifier, pieces};
use crate::grammar::expr::is_name;
use crate::grammar::lsys::keys::{self, Key};
use crate::grammar::lsys::names::is_prose;
use crate::grammar::lsys::rule_syntax::{
    RuleText, find_arrow, is_rule, split_rules, unquoted, without_label,
};
use crate::grammar::lsys::statements::{Stage, Statement};
use crate::grammar::source::{Fault, Span, SplicedLine};

impl LineClassifier {
    pub fn try_staged_rule(&mut self, text: Span) -> Result<bool, Fault> {
        for (prefix, stage) in [
            ("interpret ", Stage::Interpret),
            ("decompose ", Stage::Decompose),
        ] {
            if let Some(rule) = text.after_prefix(prefix).map(Span::trim)
                && is_rule(rule)
            {
                let section_stage = self.stage.replace(stage);
                self.rules(rule)?;
                self.stage = section_stage;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes L-Py's `A(x): produce WORD`, on one line or on two.
    pub fn try_produce(&mut self, text: Span, waiting_left: Option<SplicedLine>) -> bool {
        let sides = match &waiting_left {
            Some(left) => Some((left.span(), text)),
            None => text.split_once(':'),
        };
        if let Some((left, body)) = sides
            && let Some(word) = body.after_prefix("produce")
            && word.at(0).is_none_or(|c| c == ' ')
        {
            self.rule(left, word.trim());
            return true;
        }
        false
    }

    pub fn try_arrow_rule(&mut self, text: Span) -> Result<bool, Fault> {
        if !is_rule(text) || self.is_a_sentence(text) {
            return Ok(false);
        }
        self.rules(text).map(|()| true)
    }

    pub fn try_bare_arrow_rule(&mut self, text: Span) -> Result<bool, Fault> {
        match with_bare_arrows(text) {
            Some(rules) if text.at(1) == Some(' ') => self.rules(rules.span()).map(|()| true),
            _ => Ok(false),
        }
    }

    pub fn try_colon_rule(&mut self, text: Span) -> bool {
        let Some((left, right)) = text.split_once(':') else {
            return false;
        };
        let is_symbol = is_one_module(left);
        if right.is_empty() && (is_symbol || self.found.tool.is_some()) {
            self.waiting_left = Some(left.into());
        } else if !is_symbol || self.found.names.is_prose_without_names(right) {
            return false;
        } else if matches!(left.chars, ['w' | 'W']) && !self.has_axiom {
            // People type `w` for the book's ω.
            self.push_key(Key::Axiom, left, right);
        } else {
            self.rule(left, right);
        }
        true
    }

    pub fn rules(&mut self, text: Span) -> Result<(), Fault> {
        let mut written = split_rules(text)?;
        if written.len() == 1 {
            written.clear();
            for piece in pieces::at_rules(text) {
                written.extend(split_rules(piece)?);
            }
        }
        for RuleText { left, arrow, right } in written {
            let is_a_typo =
                arrow.chars == ['='] && left.len() > 3 && keys::nearest_key(left).is_some();
            if is_a_typo && !right.text().contains(&left.text()) && !self.has_axiom_key {
                return Err(keys::unknown(left));
            }
            if Key::named(left) == Some(Key::Axiom) && !self.has_axiom && left.text() != "start" {
                self.push_key(Key::Axiom, left, right);
            } else {
                self.rule(left, right);
            }
        }
        Ok(())
    }

    fn rule(&mut self, left: Span, right: Span) {
        self.push_rule(single_unquoted(left), single_unquoted(right));
    }

    pub fn push_rule(&mut self, left: Span, right: Span) {
        self.push(match self.stage {
            Some(stage) => Statement::StagedRule { stage, left, right },
            None => Statement::Rule { left, right },
        });
    }

    /// Whether the text is prose with an arrow in it, such as `where F = draw forward`.
    fn is_a_sentence(&self, text: Span) -> bool {
        let rule = without_label(text);
        find_arrow(rule).is_some_and(|(start, end)| {
            let left = rule.before(start).trim();
            let explains = rule.chars[start..end] == ['=']
                && rule.from(end).trim().chars.contains(&' ')
                && left.len() == 1;
            let starts_with_prose = left.chars.contains(&' ')
                && !left.chars.iter().any(|c| "<>:(".contains(*c))
                && is_prose(left);
            starts_with_prose || explains && self.found.names.is_prose_without_names(rule.from(end))
        })
    }

    /// Removes the label `p:`, which the book gives a system's only rule. It would otherwise be a symbol with a condition.
    pub fn after_a_lone_label<'a>(&self, line: Span<'a>) -> Option<Span<'a>> {
        let (label, rule) = line.split_once(':')?;
        let rule = rule.trim();
        let starts_with_a_symbol = self.symbols.contains(&rule.at(0)?);
        (label.trim().chars == ['p'] && is_rule(rule) && starts_with_a_symbol).then_some(rule)
    }
}

/// Whether the text is a one-character symbol, with or without parameters.
pub fn is_one_module(left: Span) -> bool {
    rewritten_name(left).len() == 1 && (left.len() == 1 || left.at(1) == Some('('))
}

/// The symbol that a rule's left side rewrites.
pub fn rewritten_name(left: Span) -> Span {
    let pattern = left.split_once(':').map_or(left, |(pattern, _)| pattern);
    let after_context = pattern
        .split_once('<')
        .map(|(_, rest)| rest)
        .filter(|rest| !rest.is_empty());
    let rest = after_context.unwrap_or(pattern);
    rest.before(rest.leading(is_name).max(1).min(rest.len()))
}

/// Rewrites `X > XF Y > YF` with real arrows. Returns `None` unless the text starts with a letter and a `>`.
pub fn with_bare_arrows(text: Span) -> Option<SplicedLine> {
    let is_arrow = |at: usize| match text.chars[..at] {
        [symbol] | [symbol, ' '] | [.., ' ', symbol, ' '] => {
            text.chars[at] == '>' && symbol.is_alphabetic()
        }
        _ => false,
    };
    let mut line = SplicedLine::at(text.place);
    for (at, &c) in text.chars.iter().enumerate() {
        line.push(if is_arrow(at) { '→' } else { c }, text.from(at).place);
    }
    (1..text.len().min(3)).any(is_arrow).then_some(line)
}

fn single_unquoted(span: Span) -> Span {
    match span.chars {
        ['\'', inner @ .., '\''] if !inner.contains(&'\'') => span.before(span.len() - 1).from(1),
        _ => unquoted(span),
    }
}
