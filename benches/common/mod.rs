//! Timing and reporting for all benchmarks.
#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod graphics;
pub mod samples;

use std::time::Instant;

pub fn seconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

/// The median time of each contender, in seconds, after one round of warm-up.
/// The contenders take turns, so that other load on the machine slows them all alike.
pub fn race<const N: usize>(rounds: usize, mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..=rounds {
        contenders
            .iter_mut()
            .zip(&mut times)
            .for_each(|(work, times)| times.push(seconds(work)));
    }
    times.map(|mut times| median(times.split_off(1)))
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Reads a process's peak resident memory, in bytes, from its status file under `/proc`.
pub fn peak_memory(status: &str) -> Option<f64> {
    let status = std::fs::read_to_string(status).ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(1024.0 * kibibytes)
}

/// Whether the command line selects this group of benchmarks. With no names, all groups run.
pub fn wanted(group: &str) -> bool {
    let names: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    names.is_empty() || names.iter().any(|name| group.contains(name))
}

/// The CPU's SIMD extensions that select a code path, in curvescope or in the crates it is compared with.
pub fn vector_extensions() -> String {
    #[cfg(target_arch = "x86_64")]
    {
        macro_rules! present {
            ($($name:tt)*) => { [$(is_x86_feature_detected!($name).then_some($name)),*] };
        }
        let all = present!("avx2" "bmi2" "gfni" "avx512f" "avx512bw" "avx512vbmi");
        Vec::from_iter(all.into_iter().flatten()).join(" ")
    }
    #[cfg(not(target_arch = "x86_64"))]
    format!("the baseline of {}", std::env::consts::ARCH)
}

#[derive(Default)]
pub struct Report(Vec<String>);

impl Report {
    pub fn at_least(&mut self, name: &str, ratio: f64, target: f64) {
        self.row(name, ratio, format!(">={target}"), ratio >= target);
    }

    pub fn at_most(&mut self, name: &str, ratio: f64, target: f64) {
        self.row(name, ratio, format!("<={target}"), ratio <= target);
    }

    /// Adds a result that has no target.
    pub fn plain(&mut self, name: &str, ratio: f64) {
        self.0.push(format!("{name}\t{ratio:.2}"));
    }

    pub fn row(&mut self, name: &str, ratio: f64, target: String, is_met: bool) {
        self.0.push(format!(
            "{name}\t{ratio:.2}\t{target}\t{}",
            if is_met { "met" } else { "missed" }
        ));
    }

    pub fn print(self) {
        println!("\n{}", self.0.join("\n"));
    }
}
