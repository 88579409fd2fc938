// The one light of all figures in space: a studio that turns with the camera.
//
//     sun  \    |  sky        The sun casts soft shadows. The sky and the fill reach a point as
//           \   |             far as it lies open. Both shares are found without chance, so a
//           figure  -- fill   single sample has the tone of the finished picture.

struct LightUniforms {
    // Towards the lights.
    sun: vec3f,
    // The side of a voxel of the light volume.
    voxel: f32,
    fill: vec3f,
    // The depth at which haze begins, and one over the depth within which it thickens.
    haze_start: f32,
    haze_color: vec3f,
    haze_rate: f32,
    // In the light volume, a point lies at point * scale + offset.
    volume_scale: vec3f,
    padding: f32,
    volume_offset: vec3f,
    more_padding: f32,
}

@group(0) @binding(2) var<uniform> light: LightUniforms;
// The shares of the sun and of the sky that reach each voxel.
@group(0) @binding(3) var light_volume: texture_3d<f32>;
@group(0) @binding(4) var linear_sampler: sampler;

// Slightly warm against slightly cool, and white together.
const SUN_COLOR = vec3(1.0, 0.98, 0.94);
const SKY_COLOR = vec3(0.245, 0.255, 0.275);
const FILL_COLOR = vec3(0.25);
// Light that has bounced many times reaches even the deepest place.
const MIN_AMBIENT = 0.05;
// The share of the sky's light that a surface facing down still gets.
const GROUND_BOUNCE = 0.3;
// The sun is wide, so its light reaches a little way round a tube.
const SUN_WRAP = 0.1;
const HIGHLIGHT = 0.42;
const SHEEN = 0.22;
const MAX_HAZE = 0.4;
// In voxels: how far from a surface the volume is read, so that the surface does not shade itself.
const NORMAL_BIAS = 1.3;

// The shares of the lights that reach a point.
struct Visibility {
    sun: f32,
    sky: f32,
}

fn visibility_in_volume(point: vec3f, outwards: vec3f) -> Visibility {
    let clear = point + outwards * (NORMAL_BIAS * light.voxel);
    let fractions = textureSampleLevel(light_volume, linear_sampler, clear * light.volume_scale + light.volume_offset, 0.0);
    return Visibility(fractions.r, fractions.g);
}

// The light on a surface, from the cosines between its normal and the sun, the zenith and the fill.
fn irradiance(to_sun: f32, to_zenith: f32, to_fill: f32, visibility: Visibility) -> vec3f {
    let sun = max(mix(to_sun, 1.0, SUN_WRAP), 0.0);
    let sky = mix(GROUND_BOUNCE, 1.0, 0.5 + 0.5 * to_zenith);
    let ambient = SKY_COLOR * sky + FILL_COLOR * max(to_fill, 0.0);
    return SUN_COLOR * (sun * visibility.sun) + ambient * mix(MIN_AMBIENT, 1.0, visibility.sky);
}

fn diffuse_light(normal: vec3f, visibility: Visibility) -> vec3f {
    return irradiance(dot(normal, light.sun), dot(normal, camera.up), dot(normal, light.fill), visibility);
}

// What a lacquered surface mirrors: the sun, and at a glancing angle the sky.
fn specular_light(normal: vec3f, sight: vec3f, visibility: Visibility) -> f32 {
    let mirrored = max(dot(reflect(sight, normal), light.sun), 0.0);
    let fourth = (mirrored * mirrored) * (mirrored * mirrored);
    let highlight = (fourth * fourth) * (fourth * fourth);
    let glancing = 1.0 + dot(normal, sight);
    let sheen = glancing * glancing * glancing * max(dot(normal, camera.up), 0.0);
    return HIGHLIGHT * highlight * visibility.sun + SHEEN * sheen * visibility.sky;
}

// From a palette coordinate's sRGB colour and the light on it to the picture's sRGB. Squares stand in for linear light.
fn tone_mapped(color: vec3f, diffuse: vec3f, specular: f32, depth: f32) -> vec3f {
    let haze = MAX_HAZE * saturate((depth - light.haze_start) * light.haze_rate);
    let reflected = color * color * diffuse;
    // Clipping one channel alone would change the hue.
    let in_gamut = reflected * (1.0 / max(max(reflected.r, reflected.g), max(reflected.b, 1.0)));
    return sqrt(mix(in_gamut + specular, light.haze_color, haze));
}

