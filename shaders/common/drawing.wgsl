// Helpers that come before the shader of every primitive.

// A palette coordinate is a position in this row of sRGB colours.
@group(0) @binding(1) var color_table: texture_2d<f32>;
// A software adapter samples a texture in a third of the time that it takes to load from it.
@group(0) @binding(2) var nearest_sampler: sampler;

const COLOR_TABLE_LENGTH = 1024.0;

fn color_of(palette_coord: f32) -> vec3f {
    return textureSampleLevel(color_table, nearest_sampler, vec2(palette_coord / COLOR_TABLE_LENGTH, 0.5), 0.0).rgb;
}

// The six vertices of a quad, as corners of the unit square.
fn corner_of(vertex: u32) -> vec2f {
    const ON_THE_RIGHT = 0x32u;
    const AT_THE_TOP = 0x2cu;
    return vec2f((vec2(ON_THE_RIGHT, AT_THE_TOP) >> vec2(vertex)) & vec2(1u));
}

// Normalises a vector. One of no length gives the x axis.
fn direction_of(run: vec2f) -> vec2f {
    let size = dot(run, run);
    return select(vec2(1.0, 0.0), run * inverseSqrt(size), size > 1e-20);
}

fn to_the_left(direction: vec2f) -> vec2f {
    return vec2(-direction.y, direction.x);
}

