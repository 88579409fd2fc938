// Mixes up to three more samples into a picture, in linear light.
//
// The running mean is itself a finished picture, so the window can show it after any sample, and
// no adapter needs float targets. Its rounding errors add up to about one level.

struct AccumulateUniforms {
    // The new samples' fraction of the result.
    weight: f32,
    padding: f32,
    more_padding: vec2f,
}

@group(0) @binding(0) var<uniform> accumulate: AccumulateUniforms;
// The running mean has straight alpha.
@group(0) @binding(1) var mean: texture_2d<f32>;
// The samples have premultiplied alpha. Only the first ADDITIONS of them are read.
@group(0) @binding(2) var first: texture_2d<f32>;
@group(0) @binding(3) var second: texture_2d<f32>;
@group(0) @binding(4) var third: texture_2d<f32>;
@group(0) @binding(5) var nearest_sampler: sampler;

// Converts a sample to premultiplied linear light.
fn linear_sample(texel: vec4f) -> vec4f {
    if IS_TRANSPARENT {
        return vec4(premultiplied_linear(texel), texel.a);
    }
    return vec4(linear_from_srgb(texel.rgb), 1.0);
}

fn forwarded() -> vec4f {
    return vec4(accumulate.weight);
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let uv = pixel.uv;
    let weight = pixel.forwarded.x;
    var added = linear_sample(textureSampleLevel(first, nearest_sampler, uv, 0.0));
    if ADDITIONS > 1.0 {
        added += linear_sample(textureSampleLevel(second, nearest_sampler, uv, 0.0));
    }
    if ADDITIONS > 2.0 {
        added += linear_sample(textureSampleLevel(third, nearest_sampler, uv, 0.0));
    }
    let old = textureSampleLevel(mean, nearest_sampler, uv, 0.0);
    let sum = mix(vec4(linear_from_srgb(old.rgb), 1.0) * old.a, added * (1.0 / ADDITIONS), weight);
    if IS_TRANSPARENT {
        return vec4(srgb_from_linear(unpremultiplied(sum.rgb, sum.a)) * sign(sum.a), sum.a);
    }
    return vec4(srgb_from_linear(sum.rgb), 1.0);
}
