//! Geometry as a tree in which a repeated subtree is stored once and placed many times.
//!
//! ```text
//! root -- A(32) -- B(31) F A(31) F A(31) F B(31)        two nodes a level stand for 2^64 points
//! ```
//! Each node knows its count and bounds, so a walk can skip it, or stop at it, without looking inside.

use super::aabb::Aabb;
use crate::grammar::organ::OrganKind;
use crate::stack::grow_if_needed;
use crate::turtle::{Facet, MarkSink, Organ, Pen, Stroke};
use glam::{DAffine3, DVec3};

/// Squared lengths overflow `f64` soon above this.
pub const MAX_COORDINATE: f64 = 1e150;
/// A floor for the divisor when projecting onto a segment, which may have no length.
pub const MIN_SQUARED_LENGTH: f64 = 1e-300;

#[derive(Clone, Debug)]
pub enum Item {
    Stroke(Stroke),
    Facet(Box<Facet>),
    Organ(Box<Organ>),
    Child(Box<Placed>),
}

impl MarkSink for Vec<Item> {
    fn stroke(&mut self, stroke: Stroke) {
        self.push(Item::Stroke(stroke));
    }

    fn facet(&mut self, facet: Facet) {
        self.push(Item::Facet(Box::new(facet)));
    }

    fn organ(&mut self, organ: Organ) {
        self.push(Item::Organ(Box::new(organ)));
    }
}

/// A node, and where and how it is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    pub node: u32,
    /// The transform from the node's coordinates: a rotation, a uniform scale and a translation.
    pub place: DAffine3,
    pub scale: f64,
    pub pen: Pen,
}

impl Placed {
    pub fn identity(node: u32) -> Self {
        Self {
            node,
            place: DAffine3::IDENTITY,
            scale: 1.0,
            pen: Pen::INHERITED,
        }
    }

    #[inline]
    pub fn point(&self, local: DVec3) -> DVec3 {
        self.place.transform_point3(local)
    }

    #[inline]
    pub fn stroke(&self, local: &Stroke) -> Stroke {
        Stroke {
            from: self.point(local.from),
            to: self.point(local.to),
            pen: local.pen.within(self.pen),
        }
    }

    #[inline]
    pub fn organ(&self, local: &Organ) -> Organ {
        Organ {
            origin: self.point(local.origin),
            axes: match local.kind {
                OrganKind::FacingDisc => local.axes * self.scale,
                _ => self.place.matrix3 * local.axes,
            },
            pen: local.pen.within(self.pen),
            ..*local
        }
    }

    #[inline]
    pub fn child(&self, local: &Self) -> Self {
        Self {
            node: local.node,
            place: self.place * local.place,
            scale: self.scale * local.scale,
            pen: local.pen.within(self.pen),
        }
    }
}

/// The module that a node unfolds.
#[derive(Clone, Copy, Debug)]
pub struct Stem {
    /// The number of rewritings that the node stands for.
    pub depth: u32,
    /// Whether the module itself draws.
    pub draws: bool,
    /// The turtle's final position, in the node's coordinates.
    pub exit: DVec3,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub items: Vec<Item>,
    pub stem: Option<Stem>,
    pub summary: Summary,
    /// The bounds are conservative, and nearly tight.
    pub bounds: Aabb,
}

/// Totals over everything that a node draws, in its own coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// The number of segments. It saturates.
    pub count: u128,
    pub length: f64,
    /// The shortest segment length above zero, or infinity if there is none.
    pub shortest: f64,
    pub longest: f64,
    /// The radius of a bounding sphere about the node's origin.
    pub reach: f64,
    /// The line from the start of the first mark to the end of the last, with the first one's pen.
    pub chord: Stroke,
    pub last_pen: Pen,
    /// Whether each segment starts where the one before ended.
    pub is_path: bool,
    pub has_one_pen: bool,
    /// The number of triangles in filled polygons. It saturates.
    pub facets: u128,
    /// The number of organs. It saturates.
    pub organs: u128,
    pub deepest_level: u16,
    /// The maximum width of the lines that scale the entering pen's width, and of those that set an absolute width.
    widest: [f32; 2],
}

