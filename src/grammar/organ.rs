//! The kinds of organ: solid parts of a plant, which the turtle places whole.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OrganKind {
    Sphere,
    /// A disc in the plane of the turtle's heading and left.
    Disc,
    /// A disc that faces the first view, however the turtle is turned.
    FacingDisc,
    Seed,
    Leaf,
    Needle,
    Petal,
}

/// What a symbol places at the turtle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surface {
    One(OrganKind),
    /// A whorl of petals around the heading, with a disc in its middle.
    Flower,
}

impl Surface {
    pub const LEAF: Self = Self::One(OrganKind::Leaf);

    /// The surfaces that a grammar can assign to a letter.
    pub const NAMED: [(&str, Self); 7] = [
        ("leaf", Self::LEAF),
        ("needle", Self::One(OrganKind::Needle)),
        ("petal", Self::One(OrganKind::Petal)),
        ("seed", Self::One(OrganKind::Seed)),
        ("flower", Self::Flower),
        ("sphere", Self::One(OrganKind::Sphere)),
        ("disc", Self::One(OrganKind::Disc)),
    ];

    pub fn named(name: &str) -> Option<Self> {
        let named = Self::NAMED
            .iter()
            .find(|named| named.0.eq_ignore_ascii_case(name));
        named.map(|named| named.1)
    }

    pub fn name(self) -> &'static str {
        let named = Self::NAMED.iter().find(|named| named.1 == self);
        named.map_or("disc", |named| named.0)
    }
}
