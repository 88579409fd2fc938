//! Draws a view at rest again, in batches, if one budget did not hold all of it.

use super::scheduler::Purpose;
use crate::plan::division::Division;
use crate::plan::{Canvas, Detail};

#[derive(Default)]
pub enum Completion {
    /// The picture is whole, or cannot be made so.
    #[default]
    Over,
    Dividing(Division),
    Drawing {
        batches: Vec<Canvas>,
        started: usize,
    },
}

impl Completion {
    pub fn of(size: [u32; 2]) -> Self {
        Self::Dividing(Division::new(&[Canvas::whole(size, Detail::Finished)]))
    }

    pub fn next_job(&mut self) -> Option<(Canvas, Purpose)> {
        match self {
            Self::Over => None,
            Self::Dividing(division) => Some((division.next_trial()?, Purpose::Trial)),
            Self::Drawing { batches, started } => {
                let canvas = *batches.get(*started)?;
                *started += 1;
                let fraction_done = *started as f32 / batches.len() as f32;
                Some((canvas, Purpose::Batch { fraction_done }))
            }
        }
    }

    /// Takes in whether the last trial's plan was whole.
    pub fn record_trial(&mut self, is_whole: bool) {
        let Self::Dividing(mut division) = std::mem::take(self) else {
            return;
        };
        *self = match division.record(is_whole) {
            Err(_) => Self::Over,
            Ok(()) if division.next_trial().is_some() => Self::Dividing(division),
            Ok(()) => Self::Drawing {
                batches: division.into_batches(),
                started: 0,
            },
        };
    }
}
