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

fn place(hairline: Hairline, vertex: u32) -> Varyings {
    let is_end = vertex == 1u;
    let start = view_from_world(hairline.start);
    let end = view_from_world(hairline.end);
    let run = (end.xy / clip_w(end.z) - start.xy / clip_w(start.z)) * camera.focal;
    let size = length(run);
    let drawn_size = max(size, MIN_LENGTH);

    var point = select(start, end, is_end);
    let extension = direction_of(run) * (drawn_size - size) * select(-0.5, 0.5, is_end);
    point += vec3(extension * clip_w(point.z) / camera.focal, 0.0);

    let along_sun = dot(normalize(hairline.end - hairline.start + 1e-12), light.sun);
    let to_sun = MEAN_TO_SUN * sqrt(saturate(1.0 - along_sun * along_sun));
    let visibility = visibility_in_volume(mix(hairline.start, hairline.end, 0.5), vec3(0.0));
    let color = tone_mapped(color_of(hairline.palette_coord), irradiance(to_sun, 0.0, MEAN_TO_FILL, visibility), 0.0, (start.z + end.z) / 2.0);
    // A hairline seen end on still covers its own cross-section.
    let opacity = hairline.width * max(size, hairline.width) / drawn_size;
    return Varyings(clip_from_view(point), vec4(color, saturate(opacity)));
}

@fragment
fn fragment(hairline: Varyings) -> @location(0) vec4f {
    return hairline.color;
}
