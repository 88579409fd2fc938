// The light on leaves and petals. They are thin, so light from behind shines through them.

// The fraction of the sunlight that passes through.
const TRANSLUCENCY = 0.7;
// Leaves are waxy, so they get this fraction of a tube's specular light.
const SPECULAR_STRENGTH = 0.25;

// The normal, or its opposite, whichever points to the side that the eye sees.
fn facing_the_eye(normal: vec3f, point: vec3f) -> vec3f {
    return select(normal, -normal, dot(normal, view_direction(point)) > 0.0);
}

// The normal must face the eye.
fn lit_from_both_sides(color: vec3f, point: vec3f, normal: vec3f) -> vec3f {
    let to_sun = dot(normal, light.sun);
    let sunwards = normal * sign(to_sun);
    let visibility = refined(probed(point, sunwards), point, sunwards, normal);
    let through_or_on = max(to_sun, -TRANSLUCENCY * to_sun);
    let diffuse = irradiance(through_or_on, abs(dot(normal, camera.up)), abs(dot(normal, light.fill)), visibility);
    let specular = SPECULAR_STRENGTH * specular_light(normal, view_direction(point), visibility);
    return tone_mapped(color, diffuse, specular, dot(point, camera.forward));
}
