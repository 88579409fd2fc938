//! How close sequential decoding and vertex buffers come to the memory's write bandwidth, on one thread and on two.

use crate::common::{Report, race};
use crate::pool;
use curvescope::hilbert::{Hilbert2, Hilbert3};
use curvescope::{Figure, Grammar};
use rayon::prelude::*;
use std::cell::RefCell;
use std::hint::black_box;

/// The buffer is large enough that the fastest fill lasts tens of milliseconds.
const BYTES: usize = 3 << 29;

type Fill = fn(&mut [u8]);

/// The ways to fill a buffer: ordinary stores, the C library's `memset`, and streaming stores at each vector width.
fn fills() -> Vec<(&'static str, Fill)> {
    let stores: Fill = |out| {
        out.as_chunks_mut()
            .0
            .fill(black_box([1, 2, 3, 4, 5, 6, 7, 8]))
    };
    let all = [("stores", stores), ("memset", |out| out.fill(black_box(1)))];
    all.into_iter().chain(streaming::fills()).collect()
}

#[cfg(target_arch = "x86_64")]
mod streaming {
    use std::arch::x86_64::*;

    macro_rules! fill {
        ($feature:tt, $vector:ty, $splat:ident, $store:ident) => {{
            #[target_feature(enable = $feature)]
            fn stream(out: &mut [u8]) {
                // SAFETY: any bytes are a vector, and these are aligned.
                unsafe {
                    for to in out.align_to_mut::<$vector>().1 {
                        $store(to, $splat(1));
                    }
                }
                _mm_sfence();
            }
            // SAFETY: the closure is returned only if the processor has the feature.
            let fill: super::Fill = |out| unsafe { stream(out) };
            is_x86_feature_detected!($feature).then_some((concat!("streaming ", $feature), fill))
        }};
    }

    pub fn fills() -> impl Iterator<Item = (&'static str, super::Fill)> {
        let narrow = fill!("avx2", __m256i, _mm256_set1_epi32, _mm256_stream_si256);
        let wide = fill!("avx512f", __m512i, _mm512_set1_epi32, _mm512_stream_si512);
        narrow.into_iter().chain(wide)
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod streaming {
    pub fn fills() -> Option<(&'static str, super::Fill)> {
        None
    }
}

/// Races `work` against every fill of the same buffer. Returns its single-threaded time divided by the fastest fill's.
fn against_the_fastest_fill<T: bytemuck::Pod + Send>(
    report: &mut Report,
    name: &str,
    count: usize,
    work: impl Fn(&mut [T]) + Sync,
) -> f64 {
    let out = RefCell::new(vec![T::zeroed(); count]);
    let [single, double] = [1, 2].map(|threads| {
        let pool = pool(threads);
        let on_the_pool = |work: &(dyn Fn(&mut [T]) + Sync)| {
            let out = &mut out.borrow_mut()[..];
            pool.install(|| work(black_box(out)));
        };
        let race_against = |(fill_name, fill): (&'static str, Fill)| {
            let parallel_fill = |out: &mut [T]| {
                let bytes: &mut [u8] = bytemuck::cast_slice_mut(out);
                let chunk = bytes.len().div_ceil(threads);
                bytes.par_chunks_mut(chunk).for_each(fill)
            };
            (
                fill_name,
                race(
                    5,
                    [&mut || on_the_pool(&work), &mut || {
                        on_the_pool(&parallel_fill)
                    }],
                ),
            )
        };
        let by_fill_time = |a: &(_, [f64; 2]), b: &(_, [f64; 2])| a.1[1].total_cmp(&b.1[1]);
        let (fastest, [ours, limit]) = fills()
            .into_iter()
            .map(race_against)
            .min_by(by_fill_time)
            .unwrap();
        println!(
            "{name}, {threads} thread(s): {:.1} ms; {fastest} {:.1} ms",
            ours * 1e3,
            limit * 1e3
        );
        [ours, limit]
    });
    report.plain(&format!("{name}-two-threads-vs-one"), single[0] / double[0]);
    report.plain(
        &format!("{name}-two-threads-vs-fastest-fill"),
        double[0] / double[1],
    );
    single[0] / single[1]
}

pub fn limits(report: &mut Report) {
    let square = Hilbert2::new(14).unwrap();
    let cube = Hilbert3::new(9).unwrap();
    let ratio_2d = against_the_fastest_fill(report, "sequential-2d", BYTES / 8, |out| {
        square.par_fill(0, out).unwrap()
    });
    report.at_most("sequential-2d-vs-fastest-fill", ratio_2d, 1.1);
    let ratio_3d = against_the_fastest_fill(report, "sequential-3d", BYTES / 12, |out| {
        cube.par_fill(0, out).unwrap()
    });
    report.at_most("sequential-3d-vs-fastest-fill", ratio_3d, 1.1);
    for (preset, order) in [("hilbert", 14), ("dragon", 27), ("plant", 13)] {
        let figure = Figure::new(&Grammar::preset(preset).unwrap(), order).unwrap();
        let name = format!("vertices-{preset}-{order}");
        let count = figure.vertex_count() as usize;
        let ratio = against_the_fastest_fill::<[f32; 2]>(report, &name, count, |out| {
            figure.fill_vertices(out).unwrap()
        });
        report.plain(&format!("{name}-vs-fastest-fill"), ratio);
    }
}
