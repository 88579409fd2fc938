//! The instances that draw organs. A small organ of any kind is a splat, and a large one an ellipsoid or a blade.
use crate::plan::capsule::ColoredOrgan;
use crate::plan::space::frustum::Frustum;
use crate::primitive::blade::Blade;
use crate::primitive::ellipsoid::Ellipsoid;
use crate::primitive::splat::Splat;
use crate::turtle::{BladeShape, Form, Organ};
use glam::DVec3;

/// An ellipsoid up to this many pixels long is a splat.
const MAX_SPLAT_LENGTH: f64 = 7.0;
/// So is a blade up to this many pixels wide, whose outline then cannot be told from an ellipse.
const MAX_SPLAT_WIDTH: f64 = 4.5;
/// A splat casts the shadow of a wider blade too, if that droops so few texels that it does not dip under the splat.
const MAX_CASTER_WIDTH: f64 = 14.0;
const MAX_CASTER_DROOP: f64 = 6.0;
/// A blade of `n` instances stays within about a third of a pixel of its outline up to `n^2` times this many pixels.
const PIXELS_FOR_ONE_INSTANCE: f64 = 24.0;
const MAX_INSTANCES_PER_BLADE: f64 = 16.0;
/// A blade's instance has eight times the vertices of a tube, and counts as this many in the budget.
const BLADE_COST: f64 = 6.0;

#[derive(Default)]
pub struct Organs {
    pub splats: Vec<Splat>,
    pub ellipsoids: Vec<Ellipsoid>,
    pub blades: Vec<Blade>,
}

fn size_in_pixels(organ: &Organ, frustum: &Frustum) -> f64 {
    organ.size() * frustum.magnification(frustum.depth(organ.origin) - organ.size())
}

fn is_splat(form: Form, pixels: f64, frustum: &Frustum) -> bool {
    match form {
        Form::Blade(shape)
            if frustum.is_for_shadows && shape.droop.abs() * pixels <= MAX_CASTER_DROOP =>
        {
            2.0 * shape.half_width * pixels <= MAX_CASTER_WIDTH
        }
        Form::Ellipsoid(_) => pixels <= MAX_SPLAT_LENGTH,
        Form::Blade(shape) => 2.0 * shape.half_width * pixels <= MAX_SPLAT_WIDTH,
    }
}

fn blade_instances(pixels: f64) -> u32 {
    (pixels / PIXELS_FOR_ONE_INSTANCE)
        .sqrt()
        .ceil()
        .min(MAX_INSTANCES_PER_BLADE) as u32
}

/// What an organ takes from the budget beyond one instance.
pub fn extra_cost(organ: &Organ, frustum: &Frustum) -> f64 {
    match (organ.form(), size_in_pixels(organ, frustum)) {
        (form @ Form::Blade(_), pixels) if !is_splat(form, pixels, frustum) => {
            BLADE_COST * f64::from(blade_instances(pixels))
        }
        _ => 0.0,
    }
}

impl Organs {
    pub fn add(&mut self, colored: &ColoredOrgan, frustum: &Frustum) {
        let organ = &colored.organ;
        match (organ.form(), size_in_pixels(organ, frustum)) {
            (form, pixels) if is_splat(form, pixels, frustum) => self.splats.push(splat(colored)),
            (Form::Blade(shape), pixels) => self.add_blade(colored, shape, blade_instances(pixels)),
            (Form::Ellipsoid(semi_axes), _) => {
                let [longest, middle, shortest] = [0, 1, 2].map(|axis| {
                    (organ.axes.col(axis) * semi_axes[axis])
                        .extend(0.0)
                        .as_vec4()
                        .into()
                });
                self.ellipsoids.push(Ellipsoid {
                    center: organ.origin.as_vec3().into(),
                    palette_coord: colored.palette_coord,
                    longest,
                    middle,
                    shortest,
                });
            }
        }
    }

    fn add_blade(
        &mut self,
        &ColoredOrgan {
            organ,
            palette_coord,
        }: &ColoredOrgan,
        shape: &BladeShape,
        count: u32,
    ) {
        let fraction = |number: u32| number as f32 / count as f32;
        self.blades.extend((0..count).map(|number| Blade {
            origin: organ.origin.as_vec3().into(),
            palette_coord,
            heading: organ.axes.x_axis.as_vec3().into(),
            start: fraction(number),
            left: organ.axes.y_axis.as_vec3().into(),
            end: fraction(number + 1),
            outline: [shape.half_width, shape.skew, shape.sharpness, shape.fold].map(|x| x as f32),
            arch: [shape.rise, shape.droop, shape.veins, 0.0].map(|x| x as f32),
        }));
    }

    pub fn append(&mut self, mut other: Self) {
        self.splats.append(&mut other.splats);
        self.ellipsoids.append(&mut other.ellipsoids);
        self.blades.append(&mut other.blades);
    }
}

fn splat(
    &ColoredOrgan {
        organ,
        palette_coord,
    }: &ColoredOrgan,
) -> Splat {
    /// A blade is narrower towards its ends than an ellipse is. This gives both about the same area.
    const BLADE_NARROWING: f64 = 0.87;
    let (center, [a, b], roundness) = match organ.form() {
        Form::Ellipsoid(semi_axes) => (
            organ.origin,
            [0, 1].map(|axis| organ.axes.col(axis) * semi_axes[axis]),
            semi_axes.z / semi_axes.x,
        ),
        Form::Blade(shape) => {
            let tip = organ.axes * DVec3::new(1.0, 0.0, shape.rise - shape.droop);
            let across = organ.axes.y_axis * (BLADE_NARROWING * shape.half_width);
            (organ.origin + tip / 2.0, [tip / 2.0, across], 0.0)
        }
    };
    Splat {
        center: center.as_vec3().into(),
        palette_coord,
        a: a.as_vec3().into(),
        roundness: roundness as f32,
        b: b.extend(0.0).as_vec4().into(),
    }
}
