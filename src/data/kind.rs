//! What a position is, and what a cell shows. docs/data.md defines them.

use std::fmt::{Display, Formatter, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "app", derive(clap::ValueEnum))]
pub enum Kind {
    Bytes,
    Ipv4,
    Ipv6,
    Bed,
    Table,
}

impl Kind {
    pub const ALL: [Self; 5] = [Self::Bytes, Self::Ipv4, Self::Ipv6, Self::Bed, Self::Table];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "app", derive(clap::ValueEnum))]
pub enum Show {
    Class,
    Entropy,
    Value,
    Count,
    Coverage,
    Mean,
    Sum,
    Min,
    Max,
    Category,
}

impl Show {
    /// The title of the legend.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Class => "Classes of bytes",
            Self::Entropy => "Entropy, in bits a byte",
            Self::Value => "Mean byte",
            Self::Count => "Number of records",
            Self::Coverage => "Share covered",
            Self::Mean => "Mean value",
            Self::Sum => "Sum of the values",
            Self::Min => "Least value",
            Self::Max => "Greatest value",
            Self::Category => "Commonest category",
        }
    }

    pub fn has_a_scale(self) -> bool {
        !matches!(self, Self::Class | Self::Category)
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Display for Show {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
