// A joint is the piece of the curve in one cell. This file intersects rays with it. All lengths are in cells.
//
//        ahead        On each axis a joint has at most one straight stretch of tube, so the three
//          |          axes are tested at once, as a vector and with no branch. A rounded joint
//   back --+          leaves its stretches short, and joins them by a quadratic curve.
//
// A foot is the point on a tube's axis that is nearest to a given point.

// For each face, the 27 bricks around its own: `Neighbor` in src/primitive/lattice.rs.
@group(0) @binding(16) var neighbors: texture_2d<u32>;

const MISS = 1e9;
const SLOT_SHIFT = 16u;
const IS_PLAIN = !(IS_TRIMMED || IS_MORPHING || IS_ROUNDED);
// The hull is widened by this, so that rounding does not cut off a tube whose axis lies on its side.
const HULL_MARGIN = 1e-3;

// The 27 bricks that a ray can reach from its face, and the tubes in them.
struct Neighborhood {
    first_neighbor: vec2i,
    // The box around the axes of all tubes.
    hull_min: vec3f,
    hull_max: vec3f,
    radius: f32,
}

// The fields after `direction` are precomputed, because a software adapter hoists nothing out of a loop.
struct Ray {
    start: vec3f,
    direction: vec3f,
    inverse: vec3f,
    signs: vec3f,
    // The vectors from `start` to the exit corner and to the centre of the cell at the origin.
    to_exit: vec3f,
    to_center: vec3f,
    // For each axis, the squared length of the direction across that axis, and its reciprocal.
    across: vec3f,
    per_across: vec3f,
}

fn ray_from(start: vec3f, towards: vec3f) -> Ray {
    let direction = select(towards, vec3(1e-6), abs(towards) < vec3(1e-6));
    let exit = select(vec3(0.0), vec3(1.0), direction > vec3(0.0));
    let across = off_axis(direction * direction);
    return Ray(start, direction, 1.0 / direction, 2.0 * exit - 1.0, exit - start, 0.5 - start, across, 1.0 / across);
}

struct Joint {
    center: vec3f,
    // The stretch of each axis that is tube, from the centre. It is empty where low > high.
    low: vec3f,
    high: vec3f,
    // Unit steps to the cells before and after, or zero.
    back: vec3f,
    ahead: vec3f,
    // The lengths of the links back and ahead.
    lengths: vec2f,
    // How far from the centre a bend starts, or 0.
    bend: f32,
    index: f32,
    neighbor: vec4u,
}

fn has_bits(links: u32, bits: vec3u) -> vec3<bool> {
    return (vec3(links) & bits) != vec3(0u);
}

fn positive_links(links: u32) -> vec3f {
    return select(vec3(0.0), vec3(1.0), has_bits(links, vec3(1u, 2u, 4u)));
}

fn negative_links(links: u32) -> vec3f {
    return select(vec3(0.0), vec3(-1.0), has_bits(links, vec3(8u, 16u, 32u)));
}

// A cell as it is read from the textures.
struct Cell {
    corner: vec3f,
    // The code of brick.wgsl, with the links out of the brick filled in.
    code: u32,
    neighbor: vec4u,
}

// One of the bricks around a face.
struct Brick {
    corner: vec3f,
    side: f32,
    // Where the cell at the origin would lie in the texture, if the brick reached that far.
    first_texel: vec2f,
    neighbor: vec4u,
}

fn slot_of(neighbor: vec4u) -> f32 {
    return f32(i32(neighbor.x >> SLOT_SHIFT));
}

// The links out of a brick depend on where it stands, so they are filled in from its neighbourhood.
fn with_outer_links(code: u32, neighbor: vec4u) -> u32 {
    let masks = vec2(LINK_MASK, LINK_MASK << LINK_BITS);
    // GLSL before 4.5 and WebGL cannot select between vectors of integers.
    let missing = masks * vec2u((vec2(code) & masks) == vec2(0u));
    return code | (neighbor.x & (missing.x | missing.y));
}