impl Summary {
    const EMPTY: Self = Self {
        count: 0,
        length: 0.0,
        shortest: f64::INFINITY,
        longest: 0.0,
        reach: 0.0,
        chord: Stroke {
            from: DVec3::ZERO,
            to: DVec3::ZERO,
            pen: Pen::INHERITED,
        },
        last_pen: Pen::INHERITED,
        is_path: true,
        has_one_pen: true,
        facets: 0,
        organs: 0,
        deepest_level: 0,
        widest: [0.0; 2],
    };

    fn of_stroke(stroke: &Stroke) -> Self {
        let length = stroke.from.distance(stroke.to);
        Self {
            count: 1,
            length,
            shortest: if length > 0.0 { length } else { f64::INFINITY },
            longest: length,
            reach: stroke.from.length().max(stroke.to.length()),
            chord: *stroke,
            last_pen: stroke.pen,
            deepest_level: stroke.pen.level,
            widest: widths(stroke.pen, [1.0, 0.0]),
            ..Self::EMPTY
        }
    }

    fn of_facet(facet: &Facet) -> Self {
        Self {
            reach: facet
                .corners
                .iter()
                .fold(0.0, |max, corner| corner.length().max(max)),
            chord: Stroke {
                from: facet.corners[0],
                to: facet.corners[0],
                pen: facet.pen,
            },
            last_pen: facet.pen,
            is_path: false,
            facets: 1,
            deepest_level: facet.pen.level,
            ..Self::EMPTY
        }
    }

    fn of_organ(organ: &Organ) -> Self {
        let (center, radius) = organ.bounding_sphere();
        Self {
            reach: center.length() + radius,
            chord: Stroke {
                from: organ.origin,
                to: organ.origin,
                pen: organ.pen,
            },
            last_pen: organ.pen,
            organs: 1,
            deepest_level: organ.pen.level,
            widest: widths(organ.pen, [organ.takes_line_width.into(), 0.0]),
            ..Self::EMPTY
        }
    }

    /// The number of facets and organs, which have no index of their own. It saturates.
    pub fn surfaces(&self) -> u128 {
        self.facets.saturating_add(self.organs)
    }

    /// The number of segments, facets and organs. It saturates.
    pub fn marks(&self) -> u128 {
        self.count.saturating_add(self.surfaces())
    }

    fn has_only_organs(&self) -> bool {
        self.count == 0 && self.facets == 0
    }

    fn placed(&self, at: &Placed) -> Self {
        Self {
            length: self.length * at.scale,
            shortest: if at.scale > 0.0 {
                self.shortest * at.scale
            } else {
                f64::INFINITY
            },
            longest: self.longest * at.scale,
            reach: self.reach * at.scale + at.place.translation.length(),
            chord: at.stroke(&self.chord),
            last_pen: self.last_pen.within(at.pen),
            deepest_level: self.deepest_level.saturating_add(at.pen.level),
            widest: widths(at.pen, self.widest),
            ..*self
        }
    }

    fn then(self, next: Self) -> Self {
        /// Rounding may open a gap of these fractions of a step and of the distance from the origin.
        const STEP_TOLERANCE: f64 = 1e-9;
        const REACH_TOLERANCE: f64 = 1e-13;
        let tolerance = STEP_TOLERANCE * self.longest + REACH_TOLERANCE * self.reach;
        // Organs neither extend a path nor break it.
        let (chord, is_joined) = match (self.has_only_organs(), next.has_only_organs()) {
            (_, true) => (self.chord, true),
            (true, false) => (next.chord, true),
            (false, false) => (
                Stroke {
                    to: next.chord.to,
                    ..self.chord
                },
                self.chord.to.distance(next.chord.from) <= tolerance,
            ),
        };
        Self {
            count: self.count.saturating_add(next.count),
            length: self.length + next.length,
            shortest: self.shortest.min(next.shortest),
            longest: self.longest.max(next.longest),
            reach: self.reach.max(next.reach),
            chord,
            last_pen: next.last_pen,
            is_path: self.is_path && next.is_path && is_joined,
            has_one_pen: self.has_one_pen
                && next.has_one_pen
                && self.chord.pen.looks_like(next.chord.pen),
            facets: self.facets.saturating_add(next.facets),
            organs: self.organs.saturating_add(next.organs),
            deepest_level: self.deepest_level.max(next.deepest_level),
            widest: [0, 1].map(|i| self.widest[i].max(next.widest[i])),
        }
    }

