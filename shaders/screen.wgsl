// Passes that cover their whole target.

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4<f32> {
    return vec4(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// Four filtered taps make a 3 x 3 binomial blur. It takes out of the sheet what pixels could only show as moire.
@fragment
fn blur(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let texel = 1.0 / vec2<f32>(textureDimensions(source));
    var sum = vec4(0.0);
    for (var tap = 0u; tap < 4u; tap++) {
        sum += textureSampleLevel(source, smoothly, (position.xy + vec2(f32(tap & 1u), f32(tap >> 1u)) - 0.5) * texel, 0.0);
    }
    return sum / 4.0;
}

// Lays linear, premultiplied ink over the background and encodes it. The target is not an sRGB format.
fn finished(ink: vec4<f32>) -> vec4<f32> {
    let behind = stage.background.a * (1.0 - ink.a);
    let alpha = ink.a + behind;
    let light = (ink.rgb + stage.background.rgb * behind) / max(alpha, 1e-4);
    return vec4(select(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, light * 12.92, light <= vec3(0.0031308)), alpha);
}

@fragment
fn finish(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    return finished(textureLoad(source, vec2<u32>(position.xy), 0));
}

@fragment
fn finish_supersampled(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let first = vec2<u32>(position.xy) * stage.samples;
    var sum = vec4(0.0);
    for (var y = 0u; y < stage.samples; y++) {
        for (var x = 0u; x < stage.samples; x++) {
            sum += textureLoad(source, first + vec2(x, y), 0);
        }
    }
    return finished(sum / f32(stage.samples * stage.samples));
}
