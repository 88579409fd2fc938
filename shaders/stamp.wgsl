// Places a rectangle of the sheet, turned as its subtree is.

struct Stamp {
    @builtin(position) position: vec4<f32>,
    @location(0) place: vec2<f32>,
    // The paints that 0 and 1 on the sheet stand for, and the start of their row in the colour table.
    @location(1) @interpolate(flat, either) paints: vec3<f32>,
    @location(2) @interpolate(flat, either) middle_color: vec3<f32>,
}

@vertex
fn vertex(input: Vertex) -> Stamp {
    let mark = mark_of(input);
    // Half a texel in, so that the filter never reaches the next slot.
    let texel = 0.5 + corner_of(input.index) * (mark.b.zw - 1.0);
    let screen = mark.a.xy + mark.a.zw * texel.x + vec2(-mark.a.w, mark.a.z) * texel.y;
    let place = (mark.b.xy + texel) / vec2<f32>(textureDimensions(source));
    return Stamp(clip_position(screen), vec2(place.x, 1.0 - place.y), mark.c.xyz, color_of(min(mark.c.x + mark.c.y, 2.0 * (mark.c.z + 255.0)) / 2.0));
}

fn ink(stamp: Stamp) -> vec4<f32> {
    let found = textureSampleLevel(source, smoothly, stamp.place, 0.0);
    return vec4(found.rgb / max(found.a, 1e-4), found.a);
}

@fragment
fn from_shares(stamp: Stamp) -> @location(0) vec4<f32> {
    let found = ink(stamp);
    let paint = clamp(mix(stamp.paints.x, stamp.paints.y, found.r), stamp.paints.z, stamp.paints.z + 255.0);
    return vec4(color_of(paint), found.a);
}

// For stamps too short a stretch of the ramp to change colour.
@fragment
fn in_one_color(stamp: Stamp) -> @location(0) vec4<f32> {
    return vec4(stamp.middle_color, ink(stamp).a);
}

@fragment
fn from_colors(stamp: Stamp) -> @location(0) vec4<f32> {
    return ink(stamp);
}
