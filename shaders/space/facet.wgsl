// The triangles of polygons. They are thin, so light from behind shines through them.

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

// The fraction of the sunlight that passes through a facet.
const TRANSLUCENCY = 0.7;
// Leaves are waxy, so they get this fraction of a tube's specular light.
const SPECULAR_STRENGTH = 0.25;

fn place(facet: Facet, vertex: u32) -> Varyings {
    let point = select(select(facet.a, facet.b.xyz, vertex == 1u), facet.c.xyz, vertex == 2u);
    let normal = normalize(cross(normalize(facet.b.xyz - facet.a), normalize(facet.c.xyz - facet.a)));
    let facing = select(1.0, -1.0, dot(normal, view_direction(facet.a)) > 0.0);
    return Varyings(clip_from_view(view_from_world(point)), point, normal * facing, color_of(facet.palette_coord));
}

@fragment
fn fragment(facet: Varyings) -> @location(0) vec4f {
    let to_sun = dot(facet.normal, light.sun);
    let visibility = visibility_in_volume(facet.point, facet.normal * sign(to_sun));
    let through_or_on = max(to_sun, -TRANSLUCENCY * to_sun);
    let to_zenith = abs(dot(facet.normal, camera.up));
    let diffuse = irradiance(through_or_on, to_zenith, abs(dot(facet.normal, light.fill)), visibility);
    let specular = SPECULAR_STRENGTH * specular_light(facet.normal, view_direction(facet.point), visibility);
    return vec4(tone_mapped(facet.color, diffuse, specular, dot(facet.point, camera.forward)), 1.0);
}
