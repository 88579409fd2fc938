// Small organs. An ellipse is cut out of the smallest triangle around it, which is lit at its corners.

struct Splat {
    @location(0) center: vec3f,
    @location(1) palette_coord: f32,
    @location(2) a: vec3f,
    @location(3) roundness: f32,
    @location(4) b: vec4f,
}

alias Instance = Splat;

struct Varyings {
    @builtin(position) position: vec4f,
    // The ellipse is the unit circle in these coordinates.
    @location(0) local: vec2f,
    @location(1) color: vec3f,
}

fn place(splat: Splat, vertex: u32) -> Varyings {
    let local = select(vec2(-1.0, select(-1.7321, 1.7321, vertex == 1u)), vec2(2.0, 0.0), vertex == 0u);
    let offset = splat.a * local.x + splat.b.xyz * local.y;
    let flat_normal = facing_the_eye(normalize(cross(normalize(splat.a), normalize(splat.b.xyz))), splat.center);
    // A sphere's corners are lit as its points at 45 degrees from the middle are, which gives its mean light.
    let normal = normalize(flat_normal + normalize(offset) * splat.roundness);

    let to_sun = dot(normal, light.sun);
    let is_thin = splat.roundness == 0.0;
    let visibility = visibility_in_volume(splat.center, select(normal, normal * sign(to_sun), is_thin));
    let cosines = vec3(to_sun, dot(normal, camera.up), dot(normal, light.fill));
    let lit = select(cosines, vec3(max(to_sun, -TRANSLUCENCY * to_sun), abs(cosines.yz)), is_thin);
    let point = view_from_world(splat.center + offset);
    let color = tone_mapped(color_of(splat.palette_coord), irradiance(lit.x, lit.y, lit.z, visibility), 0.0, point.z);
    return Varyings(clip_from_view(point), local, color);
}

@fragment
fn fragment(splat: Varyings) -> @location(0) vec4f {
    if dot(splat.local, splat.local) > 1.0 {
        discard;
    }
    return vec4(splat.color, 1.0);
}
