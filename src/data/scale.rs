//! Maps values to a colour ramp, with limits that keep outliers from flattening the rest.
//!
//! The automatic scale comes from a sample of cells. With `pN` for its Nth percentile:
//!
//! ```text
//!   log spacing   if no value is negative, and among the positive ones p99 >= 6 p50 and p99 >= 30 p1
//!   low         = max(p1,  p25 - FENCE * (p75 - p25))      the fences are measured along the linear or log axis
//!   high        = min(p99, p75 + FENCE * (p75 - p25))
//! ```

use super::{Dataset, Show, Value};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "app", derive(clap::ValueEnum))]
pub enum Spacing {
    Linear,
    Log,
}

/// How data is to be shown. `None` leaves the choice to the data.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Look {
    pub show: Option<Show>,
    pub spacing: Option<Spacing>,
    pub limits: Option<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub spacing: Spacing,
    pub limits: [f64; 2],
}

impl Spacing {
    #[inline]
    pub fn transform(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => value.max(f64::MIN_POSITIVE).ln(),
        }
    }

    pub fn inverse(self, place: f64) -> f64 {
        match self {
            Self::Linear => place,
            Self::Log => place.exp(),
        }
    }
}

/// Sorted values of cells sampled from all over the data, cached by quantity and cell width.
#[derive(Default)]
pub struct SampleCache(Mutex<FxHashMap<(Show, u128), SortedSample>>);
type SortedSample = Arc<[f64]>;

impl Dataset {
    /// The scale for cells of `width` positions. It ignores the view, so colours hold still in a pan and across a
    /// poster.
    pub fn scale(&self, show: Show, look: Look, width: u128) -> Scale {
        let fixed = |high: f64| {
            let spacing = look.spacing.unwrap_or(Spacing::Linear);
            Scale {
                spacing,
                limits: [
                    if spacing == Spacing::Log {
                        high / 255.0
                    } else {
                        0.0
                    },
                    high,
                ],
            }
        };
        let automatic = match (show, look.limits) {
            (Show::Entropy, _) => fixed(8.0),
            (Show::Value, _) => fixed(255.0),
            (Show::Class | Show::Category, _) | (_, Some(_)) => fixed(1.0),
            (_, None) => auto_scale(&self.sample_values(show, width), look.spacing),
        };
        Scale {
            limits: look.limits.unwrap_or(automatic.limits),
            ..automatic
        }
    }

    fn sample_values(&self, show: Show, width: u128) -> SortedSample {
        /// This many cells are picked evenly among the records, and as many again among the positions.
        const SAMPLES: usize = 1024;
        let samples = || {
            self.samples
                .0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(known) = samples().get(&(show, width)) {
            return known.clone();
        }
        let all = self.records().map_or(&[][..], |records| &records.all);
        let by_record = all.iter().step_by(all.len().div_ceil(SAMPLES).max(1));
        let by_record = by_record.map(|record| u128::from(record.first.midpoint(record.last)));
        let by_position = (0..SAMPLES as u128)
            .filter_map(|number| self.next_data_range(self.length * number / SAMPLES as u128));
        let mut cells: Vec<u128> = by_record
            .chain(by_position.map(|found| found.start))
            .map(|at| at - at % width)
            .collect();
        cells.sort_unstable();
        cells.dedup();
        let number = |start: u128| match self.value(show, start..start + width) {
            Value::Number(number) if number.is_finite() => Some(number),
            _ => None,
        };
        let mut values: Vec<f64> = cells.into_par_iter().filter_map(number).collect();
        values.sort_by(f64::total_cmp);
        samples()
            .entry((show, width))
            .or_insert(values.into())
            .clone()
    }
}

fn quantile(sorted: &[f64], fraction: f64) -> f64 {
    let place = (sorted.len().saturating_sub(1) as f64 * fraction).round();
    sorted.get(place as usize).copied().unwrap_or(1.0)
}

/// See the formula in the module's header.
fn auto_scale(sorted: &[f64], spacing: Option<Spacing>) -> Scale {
    /// The smallest ratios p99 / p50 and p99 / p1 that get a log scale.
    const SKEWED: [f64; 2] = [6.0, 30.0];
    /// Values more than this many interquartile ranges beyond a quartile are outliers.
    const FENCE: f64 = 4.0;
    let positive = &sorted[sorted.partition_point(|&value| value <= 0.0)..];
    let [low, median, high] = [0.01, 0.5, 0.99].map(|fraction| quantile(positive, fraction));
    let is_skewed =
        quantile(sorted, 0.0) >= 0.0 && high >= SKEWED[0] * median && high >= SKEWED[1] * low;
    let spacing = spacing.unwrap_or(if is_skewed {
        Spacing::Log
    } else {
        Spacing::Linear
    });
    let values = if spacing == Spacing::Log {
        positive
    } else {
        sorted
    };
    let [min, low, q1, q3, high, max] =
        [0.0, 0.01, 0.25, 0.75, 0.99, 1.0].map(|fraction| quantile(values, fraction));
    let [from, to] = [q1, q3].map(|value| spacing.transform(value));
    let [floor, ceiling] =
        [from - FENCE * (to - from), to + FENCE * (to - from)].map(|place| spacing.inverse(place));
    let [low, high] = match (low < high, q1 < q3) {
        (true, true) => [low.max(floor), high.min(ceiling)],
        (true, false) => [low, high],
        _ if min < max => [min, max],
        // One value alone gets the bright end.
        _ if spacing == Spacing::Log => [max / 10.0, max],
        _ => [max - if max == 0.0 { 1.0 } else { max.abs() }, max],
    };
    // The limits are rounded outwards to two digits. Rounding to 1e-6 first keeps float error from adding a step.
    let rounded = |value: f64, round: fn(f64) -> f64| {
        let size = if spacing == Spacing::Log {
            value
        } else {
            high - low
        };
        let unit = 10f64.powf(size.log10().floor() - 1.0);
        let rounded = round((value / unit * 1e6).round() / 1e6) * unit;
        if rounded.is_finite() { rounded } else { value }
    };
    Scale {
        spacing,
        limits: [rounded(low, f64::floor), rounded(high, f64::ceil)],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_does_not_flatten_the_rest() {
        let with_outlier: Vec<f64> = (-10..10).map(f64::from).chain([1e9]).collect();
        let Scale { spacing, limits } = auto_scale(&with_outlier, None);
        assert!(
            spacing == Spacing::Linear && limits[0] == -10.0 && (9.0..50.0).contains(&limits[1])
        );
        let powers: Vec<f64> = (0..=6).map(|power| 10f64.powi(power)).collect();
        assert_eq!(
            auto_scale(&powers, None),
            Scale {
                spacing: Spacing::Log,
                limits: [1.0, 1e6]
            }
        );
        assert_eq!(auto_scale(&[1.0; 5], None).limits, [0.0, 1.0]);
    }
}
