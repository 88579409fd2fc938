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

fn jump_between(first: vec3f, second: vec3f, around: Neighborhood) -> Jump {
    let center = morphed(first + 0.5);
    let run = morphed(second + 0.5) - center;
    if !IS_TRIMMED {
        return Jump(center, run, vec2(0.0, 1.0));
    }
    let fractions = (around.hull_max + HULL_MARGIN - center) / select(run, vec3(1e-9), run == vec3(0.0));
    let enters = -min_component(select(vec3(0.0), -fractions, run < vec3(0.0)));
    let leaves = min_component(select(fractions, vec3(1.0), run < vec3(0.0)));
    return Jump(center, run, vec2(max(enters, 0.0), min(leaves, 1.0)));
}

// The nearest jump that a ray has met, and the cells at its two ends.
struct Nearest {
    distance: f32,
    first: vec3f,
    second: vec3f,
}

// A block's lowest cell, and the side of its eight parts.
struct ZOrderBlock {
    low: vec3f,
    half: f32,
}

// Tries the jump from the last cell of one part to the first of the next.
fn nearer(best: Nearest, around: Neighborhood, ray: Ray, block: ZOrderBlock, part: vec3f, next: vec3f) -> Nearest {
    let first = block.low + (part + 1.0) * block.half - 1.0;
    let second = block.low + next * block.half;
    let jump = jump_between(first, second, around);
    let origin = ray.start - jump.center - jump.run * jump.kept.x;
    let distance = distance_to_piece(origin, jump.run * (jump.kept.y - jump.kept.x), ray.direction, around.radius);
    let is_nearer = distance < best.distance && distance > -around.radius && jump.kept.x <= jump.kept.y;
    return Nearest(
        select(best.distance, distance, is_nearer),
        select(best.first, first, is_nearer),
        select(best.second, second, is_nearer),
    );
}

fn nearest_in(block: ZOrderBlock, around: Neighborhood, ray: Ray, so_far: Nearest) -> Nearest {
    var best = nearer(so_far, around, ray, block, vec3(0.0, 0.0, 0.0), vec3(1.0, 0.0, 0.0));
    best = nearer(best, around, ray, block, vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0));
    best = nearer(best, around, ray, block, vec3(0.0, 1.0, 0.0), vec3(1.0, 1.0, 0.0));
    best = nearer(best, around, ray, block, vec3(1.0, 1.0, 0.0), vec3(0.0, 0.0, 1.0));
    best = nearer(best, around, ray, block, vec3(0.0, 0.0, 1.0), vec3(1.0, 0.0, 1.0));
    best = nearer(best, around, ray, block, vec3(1.0, 0.0, 1.0), vec3(0.0, 1.0, 1.0));
    return nearer(best, around, ray, block, vec3(0.0, 1.0, 1.0), vec3(1.0, 1.0, 1.0));
}

// Like `march`, but for the jumps within bricks. Longer jumps are drawn as tube primitives.
fn march_jumps(around: Neighborhood, ray: Ray, max_steps: f32) -> Hit {
    let hull = to_hull(ray, around) - OVERLAP;
    let end = min(min(hull, to_last_neighbor(ray) - OVERLAP), max_steps);
    let start = clamp(floor(ray.start + ray.direction * OVERLAP), vec3(0.0), vec3(lattice.side - 1.0));
    let last = select(start, floor(ray.start + ray.direction * end), end > 2.0 * OVERLAP);
    var best = Nearest(end, last, last);
    var block = ZOrderBlock(aligned(start, 2.0), 1.0);
    loop {
        best = nearest_in(block, around, ray, best);
        let side = 2.0 * block.half;
        let exits = exit_distances(ray, block.low, block.low + side);
        let onwards = block.low + select(vec3(0.0), ray.signs * side, exits <= vec3(min_component(exits)));
        let goes_on = min_component(exits) < best.distance;
        block = ZOrderBlock(select(aligned(start, 2.0 * side), onwards, goes_on), select(side, block.half, goes_on));
        continuing {
            break if block.half >= lattice.side;
        }
    }
    let is_tube = best.distance < end;
    let cell = cell_at(brick_at(around, best.first), best.first);
    return Hit(is_tube, !is_tube && end >= hull, best.distance, cell, max(best.distance, 0.0), vec3(false), best.second);
}

// A joint that stands for the jump of a hit. `low` and `high` are its two ends.
fn joint_of_jump(hit: Hit, around: Neighborhood) -> Joint {
    let jump = jump_between(hit.cell.corner, hit.jumps_to, around);
    let size = max(length(jump.run), 1e-6);
    let ends = mat2x3(jump.run * jump.kept.x, jump.run * jump.kept.y);
    return Joint(jump.center, ends[0], ends[1], vec3(0.0), jump.run / size, vec2(size), 0.0, index_of(hit.cell.code), hit.cell.neighbor);
}

fn foot_on_jump(joint: Joint, point: vec3f) -> vec3f {
    return joint.ahead * min(max(dot(point, joint.ahead), dot(joint.low, joint.ahead)), dot(joint.high, joint.ahead));
}
