// Decodes tiles straight into the buffer that is drawn: a workgroup for each tile, an invocation for each line.

struct Tile {
    origin: vec2f,
    x_axis: vec2f,
    y_axis: vec2f,
    palette_coords: vec2f,
    first_line: u32,
    state: u32,
    cells: u32,
    radius: f32,
    morph_progress: f32,
    joined: f32,
    opacity: f32,
}

@group(0) @binding(1) var<storage, read> tiles: array<Tile>;
@group(0) @binding(2) var<storage, read_write> lines: array<Line>;

fn point_of(tile: Tile, index: u32) -> vec2f {
    let cell = cell_at(tile.state, index, tile.cells).xy;
    let parent = vec2f(cell / RADIX * RADIX) + f32(RADIX - 1u) / 2.0;
    return tile.origin + mat2x2(tile.x_axis, tile.y_axis) * mix(parent, vec2f(cell), tile.morph_progress);
}

@compute @workgroup_size(64)
fn decode(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_index) index: u32,
) {
    let number = group.y * groups.x + group.x;
    if number >= arrayLength(&tiles) {
        return;
    }
    let tile = tiles[number];
    let count = tile.cells - 1u;
    if index < count {
        let palette_coords = mix(vec2(tile.palette_coords.x), vec2(tile.palette_coords.y), (f32(index) + vec2(0.0, 1.0)) / f32(count));
        let joined = select(1.0, tile.joined, index == 0u);
        let start = point_of(tile, index);
        let end = point_of(tile, index + 1u);
        lines[tile.first_line + index] = Line(start, end, palette_coords, tile.radius, tile.opacity, joined, tile.radius);
    }
}
