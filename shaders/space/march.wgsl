// Rays through the cells of a lattice, one cell a step (Amanatides and Woo's traversal).
//
// A software adapter runs a loop's body once more to learn that its condition has failed, so
// every loop here tests at its end. The tests are written so that they end a ray that is not a number.

// In a morph a cell's tubes stray into its siblings, so a step takes all the cells of one parent.
const STRIDE = select(1.0, RADIX, IS_MORPHING);
// In cells: a surface this close to a LOD box belongs to both sides, so that no ray slips through.
const OVERLAP = 2e-3;

// The distances to the three LOD boxes by which a ray may leave a box.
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

// The side of the largest block around a joint in which the range leaves nothing, or 0.
fn empty_side(joint: Joint) -> f32 {
    if !IS_HOLLOW {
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
    // How far along the ray it is.
    distance: f32,
    // Of the three axes, those whose LOD box is crossed.
    axes: vec3<bool>,
    next_cell: vec3f,
}

// Where a ray leaves a cell, or the empty block around it.
fn crossing(ray: Ray, cell: vec3f, empty_side: f32) -> Crossing {
    if !IS_HOLLOW && !IS_MORPHING {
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

// What one step finds.
struct StepResult {
    // A distance or a share of the sun: the least over the step's joints.
    value: f32,
    cell: Cell,
    empty_side: f32,
}

fn test_cell(around: Neighborhood, brick: Brick, ray: Ray, corner: vec3f, seeks_sun: bool) -> StepResult {
    let cell = cell_at(brick, corner);
    let joint = joint_in(around, cell);
    if seeks_sun {
        return StepResult(sun_past(joint, ray, around.radius), cell, empty_side(joint));
    }
    var distance: f32;
    if IS_PLAIN {
        distance = distance_to_plain(cell, ray, around.radius);
    } else {
        distance = distance_to(joint, ray, around.radius);
    }
    // A tube that the near plane has cut into is left out.
    return StepResult(select(MISS, distance, distance > -around.radius), cell, empty_side(joint));
}

fn test_step(around: Neighborhood, brick: Brick, ray: Ray, cell: vec3f, seeks_sun: bool) -> StepResult {
    if !IS_MORPHING {
        return test_cell(around, brick, ray, cell, seeks_sun);
    }
    var best = StepResult(2.0 * MISS, Cell(), 0.0);
    var number = 0.0;
    loop {
        let found = test_cell(around, brick, ray, sibling(cell, number), seeks_sun);
        if found.value < best.value {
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
    // Whether the ray met a tube, and whether it left the figure instead. If neither, it is lost in the depths.
    is_tube: bool,
    has_left: bool,
    distance: f32,
    cell: Cell,
    // How much of the way led through cells that are drawn.
    travelled: f32,
    // The axes of the LOD box by which it came into those, or none if it started there.
    entry_axes: vec3<bool>,
    // In Z-order, the cell at the far end of the tube.
    jumps_to: vec3f,
}

// Gives up after `patience` cells of the way have been drawn ones.
fn march(around: Neighborhood, ray: Ray, max_steps: f32) -> Hit {
    let hull = to_hull(ray, around);
    var end = min(hull, to_last_neighbor(ray)) - OVERLAP;
    if !IS_HOLLOW {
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
            found = test_step(around, brick, ray, next_cell, false);
            let leaving = crossing(ray, next_cell, found.empty_side);
            if found.empty_side > 0.0 {
                skipped += leaving.distance - reached;
                entry_axes = leaving.axes;
            }
            reached = leaving.distance;
            next_cell = leaving.next_cell;
            continuing {
                let is_spent = IS_HOLLOW && reached - skipped >= max_steps;
                break if found.value <= reached + OVERLAP || !(reached < brick_end) || is_spent;
            }
        }
        continuing {
            let is_spent = IS_HOLLOW && reached - skipped >= max_steps;
            break if found.value <= reached + OVERLAP || !(reached < end) || is_spent;
        }
    }
    let is_tube = found.value <= reached + OVERLAP;
    let has_left = !is_tube && (reached >= hull - OVERLAP || found.empty_side > 0.0);
    let distance = min(found.value, reached);
    return Hit(is_tube, has_left, distance, found.cell, max(distance - skipped, 0.0), entry_axes, vec3(0.0));
}

struct Shadow {
    // The share of the sun that gets through.
    fraction: f32,
    // The depth of drawn cells that this accounts for.
    travelled: f32,
}

// Follows a ray towards the sun for about `reach` cells.
fn trace_shadow(around: Neighborhood, ray: Ray, reach: f32) -> Shadow {
    let end = min(min(to_hull(ray, around), to_last_neighbor(ray)), reach) - OVERLAP;
    var cell = floor(ray.start);
    if HAS_ONE_BRICK {
        cell = clamp(cell, vec3(0.0), vec3(lattice.side - 1.0));
    }
    var fraction = 1.0;
    var reached = 0.0;
    var skipped = 0.0;
    var brick = brick_at(around, vec3(0.0));
    loop {
        // These rays are too short to win back a second loop.
        if !HAS_ONE_BRICK {
            brick = brick_at(around, cell);
        }
        let found = test_step(around, brick, ray, cell, true);
        let leaving = crossing(ray, cell, found.empty_side);
        fraction = min(fraction, found.value);
        if found.empty_side > 0.0 {
            skipped += leaving.distance - reached;
        }
        reached = leaving.distance;
        cell = leaving.next_cell;
        continuing {
            break if fraction <= 0.0 || !(reached < end);
        }
    }
    return Shadow(fraction, max(min(reached, end) - skipped, 0.0));
}

