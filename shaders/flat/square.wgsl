// A rectangle of one colour, with smooth edges.

struct Square {
    @location(0) min: vec2f,
    @location(1) max: vec2f,
    @location(2) palette_coord: f32,
}

alias Instance = Square;

struct Varyings {
    @builtin(position) position: vec4f,
    // The distance inside the left, bottom, right and top edge, in widths of a smoothed edge.
    @location(0) depths: vec4f,
    @location(1) @interpolate(flat, either) color: vec3f,
}

fn place(square: Square, vertex: u32) -> Varyings {
    let pixel = snapped(mix(square.min - canvas.edge, square.max + canvas.edge, corner_of(vertex)));
    let depths = vec4(pixel - square.min, square.max - pixel) / (2.0 * canvas.edge);
    return Varyings(clip_from_pixel(pixel), depths, color_of(square.palette_coord));
}

@fragment
fn fragment(square: Varyings) -> @location(0) vec4f {
    let coverages = smoothstep(vec2(-0.5), vec2(0.5), min(square.depths.xy, square.depths.zw));
    return vec4(square.color, coverages.x * coverages.y);
}
