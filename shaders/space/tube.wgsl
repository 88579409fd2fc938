// Tubes with round ends. A quad covers each on the screen, and every fragment finds the surface
// along its own line of sight, so joints are round and exact at any size. A mesh would take dozens
// of vertices a segment.

struct Tube {
    @location(0) start: vec3f,
    @location(1) start_palette_coord: f32,
    @location(2) end: vec3f,
    @location(3) end_palette_coord: f32,
    @location(4) radius: f32,
}

alias Instance = Tube;

// The tube is in view space.
struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) screen: vec2f,
    @location(1) @interpolate(flat, either) start_and_radius: vec4f,
    @location(2) @interpolate(flat, either) run: vec3f,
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
    let reach = tube.radius * stretch / clip_w(max(min(start.z, end.z) - tube.radius, 1e-3));
    let along = direction_of(b - a) * reach;
    let screen = mix(a - along, b + along, corner.x) + to_the_left(along) * (2.0 * corner.y - 1.0);
    return Varyings(
        vec4(screen * camera.clip_scale + camera.clip_offset, 0.0, 1.0),
        screen,
        vec4(start, tube.radius),
        end - start,
        vec2(tube.start_palette_coord, tube.end_palette_coord),
    );
}

@fragment
fn fragment(tube: Varyings) -> Surface {
    let sight = normalize(vec3(tube.screen * camera.perspective, 1.0));
    let origin = vec3(tube.screen * (1.0 - camera.perspective), 0.0);
    let radius = tube.start_and_radius.w;

    // The tube is measured in radii, and split into parts along and across the line of sight, which keeps f32
    // precise.
    let start_depth = dot(tube.start_and_radius.xyz - origin, sight);
    let start = (tube.start_and_radius.xyz - origin - sight * start_depth) / radius;
    let descent = dot(tube.run, sight) / radius;
    let run = tube.run / radius - sight * descent;

    // A tube is a swept sphere. Find the sphere that the ray meets first.
    let across = max(dot(run, run), 1e-8);
    let closest = -dot(start, run) / across;
    let gap = start + run * closest;
    let slack = max(1.0 - dot(gap, gap), 0.0);
    let fraction = saturate(closest - descent * sqrt(slack / (across * (across + descent * descent))));
    let center = start + run * fraction;
    let bulge_squared = 1.0 - dot(center, center);
    if bulge_squared < 0.0 {
        discard;
    }
    let bulge = sqrt(bulge_squared);
    let point = origin + sight * (start_depth + (descent * fraction - bulge) * radius);
    let normal = world_from_view(-center - sight * bulge);

    let visibility = visibility_in_volume(world_from_view(point), normal);
    let color = color_of(mix(tube.palette_coords.x, tube.palette_coords.y, fraction));
    let specular = specular_light(normal, world_from_view(sight), visibility);
    return surface_at(point.z, tone_mapped(color, diffuse_light(normal, visibility), specular, point.z));
}
