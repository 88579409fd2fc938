//! The steps that recognise a key, and what each key does in free-form text.

use super::LineClassifier;
use super::rule_steps::with_bare_arrows;
use crate::grammar::expr::is_name;
use crate::grammar::lsys::comments::without_remarks;
use crate::grammar::lsys::key_syntax::{marked_key, unmarked_key};
use crate::grammar::lsys::keys::{self, Key};
use crate::grammar::lsys::names::is_prose;
use crate::grammar::lsys::plain;
use crate::grammar::lsys::rule_syntax::{find_arrow, is_rule};
use crate::grammar::lsys::statements::Stage;
use crate::grammar::source::{Fault, Span, SplicedLine};

impl LineClassifier {
    /// `text` is `piece` without a remark at its end.
    pub fn try_key(&mut self, piece: Span, text: Span) -> Result<bool, Fault> {
        match marked_key(piece).or_else(|| unmarked_key(piece)) {
            Some((key, name, value)) if !self.is_a_symbol(name, text) => {
                self.key(key, name, value).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    pub fn try_awaited_value(
        &mut self,
        text: Span,
        waiting_key: Option<(Key, SplicedLine)>,
    ) -> Result<bool, Fault> {
        match waiting_key {
            Some((key, name)) => self.key(key, name.span(), text).map(|()| true),
            None => Ok(false),
        }
    }

    fn key(&mut self, key: Key, name: Span, value: Span) -> Result<(), Fault> {
        // `production` points to L-Py only as a heading, with nothing after it.
        let tool = keys::tool_of(name).filter(|&tool| tool != "lpy" || value.is_empty());
        self.found.tool = self.found.tool.or(tool.map(|tool| (tool, name.place)));
        let text = without_remarks(value, &self.found.names);
        let is_number = text.at(0).is_some_and(|c| c.is_ascii_digit() || c == '-');
        self.is_open = false;
        match key {
            Key::Rules | Key::Interpretation => {
                self.stage = (key == Key::Interpretation).then_some(Stage::Interpret);
                let rule = without_a_number(text);
                if let Some(rules) = with_bare_arrows(rule).filter(|_| !is_rule(rule)) {
                    self.rules(rules.span())?;
                } else if !is_rule(rule) && rule.chars.contains(&':') {
                    self.piece_without_arrow(rule)?;
                } else if !rule.is_empty() && (is_rule(rule) || !is_prose(rule)) {
                    self.rules(rule)?;
                }
            }
            // `endlsystem` awaits no value.
            Key::Unused if name.text().to_lowercase().starts_with("end") => {}
            _ if value.is_empty() => self.waiting_key = Some((key, name.into())),
            Key::Modules => {
                for module in text.split(',') {
                    self.found
                        .names
                        .add(module.before(module.leading(is_name)).chars);
                }
            }
            Key::Unused => self.warn_if_randomizing(name, text),
            Key::Axiom if value.at(0) == Some('{') && name.text().eq_ignore_ascii_case("start") => {
                return Err(name.fault(
                    "this is a statement block, and cpfg's blocks of statements cannot be read",
                    "write constants with #define",
                ));
            }
            // Some authors call the axiom the seed.
            Key::Seed if !is_number => self.key(Key::Axiom, name, value)?,
            Key::Axiom => self.push_key(key, name, text),
            // Some tools allow a fractional order. Its fraction is dropped.
            Key::Order => self.push_key(key, name, text.before(text.leading(|c| c != '.'))),
            _ => {
                let mut statements = Vec::new();
                plain::read_key(key, name, value, &mut statements)?;
                for statement in statements {
                    self.push(statement);
                }
            }
        }
        Ok(())
    }

    fn warn_if_randomizing(&mut self, name: Span, value: Span) {
        let is_chance = name.text().to_lowercase().starts_with("random");
        if is_chance && value.chars.iter().any(|c| ('1'..='9').contains(c)) {
            let message = format!("`{}` is left out", name.text());
            let hint = "for chance in a step or a turn, write a rule such as `interpret F -> F(rand(0.9, 1.1))`";
            self.found.warnings.push(name.fault(message, hint).into());
        }
    }

    /// Whether a key's name is used as a symbol here, as `base` is in `base = F base` after an axiom.
    fn is_a_symbol(&self, name: Span, piece: Span) -> bool {
        let rest = piece.from(name.len().min(piece.len()));
        self.has_axiom
            && rest.text().contains(&name.text())
            && name.len() > 2
            && rest.trim().at(0) == Some('=')
    }
}

/// Removes the number from `1: F -> FF`, which is what follows the key in `Rule 1: F -> FF`.
fn without_a_number(text: Span) -> Span {
    let digits = text.leading(|c| c.is_ascii_digit());
    let rest = text.from(digits).trim();
    let rest = if matches!(rest.at(0), Some(':' | '.' | '=')) {
        rest.from(1).trim()
    } else {
        rest
    };
    if digits > 0 && find_arrow(rest).is_some() && rest.at(0).is_some_and(is_name) {
        rest
    } else {
        text
    }
}
