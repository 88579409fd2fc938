// Hairlines. Each is lit once, at its middle, with the mean light on a tube.

struct Hairline {
    @location(0) start: vec3f,
    @location(1) palette_coord: f32,
    @location(2) end: vec3f,
    @location(3) width: f32,
}

alias Instance = Hairline;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat, either) color: vec4f,
}

// The mean cosines between a light and the normals on the visible side of a tube. The sun's is for a tube at right
// angles to its rays.
const MEAN_TO_SUN = 0.7;
const MEAN_TO_FILL = 0.6;
// The rasteriser would drop most lines shorter than this, in pixels, so they are drawn longer and fainter.
const MIN_LENGTH = 1.0;

// Blending in sRGB makes hairlines look denser than they are, and their shadows match that. As in `Hairline::ABSORPTION`.
const ABSORPTION = 1.6;

// A number from 0 to 1 that depends on nothing but the hairline.
fn lot_of(hairline: Hairline) -> f32 {
    let bits = bitcast<vec3u>(hairline.start + hairline.end) * vec3(0x9e3779b1u, 0x85ebca6bu, 0xc2b2ae35u);
    let mixed = bits.x ^ (bits.y >> 3u) ^ (bits.z >> 7u);
    return f32(i32(((mixed ^ (mixed >> 15u)) * 0x2c1b3c6du) >> 16u)) / 65536.0;
}

fn place(hairline: Hairline, vertex: u32) -> Varyings {
    let is_end = vertex == 1u;
    let start = view_from_world(world_from_model(hairline.start));
    let end = view_from_world(world_from_model(hairline.end));
    let run = (end.xy / clip_w(end.z) - start.xy / clip_w(start.z)) * camera.focal;
    let size = length(run);
    let drawn_size = max(size, MIN_LENGTH);
    let depth = 0.5 * (start.z + end.z);
    let width = drawn_width(hairline.width, depth) * camera.focal / clip_w(max(depth, NEAR));
    // A hairline seen end on still covers its own cross-section.
    let opacity = width * max(size, width) / drawn_size;

    var point = select(start, end, is_end);
    let extension = direction_of(run) * (drawn_size - size) * select(-0.5, 0.5, is_end);
    point += vec3(extension * clip_w(point.z) / camera.focal, 0.0);
    if CASTS_SHADOWS {
        // Depth cannot be blended, so opacity is the chance of being drawn. A figure that fades to be seen through
        // lets more light in too.
        let is_drawn = fract(lot_of(hairline) + camera.dither) * max(model.power, 1.0) < ABSORPTION * opacity;
        return Varyings(select(NOWHERE, clip_from_view(point), is_drawn), vec4(0.0));
    }

    let along_sun = dot(normalize(hairline.end - hairline.start + 1e-12), light.sun);
    let to_sun = MEAN_TO_SUN * sqrt(saturate(1.0 - along_sun * along_sun));
    let middle = world_from_model(0.5 * (hairline.start + hairline.end));
    var visibility = probed(middle, vec3(0.0));
    // A kept map would give each hairline all of the sun or none.
    if SAMPLES_LIGHTS {
        visibility = visibility_of_small_shape(visibility, middle, vec3(0.0));
    }
    let diffuse = irradiance(to_sun, 0.0, MEAN_TO_FILL * length(light.fill), visibility);
    return Varyings(clip_from_view(point), vec4(tone_mapped(color_of(hairline.palette_coord), diffuse, 0.0, depth), saturate(opacity)));
}

@fragment
fn fragment(hairline: Varyings) -> @location(0) vec4f {
    return hairline.color;
}
