//! Whether two pictures look alike, by NVIDIA's FLIP metric.
//!
//! The error is averaged over the figure alone. A mean over the whole picture would let a thin
//! figure be entirely wrong, because the background is always right.

use super::program::Picture;
use crate::support::relocated;
use nv_flip::FlipImageRgb8;

/// A pixel is part of the figure if it differs from the background by more than this many levels of 255.
const BACKGROUND_TOLERANCE: u8 = 8;

/// The mean FLIP error over the figure, from 0 for identical pictures to 1.
pub fn perceived_error(found: &Picture, expected: &Picture) -> f64 {
    assert_eq!(
        (found.width, found.height()),
        (expected.width, expected.height())
    );
    let for_flip = |picture: &Picture| {
        let rgb: Vec<u8> = (picture.pixels.iter())
            .flat_map(|&[r, g, b, _]| [r, g, b])
            .collect();
        FlipImageRgb8::with_data(picture.width as u32, picture.height() as u32, &rgb)
    };
    let errors = nv_flip::flip(
        for_flip(expected),
        for_flip(found),
        nv_flip::DEFAULT_PIXELS_PER_DEGREE,
    );
    let background = expected.map(|_| expected.pixels[0]);
    let contrasts = std::iter::zip(
        found.differences(&background),
        expected.differences(&background),
    );
    let on_the_figure: Vec<f64> = std::iter::zip(errors.to_vec(), contrasts)
        .filter(|&(_, (a, b))| a.max(b) > BACKGROUND_TOLERANCE)
        .map(|(error, _)| f64::from(error))
        .collect();
    assert!(!on_the_figure.is_empty(), "both pictures are blank");
    on_the_figure.iter().sum::<f64>() / on_the_figure.len() as f64
}

/// Negative controls: a picture drawn wrongly in the three ways that every check must notice.
pub struct NegativeControls([(&'static str, Picture); 3]);

impl NegativeControls {
    /// `draw` takes an order and a line width.
    pub fn of(order: u32, width: f64, draw: impl Fn(u32, f64) -> Picture) -> Self {
        let mut shifted = draw(order, width);
        shifted.pixels.rotate_right(2);
        Self([
            ("wrong-order", draw(order + 1, width)),
            ("doubled-width", draw(order, 2.0 * width)),
            ("shifted", shifted),
        ])
    }
}

/// Compares many pairs, and writes out each one that fails.
#[must_use]
pub struct Judge {
    tolerance: f64,
    failures: Vec<String>,
}

impl Judge {
    pub fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            failures: Vec::new(),
        }
    }

    pub fn expect_alike(&mut self, case: &str, found: &Picture, expected: &Picture) {
        self.compare(case, found, expected, true);
    }

    pub fn expect_unlike(&mut self, case: &str, faults: &NegativeControls, expected: &Picture) {
        for (fault, found) in &faults.0 {
            self.expect_different(&format!("{case}-{fault}"), found, expected);
        }
    }

    pub fn expect_different(&mut self, case: &str, found: &Picture, expected: &Picture) {
        self.compare(case, found, expected, false);
    }

    fn compare(&mut self, case: &str, found: &Picture, expected: &Picture, are_alike: bool) {
        let error = perceived_error(found, expected);
        println!("{case}: {error:.3}");
        if (error <= self.tolerance) != are_alike {
            let folder = relocated("CARGO_TARGET_TMPDIR", env!("CARGO_TARGET_TMPDIR"))
                .join("failed-pictures");
            found.save(&folder.join(format!("{case}.found.png")));
            expected.save(&folder.join(format!("{case}.expected.png")));
            let pair = folder.join(format!("{case}.*.png"));
            self.failures
                .push(format!("{error:.3} between {}", pair.display()));
        }
    }

    #[track_caller]
    pub fn conclude(self) {
        assert!(
            self.failures.is_empty(),
            "against a tolerance of {}:\n{}",
            self.tolerance,
            self.failures.join("\n")
        );
    }
}
