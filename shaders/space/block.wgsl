// LOD boxes. A box is coloured by the curve's first few levels within it, from the same bricks as the tubes.

struct BlockFace {
    @location(0) corner: vec4f,
    @location(1) across: vec4f,
    @location(2) upward: vec4f,
    @location(3) corner_in_brick: vec4f,
    @location(4) palette_coords: vec2f,
    @location(5) slot: f32,
}

alias Instance = BlockFace;

@group(0) @binding(14) var<uniform> lattice: LatticeUniforms;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) point: vec3f,
    @location(1) in_brick: vec3f,
    // w is 1 if nothing can shade the face.
    @location(2) @interpolate(flat, either) normal_and_openness: vec4f,
    @location(3) @interpolate(flat, either) palette_coords_and_slot: vec3f,
    @location(4) @interpolate(flat, either) texel_size: vec2f,
}

fn place(block: BlockFace, vertex: u32) -> Varyings {
    let at = face_point(block.corner, block.across, block.upward, block.corner_in_brick, vertex);
    return Varyings(
        clip_from_view(view_from_world(at.world)),
        at.world,
        at.in_brick,
        vec4(at.normal, max(block.across.w, block.upward.w)),
        vec3(block.palette_coords, block.slot),
        1.0 / vec2f(textureDimensions(bricks)),
    );
}

@fragment
fn fragment(block: Varyings) -> @location(0) vec4f {
    let cell = clamp(floor(block.in_brick), vec3(0.0), vec3(lattice.side - 1.0));
    let code = brick_code(texel_of(block.palette_coords_and_slot.z, cell), block.texel_size);
    let fraction = index_of(code) / (lattice.side * lattice.side * lattice.side);
    let color = color_of(mix(block.palette_coords_and_slot.x, block.palette_coords_and_slot.y, fraction));
    let normal = block.normal_and_openness.xyz;
    var open = Visibility(1.0, 1.0);
    if IS_HOLLOW {
        let shaded = visibility_at(block.point, normal);
        open = Visibility(max(shaded.sun, block.normal_and_openness.w), max(shaded.sky, block.normal_and_openness.w));
    }
    let diffuse = dimming_at(lattice.max_radius) * diffuse_light(normal_of_lod_box(normal), visibility_of_lod_box(open));
    return vec4(tone_mapped(color, diffuse, 0.0, dot(block.point, camera.forward)), 1.0);
}
