//! The attributes that a line is drawn with.

/// Width, colour and branching level. Inside a shared subtree they are relative to the pen that enters it,
/// unless the subtree sets them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub width: f32,
    pub level: u16,
    pub color: u8,
    flags: u8,
}

const SETS_WIDTH: u8 = 1;
const SETS_COLOR: u8 = 2;
const SETS_JOINED: u8 = 4;
const JOINED: u8 = 8;

impl Pen {
    /// The identity for [`Self::within`]: it takes everything from the outer pen.
    pub const INHERITED: Self = Self {
        width: 1.0,
        level: 0,
        color: 0,
        flags: 0,
    };

    /// Resolves this relative pen against `outer`, the pen that enters its subtree.
    #[inline]
    pub fn within(self, outer: Self) -> Self {
        let sets = |flag| self.flags & flag != 0;
        Self {
            width: if sets(SETS_WIDTH) {
                self.width
            } else {
                self.width * outer.width
            },
            level: self.level.saturating_add(outer.level),
            color: if sets(SETS_COLOR) {
                self.color
            } else {
                self.color.wrapping_add(outer.color)
            },
            flags: self.flags | outer.flags & if sets(SETS_JOINED) { !JOINED } else { !0 },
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

    pub fn with_color(self, color: u8) -> Self {
        Self {
            color,
            flags: self.flags | SETS_COLOR,
            ..self
        }
    }

    pub fn with_joined(self, joined: bool) -> Self {
        Self {
            flags: self.flags & !JOINED | SETS_JOINED | if joined { JOINED } else { 0 },
            ..self
        }
    }

    pub fn sets_width(self) -> bool {
        self.flags & SETS_WIDTH != 0
    }

    /// Whether the line starts where an earlier one ended.
    pub fn is_joined(self) -> bool {
        self.flags & JOINED != 0
    }

    /// Compares everything except whether the line is joined.
    pub fn looks_like(self, other: Self) -> bool {
        self.with_joined(false) == other.with_joined(false)
    }
}
