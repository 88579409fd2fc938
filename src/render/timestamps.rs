//! Logs how long each pass takes on the GPU, by the GPU's own clock.

use super::gpu::Gpu;
use wgpu::{BufferUsages, QUERY_SIZE};

/// Further passes of a submission are not timed. An exported picture has about a hundred.
const MAX_PASSES: u32 = 128;
const NANOSECONDS_PER_MILLISECOND: f64 = 1e6;

/// The feature that timing needs, if the log would show the times. Otherwise timing costs nothing.
pub fn wanted_features() -> wgpu::Features {
    if log::log_enabled!(log::Level::Debug) {
        wgpu::Features::TIMESTAMP_QUERY
    } else {
        wgpu::Features::empty()
    }
}

pub struct PassTimer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    /// The passes of the current submission. Pass `i` writes the queries `2 i` and `2 i + 1`.
    labels: Vec<&'static str>,
}

impl PassTimer {
    /// Returns `None` if the device was opened without timestamps.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        let count = 2 * MAX_PASSES;
        let usage = BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC;
        let has_timestamps = gpu
            .device
            .features()
            .contains(wgpu::Features::TIMESTAMP_QUERY);
        has_timestamps.then(|| Self {
            queries: gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("timestamps"),
                ty: wgpu::QueryType::Timestamp,
                count,
            }),
            resolved: gpu.buffer("timestamps", (count * QUERY_SIZE).into(), usage),
            labels: Vec::new(),
        })
    }

    /// Reserves two queries for a pass, and returns the index of the first.
    pub fn add(&mut self, label: &'static str) -> Option<(wgpu::QuerySet, u32)> {
        let pass = self.labels.len() as u32;
        (pass < MAX_PASSES).then(|| {
            self.labels.push(label);
            (self.queries.clone(), 2 * pass)
        })
    }

    /// Call this last on an encoder. The times are logged once the device has run it.
    pub fn log_when_done(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        let labels = std::mem::take(&mut self.labels);
        if labels.is_empty() {
            return;
        }
        let count = 2 * labels.len() as u32;
        let size = u64::from(count * QUERY_SIZE);
        let readback = gpu.buffer("timestamps", size, BufferUsages::MAP_READ);
        encoder.resolve_query_set(&self.queries, 0..count, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &readback, 0, size);
        let tick = f64::from(gpu.queue.get_timestamp_period()) / NANOSECONDS_PER_MILLISECOND;
        encoder.map_buffer_on_submit(&readback.clone(), wgpu::MapMode::Read, .., move |_| {
            let Ok(bytes) = readback.get_mapped_range(..) else {
                return;
            };
            let stamps: Vec<[u64; 2]> = bytes
                .chunks(size_of::<[u64; 2]>())
                .map(bytemuck::pod_read_unaligned)
                .collect();
            let describe = |(label, [start, end]): (&&str, [u64; 2])| {
                format!("{label} {:.2} ms", end.saturating_sub(start) as f64 * tick)
            };
            let times: Vec<String> = labels.iter().zip(stamps).map(describe).collect();
            log::debug!("GPU time: {}", times.join(", "));
        });
    }
}
