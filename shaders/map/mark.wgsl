// Letters, lines and rectangles over a picture.

struct Mark {
    @location(0) start: vec2f,
    @location(1) end: vec2f,
    @location(2) glyph: vec4f,
    @location(3) color: vec4f,
    @location(4) half_width: f32,
}

alias Instance = Mark;

struct MarkUniforms {
    // One over the size of the target, and one over the size of the glyph atlas.
    pixel_size: vec2f,
    texel_size: vec2f,
}

@group(0) @binding(0) var<uniform> marks: MarkUniforms;
@group(0) @binding(3) var glyphs: texture_2d<f32>;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) in_glyphs: vec2f,
    // The distance from the band's axis, and the distance at which coverage falls to 0.
    @location(1) across: vec2f,
    @location(2) @interpolate(flat, either) color: vec4f,
}

fn place(mark: Mark, vertex: u32) -> Varyings {
    let corner = corner_of(vertex);
    let reach = mark.half_width + 0.5;
    let across = (2.0 * corner.y - 1.0) * reach;
    let pixel = mix(mark.start, mark.end, corner.x) + to_the_left(direction_of(mark.end - mark.start)) * across;
    let texel = mix(mark.glyph.xy, mark.glyph.zw, vec2(corner.x, 0.5 + 0.5 * across / mark.half_width));
    let clip = (2.0 * pixel * marks.pixel_size - 1.0) * vec2(1.0, -1.0);
    return Varyings(vec4(clip, 0.0, 1.0), texel * marks.texel_size, vec2(across, reach), mark.color);
}

@fragment
fn fragment(mark: Varyings) -> @location(0) vec4f {
    let coverage = textureSampleLevel(glyphs, nearest_sampler, mark.in_glyphs, 0.0).a;
    return mark.color * (coverage * saturate(mark.across.y - abs(mark.across.x)));
}
