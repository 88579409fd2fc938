//! Buffers that are kept from frame to frame, and replaced only when they are too small.

use super::gpu::Gpu;
use crate::primitive::Primitive;
use bytemuck::Pod;
use std::marker::PhantomData;
use std::ops::Range;
use wgpu::BufferUsages;

/// A new buffer gets 50% spare room, so that it seldom has to grow, but at most this many elements of it.
const MAX_SPARE: usize = 100_000;

pub struct GrowingBuffer<T> {
    label: &'static str,
    buffer: wgpu::Buffer,
    /// The number of elements in use.
    length: u32,
    element: PhantomData<T>,
}

/// The instances of one primitive.
pub type Instances<P> = GrowingBuffer<P>;

impl<P: Primitive> Instances<P> {
    pub fn new(gpu: &Gpu) -> Self {
        let usage = if gpu.can_decode {
            BufferUsages::STORAGE
        } else {
            BufferUsages::VERTEX
        };
        Self::with_usage(gpu, P::NAME, usage)
    }
}

impl<T: Pod> GrowingBuffer<T> {
    pub fn with_usage(gpu: &Gpu, label: &'static str, usage: BufferUsages) -> Self {
        Self {
            label,
            buffer: gpu.buffer(label, size_of::<T>() as u64, usage),
            length: 0,
            element: PhantomData,
        }
    }

    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.buffer
    }

    /// The indices of the elements in use.
    pub fn all(&self) -> Range<u32> {
        0..self.length
    }

    /// Empties the buffer, and makes sure that `count` elements fit.
    pub fn restart(&mut self, gpu: &Gpu, count: usize) {
        let bytes = |count: usize| (count * size_of::<T>()) as u64;
        if bytes(count) > self.buffer.size() {
            let capacity = count + (count / 2).min(MAX_SPARE);
            self.buffer = gpu.buffer(self.label, bytes(capacity), self.buffer.usage());
        }
        self.length = 0;
    }

    /// Appends elements, for which [`Self::restart`] has made room, and returns their indices.
    pub fn push(&mut self, gpu: &Gpu, elements: &[T]) -> Range<u32> {
        let offset = u64::from(self.length) * size_of::<T>() as u64;
        if !elements.is_empty() {
            gpu.queue
                .write_buffer(&self.buffer, offset, bytemuck::cast_slice(elements));
        }
        self.reserve(elements.len() as u32)
    }

    /// Leaves room for elements that a compute shader will write.
    pub fn reserve(&mut self, count: u32) -> Range<u32> {
        self.length += count;
        self.length - count..self.length
    }

    pub fn replace(&mut self, gpu: &Gpu, elements: &[T]) -> Range<u32> {
        self.restart(gpu, elements.len());
        self.push(gpu, elements)
    }
}
