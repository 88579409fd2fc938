// Decodes the bricks that rays march through: an invocation for each cell, a row of workgroups
// for each brick. The twin of `Bricks::cells`; space/brick.wgsl says what a cell holds.

struct Brick {
    state: u32,
    side: u32,
}

@group(0) @binding(1) var<storage, read> bricks: array<Brick>;
@group(0) @binding(2) var cells: texture_storage_2d<rgba8unorm, write>;

fn link(cell: vec3u, neighbor: vec3u) -> u32 {
    let bits = (vec3(1u, 2u, 4u) * vec3u(neighbor > cell)) | (vec3(8u, 16u, 32u) * vec3u(neighbor < cell));
    return bits.x | bits.y | bits.z;
}

@compute @workgroup_size(64)
fn decode(@builtin(global_invocation_id) id: vec3u) {
    let brick = bricks[id.y];
    let volume = brick.side * brick.side * brick.side;
    let index = id.x;
    if index < volume {
        // At the brick's two ends a cell is its own neighbour, which gives no link.
        let before = cell_at(brick.state, max(index, 1u) - 1u, volume);
        let cell = cell_at(brick.state, index, volume);
        let after = cell_at(brick.state, min(index + 1u, volume - 1u), volume);
        let code = link(cell, before) | (link(cell, after) << 6u) | (index << 12u);
        textureStore(cells, vec2(cell.x + brick.side * cell.y, cell.z + brick.side * id.y), unpack4x8unorm(code));
    }
}
