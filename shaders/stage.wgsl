// What every drawing shader starts with. The structs are twins of those in src/plan/marks.rs.

struct Stage {
    scale: vec2<f32>,
    offset: vec2<f32>,
    right: vec3<f32>,
    perspective: f32,
    up: vec3<f32>,
    pixel: f32,
    forward: vec3<f32>,
    thinnest: f32,
    hull_min: vec3<f32>,
    pitch: f32,
    hull_max: vec3<f32>,
    samples: u32,
    split: vec4<f32>,
    depth: vec2<f32>,
    haze: vec2<f32>,
    background: vec4<f32>,
}

@group(0) @binding(0) var<uniform> stage: Stage;
@group(0) @binding(1) var colors: texture_2d<f32>;
@group(0) @binding(2) var source: texture_2d<f32>;
@group(0) @binding(3) var smoothly: sampler;
@group(0) @binding(4) var unfiltered: sampler;

fn color_of(paint: f32) -> vec3<f32> {
    return textureLoad(colors, vec2(i32(paint), 0), 0).rgb;
}

// The six vertices of a quad, as corners of the unit square.
fn corner_of(vertex: u32) -> vec2<f32> {
    let which = vertex % 6u;
    return vec2(f32((0x32u >> which) & 1u), f32((0x2cu >> which) & 1u));
}

fn clip_position(screen: vec2<f32>) -> vec4<f32> {
    return vec4(screen * stage.scale + stage.offset, 0.0, 1.0);
}

// The share of a pixel that lies inside an edge, from how far inside its centre is.
fn inside(distance: f32) -> f32 {
    let t = clamp(distance / (2.0 * stage.pixel) + 0.5, 0.0, 1.0);
    return t * t * (3.0 - 2.0 * t);
}

// The direction of a run, or x if it has none.
fn direction_of(run: vec2<f32>) -> vec2<f32> {
    let size = dot(run, run);
    return select(vec2(1.0, 0.0), run * inverseSqrt(size), size > 1e-20);
}