fn brick_at(around: Neighborhood, cell: vec3f) -> Brick {
    let side = lattice.side;
    let offset = floor((cell + 0.5) * (1.0 / side));
    let number = i32(dot(offset, vec3(1.0, 3.0, 9.0)) + 13.0);
    let neighbor = textureLoad(neighbors, around.first_neighbor + vec2(number, 0), 0);
    return Brick(offset * side, side, texel_of(slot_of(neighbor), -offset * side), neighbor);
}

fn cell_at(brick: Brick, corner: vec3f) -> Cell {
    let texel = brick.first_texel + vec2(corner.x + brick.side * corner.y, corner.z);
    return Cell(corner, with_outer_links(brick_code(texel, brick_texel_size), brick.neighbor), brick.neighbor);
}

fn joint_in(around: Neighborhood, cell: Cell) -> Joint {
    let ahead = cell.code >> LINK_BITS;
    let joint = Joint(
        cell.corner + 0.5,
        negative_links(cell.code | ahead),
        positive_links(cell.code | ahead),
        positive_links(cell.code) + negative_links(cell.code),
        positive_links(ahead) + negative_links(ahead),
        vec2(1.0),
        0.0,
        index_of(cell.code),
        cell.neighbor,
    );
    if IS_PLAIN {
        return joint;
    }
    return reshaped(joint, around);
}

// Where a cell's centre is while it splits from its parent.
fn morphed(center: vec3f) -> vec3f {
    if IS_MORPHING {
        return mix((floor(center / RADIX) + 0.5) * RADIX, center, lattice.morph_progress);
    }
    return center;
}

// Applies the morph, the range, the cut and the rounding to a plain joint.
fn reshaped(plain: Joint, around: Neighborhood) -> Joint {
    var joint = plain;
    joint.center = morphed(plain.center);
    // The two links, back and ahead, as the distances from the centre at which they start and end.
    var starts = vec2(0.0);
    var ends = vec2(1.0);
    if IS_MORPHING {
        ends = vec2(
            dot(morphed(plain.center + plain.back) - joint.center, plain.back),
            dot(morphed(plain.center + plain.ahead) - joint.center, plain.ahead),
        );
    }
    joint.lengths = max(ends, vec2(1e-6));
    var exist = vec2(dot(plain.back, plain.back), dot(plain.ahead, plain.ahead)) > vec2(0.0);
    if IS_TRIMMED {
        let shown = bitcast<vec2f>(plain.neighbor.yz);
        let segments = plain.index - vec2(1.0, 0.0);
        let drawn = saturate(shown.y - segments);
        exist &= (segments >= vec2(shown.x)) & (drawn > vec2(0.0));
        starts.x = ends.x * (1.0 - drawn.x);
        ends.y *= drawn.y;
    }
    if IS_ROUNDED {
        var is_corner = all(exist) && dot(plain.back, plain.ahead) == 0.0 && starts.x == 0.0;
        var kept = ends;
        if IS_TRIMMED {
            let room = around.hull_max - joint.center;
            is_corner = is_corner && min_component(room) >= -HULL_MARGIN;
            kept = min(ends, vec2(room_along(plain.back, room), room_along(plain.ahead, room)));
        }
        joint.bend = select(0.0, 0.5 * lattice.rounding * max(min(kept.x, kept.y), 0.0), is_corner);
        starts = max(starts, vec2(joint.bend));
        // The neighbours may bend away from their ends of the links.
        ends = min(ends, max(joint.lengths * (1.0 - 0.5 * lattice.rounding), starts));
    }
    let back = stretch_of(plain.back, starts.x, ends.x, exist.x);
    let ahead = stretch_of(plain.ahead, starts.y, ends.y, exist.y);
    joint.low = min(back[0], ahead[0]);
    joint.high = max(back[1], ahead[1]);
    if IS_TRIMMED {
        let room = around.hull_max + HULL_MARGIN - joint.center;
        if IS_ROUNDED {
            // A link that was shortened above still needs its round end at the cut.
            joint.low = select(joint.low, min(joint.low, room), (joint.low < vec3(0.0)) & (room > vec3(-1.0)));
        }
        joint.high = select(min(joint.high, room), vec3(-MISS), min(room.yzx, room.zxy) < vec3(0.0));
    }
    return joint;
}

