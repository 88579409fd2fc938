//! Builds the tree of any grammar from its whole word. Consecutive marks are grouped into a hierarchy that a view can cull.
use super::tree::{Item, MAX_COORDINATE, Placed, Tree};
use crate::derive::whole;
use crate::error::{Error, Result, grouped};
use crate::grammar::Grammar;
use crate::platform::{IS_BROWSER, LIMIT_REMARK};
use crate::progress::{Progress, REPORT_INTERVAL};
use crate::turtle::{TurtleConfig, TurtleState};

/// Smaller leaves and groups cull more tightly, but make more nodes.
const MARKS_PER_LEAF: usize = 24;
const CHILDREN_PER_GROUP: usize = 6;
/// A line takes about 100 bytes, and a triangle twice that. The desktop has only the limit on modules.
const MAX_MARKS_IN_BROWSER: usize = 10_000_000;

/// Takes marks in drawing order, and groups them into a tree.
#[derive(Default)]
pub struct Grouper {
    tree: Tree,
    /// The marks that are in no leaf yet.
    pub marks: Vec<Item>,
    stored_marks: usize,
}

impl Grouper {
    /// Closes a leaf if there are enough marks for one.
    #[inline]
    pub fn flush(&mut self) {
        if self.marks.len() >= MARKS_PER_LEAF {
            self.stored_marks += self.marks.len();
            self.tree.add(
                std::mem::replace(&mut self.marks, Vec::with_capacity(MARKS_PER_LEAF)),
                None,
            );
        }
    }

    pub fn into_tree(self) -> Tree {
        let mut tree = self.tree;
        if !self.marks.is_empty() || tree.nodes.is_empty() {
            tree.add(self.marks, None);
        }
        let mut row: Vec<u32> = (0..tree.nodes.len() as u32).collect();
        while row.len() > 1 {
            let group = |nodes: &[u32]| {
                tree.add(
                    nodes
                        .iter()
                        .map(|&node| Item::Child(Box::new(Placed::identity(node))))
                        .collect(),
                    None,
                )
            };
            row = row.chunks(CHILDREN_PER_GROUP).map(group).collect();
        }
        tree
    }
}

/// The tree has no bounds until [`Tree::measure`] runs.
pub fn build(grammar: &Grammar, order: u32, progress: &Progress) -> Result<Tree> {
    let word = whole::derive(grammar, order, progress)?;
    let mut turtle = TurtleConfig::of(grammar).turtle(TurtleState::initial(grammar));
    let mut grouper = Grouper::default();
    for (position, (letter, arguments)) in word.modules(grammar).enumerate() {
        turtle.read(letter, arguments, &mut grouper.marks)?;
        grouper.flush();
        if IS_BROWSER && grouper.stored_marks >= MAX_MARKS_IN_BROWSER {
            return Err(Error::Limit(format!(
                "at order {order}, {} has {} lines or more, the limit{LIMIT_REMARK}",
                grammar.name,
                grouped(MAX_MARKS_IN_BROWSER)
            )));
        }
        if position % REPORT_INTERVAL == 0 {
            progress.report(position as f64 / word.letters.len() as f64)?;
        }
    }
    let tree = grouper.into_tree();
    let summary = &tree.top().summary;
    if summary.reach >= MAX_COORDINATE || !summary.length.is_finite() {
        return Err(Error::Limit(format!(
            "at order {order} the coordinates of {} pass {MAX_COORDINATE:e}, the limit; use shorter steps or a lower order",
            grammar.name
        )));
    }
    Ok(tree)
}
