// Drawing in space. Points are measured from the eye along the world's axes, in eye distances,
// which keeps f32 precise at any zoom. View space has x right, y up and z forward.

struct CameraUniforms {
    right: vec3f,
    // 1, or 0 for a parallel projection.
    perspective: f32,
    up: vec3f,
    // Pixels per unit at the depth of the view's centre.
    focal: f32,
    forward: vec3f,
    // From 0 to 1. It picks the hairlines that cast a shadow into one map.
    dither: f32,
    clip_scale: vec2f,
    // The offset includes this sample's shift within the pixel.
    clip_offset: vec2f,
    // Clip z = x + y * view z.
    depth_terms: vec2f,
    padding: vec2f,
}

// Nothing nearer is drawn, as in src/view/camera.rs. A shadow map has no such limit.
const NEAR = 0.04;
// A primitive whose vertices all lie here is not drawn.
const NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

fn view_from_world(point: vec3f) -> vec3f {
    return vec3(dot(point, camera.right), dot(point, camera.up), dot(point, camera.forward));
}

fn world_from_view(point: vec3f) -> vec3f {
    return camera.right * point.x + camera.up * point.y + camera.forward * point.z;
}

// The perspective divisor, which is 1 in a parallel projection.
fn clip_w(depth: f32) -> f32 {
    return mix(1.0, depth, camera.perspective);
}

fn clip_z(depth: f32) -> f32 {
    return camera.depth_terms.x + camera.depth_terms.y * depth;
}

fn clip_from_view(point: vec3f) -> vec4f {
    let w = clip_w(point.z);
    return vec4(point.xy * camera.clip_scale + camera.clip_offset * w, clip_z(point.z), w);
}

// The direction in which the eye sees a point.
fn view_direction(point: vec3f) -> vec3f {
    return normalize(mix(camera.forward, point, camera.perspective));
}