// The columns are a link's `low` and `high`. They are empty on the other axes, and on all if the link does not
// exist.
fn stretch_of(step: vec3f, start: f32, end: f32, exists: bool) -> mat2x3f {
    let is_on = (step != vec3(0.0)) & vec3(exists);
    let low = select(vec3(MISS), min(step * start, step * end), is_on);
    let high = select(vec3(-MISS), max(step * start, step * end), is_on);
    return mat2x3(low, high);
}

// How far a link may go before the cut.
fn room_along(step: vec3f, room: vec3f) -> f32 {
    return select(MISS, dot(step, room), step.x + step.y + step.z > 0.0);
}

fn min_component(values: vec3f) -> f32 {
    return min(values.x, min(values.y, values.z));
}

// For each axis, the sum over the other two.
fn off_axis(values: vec3f) -> vec3f {
    return values.yzx + values.zxy;
}

// A point of a bend of size 1, along the links back and ahead.
fn unit_bend(t: f32) -> vec2f {
    return vec2((1.0 - t) * (1.0 - t), t * t);
}

fn bend_point(joint: Joint, t: f32) -> vec3f {
    return mat2x3(joint.back, joint.ahead) * unit_bend(t) * joint.bend;
}

// The distance along a ray to a plain cell's sphere or one of its cylinders, or MISS. No tube ends within such a
// cell, which saves two of the square roots in `distance_to`.
fn distance_to_plain(cell: Cell, ray: Ray, radius: f32) -> f32 {
    let center = ray.to_center + cell.corner;
    let b = off_axis(center * ray.direction);
    let c = off_axis(center * center) - radius * radius;
    let gap = b * b - ray.across * c;
    let distances = (b - sqrt(max(gap, vec3(0.0)))) * ray.per_across;
    let along = ray.direction * distances - center;
    let links = cell.code | (cell.code >> LINK_BITS);
    let is_hit = (gap > vec3(0.0)) & (along < positive_links(links)) & (along > negative_links(links));

    let approach = b.x + center.x * ray.direction.x;
    let ball_gap = approach * approach - c.x - center.x * center.x;
    let ball = select(MISS, approach - sqrt(max(ball_gap, 0.0)), ball_gap > 0.0);
    return min(ball, min_component(select(vec3(MISS), distances, is_hit)));
}

// The distance along a ray to the joint's surface, or MISS.
fn distance_to(joint: Joint, ray: Ray, radius: f32) -> f32 {
    let origin = ray.start - joint.center;
    // Find where the ray enters the infinite cylinder around each axis.
    let b = off_axis(origin * ray.direction);
    let c = off_axis(origin * origin) - radius * radius;
    let entry = origin - ray.direction * (b + sqrt(max(b * b - ray.across * c, vec3(0.0)))) * ray.per_across;
    // A tube is a swept sphere, and the ray first meets the sphere that is nearest to that entry.
    let offset = origin - min(max(entry, joint.low), joint.high);
    let approach = b + offset * ray.direction;
    let gap = approach * approach - c - offset * offset;
    let distances = -approach - sqrt(max(gap, vec3(0.0)));
    var nearest = min_component(select(vec3(MISS), distances, (gap > vec3(0.0)) & (joint.low <= joint.high)));
    if IS_ROUNDED {
        nearest = min(nearest, select(MISS, distance_to_bend(joint, origin, ray.direction, radius), joint.bend > 0.0));
    }
    return nearest;
}

