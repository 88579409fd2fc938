// The ground and its shadow. It is drawn first, and everything else lies over it.

struct Floor {
    @location(0) plane: vec4f,
    @location(1) disc: vec4f,
    @location(2) lit: vec4f,
    @location(3) shaded: vec4f,
}

alias Instance = Floor;

struct Varyings {
    @builtin(position) position: vec4f,
    // Where the line of sight meets the ground, in homogeneous coordinates.
    @location(0) hit: vec4f,
    @location(1) @interpolate(flat, either) zenith: vec3f,
    @location(2) @interpolate(flat, either) disc: vec4f,
    @location(3) @interpolate(flat, either) lit: vec4f,
    @location(4) @interpolate(flat, either) shaded: vec4f,
}

// The sun's share of the light on the ground.
const SUN_SHARE = 0.62;

// The share of a probe's sky that lies below the horizon, where the sky is dimmer.
const LOWER_SKY = 0.325;

// The quad covers the part of the screen in which the disc lies, or all of it if the disc reaches behind the eye.
fn place(ground: Floor, vertex: u32) -> Varyings {
    let middle = view_from_world(-ground.disc.xyz / ground.disc.w);
    let zenith = view_from_world(ground.plane.xyz);
    let reach = sqrt(saturate(1.0 - zenith * zenith)) / ground.disc.w;
    let corner = 2.0 * corner_of(vertex) - 1.0;
    let side = middle.xy + corner * reach.xy;
    let outermost = corner * max(corner * side / clip_w(middle.z - reach.z), corner * side / clip_w(middle.z + reach.z));
    let around_disc = clamp(outermost * camera.clip_scale + camera.clip_offset, vec2(-1.0), vec2(1.0));
    let clip = select(corner, around_disc, middle.z - reach.z > NEAR);

    let screen = (clip - camera.clip_offset) / camera.clip_scale;
    let sight = world_from_view(vec3(screen * camera.perspective, 1.0));
    let origin = world_from_view(vec3(screen * (1.0 - camera.perspective), 0.0));
    let descent = -dot(ground.plane.xyz, sight);
    let hit = vec4(origin * descent + sight * (dot(ground.plane.xyz, origin) - ground.plane.w), descent);
    return Varyings(vec4(clip, 0.5, 1.0), hit, ground.plane.xyz, ground.disc, ground.lit, ground.shaded);
}

// The ground reaches beyond the probes. There it sees the sky, and gets the sunlight that leaves them.
// A probe looks all round, and on the ground the lower half of that is always open.
fn probed_on_the_ground(point: vec3f) -> Visibility {
    let place = among_probes(point);
    let entries = (abs(place) - 1.0) / max(-sign(place) * light.sun, vec3(1e-6));
    let entry = max(max(entries.x, entries.y), max(entries.z, 0.0));
    let found = probe_at(place + light.sun * entry);
    return Visibility(found.sun, mix(1.0, (found.sky - LOWER_SKY) / (1.0 - LOWER_SKY), 1.0 - smoothstep(0.5, 1.6, dot(place, place))));
}

@fragment
fn fragment(ground: Varyings) -> @location(0) vec4f {
    let point = ground.hit.xyz / max(ground.hit.w, 1e-6);
    let from_middle = point * ground.disc.w + ground.disc.xyz;
    let inside = saturate(1.0 - dot(from_middle, from_middle)) * step(1e-6, ground.hit.w);
    let visibility = refined(probed_on_the_ground(point), point, vec3(0.0), ground.zenith);
    let shadow = (1.0 - mix(saturate(visibility.sky), visibility.sun, SUN_SHARE)) * saturate(4.0 * inside);
    let light_alpha = ground.lit.a * inside * inside * inside * (1.0 - shadow);
    let alpha = light_alpha + ground.shaded.a * shadow;
    return vec4(mix(ground.shaded.rgb, ground.lit.rgb, light_alpha / max(alpha, 1e-6)), alpha);
}
