// Rays through the cells of a lattice, one cell a step (Amanatides and Woo's traversal).
//
//   exits     = (the cell's far corner - ray.start) / ray.direction     one distance for each axis
//   reached   = min(exits.x, exits.y, exits.z)
//   next cell = cell + sign(ray.direction), on the axes whose exit is `reached`
//
// A ray stops at the first cell whose joint it meets within `reached`. It crosses an empty block in one step.
//
// A software adapter runs a loop's body once more to learn that its condition has failed, so every loop here tests
// at its end. The tests are written so that NaN ends a ray.

// In a morph a cell's tubes stray into its siblings, so a step takes all the cells of one parent.
const STRIDE = select(1.0, RADIX, IS_MORPHING);
// A surface this close to a cell's boundary, in cells, belongs to both sides, so that no ray slips through.
const OVERLAP = 2e-3;

// The distances to the three planes through which a ray may leave a box.
fn exit_distances(ray: Ray, low: vec3f, high: vec3f) -> vec3f {
    return (select(low, high, ray.direction > vec3(0.0)) - ray.start) * ray.inverse;
}

fn to_hull(ray: Ray, around: Neighborhood) -> f32 {
    return min_component(exit_distances(ray, around.hull_min - around.radius, around.hull_max + around.radius));
}

fn to_last_neighbor(ray: Ray) -> f32 {
    return min_component(exit_distances(ray, vec3(-lattice.side), vec3(2.0 * lattice.side)));
}

fn to_end_of(brick: Brick, ray: Ray) -> f32 {
    return min_component(exit_distances(ray, brick.corner, brick.corner + lattice.side)) - OVERLAP;
}

// The lowest cell of the aligned block of this side that holds a cell.
fn aligned(cell: vec3f, side: f32) -> vec3f {
    return floor((cell + 0.5) / side) * side;
}

// The side of the largest block around a joint that lies wholly outside the drawn range, or 0.
fn empty_side(joint: Joint) -> f32 {
    if !IS_PARTIAL {
        return 0.0;
    }
    let shown = bitcast<vec2f>(joint.neighbor.yz);
    let volumes = lattice.skip_sides * lattice.skip_sides * lattice.skip_sides;
    let firsts = floor((joint.index + 0.5) / volumes) * volumes;
    let is_empty = (firsts + volumes <= vec4(shown.x)) | (firsts - 1.0 >= vec4(shown.y));
    let sides = select(vec4(0.0), lattice.skip_sides, is_empty);
    let is_alone_empty = !IS_MORPHING && (joint.index < shown.x || joint.index - 1.0 >= shown.y);
    return max(max(max(sides.x, sides.y), max(sides.z, sides.w)), select(0.0, 1.0, is_alone_empty));
}

struct Crossing {
    // The distance along the ray.
    distance: f32,
    // The axes on which the ray crosses a boundary.
    axes: vec3<bool>,
    next_cell: vec3f,
}

// Where a ray leaves a cell, or the empty block around it.
fn crossing(ray: Ray, cell: vec3f, empty_side: f32) -> Crossing {
    if !IS_PARTIAL && !IS_MORPHING {
        let exits = (cell + ray.to_exit) * ray.inverse;
        let axes = exits <= vec3(min_component(exits));
        return Crossing(min_component(exits), axes, cell + select(vec3(0.0), ray.signs, axes));
    }
    let side = max(empty_side, STRIDE);
    let low = aligned(cell, side);
    let exits = exit_distances(ray, low, low + side);
    let axes = exits <= vec3(min_component(exits));
    let within = clamp(floor(ray.start + ray.direction * min_component(exits)), low, low + side - 1.0);
    let beyond = select(low - 1.0, low + side, ray.direction > vec3(0.0));
    return Crossing(min_component(exits), axes, select(within, beyond, axes));
}

fn sibling(cell: vec3f, number: f32) -> vec3f {
    let digits = floor((number + 0.5) / vec3(1.0, RADIX, RADIX * RADIX));
    return aligned(cell, RADIX) + digits - RADIX * vec3(digits.yz, 0.0);
}

