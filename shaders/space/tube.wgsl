// Tubes with round ends. A quad covers each on the screen, and every fragment finds the surface
// along its own line of sight, so joints are round and exact at any size. A mesh would take dozens
// of vertices a segment.

struct Tube {
    @location(0) start: vec3f,
    @location(1) start_palette_coord: f32,
    @location(2) end: vec3f,
    @location(3) end_palette_coord: f32,
    @location(4) radius: f32,
    @location(5) start_radius: f32,
}

alias Instance = Tube;

// The tube is in view space.
struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) screen: vec2f,
    @location(1) @interpolate(flat, either) start_and_radius: vec4f,
    // The end less the start, and the fraction by which the radius grows on the way.
    @location(2) @interpolate(flat, either) run_and_growth: vec4f,
    @location(3) @interpolate(flat, either) palette_coords: vec2f,
}

// How far a point lies inside the left, the right, the bottom and the top of the view, for a tube of this radius.
fn inside_the_sides(point: vec3f, radius: f32) -> vec4f {
    const MARGIN_IN_PIXELS = 2.0;
    let slopes = vec4(1.0 + camera.clip_offset, 1.0 - camera.clip_offset) / camera.clip_scale.xyxy + MARGIN_IN_PIXELS / camera.focal;
    return slopes * clip_w(point.z) + vec4(point.xy, -point.xy) + 1.02 * radius * sqrt(1.0 + camera.perspective * slopes * slopes);
}

// The interval of a tube's axis that is in sight and clear of the eye: the twin of `Frustum::clip`.
fn in_sight(start: vec3f, end: vec3f, radius: f32) -> vec2f {
    if CASTS_SHADOWS {
        return vec2(0.0, 1.0);
    }
    let a = inside_the_sides(start, radius);
    let b = inside_the_sides(end, radius);
    let crossings = a / select(a - b, vec4(1e-20), a == b);
    let enters = select(vec4(0.0), select(crossings, vec4(2.0), b < vec4(0.0)), a < vec4(0.0));
    let leaves = select(vec4(1.0), crossings, b < vec4(0.0));
    let near = vec2(start.z, end.z) - NEAR - 0.99 * radius;
    let crossing = near.x / select(near.x - near.y, 1e-20, near.x == near.y);
    let enter = select(0.0, select(crossing, 2.0, near.y < 0.0), near.x < 0.0);
    let leave = select(1.0, crossing, near.y < 0.0);
    return vec2(
        max(max(max(enters.x, enters.y), max(enters.z, enters.w)), enter),
        min(min(min(leaves.x, leaves.y), min(leaves.z, leaves.w)), leave),
    );
}

fn place(tube: Tube, vertex: u32) -> Varyings {
    let corner = corner_of(vertex);
    let first = view_from_world(world_from_model(tube.start));
    let last = view_from_world(world_from_model(tube.end));
    let depth = min(first.z, last.z);
    let whole_radii = 0.5 * vec2(drawn_width(2.0 * tube.start_radius, depth), drawn_width(2.0 * tube.radius, depth));
    let radius = max(whole_radii.x, whole_radii.y);
    let kept = in_sight(first, last, radius);
    let start = mix(first, last, kept.x);
    let end = mix(first, last, kept.y);
    let radii = mix(whole_radii.xx, whole_radii.yy, kept);
    let a = start.xy / clip_w(start.z);
    let b = end.xy / clip_w(end.z);
    // Off the axis, perspective stretches a sphere.
    let stretch = sqrt(1.0 + camera.perspective * max(dot(a, a), dot(b, b)));
    let reach = radius * stretch / clip_w(max(min(start.z, end.z) - radius, 1e-3));
    let along = direction_of(b - a) * reach;
    let screen = mix(a - along, b + along, corner.x) + to_the_left(along) * (2.0 * corner.y - 1.0);
    return Varyings(
        select(vec4(screen * camera.clip_scale + camera.clip_offset, 0.0, 1.0), NOWHERE, kept.x > kept.y),
        screen,
        vec4(start, radii.x),
        vec4(end - start, radii.y / radii.x - 1.0),
        mix(vec2(tube.start_palette_coord), vec2(tube.end_palette_coord), kept),
    );
}

fn surface_of(tube: Varyings) -> Surface {
    let sight = normalize(vec3(tube.screen * camera.perspective, 1.0));
    let origin = vec3(tube.screen * (1.0 - camera.perspective), 0.0);
    let radius = tube.start_and_radius.w;

    // The tube is measured in its radius at the start, and split into parts along and across the line of sight, which keeps f32
    // precise.
    let start_depth = dot(tube.start_and_radius.xyz - origin, sight);
    let start = (tube.start_and_radius.xyz - origin - sight * start_depth) / radius;
    let descent = dot(tube.run_and_growth.xyz, sight) / radius;
    let run = tube.run_and_growth.xyz / radius - sight * descent;

    // A tube is a swept sphere, of radius 1 + growth * t. The ray meets it first at the t that minimises
    // descent * t - sqrt((1 + growth * t)^2 - |start + run * t|^2).
    let growth = tube.run_and_growth.w;
    let exact_across = dot(run, run) - growth * growth;
    let across = select(exact_across, 1e-5, abs(exact_across) < 1e-5);
    let side = run - growth * start;
    let skew = cross(start, run);
    let slack = max(dot(side, side) - dot(skew, skew), 0.0);
    let lead = descent * sqrt(slack / max(across + descent * descent, 1e-5));
    let fraction = saturate((growth - dot(start, run) - lead) / across);
    let center = start + run * fraction;
    let size = 1.0 + growth * fraction;
    let bulge_squared = size * size - dot(center, center);
    if bulge_squared < 0.0 {
        discard;
    }
    // A shadow starts at the axis, so that the lit side cannot shade itself.
    let bulge = select(sqrt(bulge_squared), 0.0, CASTS_SHADOWS);
    let point = origin + sight * (start_depth + (descent * fraction - bulge) * radius);
    let normal = world_from_view(-center - sight * bulge) / size;

    let visibility = visibility_at(world_from_view(point), normal);
    let color = color_of(mix(tube.palette_coords.x, tube.palette_coords.y, fraction));
    let specular = specular_light(normal, world_from_view(sight), visibility);
    return surface_at(point.z, tone_mapped(color, diffuse_light(normal, visibility), specular, point.z));
}
