// Copies a finished picture into a rectangle of the window.

struct BlitUniforms {
    // The rectangle's top left corner, in pixels.
    corner: vec2f,
    // One over the rectangle's size.
    scale: vec2f,
}

@group(0) @binding(0) var<uniform> blit: BlitUniforms;
@group(0) @binding(1) var picture: texture_2d<f32>;
@group(0) @binding(2) var picture_sampler: sampler;

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let color = textureSampleLevel(picture, picture_sampler, (position.xy - blit.corner) * blit.scale, 0.0).rgb;
    if TARGET_ENCODES {
        // Undo the exact sRGB curve, which the target will apply again.
        return vec4(select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045)), 1.0);
    }
    return vec4(color, 1.0);
}
