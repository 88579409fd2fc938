// How much of the sun and of the sky reaches a point. src/plan/space/shadows.rs explains the maps and the probes.
//
//   SAMPLES_LIGHTS   the sun comes from this sample's own map, and the sky's maps add the shade of what is near
//   READS_SUN_MAP    otherwise, the sun comes from a map that is kept from frame to frame
//   neither          both come from the probes, as they do wherever the maps end

struct ShadowUniforms {
    sphere: vec4f,
    probe_sphere: vec4f,
    sun_frame: mat3x3f,
    sky_frame: mat3x3f,
    sky_weights: vec4f,
    fade: vec2f,
    texels: vec2f,
    resolves_tubes: vec2f,
    near_reach: f32,
    sun_blur: f32,
}

@group(0) @binding(5) var<uniform> shadows: ShadowUniforms;
// The slices of the grid lie one below the other. A texel holds the sun and the sky in its own slice and in the
// next, so that one bilinear read finds all eight probes around a point.
@group(0) @binding(6) var probes: texture_2d<f32>;
@group(0) @binding(7) var linear_sampler: sampler;
// The first two maps are read smoothly, by comparing. A sample's own are read as distances.
@group(0) @binding(8) var kept_sun_map: texture_depth_2d;
@group(0) @binding(9) var probed_sky_maps: texture_depth_2d;
@group(0) @binding(10) var comparing_sampler: sampler_comparison;
@group(0) @binding(11) var sun_map: texture_2d<f32>;
@group(0) @binding(12) var sky_maps: texture_2d<f32>;
@group(0) @binding(13) var depth_sampler: sampler;

const PROBES_PER_SIDE = 40.0;
// A map's depths span this many radii to either side of the sphere's centre.
const DEPTH_RANGE = 32.0;
// So that a surface does not shade itself, it is looked up this many texels or probes off itself.
const TEXEL_BIAS = 1.3;
const PROBE_BIAS = 0.9;
// Without maps, near things are taken to leave at least these fractions of the sun and of the sky.
const MIN_PAST_NEAR_THINGS = vec2(0.2, 0.55);
// The right, the up and the way to the light of the first sky map, within the tetrahedron's frame.
const FIRST_CORNER = mat3x3(0.70710678, -0.70710678, 0.0, 0.40824829, 0.40824829, -0.81649658, 0.57735027, 0.57735027, 0.57735027);

// The fraction of each light that reaches a point.
struct Visibility {
    sun: f32,
    sky: f32,
}

fn among_probes(point: vec3f) -> vec3f {
    return point * shadows.probe_sphere.w + shadows.probe_sphere.xyz;
}

// The place is in the cube from -1 to 1 that the probes fill.
fn probe_at(place: vec3f) -> Visibility {
    let cell = saturate(0.5 + 0.5 * place) * (PROBES_PER_SIDE - 1.0);
    let slice = floor(cell.z);
    let uv = (vec2(cell.x, cell.y + slice * PROBES_PER_SIDE) + 0.5) * (1.0 / vec2(PROBES_PER_SIDE, PROBES_PER_SIDE * PROBES_PER_SIDE));
    let slices = textureSampleLevel(probes, linear_sampler, uv, 0.0);
    let found = mix(slices.xy, slices.zw, cell.z - slice);
    return Visibility(found.x, found.y);
}

fn probed(point: vec3f, outwards: vec3f) -> Visibility {
    return probe_at(among_probes(point) + outwards * (PROBE_BIAS * 2.0 / PROBES_PER_SIDE));
}

fn in_sphere(point: vec3f) -> vec3f {
    return point * shadows.sphere.w + shadows.sphere.xyz;
}

fn depth_at(height: f32) -> f32 {
    return max(0.5 + height * (0.5 / DEPTH_RANGE), 0.0);
}

// How far above a place the first thing lies that the light meets. It is negative if the place is lit.
fn height_of(depth: vec4f, place_heights: vec4f) -> vec4f {
    return (depth - 0.5) * (2.0 * DEPTH_RANGE) - max(place_heights, vec4(1.0 - DEPTH_RANGE));
}

// The places in the following functions are measured from the sphere's centre, in radii.
fn in_sun_map(place: vec3f) -> vec3f {
    return (place * shadows.sun_frame) * vec3(0.5, -0.5, 1.0) + vec3(0.5, 0.5, shadows.texels.x);
}

fn is_sunlit(at: vec3f) -> f32 {
    return textureSampleCompareLevel(kept_sun_map, comparing_sampler, at.xy, depth_at(at.z));
}

// No other sample smooths this map's texels, so it is read at three places.
fn sun_in_kept_map(place: vec3f, outwards: vec3f) -> f32 {
    let texel = shadows.texels.x;
    let at = in_sun_map(place + outwards * (1.5 * TEXEL_BIAS * texel));
    let lit = is_sunlit(at + vec3(0.45, 0.0, 0.0) * texel) + is_sunlit(at + vec3(-0.22, 0.39, 0.0) * texel) + is_sunlit(at + vec3(-0.22, -0.39, 0.0) * texel);
    return lit / 3.0;
}

fn sun_depth(uv: vec2f) -> f32 {
    return textureSampleLevel(sun_map, depth_sampler, uv, 0.0).r;
}

