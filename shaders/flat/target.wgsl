// Drawing in the plane, in pixels from the target's bottom left corner.

struct TargetUniforms {
    size: vec2f,
    // Half the width of a smoothed edge, in pixels.
    edge: f32,
    padding: f32,
}

@group(0) @binding(0) var<uniform> canvas: TargetUniforms;

// The coarsest rasterisers round each vertex to a sixteenth of a pixel, which would shift a smoothed edge with it.
// A vertex that is rounded here, before its distances are measured, gives the same edge on all of them.
fn snapped(pixel: vec2f) -> vec2f {
    const STEPS = 16.0;
    return round(pixel * STEPS) / STEPS;
}

fn clip_from_pixel(pixel: vec2f) -> vec4f {
    return vec4(pixel * 2.0 / canvas.size - 1.0, 0.0, 1.0);
}

// The coverage of a pixel whose centre is this far inside an edge.
fn inside(distance: f32) -> f32 {
    let t = clamp(distance / (2.0 * canvas.edge) + 0.5, 0.0, 1.0);
    return t * t * (3.0 - 2.0 * t);
}

