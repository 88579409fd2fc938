//! The last steps, for text that is neither a key nor a rule: a mistake, a word or a remark.

use super::LineClassifier;
use super::rule_steps::is_one_module;
use crate::grammar::lsys::keys::{self, Key};
use crate::grammar::lsys::names::is_prose;
use crate::grammar::lsys::statements::{Statement, not_a_statement};
use crate::grammar::source::{Fault, Span};

impl LineClassifier {
    /// Fails on a mistake, and otherwise returns `false`.
    pub fn try_mistake(&self, text: Span) -> Result<bool, Fault> {
        if let Some((name, value)) = text.split_once(':')
            && !value.is_empty()
            && !is_prose(value)
            && name
                .chars
                .iter()
                .all(|&c| c.is_alphabetic() || " -_".contains(c))
            && !is_one_module(name)
            && (!self.is_in_caption() || keys::nearest_key(name).is_some())
            && !self.is_a_word(text)
        {
            return Err(keys::unknown(name));
        }
        // A code page that lacks `→` saves it as `?`.
        let has_lost_arrow = text.chars.contains(&'?')
            && text.chars.contains(&' ')
            && !self.symbols.contains(&'?')
            && !is_prose(text);
        if has_lost_arrow {
            return Err(not_a_statement(text));
        }
        Ok(false)
    }

    pub fn try_word(&mut self, text: Span) -> bool {
        self.is_a_word(text) && self.word(text)
    }

    pub fn remark(&mut self, text: Span) {
        if !self.is_in_caption() {
            let hint = "if it is a key or a rule, write it like `angle: 60` or `F -> F+F`; `#` marks a comment";
            let fault = text.fault("this line is taken for a remark, and left out", hint);
            self.found.warnings.push(fault.into());
            self.is_open = false;
        }
    }

    /// Whatever comes before the first statement is a caption.
    fn is_in_caption(&self) -> bool {
        self.found.statements.is_empty()
    }

    /// Whether the text is made of symbols: it is no prose, and it has only known letters or else turns or branches.
    fn is_a_word(&self, text: Span) -> bool {
        let outside = text.outside_parentheses().map(|(_, c)| c);
        let chars: Vec<char> = outside
            .map(|c| if c.is_alphanumeric() { c } else { ' ' })
            .collect();
        let letters = || chars.iter().copied().filter(|&c| c != ' ');
        let reads_as_prose = self.found.names.is_prose_without_names(Span {
            chars: &chars,
            ..text
        });
        let is_known = letters().all(|c| self.symbols.contains(&c));
        let moves = text.chars.iter().any(|c| "[]+&".contains(*c));
        (!reads_as_prose || text.chars.contains(&'[') && is_known)
            && (is_known && !text.chars.contains(&':') || moves)
    }

    /// Appends the text to the word before it, or takes it for the axiom. Returns whether it did either.
    fn word(&mut self, text: Span) -> bool {
        let needs_axiom = !self.has_axiom_key;
        let has_axiom = !needs_axiom || self.has_axiom;
        let is_open = self.is_open;
        match self.found.statements.last_mut() {
            Some(Statement::BareWord(word)) if !is_unfinished(word.span(), text) => {
                *word = text.into()
            }
            Some(Statement::Rule { right: word, .. })
                if !has_axiom && !is_unfinished(word.span(), text) =>
            {
                self.push(Statement::BareWord(text))
            }
            Some(
                Statement::Rule { right: word, .. }
                | Statement::StagedRule { right: word, .. }
                | Statement::Key {
                    key: Key::Axiom,
                    value: word,
                    ..
                }
                | Statement::BareWord(word),
            ) if is_open => {
                word.push(' ', text.place);
                word.append(text);
            }
            _ if needs_axiom && !self.has_rule => {
                // An earlier bare word was a caption, such as the letter of a figure's panel.
                let statements = &mut self.found.statements;
                let caption = statements
                    .iter()
                    .rposition(|known| matches!(known, Statement::BareWord(_)));
                if let Some(at) = caption {
                    statements.remove(at);
                }
                self.push(Statement::BareWord(text));
            }
            _ => return false,
        }
        true
    }
}

/// Whether a word and the line after it look like two parts of one.
fn is_unfinished(word: Span, next: Span) -> bool {
    let count = |wanted: char| word.chars.iter().filter(|&&c| c == wanted).count();
    let is_turn = |c: Option<&char>| c.is_some_and(|c| "+-/\\&^[".contains(*c));
    count('[') > count(']')
        || word.is_empty()
        || is_turn(word.chars.last()) && is_turn(next.chars.first())
}
