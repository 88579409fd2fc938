// A map in the plane. Each pixel has exactly the colour of the block under its centre.

struct MosaicUniforms {
    // The colour is sRGB, with premultiplied alpha.
    background: vec4f,
    // A pixel lies at position * scale + offset, counted in blocks.
    offset: vec2f,
    texel_size: vec2f,
    scale: f32,
    // How far the first pixel of each block fades into the background.
    seam: f32,
    padding: vec2f,
}

@group(0) @binding(0) var<uniform> mosaic: MosaicUniforms;
@group(0) @binding(1) var blocks: texture_2d<f32>;
@group(0) @binding(2) var nearest_sampler: sampler;

fn forwarded() -> vec4f {
    return mosaic.background;
}

@fragment
fn fragment(pixel: Pixel) -> @location(0) vec4f {
    let place = pixel.position.xy * mosaic.scale + mosaic.offset;
    let block = floor(place);
    let color = textureSampleLevel(blocks, nearest_sampler, (block + 0.5) * mosaic.texel_size, 0.0);
    let within = place - block;
    let shown = select(1.0, 1.0 - mosaic.seam, min(within.x, within.y) < mosaic.scale);
    let background = pixel.forwarded;
    return mix(background, color, color.a * shown);
}
