// Adds a sample to a sum in linear light.
//
// The sum holds each sample's difference from the background. So the background comes out exact, although half
// floats round.

struct AccumulateUniforms {
    // In sRGB.
    background: vec4f,
}

@group(0) @binding(0) var<uniform> accumulate: AccumulateUniforms;
// Its alpha is premultiplied.
@group(0) @binding(1) var sample: texture_2d<f32>;
@group(0) @binding(2) var nearest_sampler: sampler;

fn forwarded() -> vec4f {
    return accumulate.background;
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let texel = textureSampleLevel(sample, nearest_sampler, pixel.uv, 0.0);
    if IS_TRANSPARENT {
        return vec4(premultiplied_linear(texel), texel.a);
    }
    return vec4(linear_from_srgb(texel.rgb) - linear_from_srgb(pixel.forwarded.rgb), 0.0);
}
