// The triangles of polygons.

struct Facet {
    @location(0) a: vec3f,
    @location(1) palette_coord: f32,
    @location(2) b: vec4f,
    @location(3) c: vec4f,
}

alias Instance = Facet;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) point: vec3f,
    // The normal points to the side that the eye sees.
    @location(1) @interpolate(flat, either) normal: vec3f,
    @location(2) @interpolate(flat, either) color: vec3f,
}

fn place(facet: Facet, vertex: u32) -> Varyings {
    let point = world_from_model(select(select(facet.a, facet.b.xyz, vertex == 1u), facet.c.xyz, vertex == 2u));
    let normal = normalize(cross(normalize(facet.b.xyz - facet.a), normalize(facet.c.xyz - facet.a)));
    return Varyings(clip_from_view(view_from_world(point)), point, facing_the_eye(normal, world_from_model(facet.a)), color_of(facet.palette_coord));
}

@fragment
fn fragment(facet: Varyings) -> @location(0) vec4f {
    return vec4(lit_from_both_sides(facet.color, facet.point, facet.normal), 1.0);
}
