// The fragment stage of a primitive whose `surface_of` finds its own depth.

struct Surface {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

fn surface_at(depth: f32, color: vec3f) -> Surface {
    return Surface(vec4(color, 1.0), clip_z(depth) / clip_w(depth));
}

@fragment
fn fragment(varyings: Varyings) -> Surface {
    return surface_of(varyings);
}

@fragment
fn into_shadow_map(varyings: Varyings) -> @builtin(frag_depth) f32 {
    return surface_of(varyings).depth;
}

