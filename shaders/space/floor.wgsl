// The ground, with the shadow that the CPU has found. It is drawn first, and everything else lies over it.

struct Floor {
    @location(0) plane: vec4f,
    @location(1) u_axis: vec4f,
    @location(2) v_axis: vec4f,
    @location(3) lit: vec4f,
    @location(4) shaded: vec4f,
}

alias Instance = Floor;

@group(0) @binding(6) var shadow_texture: texture_2d<f32>;

struct Varyings {
    @builtin(position) position: vec4f,
    // Where the line of sight meets the ground, as homogeneous coordinates in the shadow's texture.
    @location(0) hit: vec3f,
    @location(1) @interpolate(flat, either) lit: vec4f,
    @location(2) @interpolate(flat, either) shaded: vec4f,
}

fn place(ground: Floor, vertex: u32) -> Varyings {
    let clip = 2.0 * corner_of(vertex) - 1.0;
    let screen = (clip - camera.clip_offset) / camera.clip_scale;
    let sight = world_from_view(vec3(screen * camera.perspective, 1.0));
    let origin = world_from_view(vec3(screen * (1.0 - camera.perspective), 0.0));
    let descent = -dot(ground.plane.xyz, sight);
    let point = vec4(origin * descent + sight * (dot(ground.plane.xyz, origin) - ground.plane.w), descent);
    let hit = vec3(dot(ground.u_axis, point), dot(ground.v_axis, point), descent);
    return Varyings(vec4(clip, 0.5, 1.0), hit, ground.lit, ground.shaded);
}

@fragment
fn fragment(ground: Varyings) -> @location(0) vec4f {
    let uv = ground.hit.xy / max(ground.hit.z, 1e-6);
    let from_middle = 2.0 * uv - 1.0;
    let inside = saturate(1.0 - dot(from_middle, from_middle)) * step(1e-6, ground.hit.z);
    let shadow = textureSampleLevel(shadow_texture, linear_sampler, uv, 0.0).r * saturate(4.0 * inside);
    let light_alpha = ground.lit.a * inside * inside * inside * (1.0 - shadow);
    let alpha = light_alpha + ground.shaded.a * shadow;
    return vec4(mix(ground.shaded.rgb, ground.lit.rgb, light_alpha / max(alpha, 1e-6)), alpha);
}
