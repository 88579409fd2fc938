// Composites the drawing over the background in linear light. A transparent picture gets straight alpha instead.

struct BackdropUniforms {
    // The colour is sRGB.
    background: vec4f,
}

@group(0) @binding(0) var<uniform> backdrop: BackdropUniforms;
@group(0) @binding(1) var drawing: texture_2d<f32>;
@group(0) @binding(2) var nearest_sampler: sampler;

fn forwarded() -> vec4f {
    return vec4(linear_from_srgb(backdrop.background.rgb), 0.0);
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let texel = textureSampleLevel(drawing, nearest_sampler, pixel.uv, 0.0);
    if IS_TRANSPARENT {
        return vec4(srgb_from_linear(unpremultiplied(premultiplied_linear(texel), texel.a)), texel.a);
    }
    let background = pixel.forwarded.rgb;
    return vec4(srgb_from_linear(premultiplied_linear(texel) + background * (1.0 - texel.a)), 1.0);
}
