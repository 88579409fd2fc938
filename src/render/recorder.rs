//! Records the passes of a frame into one command encoder.
//!
//! A frame is one submission. Only a very heavy frame is split, because a driver resets the device
//! when one submission runs for seconds.

use super::bind_groups::Resource;
use super::draw::{Draw, Pass};
use super::gpu::Gpu;
use super::timestamps::PassTimer;
use crate::error::Result;
use crate::plan::Region;
use bytemuck::Pod;
use rustc_hash::FxHashMap;
use std::any::type_name;
use wgpu::BufferUsages;

/// The limits of one submission. A slow GPU takes well under a second for either.
const MAX_INSTANCES: u32 = 1_000_000;
const MAX_PIXELS: u64 = 16 << 20;
/// A software adapter needs a few hundred bytes of memory for each instance in a submission.
const MAX_SOFTWARE_INSTANCES: u32 = 40_000;
/// An exported picture uses about half of this for its uniforms.
const STAGING_BYTES: usize = 32 << 10;

pub struct Recorder {
    /// While this is set, a draw call draws only its first instance, and a pass only one pixel.
    pub is_rehearsing: bool,
    gpu: Gpu,
    /// `None` until something is recorded.
    encoder: Option<wgpu::CommandEncoder>,
    max_instances: u32,
    /// What the passes in the encoder draw, to be held against the limits.
    instances: u32,
    pixels: u64,
    /// The key is the name of the uniforms' type, and their slot.
    uniform_buffers: FxHashMap<(&'static str, usize), wgpu::Buffer>,
    /// Uniforms change between passes, so the encoder copies each value from `staging` when it is due.
    staged: Vec<u8>,
    staging: wgpu::Buffer,
    timer: Option<PassTimer>,
}

impl Recorder {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            is_rehearsing: false,
            gpu: gpu.clone(),
            encoder: None,
            max_instances: if gpu.is_software() {
                MAX_SOFTWARE_INSTANCES
            } else {
                MAX_INSTANCES
            },
            instances: 0,
            pixels: 0,
            uniform_buffers: FxHashMap::default(),
            staged: Vec::new(),
            staging: gpu.buffer(
                "staged uniforms",
                STAGING_BYTES as u64,
                BufferUsages::COPY_SRC,
            ),
            timer: PassTimer::new(gpu),
        }
    }

    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        let create = || self.gpu.device.create_command_encoder(&Default::default());
        self.encoder.get_or_insert_with(create)
    }

    /// Sets the uniforms of this type for the passes that are recorded from now on.
    pub fn uniforms<T: Pod>(&mut self, value: T) -> Resource {
        self.uniforms_in_slot(0, value)
    }

    /// Each slot has a buffer of its own, so that one pass can use several values of a type.
    pub fn uniforms_in_slot<T: Pod>(&mut self, slot: usize, value: T) -> Resource {
        let bytes = bytemuck::bytes_of(&value);
        if self.staged.len() + bytes.len() > STAGING_BYTES {
            self.flush();
        }
        let offset = self.staged.len() as u64;
        let size = bytes.len() as u64;
        self.staged.extend_from_slice(bytes);
        let create = || {
            self.gpu
                .buffer(type_name::<T>(), size, BufferUsages::UNIFORM)
        };
        let entry = self.uniform_buffers.entry((type_name::<T>(), slot));
        let buffer = entry.or_insert_with(create).clone();
        let staging = self.staging.clone();
        self.encoder()
            .copy_buffer_to_buffer(&staging, offset, &buffer, 0, size);
        Resource::Uniforms(buffer)
    }

    pub fn render(&mut self, mut pass: Pass, draws: &[Draw]) {
        if self.pixels >= MAX_PIXELS {
            self.flush();
        }
        if self.is_rehearsing {
            pass.clear = None;
            pass.scissor = Region::all_of([1, 1]);
        }
        let mut recording = self.begin(&pass);
        for draw in draws {
            let mut left = draw.instances.clone();
            if self.is_rehearsing {
                left.end = left.start + 1;
            }
            while !left.is_empty() {
                if self.instances == self.max_instances {
                    drop(recording);
                    self.flush();
                    pass.clear = None;
                    recording = self.begin(&pass);
                }
                let count = (self.max_instances - self.instances).min(left.end - left.start);
                draw.record(&mut recording, left.start..left.start + count);
                left.start += count;
                self.instances += count;
            }
        }
    }

    /// Starts a pass for code that records its own draw calls. Drop the pass before recording more.
    pub fn begin(&mut self, pass: &Pass) -> wgpu::RenderPass<'static> {
        let [width, height] = pass.scissor.size.map(u64::from);
        self.pixels += width * height;
        let queries = self.timer.as_mut().and_then(|timer| timer.add(pass.label));
        let writes = queries
            .as_ref()
            .map(|(query_set, first)| wgpu::RenderPassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(*first),
                end_of_pass_write_index: Some(first + 1),
            });
        pass.begin(self.encoder(), writes).forget_lifetime()
    }

    pub fn begin_compute(&mut self, label: &'static str) -> wgpu::ComputePass<'_> {
        let queries = self.timer.as_mut().and_then(|timer| timer.add(label));
        let timestamp_writes =
            queries
                .as_ref()
                .map(|(query_set, first)| wgpu::ComputePassTimestampWrites {
                    query_set,
                    beginning_of_pass_write_index: Some(*first),
                    end_of_pass_write_index: Some(first + 1),
                });
        self.encoder()
            .begin_compute_pass(&wgpu::ComputePassDescriptor {
                label: Some(label),
                timestamp_writes,
            })
    }

    /// Hands all that was recorded to the device, without waiting for it.
    pub fn submit(&mut self) -> Result<()> {
        self.flush();
        self.gpu.check()
    }

    fn flush(&mut self) {
        let Some(mut encoder) = self.encoder.take() else {
            return;
        };
        if !self.staged.is_empty() {
            self.gpu.queue.write_buffer(&self.staging, 0, &self.staged);
            self.staged.clear();
        }
        if let Some(timer) = &mut self.timer {
            timer.log_when_done(&self.gpu, &mut encoder);
        }
        log::trace!("submitting {} instances", self.instances);
        self.gpu.queue.submit([encoder.finish()]);
        self.instances = 0;
        self.pixels = 0;
    }
}
