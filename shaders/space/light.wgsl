// The lighting model for everything in space: a sun, a sky and a fill light, which turn with the camera.
//
// For a normal n and a view direction v:
//
//   sun      = SUN_COLOR * max(mix(n.sun, 1, SUN_WRAP), 0)
//   ambient  = SKY_COLOR * mix(GROUND_BOUNCE, 1, (1 + n.up) / 2) + FILL_COLOR * max(n.fill, 0)
//   diffuse  = sun * visibility.sun + ambient * mix(MIN_AMBIENT, 1, visibility.sky)
//   specular = HIGHLIGHT * max(reflect(v, n).sun, 0)^16 * visibility.sun
//            + SHEEN * (1 + n.v)^3 * max(n.up, 0) * visibility.sky
//   result   = sqrt(mix(in_gamut(color^2 * diffuse) + specular, haze_color, haze))
//
// Visibility is deterministic, so a single sample has the tone of the finished picture.

struct LightUniforms {
    // `sun` and `fill` are unit vectors towards the lights.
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

// The visibility of the sun and of the sky in each voxel.
@group(0) @binding(4) var light_volume: texture_3d<f32>;
@group(0) @binding(5) var linear_sampler: sampler;

// The sun is slightly warm and the sky slightly cool, so that together they are white.
const SUN_COLOR = vec3(1.0, 0.98, 0.94);
const SKY_COLOR = vec3(0.245, 0.255, 0.275);
const FILL_COLOR = vec3(0.25);
// Light that has bounced many times reaches even the deepest place.
const MIN_AMBIENT = 0.05;
// The fraction of the sky's light that a surface facing down still gets.
const GROUND_BOUNCE = 0.3;
// The sun is wide, so its light reaches a little way round a tube.
const SUN_WRAP = 0.1;
// The strengths of the sun's highlight, of the sky's reflection, and of the haze at the back. Chosen by eye.
const HIGHLIGHT = 0.42;
const SHEEN = 0.22;
const MAX_HAZE = 0.4;
// The volume is read this many voxels off a surface, so that the surface does not shade itself.
const NORMAL_BIAS = 1.3;

// The fraction of each light that reaches a point.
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

// A Phong highlight from the sun, and a reflection of the sky at glancing angles.
fn specular_light(normal: vec3f, sight: vec3f, visibility: Visibility) -> f32 {
    let mirrored = max(dot(reflect(sight, normal), light.sun), 0.0);
    let fourth = (mirrored * mirrored) * (mirrored * mirrored);
    let highlight = (fourth * fourth) * (fourth * fourth);
    let glancing = 1.0 + dot(normal, sight);
    let sheen = glancing * glancing * glancing * max(dot(normal, camera.up), 0.0);
    return HIGHLIGHT * highlight * visibility.sun + SHEEN * sheen * visibility.sky;
}

// Lights an sRGB colour, adds haze, and returns sRGB. A square stands in for the sRGB curve.
fn tone_mapped(color: vec3f, diffuse: vec3f, specular: f32, depth: f32) -> vec3f {
    let haze = MAX_HAZE * saturate((depth - light.haze_start) * light.haze_rate);
    let reflected = color * color * diffuse;
    // Clipping one channel alone would change the hue.
    let in_gamut = reflected * (1.0 / max(max(reflected.r, reflected.g), max(reflected.b, 1.0)));
    return sqrt(mix(in_gamut + specular, light.haze_color, haze));
}

