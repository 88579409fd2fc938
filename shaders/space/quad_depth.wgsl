// The fragment stage of a primitive whose `surface_of` keeps the depth of its quad.

struct Surface {
    @location(0) color: vec4f,
}

fn surface_at(depth: f32, color: vec3f) -> Surface {
    return Surface(vec4(color, 1.0));
}

@fragment
fn fragment(varyings: Varyings) -> Surface {
    return surface_of(varyings);
}

