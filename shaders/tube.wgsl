// Tubes with round ends. A quad covers each on the screen, and every fragment finds the surface along its own
// line of sight, so joints are round and exact at any size. Meshes would take dozens of vertices a segment.

struct Tube {
    @builtin(position) position: vec4<f32>,
    @location(0) screen: vec2<f32>,
    // Start and radius.
    @location(1) @interpolate(flat, either) start: vec4<f32>,
    @location(2) @interpolate(flat, either) run: vec3<f32>,
    @location(3) @interpolate(flat, either) paints: vec2<f32>,
}

@vertex
fn vertex(input: Vertex) -> Tube {
    let mark = mark_of(input);
    let corner = corner_of(input.index);
    let start = view_from_world(mark.a.xyz);
    let end = view_from_world(mark.b.xyz);
    let nearest = min(start.z, end.z);
    let radius = max(mark.a.w, stage.thinnest * shrink_at(nearest));
    let a = start.xy / shrink_at(start.z);
    let b = end.xy / shrink_at(end.z);
    // Off the axis, perspective stretches a sphere.
    let stretch = sqrt(1.0 + stage.perspective * max(dot(a, a), dot(b, b)));
    let reach = radius * stretch / shrink_at(max(nearest - radius, 1e-3));
    let along = direction_of(b - a);
    let screen = mix(a - along * reach, b + along * reach, corner.x) + vec2(-along.y, along.x) * reach * (2.0 * corner.y - 1.0);
    return Tube(clip_position(screen), screen, vec4(start, radius), end - start, mark.c.xy);
}

struct Surface {
    @location(0) color: vec4<f32>,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn colored(tube: Tube) -> Surface {
    let sight = normalize(vec3(tube.screen * stage.perspective, 1.0));
    let origin = vec3(tube.screen * (1.0 - stage.perspective), 0.0);
    let radius = tube.start.w;

    // In radii, and split into parts along the line of sight and across it, which keeps f32 precise.
    let start_depth = dot(tube.start.xyz - origin, sight);
    let start = (tube.start.xyz - origin - sight * start_depth) / radius;
    let descent = dot(tube.run, sight) / radius;
    let run = tube.run / radius - sight * descent;

    // A tube is a row of spheres. Find the one whose surface is met first.
    let across = max(dot(run, run), 1e-8);
    let closest = -dot(start, run) / across;
    let gap = start + run * closest;
    let slack = max(1.0 - dot(gap, gap), 0.0);
    let share = clamp(closest - descent * sqrt(slack / (across * (across + descent * descent))), 0.0, 1.0);
    let center = start + run * share;
    let bulge_squared = 1.0 - dot(center, center);
    if bulge_squared < 0.0 {
        discard;
    }
    let bulge = sqrt(bulge_squared);
    let point = origin + sight * (start_depth + (descent * share - bulge) * radius);

    // A dark rim sets a tube off from those behind it.
    let rim = mix(0.76, 1.0, min(bulge * 2.2, 1.0));
    let color = color_of(mix(tube.paints.x, tube.paints.y, share));
    let wide = smoothstep(1.5, 4.5, radius / (stage.pixel * shrink_at(point.z)));
    let lit = shaded(color * mix(1.0, rim, wide), point, -center - sight * bulge, sight, 0.3);
    return Surface(lit, (stage.depth.x + stage.depth.y * point.z) / shrink_at(point.z));
}
