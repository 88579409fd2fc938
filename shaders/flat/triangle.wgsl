// Triangles with smooth edges. Coverage is added up, so those of a polygon meet without a seam.

struct Triangle {
    @location(0) a: vec2f,
    @location(1) b: vec2f,
    @location(2) c: vec2f,
    @location(3) palette_coord: f32,
}

alias Instance = Triangle;

struct Varyings {
    @builtin(position) position: vec4f,
    // The distance inside each edge, in pixels.
    @location(0) depths: vec3f,
    @location(1) @interpolate(flat, either) palette_coord: f32,
}

fn depth_inside(point: vec2f, start: vec2f, end: vec2f) -> f32 {
    return dot(point - start, to_the_left(direction_of(end - start)));
}

fn place(triangle: Triangle, vertex: u32) -> Varyings {
    let a = triangle.a;
    let b = triangle.b;
    let c = triangle.c;
    let pixel = snapped(mix(min(a, min(b, c)) - canvas.edge, max(a, max(b, c)) + canvas.edge, corner_of(vertex)));
    let winding = select(-1.0, 1.0, depth_inside(c, a, b) >= 0.0);
    let depths = vec3(depth_inside(pixel, a, b), depth_inside(pixel, b, c), depth_inside(pixel, c, a));
    return Varyings(clip_from_pixel(pixel), depths * winding, triangle.palette_coord);
}

@fragment
fn fragment(triangle: Varyings) -> @location(0) vec4f {
    let coverage = inside(triangle.depths.x) * inside(triangle.depths.y) * inside(triangle.depths.z);
    if WRITES_FRACTIONS {
        return vec4(triangle.palette_coord, 0.0, 0.0, coverage);
    }
    return vec4(color_of(triangle.palette_coord), coverage);
}