    /// The width of the widest line when the node is entered with `pen`.
    pub fn widest(&self, pen: Pen) -> f32 {
        (self.widest[0] * pen.width).max(self.widest[1])
    }

    pub fn mean_step(&self) -> f64 {
        if self.length > 0.0 {
            self.length / self.count as f64
        } else {
            1.0
        }
    }

    /// Whether drawing the chord looks the same as drawing all the segments.
    pub fn is_straight(&self) -> bool {
        /// Rounding may make the chord shorter than the path by this fraction.
        const TOLERANCE: f64 = 1e-14;
        /// Steps must be nearly equal, so that indices are spread evenly along the chord.
        const MIN_STEP_RATIO: f64 = 0.999;
        self.is_path
            && self.organs == 0
            && self.has_one_pen
            && self.chord.from.distance(self.chord.to) >= self.length * (1.0 - TOLERANCE)
            && self.shortest >= self.longest * MIN_STEP_RATIO
    }
}

/// Applies `pen` to a pair of relative and absolute widths, as in `Summary::widest`.
fn widths(pen: Pen, [scaling, own]: [f32; 2]) -> [f32; 2] {
    if pen.sets_width() {
        [0.0, own.max(scaling * pen.width)]
    } else {
        [scaling * pen.width, own]
    }
}

/// An [`Item`] transformed into the coordinates of a walk.
pub enum Part {
    Stroke(Stroke),
    Facet(Facet),
    Organ(Organ),
    Child(Placed),
}

/// Children come before their parents; the last node is the root.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
}

impl Tree {
    /// The new node has no bounds until [`Tree::measure`] runs.
    pub fn add(&mut self, items: Vec<Item>, stem: Option<Stem>) -> u32 {
        let summaries = items.iter().map(|item| match item {
            Item::Stroke(stroke) => Summary::of_stroke(stroke),
            Item::Facet(facet) => Summary::of_facet(facet),
            Item::Organ(organ) => Summary::of_organ(organ),
            Item::Child(child) => self.node(child).summary.placed(child),
        });
        let summary = summaries.reduce(Summary::then).unwrap_or(Summary::EMPTY);
        self.nodes.push(Node {
            items,
            stem,
            summary,
            bounds: Aabb::EMPTY,
        });
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub fn node(&self, at: &Placed) -> &Node {
        &self.nodes[at.node as usize]
    }

    pub fn root(&self) -> Placed {
        Placed::identity(self.nodes.len() as u32 - 1)
    }

    pub fn top(&self) -> &Node {
        self.node(&self.root())
    }

    #[inline]
    pub fn bounds(&self, at: &Placed) -> Aabb {
        self.node(at).bounds.transformed(&at.place)
    }

    /// The number of segments that an item stands for.
    #[inline]
    pub fn count(&self, item: &Item) -> u128 {
        match item {
            Item::Stroke(_) => 1,
            Item::Facet(_) | Item::Organ(_) => 0,
            Item::Child(child) => self.node(child).summary.count,
        }
    }

    /// The items of a placed node whose first segment has the index `first`, each with its own first index.
    #[inline]
    pub fn parts(&self, at: Placed, mut first: u128) -> impl Iterator<Item = (u128, Part)> {
        self.node(&at).items.iter().map(move |item| {
            let index = first;
            first += self.count(item);
            let part = match item {
                Item::Stroke(stroke) => Part::Stroke(at.stroke(stroke)),
                Item::Facet(facet) => Part::Facet(Facet {
                    corners: facet.corners.map(|c| at.point(c)),
                    pen: facet.pen.within(at.pen),
                    ..**facet
                }),
                Item::Organ(organ) => Part::Organ(at.organ(organ)),
                Item::Child(child) => Part::Child(at.child(child)),
            };
            (index, part)
        })
    }

    /// Walks depth first, in drawing order. `visit` returns whether to enter a child.
    pub fn walk(&self, at: Placed, first: u128, visit: &mut impl FnMut(u128, &Part) -> bool) {
        for (index, part) in self.parts(at, first) {
            if visit(index, &part)
                && let Part::Child(child) = part
            {
                grow_if_needed(|| self.walk(child, index, visit));
            }
        }
    }
}
