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

fn forwarded() -> vec4f {
    return vec4(blit.corner, blit.scale);
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let corner = pixel.forwarded.xy;
    let scale = pixel.forwarded.zw;
    let color = textureSampleLevel(picture, picture_sampler, (pixel.position.xy - corner) * scale, 0.0).rgb;
    if DECODES {
        // Undo the exact sRGB curve, which the target will apply again.
        return vec4(select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045)), 1.0);
    }
    return vec4(color, 1.0);
}