struct StepResult {
    // The distance to the nearest hit among the step's joints.
    distance: f32,
    cell: Cell,
    empty_side: f32,
}

fn test_cell(around: Neighborhood, brick: Brick, ray: Ray, corner: vec3f) -> StepResult {
    let cell = cell_at(brick, corner);
    let joint = joint_in(around, cell);
    var distance: f32;
    if IS_PLAIN {
        distance = distance_to_plain(cell, ray, around.radius);
    } else {
        distance = distance_to(joint, ray, around.radius);
    }
    // A tube that the near plane has cut into is left out.
    return StepResult(select(MISS, distance, distance > -around.radius), cell, empty_side(joint));
}

fn test_step(around: Neighborhood, brick: Brick, ray: Ray, cell: vec3f) -> StepResult {
    if !IS_MORPHING {
        return test_cell(around, brick, ray, cell);
    }
    if STEPS_BY_PARENT {
        let distance = test_parent(brick, ray, cell, around.radius);
        return StepResult(select(MISS, distance, distance > -around.radius), Cell(cell, 0u, brick.neighbor), 0.0);
    }
    var best = StepResult(2.0 * MISS, Cell(), 0.0);
    var number = 0.0;
    loop {
        let found = test_cell(around, brick, ray, sibling(cell, number));
        if found.distance < best.distance {
            best = found;
        }
        continuing {
            number += 1.0;
            break if number >= RADIX * RADIX * RADIX;
        }
    }
    return best;
}

struct Hit {
    // Whether the ray met a tube, and whether it left the figure instead. If neither, it gave up inside.
    is_tube: bool,
    has_left: bool,
    distance: f32,
    cell: Cell,
    // The distance that the ray went through cells that are drawn.
    travelled: f32,
    // The axes of the boundary through which the ray entered the drawn cells, or none if it started in them.
    entry_axes: vec3<bool>,
    // In Z-order, the step to the cell at the far end of the tube.
    jump: vec3f,
}

// Finds the first tube along a ray. Gives up after a distance of `max_steps` through cells that are drawn.
fn march(around: Neighborhood, ray: Ray, max_steps: f32) -> Hit {
    let hull = to_hull(ray, around);
    var end = min(hull, to_last_neighbor(ray)) - OVERLAP;
    if !IS_PARTIAL {
        end = min(end, max_steps);
    }
    var next_cell = clamp(floor(ray.start + ray.direction * OVERLAP), vec3(0.0), vec3(lattice.side - 1.0));
    var found: StepResult;
    var reached = 0.0;
    var skipped = 0.0;
    var entry_axes = vec3(false);
    // The outer loop finds each brick once. Finding it at every step takes a sixth longer.
    loop {
        let brick = brick_at(around, next_cell);
        let brick_end = min(to_end_of(brick, ray), end);
        loop {
            found = test_step(around, brick, ray, next_cell);
            let leaving = crossing(ray, next_cell, found.empty_side);
            if found.empty_side > 0.0 {
                skipped += leaving.distance - reached;
                entry_axes = leaving.axes;
            }
            reached = leaving.distance;
            next_cell = leaving.next_cell;
            continuing {
                let is_spent = IS_PARTIAL && reached - skipped >= max_steps;
                break if found.distance <= reached + OVERLAP || !(reached < brick_end) || is_spent;
            }
        }
        continuing {
            let is_spent = IS_PARTIAL && reached - skipped >= max_steps;
            break if found.distance <= reached + OVERLAP || !(reached < end) || is_spent;
        }
    }
    if STEPS_BY_PARENT {
        let cell = aligned(found.cell.corner, RADIX) + corner_at(tag_of(found.distance));
        found.cell = cell_at(brick_at(around, cell), cell);
    }
    let is_tube = found.distance <= reached + OVERLAP;
    let has_left = !is_tube && (reached >= hull - OVERLAP || found.empty_side > 0.0);
    let distance = min(found.distance, reached);
    return Hit(is_tube, has_left, distance, found.cell, max(distance - skipped, 0.0), entry_axes, vec3(0.0));
}

