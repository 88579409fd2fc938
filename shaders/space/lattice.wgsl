// The tubes of a curve on a grid: a ray for each fragment, lit where it ends.
//
// Where no shadow map tells the tubes apart, light fades with the depth of lattice that it has crossed, as in smoke:
//
//   thickness = radius / spacing^2
//   sun       = exp(-CROSS_SECTION * thickness * depth towards the sun)
//   sky       = 1 / (1 + (depth below the nearest side / HALF_SKY_DEPTH * thickness / REFERENCE_RADIUS)^2)
//
// A ray gives up where single tubes are too small and too dark to see. Outside a morph, that is after
//
//   max_steps = STEPS_PER_PIXEL * (cell_pixels - 1) * as_tubes
//
// cells. `as_tubes` falls from 1 to 0 as cells shrink to a few pixels, and blends the tubes into a LOD box.

// For each run of a brick's cells, the palette coordinates at its two ends.
@group(0) @binding(17) var palette_coord_table: texture_2d<u32>;

// The width of the `neighbors` and `palette_coord_table` textures.
const TABLE_WIDTH = 1024u;
const NEIGHBORHOOD_TEXELS = 32u;
// The mean projected area of a cell's tube is this times its radius: pi/4 * length * 2 radius.
const CROSS_SECTION = 1.57;
// Half of the sky is lost at this depth, in cells, among tubes of the reference radius.
const HALF_SKY_DEPTH = 1.4;
const REFERENCE_RADIUS = 0.18;
// A surface that faces sideways counts as this many cells deeper, and one that faces inwards twice as many.
const INWARD_DEPTH = 0.55;
const STEPS_PER_PIXEL = 1.0;
// The estimate of the sky allows for the nearest tubes, which leave about this fraction of it.
const MEAN_PAST_NEAR_TUBES = 0.86;
// The outermost tubes see about this fraction of the sky.
const OUTERMOST_SKY = 0.8;
// Fine tubes get more light, to match a LOD box. The gain falls to 1 over this range of cell sizes, in pixels.
const FINE_TO_COARSE = vec2(0.0, 30.0);
const FINE_GAIN = 1.2;

fn in_table(texel: u32) -> vec2i {
    return vec2i(vec2(texel % TABLE_WIDTH, texel / TABLE_WIDTH));
}

// `foot` is a point of the joint's axis, from its centre.
fn palette_coord_of(joint: Joint, foot: vec3f) -> f32 {
    let run_length = f32(i32(joint.neighbor.w & 0xffffu));
    let run = floor((joint.index + 0.5) / run_length);
    let ends = bitcast<vec2f>(textureLoad(palette_coord_table, in_table((joint.neighbor.w >> 16u) + u32(i32(run))), 0).xy);
    let fractions = max(vec2(dot(foot, joint.back), dot(foot, joint.ahead)), vec2(0.0)) / joint.lengths;
    let along = fractions.y - fractions.x;
    return max(mix(ends.x, ends.y, (joint.index + along) / run_length - run), 0.0);
}

// Tubes that are further apart, as at the start of a morph, hide as much as thinner ones.
fn thickness(radius: f32) -> f32 {
    return radius / (lattice.spacing * lattice.spacing);
}

fn sky_at_depth(depth: f32, radius: f32) -> f32 {
    let halves = max(depth, 0.0) * thickness(radius) * (1.0 / (HALF_SKY_DEPTH * REFERENCE_RADIUS));
    return OUTERMOST_SKY / (1.0 + halves * halves);
}

fn sun_at_depth(depth: f32, radius: f32) -> f32 {
    return exp(-CROSS_SECTION * thickness(radius) * max(depth, 0.0));
}

// The visibility of the lights within a lattice that fills its hull.
fn visibility_in_hull(around: Neighborhood, towards_sun: Ray, normal: vec3f) -> Visibility {
    let below_top = around.hull_max - towards_sun.start;
    let above_bottom = towards_sun.start - around.hull_min;
    let outwards = select(-normal, normal, below_top < above_bottom);
    let depths = min(below_top, above_bottom) + INWARD_DEPTH * lattice.spacing * (1.0 - outwards);
    let sun = sun_at_depth(to_hull(towards_sun, around), around.radius);
    return Visibility(sun, sky_at_depth(min_component(depths), around.radius));
}

