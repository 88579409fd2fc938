//! Whole frames, and the plain line strip that they are compared with.

pub use curvescope::unstable::moved;
use curvescope::unstable::{
    AdapterChoice, COLOR, Canvas, Detail, Gpu, Painter, Pass, Planner, Quality, Scene, describe,
};
use curvescope::{Figure, Grammar};

pub const SIZE: [u32; 2] = [1024; 2];

const LINE_STRIP: &str = "
@group(0) @binding(0) var<uniform> clip_from_world: mat4x4<f32>;
@vertex fn strip(@location(0) point: vec3<f32>) -> @builtin(position) vec4<f32> {
    return clip_from_world * vec4(point, 1.0);
}
@fragment fn plain() -> @location(0) vec4<f32> {
    return vec4(1.0);
}";

pub fn figure(name: &str, order: u32) -> Figure {
    Figure::new(&Grammar::preset(name).unwrap(), order).unwrap()
}

pub struct Bench {
    pub gpu: Gpu,
    target: wgpu::TextureView,
}

impl Bench {
    /// Opens the best adapter, or the one that `CURVESCOPE_ADAPTER` names.
    pub fn open() -> Self {
        let choice = AdapterChoice {
            wanted: std::env::var("CURVESCOPE_ADAPTER").ok(),
            basic: false,
        };
        let gpu = Gpu::headless(&choice).unwrap_or_else(|error| panic!("{error}"));
        Self {
            target: gpu.target("baseline", SIZE, COLOR),
            gpu,
        }
    }

    pub fn adapter(&self) -> String {
        let info = self.gpu.adapter.get_info();
        format!("{}, {}", describe(&info), info.driver_info)
    }

    /// Returns a closure that draws one finished frame.
    pub fn frames(&self, scene: Scene) -> impl FnMut() {
        self.frames_of(SIZE, Quality::FINISHED, move |frame| moved(&scene, frame))
    }

    /// Returns a closure that plans, uploads, decodes and draws one frame at full resolution, and waits for the device.
    pub fn frames_of(
        &self,
        size: [u32; 2],
        quality: Quality,
        scene_at: impl Fn(u32) -> Scene,
    ) -> impl FnMut() {
        let mut planner = Planner::new(self.gpu.abilities());
        let mut painter = Painter::new(self.gpu.clone());
        let detail = if quality == Quality::MOVING {
            Detail::Moving { render_scale: 1.0 }
        } else {
            Detail::Finished
        };
        let mut frame = 0;
        move || {
            frame += 1;
            let plan = planner.plan(&scene_at(frame), &Canvas::whole(size, detail));
            assert!(!plan.simplification().is_cut_short);
            painter.paint(&plan, quality).unwrap();
            self.gpu.wait().unwrap();
        }
    }

    /// Returns a closure that draws every segment as a 1-px line strip, from a buffer that is already uploaded.
    pub fn line_strip<const D: usize>(&self, scene: Scene) -> impl FnMut() {
        let mut vertices = vec![[0f32; D]; scene.figure.vertex_count() as usize];
        scene.figure.fill_vertices(&mut vertices).unwrap();
        let buffer =
            self.gpu
                .buffer_with("strip", vertices.as_flattened(), wgpu::BufferUsages::VERTEX);
        let count = vertices.len() as u32;
        let format = if D == 2 {
            wgpu::VertexFormat::Float32x2
        } else {
            wgpu::VertexFormat::Float32x3
        };
        let attributes = &[wgpu::VertexAttribute {
            format,
            offset: 0,
            shader_location: 0,
        }];
        let pipeline = self.pipeline(wgpu::VertexBufferLayout {
            array_stride: format.size(),
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes,
        });
        let mut frame = 0;
        move || {
            frame += 1;
            let camera = moved(&scene, frame).camera;
            let [right, up] = [0, 1]
                .map(|i| camera.axes()[i] * 2.0 / camera.span)
                .map(|axis| axis.extend(-axis.dot(camera.center)));
            let matrix = glam::DMat4::from_cols(right, up, glam::DVec4::ZERO, glam::DVec4::W)
                .transpose()
                .as_mat4();
            let uniform = self.gpu.buffer_with(
                "matrix",
                &matrix.to_cols_array(),
                wgpu::BufferUsages::UNIFORM,
            );
            let bindings = self.gpu.bind(
                &pipeline.get_bind_group_layout(0),
                [uniform.as_entire_binding()],
            );
            self.pass(&pipeline, |pass| {
                pass.set_bind_group(0, &bindings, &[]);
                pass.set_vertex_buffer(0, buffer.slice(..));
                pass.draw(0..count, 0..1);
            });
        }
    }

    fn pass(&self, pipeline: &wgpu::RenderPipeline, draw: impl FnOnce(&mut wgpu::RenderPass)) {
        self.gpu.submit(|encoder| {
            let mut pass = Pass::over("baseline", &self.target)
                .cleared(wgpu::Color::BLACK)
                .begin(encoder, None);
            pass.set_pipeline(pipeline);
            draw(&mut pass);
        });
        self.gpu.wait().unwrap();
    }

    fn pipeline(&self, vertices: wgpu::VertexBufferLayout) -> wgpu::RenderPipeline {
        let module = &self
            .gpu
            .device
            .create_shader_module(wgpu::ShaderModuleDescriptor {
                label: None,
                source: wgpu::ShaderSource::Wgsl(LINE_STRIP.into()),
            });
        self.gpu
            .device
            .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: None,
                layout: None,
                vertex: wgpu::VertexState {
                    module,
                    entry_point: Some("strip"),
                    compilation_options: Default::default(),
                    buffers: &[Some(vertices)],
                },
                primitive: wgpu::PrimitiveState {
                    topology: wgpu::PrimitiveTopology::LineStrip,
                    ..Default::default()
                },
                depth_stencil: None,
                multisample: Default::default(),
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some("plain"),
                    compilation_options: Default::default(),
                    targets: &[Some(COLOR.into())],
                }),
                multiview_mask: None,
                cache: None,
            })
    }
}
