//! Chooses the quality of moving pictures from what the last ones cost.
//!
//! The qualities form a ladder of levels. Each level has a weight, and its cost is predicted as
//!
//! ```text
//!   cost(level) = measured cost * weight(level) / weight(measured level)
//! ```
//! Levels above full resolution add samples, and must fit a refresh of the display. They upload no more,
//! so only the drawing is multiplied for them.
//! Full resolution and the levels below it only have to fit a longer, fixed frame time.

use crate::plan::Detail;
use crate::render::painter::Quality;
use std::time::Duration;

/// An adapter that cannot keep up with the display may take this long before resolution gives way.
const MAX_FRAME_TIME: Duration = Duration::from_millis(33);
/// A software adapter would be there for nearly every 3D figure, whose thin tubes blur at any lower resolution.
const MAX_FRAME_TIME_3D_IN_SOFTWARE: Duration = Duration::from_millis(250);
/// The fraction of a refresh that the figure may take. The panel and the compositor need the rest.
const REFRESH_FRACTION: f64 = 0.8;
/// A higher level is tried only if it should take at most this fraction of its budget, so that the choice does not flicker.
const HEADROOM: f64 = 0.8;
/// A frame may exceed the maximum time by this factor before the resolution is lowered.
const TOLERANCE: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    pub detail: Detail,
    pub quality: Quality,
}

/// What a frame took. Planning overlaps the rest, so the longer one sets the rate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub planning: Duration,
    /// The processor's time for uploading and recording, and then the wait for the device.
    pub uploading: Duration,
    pub drawing: Duration,
    /// Whether a shader was compiled for it, which the next frame will not repeat.
    pub has_compiled: bool,
}

impl Cost {
    pub fn painting(&self) -> Duration {
        self.uploading + self.drawing
    }
}

struct Level {
    pace: Pace,
    /// The expected cost, where one sample at full resolution costs 1.
    weight: f64,
}

/// There are only a few fixed resolutions, so that textures are kept and the picture does not shimmer.
const fn one_sample(render_scale: f64) -> Level {
    Level {
        pace: Pace {
            detail: Detail::Moving { render_scale },
            quality: Quality::MOVING,
        },
        weight: render_scale * render_scale,
    }
}

const fn smoothed(samples: u32) -> Level {
    Level {
        pace: Pace {
            detail: Detail::Moving { render_scale: 1.0 },
            quality: Quality { samples },
        },
        // Adding a sample to the sum costs up to half as much again as drawing it.
        weight: 1.5 * samples as f64,
    }
}

const LADDER: [Level; 8] = [
    one_sample(0.2),
    one_sample(0.3),
    one_sample(0.4),
    one_sample(0.55),
    one_sample(0.75),
    one_sample(1.0),
    smoothed(2),
    smoothed(4),
];
const FULL_RESOLUTION: usize = 5;
/// In 2D one sample is already smooth, so the ladder ends one level higher, with the detail of a picture at rest.
const TOP_LEVEL_2D: usize = FULL_RESOLUTION + 1;

pub struct Pacer {
    pub refresh: Duration,
    /// Benchmarks set this, so that a slower host cannot gain by drawing fewer pixels. The picture at rest then has a
    /// fixed number of samples too.
    pub keeps_full_resolution: bool,
    pub is_software: bool,
    is_3d: bool,
    level: usize,
}

impl Pacer {
    pub fn new(refresh: Duration, is_software: bool) -> Self {
        Self {
            refresh,
            keeps_full_resolution: false,
            is_software,
            is_3d: false,
            level: FULL_RESOLUTION,
        }
    }

    /// Forgets the measurements, for a figure whose cost is not known yet.
    pub fn start_over(&mut self, is_3d: bool) {
        let is_alike = std::mem::replace(&mut self.is_3d, is_3d) == is_3d;
        self.level = if is_alike && !is_3d {
            self.level.min(FULL_RESOLUTION)
        } else {
            FULL_RESOLUTION
        };
    }

    pub fn pace(&self) -> Pace {
        self.pace_at(self.level)
    }

    fn pace_at(&self, level: usize) -> Pace {
        if !self.is_3d && level == TOP_LEVEL_2D {
            return Pace {
                detail: Detail::Finished,
                quality: Quality::MOVING,
            };
        }
        LADDER[level].pace
    }

