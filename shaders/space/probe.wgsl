// Adds what one exposure shows of each probe's light to the texture that shadow.wgsl reads.

struct ProbeUniforms {
    // The exposure's share of the result.
    weight: f32,
    padding: f32,
    more_padding: vec2f,
}

@group(0) @binding(0) var<uniform> probe: ProbeUniforms;

fn forwarded() -> vec4f {
    return vec4(probe.weight);
}

fn sky_in_corner(turned: vec3f, corner: u32) -> f32 {
    let at = in_sky_map(turned, CORNERS[corner]);
    return textureSampleCompareLevel(probed_sky_maps, comparing_sampler, at.xy, depth_at(at.z));
}

fn light_at(cell: vec3f) -> vec2f {
    let place = cell * (2.0 / (PROBES_PER_SIDE - 1.0)) - 1.0;
    let turned = place * shadows.sky_frame;
    let sky = vec4(sky_in_corner(turned, 0u), sky_in_corner(turned, 1u), sky_in_corner(turned, 2u), sky_in_corner(turned, 3u));
    return vec2(is_sunlit(in_sun_map(place)), dot(sky, shadows.sky_weights));
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let slice = floor(pixel.position.y / PROBES_PER_SIDE);
    let cell = vec3(floor(pixel.position.xy) - vec2(0.0, slice * PROBES_PER_SIDE), slice);
    return vec4(light_at(cell), light_at(cell + vec3(0.0, 0.0, 1.0))) * pixel.forwarded.x;
}
