// Ellipsoids. A quad covers each on the screen, and every fragment finds the surface along its own line of sight.

struct Ellipsoid {
    @location(0) center: vec3f,
    @location(1) palette_coord: f32,
    @location(2) longest: vec4f,
    @location(3) middle: vec4f,
    @location(4) shortest: vec4f,
}

alias Instance = Ellipsoid;

// The ellipsoid is in view space.
struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) screen: vec2f,
    @location(1) @interpolate(flat, either) center: vec3f,
    @location(2) @interpolate(flat, either) color: vec3f,
    // The rows of the matrix that turns the ellipsoid into a sphere of radius 1.
    @location(3) @interpolate(flat, either) row_x: vec3f,
    @location(4) @interpolate(flat, either) row_y: vec3f,
    @location(5) @interpolate(flat, either) row_z: vec3f,
}

fn inverted(semi_axis: vec4f) -> vec3f {
    return view_from_world(semi_axis.xyz) / (dot(semi_axis.xyz, semi_axis.xyz) * model.scale);
}

fn place(ellipsoid: Ellipsoid, vertex: u32) -> Varyings {
    let center = view_from_world(world_from_model(ellipsoid.center));
    let radius = length(ellipsoid.longest.xyz) * model.scale;
    // An ellipsoid that reaches the eye would hide everything.
    let is_at_the_eye = !CASTS_SHADOWS && center.z < NEAR + radius;
    let middle = center.xy / clip_w(center.z);
    // Off the axis, perspective stretches a sphere.
    let stretch = sqrt(1.0 + camera.perspective * dot(middle, middle));
    let screen = middle + (2.0 * corner_of(vertex) - 1.0) * radius * stretch / clip_w(max(center.z - radius, 1e-3));
    return Varyings(
        select(vec4(screen * camera.clip_scale + camera.clip_offset, 0.0, 1.0), NOWHERE, is_at_the_eye),
        screen,
        center,
        color_of(ellipsoid.palette_coord),
        inverted(ellipsoid.longest),
        inverted(ellipsoid.middle),
        inverted(ellipsoid.shortest),
    );
}

fn surface_of(ellipsoid: Varyings) -> Surface {
    let sight = normalize(vec3(ellipsoid.screen * camera.perspective, 1.0));
    let origin = vec3(ellipsoid.screen * (1.0 - camera.perspective), 0.0);
    let rows = mat3x3(ellipsoid.row_x, ellipsoid.row_y, ellipsoid.row_z);

    // The ray starts beside the centre, which keeps f32 precise.
    let beside = origin + sight * dot(ellipsoid.center - origin, sight);
    let start = (beside - ellipsoid.center) * rows;
    let direction = sight * rows;
    let speed_squared = dot(direction, direction);
    let closest = -dot(start, direction) / speed_squared;
    let gap = start + direction * closest;
    let bulge_squared = 1.0 - dot(gap, gap);
    if bulge_squared < 0.0 {
        discard;
    }

    // A shadow starts in the middle, so that the lit side cannot shade itself.
    let distance = closest - select(sqrt(bulge_squared / speed_squared), 0.0, CASTS_SHADOWS);
    let point = beside + sight * distance;
    let normal = world_from_view(normalize(rows * (start + direction * distance)));
    let visibility = visibility_at(world_from_view(point), normal);
    let specular = specular_light(normal, world_from_view(sight), visibility);
    return surface_at(point.z, tone_mapped(ellipsoid.color, diffuse_light(normal, visibility), specular, point.z));
}
