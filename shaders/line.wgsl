// 2D lines with round ends, smoothed here rather than by multisampling.
//
//     (=====)        Coverage is added up, so lines that touch close without a seam.
//          )====)    A line that continues another leaves out the disc at its start, which that one has drawn.

struct Line {
    @builtin(position) position: vec4<f32>,
    // Along the line from its start, across it, and the paint.
    @location(0) local: vec3<f32>,
    // Length, radius, whether it is joined, opacity.
    @location(1) @interpolate(flat, either) shape: vec4<f32>,
    @location(2) @interpolate(flat, either) paints: vec2<f32>,
}

@vertex
fn vertex(input: Vertex) -> Line {
    let mark = mark_of(input);
    let corner = corner_of(input.index);
    let run = mark.b.xy - mark.a.xy;
    let along = direction_of(run);
    let size = dot(run, along);
    let reach = mark.a.w + stage.pixel;
    let local = vec2(mix(-reach * (1.0 - mark.b.w), size + reach, corner.x), mix(-reach, reach, corner.y));
    let screen = mark.a.xy + along * local.x + vec2(-along.y, along.x) * local.y;
    let paint = mix(mark.c.x, mark.c.y, local.x / max(size, 1e-3));
    let paints = vec2(min(mark.c.x, mark.c.y), max(mark.c.x, mark.c.y));
    return Line(clip_position(screen), vec3(local, paint), vec4(size, mark.a.w, mark.b.w, mark.c.z), paints);
}

fn within(distance: f32, radius: f32) -> f32 {
    return inside(radius - distance) - inside(-radius - distance);
}

fn coverage(line: Line) -> f32 {
    let beyond = line.local.x - clamp(line.local.x, 0.0, line.shape.x);
    let own = within(length(vec2(beyond, line.local.y)), line.shape.y);
    return max(own - line.shape.z * within(length(line.local.xy), line.shape.y), 0.0) * line.shape.w;
}

@fragment
fn colored(line: Line) -> @location(0) vec4<f32> {
    return vec4(color_of(clamp(line.local.z, line.paints.x, line.paints.y)), coverage(line));
}

// On the sheet, the paint is a share of the stamp's stretch of the ramp.
@fragment
fn uncolored(line: Line) -> @location(0) vec4<f32> {
    return vec4(clamp(line.local.z, line.paints.x, line.paints.y), 0.0, 0.0, coverage(line));
}
