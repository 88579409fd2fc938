// Leaves and petals. Each instance is four rows of quads on either side of the midrib.

struct Blade {
    @location(0) origin: vec3f,
    @location(1) palette_coord: f32,
    @location(2) heading: vec3f,
    @location(3) start: f32,
    @location(4) left: vec3f,
    @location(5) end: f32,
    // The half width, the skew, the sharpness and the fold.
    @location(6) outline: vec4f,
    // The rise, the droop, and the strength of the veins.
    @location(7) arch: vec4f,
}

alias Instance = Blade;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) point: vec3f,
    @location(1) normal: vec3f,
    // The distances along the midrib and away from it, on a blade of size 1.
    @location(2) place: vec2f,
    @location(3) @interpolate(flat, either) color_and_veins: vec4f,
}

const ROWS = 4.0;
const PI = 3.14159265;
// Each half is flat, but is lit as if it curved back by this slope at its edge.
const CURL = 0.55;
// The side veins: their number, how far they sweep towards the tip, and how much they lighten the blade.
const VEINS = 9.0;
const VEIN_SWEEP = 1.1;
const VEIN_BRIGHTNESS = 0.13;
const MIDRIB_WIDTH = 0.012;
// A blade is this much darker at its base than at its tip.
const BASE_SHADE = 0.25;

fn place(blade: Blade, vertex: u32) -> Varyings {
    let corner = corner_of(vertex % 6u);
    let quad = vertex / 6u;
    let side = f32(quad & 1u) * 2.0 - 1.0;
    let row = mix(blade.start, blade.end, (f32(quad >> 1u) + corner.x) / ROWS);
    let along = 0.5 - 0.5 * cos(PI * row);
    let skewed = pow(max(along, 1e-12), blade.outline.y);
    let away = corner.y * blade.outline.x * pow(max(4.0 * skewed * (1.0 - skewed), 1e-12), blade.outline.z);
    let height = blade.outline.w * away + (blade.arch.x - blade.arch.y * along) * along;

    let size = length(blade.heading);
    let frame = mat3x3(blade.heading / size, blade.left / size, cross(blade.heading / size, blade.left / size));
    let point = world_from_model(blade.origin + frame * vec3(along, side * away, height) * size);
    let slopes = vec2(blade.arch.x - 2.0 * blade.arch.y * along, side * (blade.outline.w + CURL * (0.5 - corner.y)));
    return Varyings(
        clip_from_view(view_from_world(point)),
        point,
        frame * vec3(-slopes, 1.0),
        vec2(along, away),
        vec4(color_of(blade.palette_coord), blade.arch.z),
    );
}

@fragment
fn fragment(blade: Varyings) -> @location(0) vec4f {
    let between_veins = abs(fract((blade.place.x - VEIN_SWEEP * blade.place.y) * VEINS) - 0.5) * 2.0;
    let vein = max(saturate(6.0 * between_veins - 5.0), 2.0 * saturate(1.0 - blade.place.y / MIDRIB_WIDTH));
    let shade = 1.0 - BASE_SHADE * (1.0 - blade.place.x) * (1.0 - blade.place.x);
    let color = blade.color_and_veins.rgb * (shade + VEIN_BRIGHTNESS * blade.color_and_veins.w * vein);
    return vec4(lit_from_both_sides(color, blade.point, facing_the_eye(normalize(blade.normal), blade.point)), 1.0);
}
