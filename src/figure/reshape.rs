//! Copies of a shared tree with some subtrees moved. A copy costs as little as the tree, so these work at any order.

use super::tree::{Item, MIN_SQUARED_LENGTH, Placed, Tree};
use glam::DVec3;

/// How far a node's first and last points have moved.
type EndShifts = [DVec3; 2];

impl Tree {
    /// Blends the last rewriting from undone (`grown` = 0) to done (1).
    ///
    /// New points grow out of the segment that they replace. Without one, they grow out of
    /// their node's centre in a path, and out of its origin in any other figure.
    pub fn morphed(&self, grown: f64) -> Self {
        let is_path = self.top().summary.is_path;
        let mut tree = self.clone();
        let mut shifts: Vec<EndShifts> = Vec::new();
        for node in &mut tree.nodes {
            let Some(stem) = node.stem.filter(|stem| stem.depth == 1) else {
                shifts.push(stretch_links(&mut node.items, |child| {
                    shifts[child.node as usize].map(|s| child.place.transform_vector3(s))
                }));
                continue;
            };
            let center = node.bounds.center();
            let moved = |point: DVec3| {
                let source = if stem.draws {
                    let squared_length = stem.exit.length_squared().max(MIN_SQUARED_LENGTH);
                    stem.exit * (point.dot(stem.exit) / squared_length).clamp(0.0, 1.0)
                } else if is_path {
                    center
                } else {
                    DVec3::ZERO
                };
                source.lerp(point, grown)
            };
            let chord = node.summary.chord;
            shifts.push([chord.from, chord.to].map(|end| {
                if is_path {
                    moved(end) - end
                } else {
                    DVec3::ZERO
                }
            }));
            for item in &mut node.items {
                match item {
                    Item::Stroke(stroke) => {
                        stroke.from = moved(stroke.from);
                        stroke.to = moved(stroke.to);
                    }
                    Item::Facet(facet) => facet.corners = facet.corners.map(moved),
                    Item::Organ(organ) => {
                        organ.origin = moved(organ.origin);
                        organ.axes *= grown;
                    }
                    Item::Child(_) => {}
                }
            }
        }
        tree
    }

    /// Whether [`Self::morphed`] moves anything.
    pub fn moves_in_a_morph(&self) -> bool {
        let is_mark = |item: &Item| !matches!(item, Item::Child(_));
        (self.nodes.iter()).any(|node| {
            node.stem.is_some_and(|stem| stem.depth == 1) && node.items.iter().any(is_mark)
        })
    }

    /// Moves the top-level parts away from the centre by `amount` times their distance from it.
    pub fn pulled_apart(&self, amount: f64) -> Self {
        let mut tree = self.clone();
        let mut chain = vec![self.root()];
        while let [Item::Child(only)] = &self.node(&chain[chain.len() - 1]).items[..] {
            chain.push(**only);
        }
        let parent = chain[chain.len() - 1];
        let center = self.node(&parent).bounds.center();
        let shift = |child: &Placed| (self.bounds(child).center() - center) * amount;
        let items = &mut tree.nodes[parent.node as usize].items;
        if self.top().summary.is_path {
            stretch_links(items, |child| [shift(child); 2]);
        }
        for item in items {
            if let Item::Child(child) = item {
                child.place.translation += shift(child);
            }
        }
        for node in chain.iter().rev().map(|at| at.node as usize) {
            tree.nodes[node].bounds = tree.union_of_items(node).union(self.nodes[node].bounds);
            tree.nodes[node].stem = None;
        }
        tree
    }
}

/// Makes the segments between children follow the children's ends, and returns how far the outer ends moved.
fn stretch_links(items: &mut [Item], shifts_of: impl Fn(&Placed) -> EndShifts) -> EndShifts {
    let shifts: Vec<EndShifts> = items
        .iter()
        .map(|item| {
            if let Item::Child(child) = item {
                shifts_of(child)
            } else {
                [DVec3::ZERO; 2]
            }
        })
        .collect();
    let shift = |i: usize, end: usize| shifts.get(i).map_or(DVec3::ZERO, |shift| shift[end]);
    for (i, item) in items.iter_mut().enumerate() {
        if let Item::Stroke(stroke) = item {
            stroke.from += shift(i.wrapping_sub(1), 1);
            stroke.to += shift(i + 1, 0);
        }
    }
    [shift(0, 0), shift(shifts.len().wrapping_sub(1), 1)]
}
