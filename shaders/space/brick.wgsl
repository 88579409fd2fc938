// What LOD boxes and lattices share: bricks, and the faces through which the eye looks into them.
//
// A brick is the curve through a small cube of cells. A few bricks, each in a slot of one texture, make up any
// order.

// src/primitive/lattice.rs describes the fields.
struct LatticeUniforms {
    skip_sides: vec4f,
    side: f32,
    radius: f32,
    min_radius: f32,
    max_radius: f32,
    lod_box_to_tubes: vec2f,
    morph_progress: f32,
    rounding: f32,
    spacing: f32,
    whole_min: vec4f,
    whole_max: vec4f,
}

// Each cell is one code:
//
//   bits 0 to 5    the link to the cell before, as +x +y +z -x -y -z
//   bits 6 to 11   the link to the cell after
//   bits 12 on     the cell's index in the brick
//
// A grid curve's links that lead out of the brick are not stored here. A listed path stores all its links, and
// its index counts along the whole path.
@group(0) @binding(15) var bricks: texture_2d<f32>;

const LINK_BITS = 6u;
const LINK_MASK = 63u;

fn texel_of(slot: f32, cell: vec3f) -> vec2f {
    return cell.xz + lattice.side * vec2(cell.y, slot);
}

// Joins the four bytes of a texel.
fn code_of(texel: vec4f) -> u32 {
    let bytes = vec4u(vec4i(texel * 255.0 + 0.5)) << vec4(0u, 8u, 16u, 24u);
    return bytes.x | bytes.y | bytes.z | bytes.w;
}

// `texel_size` is one over the texture's size.
fn brick_code(texel: vec2f, texel_size: vec2f) -> u32 {
    return code_of(textureSampleLevel(bricks, nearest_sampler, (texel + 0.5) * texel_size, 0.0));
}

fn index_of(code: u32) -> f32 {
    return f32(i32(code >> (2u * LINK_BITS)));
}

struct FacePoint {
    world: vec3f,
    in_brick: vec3f,
    // Towards the eye.
    normal: vec3f,
}

// The first four arguments are the rows of an `EntryFace`, in src/primitive/block.rs.
fn face_point(corner: vec4f, across: vec4f, upward: vec4f, corner_in_brick: vec4f, vertex: u32) -> FacePoint {
    var fractions = corner_of(vertex);
    // A section is a triangle, so the quad's fourth corner is moved onto its second.
    fractions.y *= 1.0 - across.w * fractions.x;
    let offset = across.xyz * fractions.x + upward.xyz * fractions.y;
    let normal = normalize(cross(normalize(across.xyz), normalize(upward.xyz)));
    // A model that casts shadows has faces on all sides, and needs only those that face the light.
    let is_away = CASTS_SHADOWS && dot(normal, camera.forward) > 0.0;
    return FacePoint(corner.xyz + select(offset, vec3(0.0), is_away), corner_in_brick.xyz + offset / corner.w, normal);
}

// A LOD box stands for countless tubes, which shade each other and face all ways. Lowering its visibility and
// bending its normal towards the eye gives it their mean brightness.
const LOD_BOX_VISIBILITY = Visibility(0.97, 0.66);
const LOD_BOX_ROUNDNESS = 0.27;

// Thickened tubes hide the dark depths between them, and look brighter. This factor takes most of that back:
// max((radius / drawn_radius)^(1/4), MIN_BRIGHTNESS).
fn dimming_at(drawn_radius: f32) -> f32 {
    const MIN_BRIGHTNESS = 0.81;
    return max(sqrt(sqrt(saturate(lattice.radius / drawn_radius))), MIN_BRIGHTNESS);
}

fn normal_of_lod_box(normal: vec3f) -> vec3f {
    return mix(normal, -camera.forward, LOD_BOX_ROUNDNESS);
}

fn visibility_of_lod_box(open: Visibility) -> Visibility {
    return Visibility(open.sun * LOD_BOX_VISIBILITY.sun, open.sky * LOD_BOX_VISIBILITY.sky);
}

