//! Benchmarks against other crates on the same work, with outputs checked. docs/performance.md has the method and the results.

#[path = "../common/mod.rs"]
mod common;
mod indices;
mod lsystems;
mod memory;

use common::graphics::Bench;
use common::{Report, race, wanted};
use curvescope::hilbert::Hilbert2;
use curvescope::unstable::CellDecoder;
use rayon::ThreadPool;
use std::hint::black_box;

fn pool(threads: usize) -> ThreadPool {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
}

fn main() {
    let mut report = Report::default();
    println!("vector extensions: {}", common::vector_extensions());
    if wanted("sequential") {
        indices::sequential(&mut report);
    }
    if wanted("random") {
        indices::random(&mut report);
    }
    if wanted("cover") {
        indices::cover(&mut report);
    }
    if wanted("memory") {
        memory::limits(&mut report);
    }
    if wanted("vertices") {
        lsystems::vertices(&mut report);
    }
    if wanted("derivation") {
        lsystems::derivation(&mut report);
    }
    if wanted("gpu") {
        let bench = Bench::open();
        println!("adapter: {}", bench.adapter());
        compute_shader(&bench, &mut report);
    }
    report.print();
}

/// Each side decodes batch after batch into one buffer. The shader's results stay on the device while it is timed.
/// Above order 16 the shader writes 32-bit coordinates, as the peer does.
fn compute_shader(bench: &Bench, report: &mut Report) {
    const BATCH: usize = CellDecoder::<2>::BATCH;
    const ORDER: u8 = 17;
    const COUNT: u64 = 1 << 24;
    let mut decoder =
        CellDecoder::new(&bench.gpu, Hilbert2::new(ORDER.into()).unwrap().into()).unwrap();
    let batches = || (0..COUNT).step_by(BATCH);
    let by_the_peer = |first: u64, out: &mut [[u32; 2]]| {
        (first..)
            .zip(out)
            .for_each(|(i, cell)| *cell = fast_hilbert::h2xy::<u32>(i, ORDER).into())
    };
    let mut ours = vec![[0; 2]; BATCH];
    let mut theirs = vec![[0; 2]; BATCH];
    for first in batches() {
        decoder.fill(first, &mut ours).unwrap();
        by_the_peer(first, &mut theirs);
        assert!(ours == theirs);
    }
    let mut on_device = || {
        batches().for_each(|first| decoder.decode(first, BATCH).unwrap());
        bench.gpu.wait().unwrap();
    };
    let times = race(
        7,
        [&mut on_device, &mut || {
            batches().for_each(|first| by_the_peer(first, black_box(&mut theirs)))
        }],
    );
    let [shader, peer] = times.map(|seconds| seconds * 1e9 / COUNT as f64);
    println!("compute shader: {shader:.2} ns a point; fast_hilbert {peer:.2}");
    report.at_least("compute-shader-vs-fast_hilbert", peer / shader, 3.0);
}
