//! A grammar as a person chose it: a text, an entry in it, and what they changed.

use super::document::{Document, Origin};
use super::{DEFAULT_MODULE_LIMIT, Grammar};
use crate::error::Result;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Recipe {
    pub document: Arc<Document>,
    pub entry: usize,
    /// New values for constants and for `angle`.
    pub overrides: Vec<(String, f64)>,
    pub seed: Option<u64>,
    pub module_limit: usize,
}

impl Recipe {
    pub fn new(document: Document) -> Self {
        Self {
            document: Arc::new(document),
            entry: 0,
            overrides: Vec::new(),
            seed: None,
            module_limit: DEFAULT_MODULE_LIMIT,
        }
    }

    /// The preset's name, if the text is a preset's and has not been edited.
    pub fn preset(&self) -> Option<&'static str> {
        let Origin::Preset(name) = self.document.origin else {
            return None;
        };
        let is_unedited = |preset: Document| preset.source.text == self.document.source.text;
        Document::preset(name)
            .is_ok_and(is_unedited)
            .then_some(name)
    }

    pub fn grammar(&self) -> Result<Grammar> {
        let mut grammar = self.document.grammar(self.entry)?;
        for (name, value) in &self.overrides {
            grammar.set(name, *value)?;
        }
        grammar.set_seed(self.seed.unwrap_or(grammar.seed));
        grammar.set_module_limit(self.module_limit);
        Ok(grammar)
    }
}
