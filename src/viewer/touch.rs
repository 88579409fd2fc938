//! Two fingers on the figure. One finger needs no code here, because a host reports it as the pointer.

use egui::{Pos2, TouchId, TouchPhase, Vec2};

/// Fingers that are closer than this many points give no useful ratio of distances.
const MIN_DISTANCE: f32 = 8.0;

/// The fingers that have come down on the canvas, in that order.
#[derive(Default)]
pub struct Fingers(Vec<(TouchId, Pos2)>);

/// One move of two fingers.
pub struct Pinch {
    /// The point between the fingers, after the move.
    pub middle: Pos2,
    /// How far that point has moved.
    pub shift: Vec2,
    /// The fingers' distance before the move, divided by that after it.
    pub factor: f32,
}

impl Fingers {
    pub fn are_pinching(&self) -> bool {
        self.0.len() > 1
    }

    pub fn follow(&mut self, id: TouchId, phase: TouchPhase, position: Pos2) -> Option<Pinch> {
        match phase {
            TouchPhase::Start => self.0.push((id, position)),
            TouchPhase::End | TouchPhase::Cancel => self.0.retain(|(known, _)| *known != id),
            TouchPhase::Move => {
                let before = self.middle_and_distance();
                self.0.iter_mut().find(|(known, _)| *known == id)?.1 = position;
                let (old_middle, old_distance) = before?;
                let (middle, distance) = self.middle_and_distance()?;
                return Some(Pinch {
                    middle,
                    shift: middle - old_middle,
                    factor: old_distance / distance,
                });
            }
        }
        None
    }

    fn middle_and_distance(&self) -> Option<(Pos2, f32)> {
        let &[(_, first), (_, second)] = self.0.first_chunk()?;
        Some((
            first.lerp(second, 0.5),
            first.distance(second).max(MIN_DISTANCE),
        ))
    }
}