// A bend is intersected as six straight tubes. They lie in one plane, so only two coordinates differ among them.
fn distance_to_bend(joint: Joint, origin: vec3f, direction: vec3f, radius: f32) -> f32 {
    let in_plane = transpose(mat2x3(joint.back, joint.ahead));
    let ray = RayInPlane(in_plane * origin, in_plane * direction, dot(origin, direction), dot(origin, origin) - radius * radius);
    let first_half = min(distance_to_sixth(ray, joint.bend, 0.0), min(distance_to_sixth(ray, joint.bend, 1.0), distance_to_sixth(ray, joint.bend, 2.0)));
    let second_half = min(distance_to_sixth(ray, joint.bend, 3.0), min(distance_to_sixth(ray, joint.bend, 4.0), distance_to_sixth(ray, joint.bend, 5.0)));
    return min(first_half, second_half);
}

// A ray as a bend sees it. Its two coordinates run along the links back and ahead.
struct RayInPlane {
    origin: vec2f,
    direction: vec2f,
    // These two are taken in space: origin . direction, and origin . origin - radius^2.
    projection: f32,
    clearance: f32,
}

fn distance_to_sixth(ray: RayInPlane, bend: f32, number: f32) -> f32 {
    let first = unit_bend(number / 6.0);
    let run = unit_bend((number + 1.0) / 6.0) - first;
    let start = first * bend;
    let axis = normalize(run);
    return distance_to_tube(
        vec2(dot(ray.origin - start, axis), dot(ray.direction, axis)),
        ray.projection - dot(start, ray.direction),
        ray.clearance + dot(start, start - 2.0 * ray.origin),
        vec2(0.0, length(run) * bend),
    );
}

// The distance along a ray to a tube of any direction, or MISS. All is measured from a point of the tube's axis.
// `along` has the ray's origin and direction along that axis, and `stretch` the tube's two ends. `projection` and
// `clearance` are as in `RayInPlane`.
fn distance_to_tube(along: vec2f, projection: f32, clearance: f32, stretch: vec2f) -> f32 {
    let a = max(1.0 - along.y * along.y, 1e-7);
    let b = projection - along.x * along.y;
    let c = clearance - along.x * along.x;
    let entry = along.x - along.y / a * (b + sqrt(max(b * b - a * c, 0.0)));
    let offset = along.x - min(max(entry, stretch.x), stretch.y);
    let approach = b + offset * along.y;
    let gap = approach * approach - c - offset * offset;
    return select(MISS, -approach - sqrt(max(gap, 0.0)), gap > 0.0);
}

// The foot of a point on the joint's axis. Both are measured from the joint's centre.
fn foot_of(joint: Joint, point: vec3f) -> vec3f {
    let along = min(max(point, joint.low), joint.high);
    let gaps = select(vec3(MISS), off_axis(point * point) + (point - along) * (point - along), joint.low <= joint.high);
    let gap = min_component(gaps);
    let is_x = gaps.x == gap;
    let is_y = gaps.y == gap && !is_x;
    let foot = select(vec3(0.0), along, vec3(is_x, is_y, !is_x && !is_y));
    if IS_ROUNDED {
        let on_bend = foot_on_bend(joint, point);
        return select(foot, on_bend, joint.bend > 0.0 && dot(point - on_bend, point - on_bend) < gap);
    }
    return foot;
}

// The foot is on the true curve rather than on its pieces, so that the bend is shaded smoothly.
fn foot_on_bend(joint: Joint, point: vec3f) -> vec3f {
    let in_plane = vec2(dot(point, joint.back), dot(point, joint.ahead)) / max(joint.bend, 1e-6);
    let guess = saturate(0.5 + 0.5 * (in_plane.y - in_plane.x));
    return bend_point(joint, nearer_on_bend(in_plane, nearer_on_bend(in_plane, guess)));
}

// One step of Newton's method.
fn nearer_on_bend(in_plane: vec2f, t: f32) -> f32 {
    let away = unit_bend(t) - in_plane;
    let tangent = 2.0 * vec2(t - 1.0, t);
    return saturate(t - dot(away, tangent) / max(dot(tangent, tangent) + 2.0 * (away.x + away.y), 1.0));
}