    /// Moves up or down the ladder after a frame that was drawn at `pace`.
    pub fn record(&mut self, pace: Pace, cost: Cost) {
        let Some(drawn) = (0..LADDER.len())
            .find(|&level| self.pace_at(level) == pace)
            .filter(|_| !cost.has_compiled)
        else {
            return;
        };
        let max_frame_time = if self.is_3d && self.is_software {
            MAX_FRAME_TIME_3D_IN_SOFTWARE
        } else {
            MAX_FRAME_TIME
        };
        // The expected cost of a level, as a fraction of its budget. Further samples need no planning.
        let load = |level: usize| {
            let growth = LADDER[level].weight / LADDER[drawn].weight;
            let longer = cost.painting().max(cost.planning);
            match (level > FULL_RESOLUTION, self.is_3d) {
                (true, true) => {
                    let expected = cost.uploading + cost.drawing.mul_f64(growth);
                    expected.div_duration_f64(self.refresh) / REFRESH_FRACTION
                }
                (true, false) => growth * longer.div_duration_f64(self.refresh) / REFRESH_FRACTION,
                (false, _) => growth * longer.div_duration_f64(max_frame_time) / TOLERANCE,
            }
        };
        let top = if self.is_3d {
            LADDER.len() - 1
        } else {
            TOP_LEVEL_2D
        };
        if self.level < top && load(self.level + 1) <= HEADROOM {
            self.level += 1;
        }
        let bottom = if self.keeps_full_resolution {
            FULL_RESOLUTION
        } else {
            0
        };
        while self.level > bottom && load(self.level) > 1.0 {
            self.level -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An adapter that draws one sample at full resolution in so many milliseconds, give or take a tenth.
    fn simulated(pace: Pace, milliseconds: f64, frame: u32) -> Cost {
        let adding = if pace.quality.samples > 1 { 1.5 } else { 1.0 };
        let work = pace.detail.render_scale().powi(2) * f64::from(pace.quality.samples) * adding;
        let noise = 1.0 + 0.1 * f64::from(frame).sin();
        Cost {
            planning: Duration::from_micros(300),
            uploading: Duration::ZERO,
            drawing: Duration::from_secs_f64(milliseconds / 1e3 * work * noise),
            has_compiled: false,
        }
    }

    /// Runs a pacer until it has settled. Returns it, and its slowest frame from then on.
    fn settled(hertz: u32, is_3d: bool, milliseconds: f64) -> (Pacer, Duration) {
        settled_on(true, hertz, is_3d, milliseconds)
    }

    fn settled_on(
        is_software: bool,
        hertz: u32,
        is_3d: bool,
        milliseconds: f64,
    ) -> (Pacer, Duration) {
        let mut pacer = Pacer::new(Duration::from_secs(1) / hertz, is_software);
        pacer.start_over(is_3d);
        let mut run = |frames: std::ops::Range<u32>| -> Vec<(Pace, Duration)> {
            let frame = |number| {
                let pace = pacer.pace();
                let cost = simulated(pace, milliseconds, number);
                pacer.record(pace, cost);
                (pace, cost.drawing)
            };
            frames.map(frame).collect()
        };
        run(0..20);
        let frames = run(20..200);
        assert!(
            frames.iter().all(|frame| frame.0 == frames[0].0),
            "{milliseconds} ms flickers"
        );
        (pacer, frames.iter().map(|frame| frame.1).max().unwrap())
    }

    #[test]
    fn spare_speed_buys_samples_within_the_refresh_interval() {
        for (hertz, milliseconds, samples) in
            [(144, 0.3, 4), (60, 1.0, 4), (144, 1.0, 2), (144, 2.0, 1)]
        {
            let (pacer, slowest) = settled(hertz, true, milliseconds);
            assert_eq!(
                pacer.pace().quality,
                Quality { samples },
                "{milliseconds} ms at {hertz} Hz"
            );
            assert!(slowest < pacer.refresh);
        }
    }

    #[test]
    fn resolution_gives_way_only_past_the_maximum_frame_time() {
        for hertz in [60, 144] {
            let render_scale = |is_3d, milliseconds| {
                settled(hertz, is_3d, milliseconds)
                    .0
                    .pace()
                    .detail
                    .render_scale()
            };
            assert_eq!(
                [25.0, 120.0, 9000.0].map(|cost| render_scale(false, cost)),
                [1.0, 0.55, 0.2]
            );
            assert_eq!(
                [25.0, 200.0, 800.0].map(|cost| render_scale(true, cost)),
                [1.0, 1.0, 0.55]
            );
            assert_eq!(settled(hertz, true, 25.0).0.pace().quality, Quality::MOVING);
            assert_eq!(settled(hertz, false, 1.0).0.pace().detail, Detail::Finished);
        }
    }

    #[test]
    fn a_slow_graphics_card_gives_up_resolution_in_3d_as_soon_as_in_2d() {
        let (pacer, slowest) = settled_on(false, 60, true, 120.0);
        assert_eq!(pacer.pace().detail.render_scale(), 0.55);
        assert!(slowest < Duration::from_millis(43));
    }

    #[test]
    fn an_upload_is_not_a_cost_of_each_sample() {
        let mut pacer = Pacer::new(Duration::from_secs(1) / 60, false);
        pacer.start_over(true);
        for frame in 0..20 {
            let cost = Cost {
                uploading: Duration::from_millis(7),
                ..simulated(pacer.pace(), 0.2, frame)
            };
            pacer.record(pacer.pace(), cost);
        }
        assert_eq!(pacer.pace().quality, Quality { samples: 4 });
    }

    #[test]
    fn compiling_a_shader_is_not_frame_time() {
        let (mut pacer, _) = settled(60, true, 1.0);
        let before = pacer.pace();
        let mut stall = simulated(before, 500.0, 0);
        stall.has_compiled = true;
        pacer.record(before, stall);
        assert_eq!(pacer.pace(), before);
        stall.has_compiled = false;
        pacer.record(before, stall);
        assert!(pacer.pace().quality < before.quality);
    }
}