// Percentage-closer soft shadows (Fernando, 2005): four reads find how far away the shadow is cast, and four more blur
// it as much. Each map is rolled by another angle, and so is the pattern.
fn sun_in_own_map(place: vec3f, outwards: vec3f) -> f32 {
    const MAX_DISTANCE = 2.0;
    let search = 0.4 * shadows.sun_blur;
    let texel = shadows.texels.x;
    let at = in_sun_map(place + outwards * (TEXEL_BIAS * texel));
    let around = vec4(
        sun_depth(at.xy),
        sun_depth(at.xy + search * vec2(1.0, 0.0)),
        sun_depth(at.xy + search * vec2(-0.5, 0.87)),
        sun_depth(at.xy + search * vec2(-0.5, -0.87)),
    );
    let heights = height_of(around, vec4(at.z));
    // The nearest counts, so that a trunk's shadow stays sharp within that of its crown.
    let distances = select(vec4(MAX_DISTANCE), heights, heights > vec4(0.0));
    let distance = min(min(distances.x, distances.y), min(distances.z, distances.w)) * f32(any(heights > vec4(0.0)));
    let radius = max(shadows.sun_blur * min(distance, MAX_DISTANCE), 0.6 * texel);
    let clear = in_sun_map(place + outwards * (0.8 * texel + radius));
    let blurred = vec4(
        sun_depth(clear.xy + radius * vec2(0.5, 0.0)),
        sun_depth(clear.xy + radius * vec2(-0.5, 0.0)),
        sun_depth(clear.xy + radius * vec2(0.0, 0.3)),
        sun_depth(clear.xy + radius * vec2(0.0, -0.3)),
    );
    return dot(step(height_of(blurred, vec4(clear.z)), vec4(0.0)), vec4(0.25));
}

fn sun_in_map(place: vec3f, outwards: vec3f) -> f32 {
    if SAMPLES_LIGHTS {
        return sun_in_own_map(place, outwards);
    }
    return sun_in_kept_map(place, outwards);
}

// The signs that take the tetrahedron's first corner to each of the four.
const CORNERS = mat4x3(1.0, 1.0, 1.0, 1.0, -1.0, -1.0, -1.0, 1.0, -1.0, -1.0, -1.0, 1.0);

// `turned` is a place in the tetrahedron's frame.
fn in_sky_map(turned: vec3f, signs: vec3f) -> vec3f {
    let seen = (turned * signs) * FIRST_CORNER;
    let edge = vec2(1.0 - 0.5 * shadows.texels.y);
    return vec3(0.5 + vec2(0.25, -0.25) * (clamp(seen.xy, -edge, edge) + signs.xy), seen.z + shadows.texels.y);
}

fn sky_depth(uv: vec2f) -> f32 {
    return textureSampleLevel(sky_maps, depth_sampler, uv, 0.0).r;
}

// The fraction of the sky that nothing within `reach` hides. Without a normal, it looks all round.
fn sky_in_maps(place: vec3f, normal: vec3f, reach: f32) -> f32 {
    let turned_normal = normal * shadows.sky_frame;
    let turned = place * shadows.sky_frame + turned_normal * (TEXEL_BIAS * shadows.texels.y);
    let a = in_sky_map(turned, CORNERS[0]);
    let b = in_sky_map(turned, CORNERS[1]);
    let c = in_sky_map(turned, CORNERS[2]);
    let d = in_sky_map(turned, CORNERS[3]);
    let heights = height_of(vec4(sky_depth(a.xy), sky_depth(b.xy), sky_depth(c.xy), sky_depth(d.xy)), vec4(a.z, b.z, c.z, d.z));
    let hidden = saturate(heights / shadows.texels.y) * saturate(1.0 - heights / reach);
    let weights = max(turned_normal * CORNERS, vec4(1e-4)) * shadows.sky_weights;
    return 1.0 - dot(hidden, weights) / dot(weights, vec4(1.0));
}

// The fraction of the sky that is not hidden by something too near for the probes to know.
fn sky_past_near_things(place: vec3f, normal: vec3f) -> f32 {
    return sky_in_maps(place, normal, shadows.near_reach);
}

// The share that each light's map has in its visibility at a point.
fn map_shares(point: vec3f) -> Visibility {
    let place = in_sphere(point);
    let across = (place * shadows.sun_frame).xy;
    let shares = saturate(shadows.fade.x - shadows.fade.y * vec2(dot(across, across), dot(place, place)));
    return Visibility(select(0.0, shares.x, READS_SUN_MAP), select(0.0, shares.y, SAMPLES_LIGHTS));
}

// Refines a rough visibility by the maps, as far as they reach. `sunwards` is the normal on the sun's side.
fn refined(rough: Visibility, point: vec3f, sunwards: vec3f, normal: vec3f) -> Visibility {
    // Where far things hide much of a light, near ones that the probes miss hide some too.
    var visibility = Visibility(rough.sun * mix(MIN_PAST_NEAR_THINGS.x, 1.0, rough.sun), rough.sky * mix(MIN_PAST_NEAR_THINGS.y, 1.0, rough.sky));
    let shares = map_shares(point);
    if READS_SUN_MAP {
        visibility.sun = mix(visibility.sun, sun_in_map(in_sphere(point), sunwards), shares.sun);
    }
    if SAMPLES_LIGHTS {
        visibility.sky = mix(visibility.sky, rough.sky * sky_past_near_things(in_sphere(point), normal), shares.sky);
    }
    return visibility;
}

fn visibility_at(point: vec3f, normal: vec3f) -> Visibility {
    return refined(probed(point, normal), point, normal, normal);
}

// A shape of a few pixels cannot look blotchy, so in a finished picture it takes all its light from the maps.
fn visibility_of_small_shape(rough: Visibility, point: vec3f, normal: vec3f) -> Visibility {
    const ANY_DISTANCE = 1e9;
    let at = in_sun_map(in_sphere(point));
    let sun = f32(sun_depth(at.xy) <= depth_at(at.z + TEXEL_BIAS * shadows.texels.x));
    let shares = map_shares(point);
    return Visibility(mix(rough.sun, sun, shares.sun), mix(rough.sky, sky_in_maps(in_sphere(point), normal, ANY_DISTANCE), shares.sky));
}

