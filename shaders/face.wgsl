// Flat surfaces in 3D: the triangles of polygons, and the faces of solid blocks. Both sides are lit.
// Each has one colour, found at its middle: blocks are small, and there are millions of samples to fill.

struct Face {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn vertex(input: Vertex) -> Face {
    let mark = mark_of(input);
    let corner = corner_of(input.index);
    let is_block = mark.b.w > 0.0;
    // A triangle's fourth corner falls on its second.
    let fourth = select(mark.b.xyz, mark.b.xyz + (mark.c.xyz - mark.a.xyz), is_block);
    let point = view_from_world(select(select(mark.a.xyz, mark.b.xyz, corner.x > 0.0), select(mark.c.xyz, fourth, corner.x > 0.0), corner.y > 0.0));

    let across = view_from_world(cross(normalize(mark.b.xyz - mark.a.xyz), normalize(mark.c.xyz - mark.a.xyz)));
    let middle = view_from_world(select((mark.a.xyz + mark.b.xyz + mark.c.xyz) / 3.0, (mark.b.xyz + mark.c.xyz) / 2.0, is_block));
    let sight = normalize(mix(vec3(0.0, 0.0, 1.0), middle, stage.perspective));
    var normal = normalize(across) * select(1.0, -1.0, dot(across, sight) > 0.0);
    // Light shines through a leaf, so it is never as dark as a wall.
    normal = select(normalize(normal + KEY_LIGHT * 0.8), normal, is_block);

    let shrink = shrink_at(point.z);
    let position = vec4(point.xy * stage.scale + stage.offset * shrink, stage.depth.x + stage.depth.y * point.z, shrink);
    return Face(position, shaded(color_of(mark.a.w) * mark.c.w, middle, normal, sight, 0.0));
}

@fragment
fn colored(face: Face) -> @location(0) vec4<f32> {
    return face.color;
}
