//! Turns the arguments that name a figure or an adapter into that figure or choice.

use super::args::{AdapterArgs, FigureArgs};
use super::notes;
use super::progress_bar::with_progress;
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::grammar::document::{Document, Origin};
use crate::grammar::recipe::Recipe;
use crate::grammar::source::Source;
use crate::render::gpu::AdapterChoice;
use std::path::Path;

impl FigureArgs {
    pub fn is_given(&self) -> bool {
        self.figure.is_some() || self.axiom.is_some() || self.grammar.is_some()
    }

    /// Chooses Hilbert's curve if no figure is given.
    pub fn or_hilbert(&mut self) {
        if !self.is_given() {
            self.figure = Some("hilbert".into());
        }
    }

    pub fn document(&self) -> Result<Document> {
        let typed = self
            .axiom
            .as_ref()
            .map(|axiom| format!("axiom: {axiom}\n{}\n", self.rule.join("\n")));
        match (&self.figure, typed.as_ref().or(self.grammar.as_ref())) {
            (Some(name), Some(_)) => Err(Error::Argument(format!("`{}` cannot be used with --axiom or --grammar; give one figure", name.display()))),
            (Some(name), None) => named(name),
            (None, Some(text)) => Ok(Document::new(Origin::Typed, Source::new("command line", text)?)),
            (None, None) => Err(Error::Argument("no figure was given: name a preset (`curvescope list` shows them) or a file, or use --axiom and --rule".into())),
        }
    }

    pub fn recipe(&self) -> Result<Recipe> {
        let mut recipe = Recipe::new(self.document()?);
        recipe.entry = self
            .entry
            .as_ref()
            .map_or(Ok(0), |name| recipe.document.find(name))?;
        recipe.overrides = self
            .angle
            .map(|degrees| ("angle".into(), degrees))
            .into_iter()
            .chain(self.set.clone())
            .collect();
        recipe.seed = self.seed;
        recipe.module_limit = self.max_modules.unwrap_or(recipe.module_limit);
        Ok(recipe)
    }

    /// Reads the grammar, and prints its warnings and notes.
    pub fn load(&self) -> Result<Grammar> {
        let grammar = self.recipe()?.grammar()?;
        notes::warn(&grammar);
        notes::tell(notes::on_figure(self, &grammar));
        Ok(grammar)
    }

    pub fn order_for(&self, grammar: &Grammar) -> u32 {
        self.order.unwrap_or_else(|| grammar.default_order())
    }

    pub fn build(&self, grammar: &Grammar) -> Result<Figure> {
        with_progress("expanding", |progress| {
            Figure::build(grammar, self.order_for(grammar), progress)
        })
    }
}

/// A preset's name wins over a file of the same name, which `./name` still reaches.
fn named(name: &Path) -> Result<Document> {
    let is_bare = name.extension().is_none() && name.components().count() <= 1;
    Document::preset(&name.to_string_lossy()).or_else(|unknown| {
        if is_bare && !name.is_file() {
            Err(unknown)
        } else {
            Document::open(name)
        }
    })
}

impl AdapterArgs {
    pub fn choice(&self) -> AdapterChoice {
        AdapterChoice {
            wanted: self.adapter.clone(),
            basic: self.basic_limits,
        }
    }
}
