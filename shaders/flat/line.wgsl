// Lines with round ends, smoothed here rather than by multisampling.
//
//     (=====)        Coverage is added up, so lines that touch close without a seam.
//          )====)    A line that continues another leaves out the disc at its start.

alias Instance = Line;

struct Varyings {
    @builtin(position) position: vec4f,
    // The position in pixels: x along the line from its start, y across it.
    @location(0) local: vec2f,
    @location(1) palette_coord: f32,
    // The minimum and maximum, to which the palette coordinate is clamped in the round ends.
    @location(2) @interpolate(flat, either) palette_coords: vec2f,
    // The length, the radius at the start, and the radius's change for each pixel along the line.
    @location(3) @interpolate(flat, either) shape: vec3f,
    @location(4) @interpolate(flat, either) joined_and_opacity: vec2f,
}

fn place(line: Line, vertex: u32) -> Varyings {
    let along = direction_of(line.end - line.start);
    let size = dot(line.end - line.start, along);
    let reach = max(line.radius, line.start_radius) + canvas.edge;
    let corner = mix(vec2(-reach * (1.0 - line.joined), -reach), vec2(size + reach, reach), corner_of(vertex));
    let axes = mat2x2(along, to_the_left(along));
    let pixel = snapped(line.start + axes * corner);
    let local = (pixel - line.start) * axes;
    return Varyings(
        clip_from_pixel(pixel),
        local,
        mix(line.palette_coords.x, line.palette_coords.y, local.x / max(size, 1e-3)),
        vec2(min(line.palette_coords.x, line.palette_coords.y), max(line.palette_coords.x, line.palette_coords.y)),
        vec3(size, line.start_radius, (line.radius - line.start_radius) / max(size, 1e-3)),
        vec2(line.joined, line.opacity),
    );
}

// The coverage of a pixel at this distance from the axis of a band.
fn within(distance: f32, radius: f32) -> f32 {
    return inside(radius - distance) - inside(-radius - distance);
}

@fragment
fn fragment(line: Varyings) -> @location(0) vec4f {
    let along = clamp(line.local.x, 0.0, line.shape.x);
    let own = within(length(vec2(line.local.x - along, line.local.y)), line.shape.y + line.shape.z * along);
    let drawn_before = line.joined_and_opacity.x * within(length(line.local), line.shape.y);
    let coverage = max(own - drawn_before, 0.0) * line.joined_and_opacity.y;
    let palette_coord = clamp(line.palette_coord, line.palette_coords.x, line.palette_coords.y);
    if WRITES_FRACTIONS {
        return vec4(palette_coord, 0.0, 0.0, coverage);
    }
    return vec4(color_of(palette_coord), coverage);
}
