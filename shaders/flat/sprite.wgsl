// Places a rectangle of the atlas, turned as its subtree is.

struct Sprite {
    @location(0) origin: vec2f,
    @location(1) texel: vec2f,
    @location(2) slot_corner: vec2f,
    @location(3) slot_size: vec2f,
    @location(4) palette_coords: vec2f,
    @location(5) row: f32,
}

alias Instance = Sprite;

@group(0) @binding(3) var atlas: texture_2d<f32>;
@group(0) @binding(4) var linear_sampler: sampler;

const LAST_IN_ROW = 255.0;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) in_atlas: vec2f,
    @location(1) @interpolate(flat, either) palette_coords_and_row: vec3f,
    @location(2) @interpolate(flat, either) middle_color: vec3f,
}

fn place(sprite: Sprite, vertex: u32) -> Varyings {
    // The quad is inset by half a texel, so that the filter stays in the slot. Snapping can reach only empty margins.
    let corner = 0.5 + corner_of(vertex) * (sprite.slot_size - 1.0);
    let axes = mat2x2(sprite.texel, to_the_left(sprite.texel));
    let pixel = snapped(sprite.origin + axes * corner);
    let in_slot = (pixel - sprite.origin) * axes / dot(sprite.texel, sprite.texel);
    let in_atlas = (sprite.slot_corner + in_slot) / vec2f(textureDimensions(atlas));
    return Varyings(
        clip_from_pixel(pixel),
        vec2(in_atlas.x, 1.0 - in_atlas.y),
        vec3(sprite.palette_coords, sprite.row),
        color_of(min((sprite.palette_coords.x + sprite.palette_coords.y) / 2.0, sprite.row + LAST_IN_ROW)),
    );
}

@fragment
fn fragment(sprite: Varyings) -> @location(0) vec4f {
    let texel = textureSampleLevel(atlas, linear_sampler, sprite.in_atlas, 0.0);
    let stored = texel.rgb / max(texel.a, 1e-4);
    if TINT_FROM_ATLAS {
        return vec4(stored, texel.a);
    }
    if TINT_FROM_RAMP {
        let row = sprite.palette_coords_and_row.z;
        let palette_coord = mix(sprite.palette_coords_and_row.x, sprite.palette_coords_and_row.y, stored.r);
        return vec4(color_of(clamp(palette_coord, row, row + LAST_IN_ROW)), texel.a);
    }
    return vec4(sprite.middle_color, texel.a);
}
