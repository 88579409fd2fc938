// The uniforms of the primitives that can stay on the device while the camera moves. A lattice declares its own.

struct ModelUniforms {
    shift: vec3f,
    scale: f32,
    // The width curve of src/plan/space/width_curve.rs. The knee is in eye distances, at the depth of the view's centre.
    knee: f32,
    power: f32,
    padding: vec2f,
}

@group(0) @binding(0) var<uniform> camera: CameraUniforms;
@group(0) @binding(3) var<uniform> light: LightUniforms;
@group(0) @binding(4) var<uniform> model: ModelUniforms;

fn world_from_model(point: vec3f) -> vec3f {
    return point * model.scale + model.shift;
}

// The width in the world at which a line of the model is drawn, at a depth.
fn drawn_width(own: f32, depth: f32) -> f32 {
    let width = own * model.scale;
    let knees = width / (model.knee * clip_w(max(depth, NEAR)));
    return width * pow(clamp(knees, 1e-6, 1.0), model.power - 1.0);
}

