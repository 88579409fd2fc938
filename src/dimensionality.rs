//! Whether a figure is 2D or 3D.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimensionality {
    Two,
    Three,
}

impl Dimensionality {
    pub fn is_2d(self) -> bool {
        self == Self::Two
    }

    pub fn is_3d(self) -> bool {
        self == Self::Three
    }

    /// The number of coordinates that a point has.
    pub fn count(self) -> usize {
        match self {
            Self::Two => 2,
            Self::Three => 3,
        }
    }

    pub fn axis_names(self) -> &'static [&'static str] {
        &["x", "y", "z"][..self.count()]
    }
}
