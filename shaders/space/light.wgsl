// The lighting model for everything in space: a sun that is fixed to the figure, a sky, and a fill light beside the camera.
//
// For a normal n, a view direction v and a colour c in linear light:
//
//   sun      = SUN_COLOR * max(mix(n.sun, 1, SUN_WRAP), 0)
//   ambient  = SKY_COLOR * mix(GROUND_BOUNCE, 1, (1 + n.up) / 2) + max(n.fill, 0)
//   diffuse  = sun * visibility.sun + ambient * mix(MIN_AMBIENT, 1, visibility.sky)
//   bounced  = bounce * (1 - visibility.sky) * visibility.sky * deepened(c)
//   specular = HIGHLIGHT * max(reflect(v, n).sun, 0)^16 * visibility.sun
//            + SHEEN * (1 + n.v)^3 * max(n.up, 0) * visibility.sky
//   result   = sqrt(mix(in_gamut(c * diffuse + bounced) + specular, haze_color, haze))
//
// What hides the sky is more of the figure, which bounces some light back, but none in the deepest places.

struct LightUniforms {
    // The unit vector towards the sun.
    sun: vec3f,
    bounce: f32,
    // The vector towards the fill light, as long as that light is strong.
    fill: vec3f,
    // The depth at which haze begins, and one over the depth within which it thickens.
    haze_start: f32,
    haze_color: vec3f,
    haze_rate: f32,
}

// The sun is slightly warm and the sky slightly cool, so that together they are white.
const SUN_COLOR = vec3(1.0, 0.98, 0.94);
const SKY_COLOR = vec3(0.29, 0.3, 0.325);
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

// The light on a surface, from the products of its normal with the sun, the zenith and the fill. The fourth
// component is the strength of the bounced light.
fn irradiance(to_sun: f32, to_zenith: f32, to_fill: f32, visibility: Visibility) -> vec4f {
    let sun = max(mix(to_sun, 1.0, SUN_WRAP), 0.0);
    let sky = mix(GROUND_BOUNCE, 1.0, 0.5 + 0.5 * to_zenith);
    let ambient = SKY_COLOR * sky + max(to_fill, 0.0);
    let direct = SUN_COLOR * (sun * visibility.sun) + ambient * mix(MIN_AMBIENT, 1.0, visibility.sky);
    return vec4(direct, light.bounce * max(1.0 - visibility.sky, 0.0) * visibility.sky);
}

fn diffuse_light(normal: vec3f, visibility: Visibility) -> vec4f {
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

// An sRGB colour after a second bounce, in linear light. Its square would also shift its hue, which says where on the curve a tube lies. So
// only its strongest and its weakest channel are squared, and the third keeps its place between them.
fn deepened(color: vec3f) -> vec3f {
    let high = max(color.r, max(color.g, color.b));
    let low = min(color.r, min(color.g, color.b));
    let in_srgb = color * (high + low) - high * low;
    return in_srgb * in_srgb;
}

// Lights an sRGB colour, adds haze, and returns sRGB. A square stands in for the sRGB curve.
fn tone_mapped(color: vec3f, diffuse: vec4f, specular: f32, depth: f32) -> vec3f {
    // A shadow map holds no colours, so the compiler can drop all the work on them.
    if CASTS_SHADOWS {
        return vec3(0.0);
    }
    let haze = MAX_HAZE * saturate((depth - light.haze_start) * light.haze_rate);
    let albedo = color * color;
    let reflected = albedo * diffuse.rgb + deepened(color) * diffuse.a;
    // Clipping one channel alone would change the hue.
    let in_gamut = reflected * (1.0 / max(max(reflected.r, reflected.g), max(reflected.b, 1.0)));
    return sqrt(mix(in_gamut + specular, light.haze_color, haze));
}

