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

fn place(tube: Tube, vertex: u32) -> Varyings {
    let corner = corner_of(vertex);
    let start = view_from_world(tube.start);
    let end = view_from_world(tube.end);
    let a = start.xy / clip_w(start.z);
    let b = end.xy / clip_w(end.z);
    // Off the axis, perspective stretches a sphere.
    let stretch = sqrt(1.0 + camera.perspective * max(dot(a, a), dot(b, b)));
    let radius = max(tube.radius, tube.start_radius);
    let reach = radius * stretch / clip_w(max(min(start.z, end.z) - radius, 1e-3));
    let along = direction_of(b - a) * reach;
    let screen = mix(a - along, b + along, corner.x) + to_the_left(along) * (2.0 * corner.y - 1.0);
    return Varyings(
        vec4(screen * camera.clip_scale + camera.clip_offset, 0.0, 1.0),
        screen,
        vec4(start, tube.start_radius),
        vec4(end - start, tube.radius / tube.start_radius - 1.0),
        vec2(tube.start_palette_coord, tube.end_palette_coord),
    );
}

@fragment
fn fragment(tube: Varyings) -> Surface {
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
    let bulge = sqrt(bulge_squared);
    let point = origin + sight * (start_depth + (descent * fraction - bulge) * radius);
    let normal = world_from_view(-center - sight * bulge) / size;

    let visibility = visibility_in_volume(world_from_view(point), normal);
    let color = color_of(mix(tube.palette_coords.x, tube.palette_coords.y, fraction));
    let specular = specular_light(normal, world_from_view(sight), visibility);
    return surface_at(point.z, tone_mapped(color, diffuse_light(normal, visibility), specular, point.z));
}
