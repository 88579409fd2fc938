//! The attributes that a mark is drawn with.

/// Width, colour and branching level. Inside a shared subtree they are relative to the pen that enters it,
/// unless the subtree sets them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub width: f32,
    /// The width of the line that this one continues, from which it tapers. It is 0 if there is none.
    previous_width: f32,
    pub level: u16,
    pub color: u8,
    pub tissue: Tissue,
    flags: u8,
}

/// What a mark is part of, which decides its natural colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tissue {
    Stem,
    Leaf,
    Petal,
    Seed,
    /// The middle of a flower.
    Pollen,
}

const SETS_WIDTH: u8 = 1;
const SETS_COLOR: u8 = 2;
const SETS_JOINED: u8 = 4;
const JOINED: u8 = 8;
/// The subtree has taken a step, so `previous_width` is its own.
const HAS_STEPPED: u8 = 16;
/// `previous_width` is absolute, and not a multiple of the entering pen's width.
const SETS_PREVIOUS_WIDTH: u8 = 32;
/// A branch has begun since the last step.
const FORKED: u8 = 64;
const FLORAL: u8 = 128;

impl Pen {
    /// The identity for [`Self::within`]: it takes everything from the outer pen.
    pub const INHERITED: Self = Self {
        width: 1.0,
        previous_width: 0.0,
        level: 0,
        color: 0,
        tissue: Tissue::Stem,
        flags: 0,
    };

    #[inline]
    fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    /// Resolves this relative pen against `outer`, the pen that enters its subtree.
    #[inline]
    pub fn within(self, outer: Self) -> Self {
        let mut inherited = outer.flags;
        if self.has(SETS_JOINED) {
            inherited &= !JOINED;
        }
        let mut previous_width = outer.previous_width;
        if self.has(HAS_STEPPED) {
            inherited =
                inherited & !(FORKED | SETS_PREVIOUS_WIDTH) | outer.flag_for_previous_width();
            previous_width = self.previous_width
                * if self.has(SETS_PREVIOUS_WIDTH) {
                    1.0
                } else {
                    outer.width
                };
        }
        Self {
            width: if self.has(SETS_WIDTH) {
                self.width
            } else {
                self.width * outer.width
            },
            previous_width,
            level: self.level.saturating_add(outer.level),
            color: if self.has(SETS_COLOR) {
                self.color
            } else {
                self.color.wrapping_add(outer.color)
            },
            tissue: self.tissue,
            flags: self.flags | inherited,
        }
    }

    /// A width that is absolute stays so when it becomes the previous width.
    #[inline]
    fn flag_for_previous_width(self) -> u8 {
        if self.has(SETS_WIDTH) {
            SETS_PREVIOUS_WIDTH
        } else {
            0
        }
    }

    pub fn with_width(self, width: f32) -> Self {
        // A wider line is not covered by the end of the one before.
        Self {
            width,
            flags: self.flags | SETS_WIDTH,
            ..self
        }
        .with_joined(false)
    }

    /// The same pen, this many times as wide.
    #[inline]
    pub fn widened(self, factor: f32) -> Self {
        Self {
            width: self.width * factor,
            ..self
        }
    }

    pub fn with_color(self, color: u8) -> Self {
        Self {
            color,
            flags: self.flags | SETS_COLOR,
            ..self
        }
    }

    pub fn with_tissue(self, tissue: Tissue) -> Self {
        Self { tissue, ..self }
    }

    pub fn with_joined(self, joined: bool) -> Self {
        Self {
            flags: self.flags & !JOINED | SETS_JOINED | if joined { JOINED } else { 0 },
            ..self
        }
    }

    /// The pen after a step whose line was `factor` times as wide as the pen. A move has a factor of 0.
    #[inline]
    pub fn after_step(self, factor: f32) -> Self {
        let kept = self.flags & !(FORKED | SETS_PREVIOUS_WIDTH);
        Self {
            previous_width: self.width * factor,
            flags: kept | HAS_STEPPED | self.flag_for_previous_width(),
            ..self
        }
    }

    /// The pen at the start of a branch.
    #[inline]
    pub fn branched(self) -> Self {
        Self {
            level: self.level.saturating_add(1),
            flags: self.flags | FORKED,
            ..self
        }
    }

    /// The pen inside a flower, if `is_floral`, and otherwise the same pen.
    #[inline]
    pub fn in_flower(self, is_floral: bool) -> Self {
        Self {
            flags: self.flags | if is_floral { FLORAL } else { 0 },
            ..self
        }
    }

    pub fn sets_width(self) -> bool {
        self.has(SETS_WIDTH)
    }

    /// Whether the line starts where an earlier one ended.
    pub fn is_joined(self) -> bool {
        self.has(JOINED)
    }

    pub fn is_floral(self) -> bool {
        self.has(FLORAL)
    }

    /// The width at which the line starts. `taper` is the factor on the width for each level of branching.
    #[inline]
    pub fn start_width(self, taper: f32) -> f32 {
        /// A twig on a thick trunk would be a cone if it started as wide as the trunk.
        const MAX_FLARE: f32 = 1.5;
        if self.previous_width <= 0.0 {
            self.width
        } else if self.has(FORKED) {
            (self.previous_width / taper)
                .min(MAX_FLARE * self.width)
                .max(self.width)
        } else {
            self.previous_width
        }
    }

    /// Compares everything except how the line meets the one before.
    pub fn looks_like(self, other: Self) -> bool {
        let look = |pen: Self| {
            (
                pen.width,
                pen.level,
                pen.color,
                pen.flags & (SETS_WIDTH | SETS_COLOR | FLORAL),
            )
        };
        look(self) == look(other)
    }
}
