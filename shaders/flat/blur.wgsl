// A low-pass filter for the atlas, against moire. Four bilinear taps, up to a texel apart, make a 3 x 3 binomial
// blur.

struct BlurUniforms {
    // The distance between taps, in texels.
    tap_distance: f32,
    padding: f32,
    texel_size: vec2f,
}

@group(0) @binding(0) var<uniform> blur: BlurUniforms;
@group(0) @binding(1) var atlas: texture_2d<f32>;
@group(0) @binding(2) var linear_sampler: sampler;

fn forwarded() -> vec4f {
    return vec4(blur.tap_distance * blur.texel_size, 0.0, 0.0);
}

fn tap(pixel: Pixel, side: vec2f) -> vec4f {
    let between_taps = pixel.forwarded.xy;
    return textureSampleLevel(atlas, linear_sampler, pixel.uv + side * between_taps, 0.0);
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let below = tap(pixel, vec2(-0.5, -0.5)) + tap(pixel, vec2(0.5, -0.5));
    let above = tap(pixel, vec2(-0.5, 0.5)) + tap(pixel, vec2(0.5, 0.5));
    return (below + above) / 4.0;
}
