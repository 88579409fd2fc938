// Rays through Z-order, whose links jump between cells that are not neighbours.
//
// Every block of the curve, of any size, has seven jumps between its eight parts, and they stay inside it. So a ray
// first crosses the smallest blocks, then each larger size in turn, but only as far as its best hit.

// A jump from the centre of its first cell. `kept` is the interval that the cut leaves, and is empty if x > y.
struct Jump {
    center: vec3f,
    run: vec3f,
    kept: vec2f,
}

// `step` leads from the first cell to the second. Several jumps of a block share it, and with it much of their work.
fn jump_from(first: vec3f, step: vec3f, around: Neighborhood) -> Jump {
    let center = morphed(first + 0.5);
    let run = select(step, morphed(first + step + 0.5) - center, IS_MORPHING);
    if !IS_TRIMMED {
        return Jump(center, run, vec2(0.0, 1.0));
    }
    let fractions = (around.hull_max + HULL_MARGIN - center) / select(run, vec3(1e-9), run == vec3(0.0));
    let enters = -min_component(select(vec3(0.0), -fractions, run < vec3(0.0)));
    let leaves = min_component(select(fractions, vec3(1.0), run < vec3(0.0)));
    return Jump(center, run, vec2(max(enters, 0.0), min(leaves, 1.0)));
}

// A block's lowest cell, and the side of its eight parts.
struct ZOrderBlock {
    low: vec3f,
    half: f32,
}

// Jump `number` of a block leads from the last cell of that part to the first of the next.
fn first_cell_of(block: ZOrderBlock, number: u32) -> vec3f {
    return block.low + (corner_at(number) + 1.0) * block.half - 1.0;
}

fn step_of(block: ZOrderBlock, number: u32) -> vec3f {
    return (corner_at(number + 1u) - corner_at(number) - 1.0) * block.half + 1.0;
}

// The distance along a ray to a jump, tagged with the jump's number, or MISS.
fn distance_to_jump(block: ZOrderBlock, number: u32, around: Neighborhood, ray: Ray) -> f32 {
    let jump = jump_from(first_cell_of(block, number), step_of(block, number), around);
    let origin = ray.start - jump.center;
    let size = max(length(jump.run), 1e-6);
    let axis = jump.run / size;
    let along = vec2(dot(origin, axis), dot(ray.direction, axis));
    let clearance = dot(origin, origin) - around.radius * around.radius;
    let distance = distance_to_tube(along, dot(origin, ray.direction), clearance, jump.kept * size);
    return select(MISS, tagged(distance, number), distance > -around.radius && jump.kept.x <= jump.kept.y);
}

fn distance_to_block(block: ZOrderBlock, around: Neighborhood, ray: Ray) -> f32 {
    var nearest = distance_to_jump(block, 0u, around, ray);
    nearest = min(nearest, distance_to_jump(block, 2u, around, ray));
    nearest = min(nearest, distance_to_jump(block, 4u, around, ray));
    nearest = min(nearest, distance_to_jump(block, 6u, around, ray));
    nearest = min(nearest, distance_to_jump(block, 1u, around, ray));
    nearest = min(nearest, distance_to_jump(block, 5u, around, ray));
    return min(nearest, distance_to_jump(block, 3u, around, ray));
}

// Like `march`, but for the jumps within bricks. Longer jumps are drawn as tube primitives.
fn march_jumps(around: Neighborhood, ray: Ray, max_steps: f32) -> Hit {
    let hull = to_hull(ray, around) - OVERLAP;
    let end = min(min(hull, to_last_neighbor(ray) - OVERLAP), max_steps);
    let start = clamp(floor(ray.start + ray.direction * OVERLAP), vec3(0.0), vec3(lattice.side - 1.0));
    let last = select(start, floor(ray.start + ray.direction * end), end > 2.0 * OVERLAP);
    var block = ZOrderBlock(aligned(start, 2.0), 1.0);
    var nearest = end;
    var nearest_block = block;
    loop {
        let distance = distance_to_block(block, around, ray);
        if distance < nearest {
            nearest = distance;
            nearest_block = block;
        }
        let side = 2.0 * block.half;
        let exits = exit_distances(ray, block.low, block.low + side);
        let onwards = block.low + select(vec3(0.0), ray.signs * side, exits <= vec3(min_component(exits)));
        let goes_on = min_component(exits) < nearest;
        block = ZOrderBlock(select(aligned(start, 2.0 * side), onwards, goes_on), select(side, block.half, goes_on));
        continuing {
            break if block.half >= lattice.side;
        }
    }
    let is_tube = nearest < end;
    let number = tag_of(nearest);
    let first = select(last, first_cell_of(nearest_block, number), is_tube);
    let step = select(vec3(0.0), step_of(nearest_block, number), is_tube);
    let cell = cell_at(brick_at(around, first), first);
    return Hit(is_tube, !is_tube && end >= hull, nearest, cell, max(nearest, 0.0), vec3(false), step);
}

// A joint that stands for the jump of a hit. `low` and `high` are its two ends.
fn joint_of_jump(hit: Hit, around: Neighborhood) -> Joint {
    let jump = jump_from(hit.cell.corner, hit.jump, around);
    let size = max(length(jump.run), 1e-6);
    let ends = mat2x3(jump.run * jump.kept.x, jump.run * jump.kept.y);
    return Joint(jump.center, ends[0], ends[1], vec3(0.0), jump.run / size, vec2(size), 0.0, index_of(hit.cell.code), hit.cell.neighbor);
}

fn foot_on_jump(joint: Joint, point: vec3f) -> vec3f {
    return joint.ahead * min(max(dot(point, joint.ahead), dot(joint.low, joint.ahead)), dot(joint.high, joint.ahead));
}
