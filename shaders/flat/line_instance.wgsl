// A line, as line.wgsl draws it and decode_lines.wgsl writes it.
struct Line {
    @location(0) start: vec2f,
    @location(1) end: vec2f,
    @location(2) palette_coords: vec2f,
    @location(3) radius: f32,
    @location(4) opacity: f32,
    @location(5) joined: f32,
    @location(6) start_radius: f32,
}

