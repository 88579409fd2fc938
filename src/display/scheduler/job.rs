//! What the plan worker and the paint worker are asked to do, and how well.

use crate::display::pacer::Pace;
use crate::plan::{Canvas, Detail, Plan};
use crate::render::painter::Quality;
use crate::view::scene::Scene;
use web_time::Duration;

/// The pace of thumbnails, and of a view at rest.
pub const BEST: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::BEST,
};
/// The pace of an inset at rest.
pub const INSET: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::FINISHED,
};

/// A new figure starts at this pace.
pub const FIRST: Pace = Pace {
    detail: Detail::Moving { render_scale: 1.0 },
    quality: Quality::MOVING,
};
/// A fast adapter climbs to this pace after a frame.
pub const TRACED: Pace = Pace {
    detail: Detail::Finished,
    quality: Quality::traced(1),
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Motion,
    Rest,
    Inset(usize),
    Thumbnail,
    /// A view that a key may ask for next. Nothing of it is shown.
    Rehearsal {
        inset: Option<usize>,
    },
    /// A rectangle of the view at rest, which is only planned, to see whether it fits a budget.
    Trial,
    /// A rectangle of the view at rest, in full detail.
    Batch {
        fraction_done: f32,
    },
}

pub struct Job {
    pub scene: Scene,
    pub canvas: Canvas,
    pub quality: Quality,
    pub purpose: Purpose,
    /// The number of the window's newest request when the job was made.
    pub request: u64,
}

impl Purpose {
    pub(super) fn is_rehearsal(self) -> bool {
        matches!(self, Self::Rehearsal { .. })
    }
}

impl Job {
    pub fn pace(&self) -> Pace {
        Pace {
            detail: self.canvas.detail,
            quality: self.quality,
        }
    }
}

pub struct Planned {
    pub job: Job,
    pub plan: Plan,
    pub took: Duration,
}
