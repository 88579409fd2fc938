// In a morph of radix 2, a parent's eight cells are the corners of a cube that grows out of its centre. Their tubes
// stray into each other's cells, so a ray tests the whole parent at once, from one texel.
//
//       o-------E         Each edge of a cube has one end whose coordinates have an even sum. So four joints, at
//      /|      /|         the corners marked E, hold all tubes inside the parent. Two more hold the links by
//     E-------o |         which the curve enters and leaves.
//     | E-----|-o
//     |/      |/          A corner's number is x + 2 y + 4 z.
//     o-------E

// Each parent is one code:
//
//   bits 0 to 11    the links to the parents before and after, as a cell has them
//   bits 12 to 23   the edges along x, y and z at each even corner, in the order of their numbers modulo 4
//   bits 24 to 29   the numbers of the first corner and of the last
@group(0) @binding(18) var parents: texture_2d<f32>;

// Other morphs test a parent's cells one by one.
const STEPS_BY_PARENT = IS_MORPHING && RADIX == 2.0 && !IS_TRIMMED && !IS_ROUNDED;
const PARENTS_SIDE = 16.0;
const CORNER_MASK = 7u;

fn corner_at(number: u32) -> vec3f {
    return positive_links(number);
}

// Puts a corner's number into the last bits of a value, so that a minimum tells where it came from.
fn tagged(value: f32, corner: u32) -> f32 {
    return bitcast<f32>((bitcast<u32>(value) & ~CORNER_MASK) | corner);
}

fn tag_of(value: f32) -> u32 {
    return bitcast<u32>(value) & CORNER_MASK;
}

// The distance to a hit on the stretches of tube at one corner.
fn test_corner(center: vec3f, corner: u32, stretches: mat2x3f, ray: Ray, radius: f32) -> f32 {
    var joint = Joint();
    joint.center = center + (corner_at(corner) - 0.5) * lattice.morph_progress;
    joint.low = stretches[0];
    joint.high = stretches[1];
    return tagged(distance_to(joint, ray, radius), corner);
}

fn test_edges(center: vec3f, code: u32, corner: u32, ray: Ray, radius: f32) -> f32 {
    let is_on = has_bits(code, vec3(1u, 2u, 4u) << vec3(2u * LINK_BITS + 3u * (corner % 4u)));
    let inwards = (1.0 - 2.0 * corner_at(corner)) * lattice.morph_progress;
    let stretches = mat2x3(select(vec3(MISS), min(inwards, vec3(0.0)), is_on), max(inwards, vec3(0.0)));
    return test_corner(center, corner, stretches, ray, radius);
}

fn test_link(center: vec3f, link: u32, corner: u32, ray: Ray, radius: f32) -> f32 {
    let step = positive_links(link) + negative_links(link);
    let stretches = stretch_of(step, 0.0, RADIX - lattice.morph_progress, true);
    return test_corner(center, corner, stretches, ray, radius);
}

// The minimum over the parent that holds a cell. A distance is tagged with the corner whose tubes it belongs to.
fn test_parent(brick: Brick, ray: Ray, cell: vec3f, radius: f32) -> f32 {
    let parent = floor(cell * 0.5);
    let within = parent - brick.corner * 0.5;
    let texel = within.xz + PARENTS_SIDE * vec2(within.y, slot_of(brick.neighbor));
    let stored = textureSampleLevel(parents, nearest_sampler, (texel + 0.5) * parent_texel_size, 0.0);
    let code = with_outer_links(code_of(stored), brick.neighbor);
    let center = 2.0 * parent + 1.0;
    return min(
        min(
            min(test_edges(center, code, 0u, ray, radius), test_edges(center, code, 3u, ray, radius)),
            min(test_edges(center, code, 5u, ray, radius), test_edges(center, code, 6u, ray, radius)),
        ),
        min(
            test_link(center, code, (code >> 24u) & CORNER_MASK, ray, radius),
            test_link(center, code >> LINK_BITS, (code >> 27u) & CORNER_MASK, ray, radius),
        ),
    );
}

