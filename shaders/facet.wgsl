// 2D triangles with smooth edges. Coverage is added up, so the triangles of a polygon meet without a seam.

struct Facet {
    @builtin(position) position: vec4<f32>,
    // How far inside each edge.
    @location(0) depths: vec3<f32>,
    @location(1) @interpolate(flat, either) paint: f32,
}

fn depth_inside(point: vec2<f32>, start: vec2<f32>, end: vec2<f32>) -> f32 {
    let along = direction_of(end - start);
    return dot(point - start, vec2(-along.y, along.x));
}

@vertex
fn vertex(input: Vertex) -> Facet {
    let mark = mark_of(input);
    let a = mark.a.xy;
    let b = mark.b.xy;
    let c = mark.c.xy;
    let screen = mix(min(a, min(b, c)) - stage.pixel, max(a, max(b, c)) + stage.pixel, corner_of(input.index));
    let winding = select(-1.0, 1.0, depth_inside(c, a, b) >= 0.0);
    let depths = vec3(depth_inside(screen, a, b), depth_inside(screen, b, c), depth_inside(screen, c, a));
    return Facet(clip_position(screen), depths * winding, mark.a.w);
}

fn coverage(facet: Facet) -> f32 {
    return inside(facet.depths.x) * inside(facet.depths.y) * inside(facet.depths.z);
}

@fragment
fn colored(facet: Facet) -> @location(0) vec4<f32> {
    return vec4(color_of(facet.paint), coverage(facet));
}

@fragment
fn uncolored(facet: Facet) -> @location(0) vec4<f32> {
    return vec4(facet.paint, 0.0, 0.0, coverage(facet));
}
