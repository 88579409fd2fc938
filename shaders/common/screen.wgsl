// The full-screen triangle and the colour conversions that come before the shader of every screen pass.

struct Pixel {
    @builtin(position) position: vec4f,
    // The place in the target, from (0, 0) at its top left to (1, 1).
    @location(0) uv: vec2f,
    // What the shader's `forwarded` function has read from its uniforms. A software adapter would read them anew
    // for each pixel, which takes as long as all else in a simple pass.
    @location(1) @interpolate(flat, either) forwarded: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Pixel {
    let clip = vec2(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
    return Pixel(vec4(clip, 0.0, 1.0), clip * vec2(0.5, -0.5) + 0.5, forwarded());
}

// A shifted square stands in for the sRGB curve: linear = (srgb - SHIFT)^2, keeping the sign. It blends to within a
// few levels of the true curve, inverts exactly, and needs no powers.
const SHIFT = 0.06;

fn linear_from_srgb(color: vec3f) -> vec3f {
    return (color - SHIFT) * abs(color - SHIFT);
}

fn srgb_from_linear(light: vec3f) -> vec3f {
    let root = sqrt(abs(light));
    return SHIFT + select(root, -root, light < vec3(0.0));
}

fn unpremultiplied(value: vec3f, coverage: f32) -> vec3f {
    return value * (1.0 / max(coverage, 1e-4));
}

// Converts premultiplied sRGB to premultiplied linear light.
fn premultiplied_linear(texel: vec4f) -> vec3f {
    return linear_from_srgb(min(unpremultiplied(texel.rgb, texel.a), vec3(1.0))) * texel.a;
}

