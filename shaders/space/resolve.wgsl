// Turns the sum of accumulate.wgsl into a picture with straight alpha. An opaque one may fade in from another.

struct ResolveUniforms {
    // In sRGB.
    background: vec3f,
    // One over the number of samples.
    weight: f32,
    // How much of the other picture is left.
    fade: f32,
    padding: f32,
    more_padding: vec2f,
}

@group(0) @binding(0) var<uniform> resolve: ResolveUniforms;
@group(0) @binding(1) var sum: texture_2d<f32>;
@group(0) @binding(2) var other: texture_2d<f32>;
@group(0) @binding(3) var nearest_sampler: sampler;

fn forwarded() -> vec4f {
    return vec4(resolve.background, resolve.weight);
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let mean = textureSampleLevel(sum, nearest_sampler, pixel.uv, 0.0) * pixel.forwarded.w;
    if IS_TRANSPARENT {
        return vec4(srgb_from_linear(unpremultiplied(mean.rgb, mean.a)) * sign(mean.a), mean.a);
    }
    let color = srgb_from_linear(mean.rgb + linear_from_srgb(pixel.forwarded.rgb));
    return vec4(mix(color, textureSampleLevel(other, nearest_sampler, pixel.uv, 0.0).rgb, resolve.fade), 1.0);
}
