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

// Two conjugate semi-axes of the organ's outline. Scaled to a ball, it has any two at right angles to the line of sight.
fn outline_of(splat: Splat, sight: vec3f) -> mat2x3f {
    let sizes = vec3(length(splat.a), length(splat.b.xyz), 0.0);
    let frame = mat3x3(splat.a / sizes.x, splat.b.xyz / sizes.y, cross(splat.a / sizes.x, splat.b.xyz / sizes.y));
    let ratios = vec3(1.0, sizes.y / sizes.x, splat.roundness);
    let towards = normalize((sight * frame) * ratios.yzx * ratios.zxy + vec3(0.0, 0.0, 1e-9));
    // This is the orthonormal basis of Duff and others (2017), for the half space of positive z.
    let n = select(towards, -towards, towards.z < 0.0);
    let bend = vec3(n.xy / (1.0 + n.z), 1.0);
    let semi_axes = ratios * sizes.x * model.scale;
    return mat2x3(frame * ((vec3(1.0, 0.0, 0.0) - n.x * bend) * semi_axes), frame * ((vec3(0.0, 1.0, 0.0) - n.y * bend) * semi_axes));
}

fn place(splat: Splat, vertex: u32) -> Varyings {
    let local = select(vec2(-1.0, select(-1.7321, 1.7321, vertex == 1u)), vec2(2.0, 0.0), vertex == 0u);
    let center = world_from_model(splat.center);
    let outline = outline_of(splat, view_direction(center));
    let offset = outline * local;
    let flat_normal = facing_the_eye(normalize(cross(normalize(outline[0]), normalize(outline[1]))), center);
    // A sphere's corners are lit as its points at 45 degrees from the middle are, which gives its mean light.
    let normal = normalize(flat_normal + normalize(offset) * splat.roundness);

    let to_sun = dot(normal, light.sun);
    let is_thin = splat.roundness == 0.0;
    let sunwards = select(normal, normal * sign(to_sun), is_thin);
    let surface = center + normal * (length(splat.a) * splat.roundness * model.scale);
    var visibility = probed(center, sunwards);
    if SAMPLES_LIGHTS {
        visibility = visibility_of_small_shape(visibility, surface, normal);
    } else {
        visibility = refined(visibility, surface, sunwards, normal);
    }
    let cosines = vec3(to_sun, dot(normal, camera.up), dot(normal, light.fill));
    let lit = select(cosines, vec3(max(to_sun, -TRANSLUCENCY * to_sun), abs(cosines.yz)), is_thin);
    let point = view_from_world(center + offset);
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

@fragment
fn into_shadow_map(splat: Varyings) {
    if dot(splat.local, splat.local) > 1.0 {
        discard;
    }
}
