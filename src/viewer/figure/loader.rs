//! Builds the figure that the user asked for last, as a task.

use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::grammar::recipe::Recipe;
use crate::grammar::{Grammar, MAX_ORDER};
use crate::progress::Progress;
use crate::view::chart::{Chart, Nesting};
use crate::view::content::Content;
use crate::view::morph::Morph;
use crate::view::similarity::Similarity;
use std::sync::Arc;

/// A recipe's grammar, with what is slow to work out and the same at every order.
pub struct ParsedGrammar {
    pub grammar: Grammar,
    pub highest_order: Option<u32>,
}

impl ParsedGrammar {
    pub fn new(grammar: Grammar) -> Arc<Self> {
        Arc::new(Self {
            highest_order: grammar.highest_order(),
            grammar,
        })
    }
}

/// The [`Content`] that is asked for. A dataset can be laid out only once the grammar is known.
#[derive(Clone)]
pub enum ContentRequest {
    Curve,
    Map(Arc<Dataset>),
    Nothing,
}

#[derive(Clone)]
pub struct LoadRequest {
    pub recipe: Recipe,
    /// This is kept for as long as the recipe does not change.
    pub parsed: Option<Arc<ParsedGrammar>>,
    pub content: ContentRequest,
    /// `None` asks for the default order plus `order_steps`.
    pub order: Option<u32>,
    /// Counts the presses of Up and Down while the default order is not known yet.
    pub order_steps: i32,
    /// The value of the text's `order:` key when it was last read. An edit of that key overrides `order`.
    pub order_key: Option<u32>,
    pub ghost: bool,
    /// This number goes up when another figure is chosen, but not when the same one is changed.
    pub selection: u64,
}

pub struct Loaded {
    pub recipe: Recipe,
    pub parsed: Arc<ParsedGrammar>,
    pub figure: Figure,
    pub ghost: Option<(Figure, Similarity)>,
    pub content: Content,
    pub selection: u64,
}

impl LoadRequest {
    pub fn load(self, progress: &Progress) -> Result<Loaded> {
        let is_new_grammar = self.parsed.is_none();
        let parsed = match self.parsed {
            Some(parsed) => parsed,
            None => ParsedGrammar::new(self.recipe.grammar()?),
        };
        let grammar = &parsed.grammar;
        let stepped = |order: u32| order.saturating_add_signed(self.order_steps);
        let (content, order) = match self.content {
            ContentRequest::Curve => {
                let order = self.order.filter(|_| grammar.order == self.order_key);
                (
                    Content::Curve,
                    order.unwrap_or_else(|| stepped(grammar.default_order())),
                )
            }
            ContentRequest::Map(dataset) => {
                let nesting = Nesting::of(grammar, dataset.length)?;
                let order = self.order.unwrap_or(stepped(nesting.full_order));
                (
                    Content::Map(Chart::new(dataset, nesting)),
                    order.min(nesting.full_order),
                )
            }
            ContentRequest::Nothing => (Content::Nothing, 0),
        };
        let order = order.min(parsed.highest_order.unwrap_or(MAX_ORDER));
        let figure = match Figure::build(grammar, order, progress) {
            // The order suited the grammar before an edit, but is too high for it now.
            Err(Error::Limit(_)) if is_new_grammar => {
                Figure::build(grammar, grammar.default_order(), progress)?
            }
            figure => figure?,
        };
        let mut ghost = None;
        if self.ghost && figure.order() > 0 {
            let before = Figure::build(grammar, figure.order() - 1, progress)?;
            let overlay = Morph::between(&before, &figure).overlay;
            ghost = Some((before, overlay));
        }
        Ok(Loaded {
            recipe: self.recipe,
            parsed,
            figure,
            ghost,
            content,
            selection: self.selection,
        })
    }
}
