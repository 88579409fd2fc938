// Composites the drawing over the background in linear light. A transparent picture gets straight alpha instead.

struct BackdropUniforms {
    // The colour is sRGB.
    background: vec4f,
    texel_size: vec2f,
    padding: vec2f,
}

@group(0) @binding(0) var<uniform> backdrop: BackdropUniforms;
@group(0) @binding(1) var drawing: texture_2d<f32>;
// A software adapter has a quicker path for sampling than for loading.
@group(0) @binding(2) var nearest_sampler: sampler;

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let texel = textureSampleLevel(drawing, nearest_sampler, position.xy * backdrop.texel_size, 0.0);
    if IS_TRANSPARENT {
        return vec4(srgb_from_linear(unpremultiplied(premultiplied_linear(texel), texel.a)), texel.a);
    }
    return vec4(srgb_from_linear(premultiplied_linear(texel) + linear_from_srgb(backdrop.background.rgb) * (1.0 - texel.a)), 1.0);
}
