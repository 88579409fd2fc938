//! What a scene shows, and the one place that says what can be done with it.

use super::chart::Chart;
use super::scene::Scene;

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// The figure's own lines.
    Curve,
    /// A dataset, drawn in the figure's cells.
    Map(Chart),
    /// Only the background, while the file for a map is still being read.
    Nothing,
}

impl Content {
    pub fn chart(&self) -> Option<&Chart> {
        match self {
            Self::Map(chart) => Some(chart),
            Self::Curve | Self::Nothing => None,
        }
    }

    pub fn chart_mut(&mut self) -> Option<&mut Chart> {
        match self {
            Self::Map(chart) => Some(chart),
            Self::Curve | Self::Nothing => None,
        }
    }

    pub fn has_lines(&self) -> bool {
        matches!(self, Self::Curve)
    }
}

/// Something that an option, a key, a file format or an animation needs from a scene.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Requirement {
    /// Lines to style, trace or export. A map has cells instead.
    Lines,
    ThreeD,
    /// Subtrees that can be moved as wholes. A figure that is expanded whole has none.
    Parts,
    /// An order below the current one.
    LowerOrder,
}

impl Scene {
    pub fn meets(&self, requirement: Requirement) -> bool {
        match requirement {
            Requirement::Lines => self.content.has_lines(),
            Requirement::ThreeD => self.figure.dimensionality().is_3d(),
            Requirement::Parts => self.figure.traits.is_shared,
            Requirement::LowerOrder => self.figure.order() > 0,
        }
    }

    /// Says why the scene misses one of the requirements. `None` if it meets them all.
    pub fn why_not(&self, requirements: &[Requirement]) -> Option<String> {
        let missed = requirements.iter().find(|&&needed| !self.meets(needed))?;
        let name = self.figure.grammar().name();
        Some(match missed {
            Requirement::Lines => "data is drawn as cells, not as lines".into(),
            Requirement::ThreeD => format!("{name} is flat"),
            Requirement::Parts => {
                format!("{name} is expanded whole, and has no parts to pull apart")
            }
            Requirement::LowerOrder => "there is no order before 0".into(),
        })
    }
}
