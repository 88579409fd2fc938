// Decodes tiles straight into the buffer that is drawn: a workgroup for each tile, an invocation for each segment.

// The twin of `Tile` in src/plan/marks.rs.
struct Tile {
    origin: vec3<f32>,
    first_mark: u32,
    x_axis: vec3<f32>,
    order: u32,
    y_axis: vec3<f32>,
    radius: f32,
    z_axis: vec3<f32>,
    grown: f32,
    paint: vec2<f32>,
    joined: f32,
    opacity: f32,
}

@group(0) @binding(1) var<storage, read> tiles: array<Tile>;
@group(0) @binding(2) var<storage, read_write> marks: array<Mark>;

fn point_of(tile: Tile, index: u32) -> vec3<f32> {
    let cell = descend(0u, index, tile.order).xyz;
    let parent = vec3<f32>(cell & vec3(~1u)) + 0.5;
    return tile.origin + mat3x3(tile.x_axis, tile.y_axis, tile.z_axis) * mix(parent, vec3<f32>(cell), tile.grown);
}

@compute @workgroup_size(64)
fn decode(@builtin(workgroup_id) group: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>, @builtin(local_invocation_index) index: u32) {
    let number = group.y * groups.x + group.x;
    if number >= arrayLength(&tiles) {
        return;
    }
    let tile = tiles[number];
    let segments = (1u << (tile.order * dimensions)) - 1u;
    if index < segments {
        let paints = mix(vec2(tile.paint.x), vec2(tile.paint.y), (f32(index) + vec2(0.0, 1.0)) / f32(segments));
        let joined = select(1.0, tile.joined, index == 0u);
        marks[tile.first_mark + index] = Mark(vec4(point_of(tile, index), tile.radius), vec4(point_of(tile, index + 1u), joined), vec4(paints, tile.opacity, 0.0));
    }
}
