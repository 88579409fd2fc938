//! Drawing along the curve, and stepping through the orders unattended.

use crate::figure::Figure;
use crate::view::spread::{Position, Spread};

/// At speed 1, to draw what is in view.
const SECONDS: f64 = 8.0;
const SECONDS_AN_ORDER: f64 = 1.5;
/// Beyond this, a further order shows nothing new in a fitted view.
const MAX_TOURED_SEGMENTS: u128 = 14_000;

pub struct Playback {
    pub is_playing: bool,
    pub speed: f64,
    pub loops: bool,
    /// Whether the camera follows the tip.
    pub follows: bool,
    /// Whether the orders go up and down by themselves.
    pub tours: bool,
    waited: f64,
    direction: i32,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            is_playing: false,
            speed: 1.0,
            loops: false,
            follows: false,
            tours: false,
            waited: 0.0,
            direction: 1,
        }
    }
}

impl Playback {
    /// Where the tip is after `seconds`; `None` when all is drawn.
    pub fn advance(
        &mut self,
        tip: Position,
        seconds: f64,
        in_view: &Spread,
        count: u128,
    ) -> Option<Position> {
        let fraction = seconds * self.speed / SECONDS;
        // A camera that follows takes the view along, so the way on is counted in segments.
        let (next, start) = if self.follows {
            (
                Some(tip.advanced(fraction * in_view.total())).filter(|tip| tip.segment < count),
                Position::default(),
            )
        } else {
            (
                Some(in_view.fraction(tip) + fraction)
                    .filter(|&fraction| fraction < 1.0)
                    .map(|fraction| in_view.position(fraction)),
                in_view.position(0.0),
            )
        };
        self.is_playing = next.is_some() || self.loops;
        next.or(self.loops.then_some(start))
    }

    /// The step in order that is due after `seconds`, if any.
    pub fn tour(&mut self, seconds: f64, figure: &Figure, highest: u32) -> Option<i32> {
        self.waited += seconds * self.speed;
        if self.waited < SECONDS_AN_ORDER {
            return None;
        }
        if figure.order() <= 1 {
            self.direction = 1;
        } else if figure.order() >= highest || figure.segment_count() > MAX_TOURED_SEGMENTS {
            self.direction = -1;
        }
        self.waited = 0.0;
        Some(self.direction)
    }
}