fn surface_of(face: Varyings) -> Surface {
    receive_uniforms(face);
    let cell_size = face.hull_max_and_cell_size.w;
    let cell_pixels = cell_size * camera.focal / clip_w(dot(face.point, camera.forward));
    let around = Neighborhood(
        in_table(u32(i32(face.hull_min_and_neighborhood.w)) * NEIGHBORHOOD_TEXELS),
        face.hull_min_and_neighborhood.xyz,
        face.hull_max_and_cell_size.xyz,
        max(lattice.radius, min(lattice.min_radius / cell_pixels, lattice.max_radius)),
    );
    let as_tubes = smoothstep(lattice.lod_box_to_tubes.x, lattice.lod_box_to_tubes.y, cell_pixels);
    let ray = ray_from(face.in_brick, view_direction(face.point));
    let max_steps = STEPS_PER_PIXEL * (cell_pixels * lattice.spacing - 1.0) * lattice.spacing * as_tubes + OVERLAP;
    var hit: Hit;
    if HAS_JUMPS {
        hit = march_jumps(around, ray, max_steps);
    } else {
        hit = march(around, ray, max_steps);
    }
    if hit.has_left {
        discard;
    }

    if CASTS_SHADOWS {
        // A shadow starts inside the tube, so that the lit side cannot shade itself.
        return surface_at(dot(face.point, camera.forward) + (hit.distance + around.radius) * cell_size, vec3(0.0));
    }

    let in_brick = ray.start + ray.direction * hit.distance;
    let point = face.point + ray.direction * (hit.distance * cell_size);
    var joint: Joint;
    var on_axis: vec3f;
    if HAS_JUMPS {
        joint = joint_of_jump(hit, around);
        on_axis = foot_on_jump(joint, in_brick - joint.center);
    } else {
        joint = joint_in(around, hit.cell);
        on_axis = foot_of(joint, in_brick - joint.center);
    }
    let foot = select(vec3(0.0), on_axis, hit.is_tube);
    let normal = select(-ray.direction, normalize(in_brick - joint.center - foot), hit.is_tube);
    let entry_normal = select(vec3(0.0), -ray.signs, hit.entry_axes);
    let lod_box_normal = select(face.normal_and_section.xyz, entry_normal, any(hit.entry_axes));

    let towards_sun = ray_from(joint.center + foot + normal * around.radius, light.sun);
    var whole = around;
    if IS_HOLLOW {
        whole.hull_min = face.in_brick + (lattice.whole_min.xyz - face.point) / cell_size;
        whole.hull_max = face.in_brick + (lattice.whole_max.xyz - face.point) / cell_size;
    }
    var visibility = visibility_in_hull(whole, towards_sun, normal);

    // A map that is too coarse for the tubes still knows what sunlight reaches the place where the ray came in.
    let resolves = shadows.resolves_tubes * as_tubes;
    var mapped_sun = 0.0;
    if READS_SUN_MAP {
        let entry = point - ray.direction * ((hit.travelled + lattice.spacing) * cell_size);
        let is_at_hit = resolves.x > 0.0;
        mapped_sun = sun_in_map(in_sphere(select(entry, point, is_at_hit)), select(lod_box_normal, normal, is_at_hit));
    }
    let shares = map_shares(point);

    // Where the lattice is cut open or hollow, light also comes in along the way that the ray took.
    let along_ray = Visibility(sun_at_depth(hit.travelled, around.radius), sky_at_depth(hit.travelled, around.radius));
    let is_section = face.normal_and_section.w;
    var open = Visibility(is_section, is_section);
    var lod_box_open = Visibility(1.0, 1.0);
    if IS_HOLLOW {
        let rough = probed(point, mix(lod_box_normal, -ray.direction, as_tubes));
        open = Visibility(max(open.sun, mix(rough.sun, mapped_sun, shares.sun)), max(open.sky, rough.sky));
        let entry = in_brick - ray.direction * hit.travelled;
        let is_outermost = f32(min_component(min(whole.hull_max - entry, entry - whole.hull_min)) < 0.0);
        lod_box_open = Visibility(max(open.sun, is_outermost), max(open.sky, is_outermost));
    }
    if IS_OPEN {
        visibility.sun = max(visibility.sun, open.sun * along_ray.sun);
        visibility.sky = max(visibility.sky, open.sky * along_ray.sky);
    }
    if READS_SUN_MAP {
        visibility.sun = mix(visibility.sun, max(mapped_sun, is_section * along_ray.sun), shares.sun * resolves.x);
    }
    if SAMPLES_LIGHTS {
        visibility.sky *= mix(1.0, sky_past_near_things(in_sphere(point), normal) / MEAN_PAST_NEAR_TUBES, shares.sky * resolves.y);
    }

    let gain = mix(FINE_GAIN, 1.0, smoothstep(FINE_TO_COARSE.x, FINE_TO_COARSE.y, cell_pixels * lattice.spacing));
    let lod_box = visibility_of_lod_box(lod_box_open);
    let diffuse = dimming_at(around.radius) * diffuse_light(
        mix(normal_of_lod_box(lod_box_normal), normal, as_tubes),
        Visibility(mix(lod_box.sun, visibility.sun * gain, as_tubes), mix(lod_box.sky, visibility.sky * gain, as_tubes)),
    );
    let specular = specular_light(normal, ray.direction, visibility) * as_tubes;
    let depth = dot(point, camera.forward);
    return surface_at(depth, tone_mapped(color_of(palette_coord_of(joint, foot)), diffuse, specular, depth));
}
