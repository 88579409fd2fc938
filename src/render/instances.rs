//! A buffer of one primitive's instances, kept from frame to frame.

use super::gpu::Gpu;
use crate::primitive::Primitive;
use std::marker::PhantomData;
use std::ops::Range;
use wgpu::BufferUsages;

/// A new buffer has half as much again, up to so many instances, so that it is seldom made anew.
const MAX_SPARE: usize = 100_000;

pub struct Instances<P> {
    pub buffer: wgpu::Buffer,
    used: u32,
    primitive: PhantomData<P>,
}

impl<P: Primitive> Instances<P> {
    pub fn new(gpu: &Gpu) -> Self {
        Self::with_room(gpu, 1)
    }

    fn with_room(gpu: &Gpu, count: usize) -> Self {
        let usage = if gpu.can_decode {
            BufferUsages::STORAGE
        } else {
            BufferUsages::VERTEX
        };
        Self {
            buffer: gpu.buffer(P::NAME, (count * size_of::<P>()) as u64, usage),
            used: 0,
            primitive: PhantomData,
        }
    }

    /// Forgets the instances, and makes room for so many.
    pub fn restart(&mut self, gpu: &Gpu, count: usize) {
        if (count * size_of::<P>()) as u64 > self.buffer.size() {
            *self = Self::with_room(gpu, count + (count / 2).min(MAX_SPARE));
        }
        self.used = 0;
    }

    pub fn push(&mut self, gpu: &Gpu, instances: &[P]) -> Range<u32> {
        let offset = u64::from(self.used) * size_of::<P>() as u64;
        if !instances.is_empty() {
            gpu.queue
                .write_buffer(&self.buffer, offset, bytemuck::cast_slice(instances));
        }
        self.reserve(instances.len() as u32)
    }

    /// Leaves room for instances that a compute shader will write.
    pub fn reserve(&mut self, count: u32) -> Range<u32> {
        self.used += count;
        self.used - count..self.used
    }

    pub fn replace(&mut self, gpu: &Gpu, instances: &[P]) -> Range<u32> {
        self.restart(gpu, instances.len());
        self.push(gpu, instances)
    }
}
