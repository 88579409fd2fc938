//! A figure's segments, one by one, from any index.

use super::tree::{Item, Placed, Tree};

/// One drawn step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The start point; z is 0 in 2D.
    pub from: [f64; 3],
    /// The end point.
    pub to: [f64; 3],
    /// The depth of branching, which for an H-tree is its level.
    pub level: u32,
}

/// An iterator over segments in drawing order. Its memory grows with the order, not with the number of segments.
#[derive(Clone, Debug)]
pub struct Segments<'a> {
    tree: &'a Tree,
    stack: Vec<(Placed, std::slice::Iter<'a, Item>)>,
    skip: u128,
}

impl<'a> Segments<'a> {
    pub(super) fn new(tree: &'a Tree, first: u128) -> Self {
        Self {
            tree,
            stack: vec![(tree.root(), tree.top().items.iter())],
            skip: first,
        }
    }
}

impl Iterator for Segments<'_> {
    type Item = Segment;

    fn next(&mut self) -> Option<Segment> {
        loop {
            let (at, items) = self.stack.last_mut()?;
            let Some(item) = items.next() else {
                self.stack.pop();
                continue;
            };
            match item {
                _ if self.tree.count(item) <= self.skip => self.skip -= self.tree.count(item),
                Item::Stroke(stroke) => {
                    let stroke = at.stroke(stroke);
                    return Some(Segment {
                        from: stroke.from.into(),
                        to: stroke.to.into(),
                        level: stroke.pen.level.into(),
                    });
                }
                Item::Child(child) => {
                    let child = at.child(child);
                    self.stack
                        .push((child, self.tree.node(&child).items.iter()));
                }
                Item::Facet(_) | Item::Organ(_) => {}
            }
        }
    }
}

impl std::iter::FusedIterator for Segments<'_> {}
