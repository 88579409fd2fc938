// Lays the ink over the background in linear light, or leaves it with straight alpha.

struct BackdropUniforms {
    // sRGB.
    background: vec4f,
    texel_size: vec2f,
    padding: vec2f,
}

@group(0) @binding(0) var<uniform> backdrop: BackdropUniforms;
@group(0) @binding(1) var scissor: texture_2d<f32>;
// A software adapter has a quicker path for sampling than for loading.
@group(0) @binding(2) var unfiltered: sampler;

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let ink = textureSampleLevel(scissor, unfiltered, position.xy * backdrop.texel_size, 0.0);
    if IS_TRANSPARENT {
        return vec4(color_from(per_coverage(light_of_ink(ink), ink.a)), ink.a);
    }
    return vec4(color_from(light_of_ink(ink) + light_of(backdrop.background.rgb) * (1.0 - ink.a)), 1.0);
}
