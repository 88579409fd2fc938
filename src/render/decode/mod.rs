//! The compute shaders that decode indices: into lines and bricks to draw, and into cells to read.

pub mod bricks;
pub mod cells;
pub mod lines;

use super::bind_groups::{BindGroupCache, Resource};
use super::gpu::Gpu;
use super::recorder::Recorder;

/// A compute pipeline whose entry point is `decode`.
struct Kernel {
    label: &'static str,
    pipeline: wgpu::ComputePipeline,
    layout: wgpu::BindGroupLayout,
    bind_groups: BindGroupCache,
}

impl Kernel {
    fn new(gpu: &Gpu, label: &'static str, source: String) -> Self {
        let pipeline = gpu
            .device
            .create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(label),
                layout: None,
                module: &gpu.shader(label, source),
                entry_point: Some("decode"),
                compilation_options: Default::default(),
                cache: None,
            });
        Self {
            label,
            layout: pipeline.get_bind_group_layout(0),
            pipeline,
            bind_groups: BindGroupCache::default(),
        }
    }

    fn dispatch(
        &mut self,
        gpu: &Gpu,
        recorder: &mut Recorder,
        resources: &[Resource],
        [x, y]: [usize; 2],
    ) {
        let bindings = self.bind_groups.get(gpu, &self.layout, resources);
        let mut pass = recorder.begin_compute(self.label);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(x as u32, y as u32, 1);
    }
}

/// Declares the constants that shaders/decode/grid_curve.wgsl uses.
fn grid_constants(radix: u32, dimensions: u32) -> String {
    format!(
        "const RADIX = {radix}u; const DIGITS = {}u;\n",
        radix.pow(dimensions)
    )
}
