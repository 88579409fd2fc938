// Passes that cover their whole target.

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4<f32> {
    return vec4(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// Four filtered taps, up to a texel apart, make a 3 x 3 binomial blur. It takes out of the sheet what pixels could only show as moire.
@fragment
fn blur(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let texel = 1.0 / vec2<f32>(textureDimensions(source));
    var sum = vec4(0.0);
    for (var tap = 0u; tap < 4u; tap++) {
        sum += textureSampleLevel(source, smoothly, (position.xy + (vec2(f32(tap & 1u), f32(tap >> 1u)) - 0.5) * stage.pixel) * texel, 0.0);
    }
    return sum / 4.0;
}

// A shifted square stands in for the sRGB curve. It mixes within a few levels of it, undoes exactly, and needs no powers.
const SHIFT: f32 = 0.06;

fn light_of(color: vec3<f32>) -> vec3<f32> {
    return (color - SHIFT) * abs(color - SHIFT);
}

fn color_from(light: vec3<f32>) -> vec3<f32> {
    let root = sqrt(abs(light));
    return SHIFT + select(root, -root, light < vec3(0.0));
}

// Lays light, already weighted by its coverage, over the background.
fn finished(light: vec3<f32>, coverage: f32) -> vec4<f32> {
    let behind = stage.background.a * (1.0 - coverage);
    let mixed = (light + light_of(stage.background.rgb) * behind) * (1.0 / max(coverage + behind, 1e-4));
    return vec4(color_from(mixed), coverage + behind);
}

// Here `stage.scale` is one texel.
fn light_at(position: vec2<f32>) -> vec4<f32> {
    let ink = textureSampleLevel(source, unfiltered, position * stage.scale, 0.0);
    return vec4(light_of(min(ink.rgb * (1.0 / max(ink.a, 1e-4)), vec3(1.0))) * ink.a, ink.a);
}

@fragment
fn finish(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let light = light_at(position.xy);
    return finished(light.rgb, light.a);
}

// The usual case, without the division by alpha.
@fragment
fn finish_opaque(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let light = light_at(position.xy);
    return vec4(color_from(light.rgb + light_of(stage.background.rgb) * (1.0 - light.a)), 1.0);
}

@fragment
fn finish_supersampled(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let first = vec2<u32>(position.xy) * stage.samples;
    var sum = vec4(0.0);
    for (var y = 0u; y < stage.samples; y++) {
        for (var x = 0u; x < stage.samples; x++) {
            let ink = textureLoad(source, first + vec2(x, y), 0);
            sum += vec4(light_of(ink.rgb), 1.0) * ink.a;
        }
    }
    sum /= f32(stage.samples * stage.samples);
    return finished(sum.rgb, sum.a);
}
