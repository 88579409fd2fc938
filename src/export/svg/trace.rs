//! Turns a scene's outline into shapes: coloured and sorted by depth for a picture, or bare lines for a plot.

use super::page::{PIXELS_PER_MM, Page};
use super::pens::Pens;
use super::retrace::DrawnLines;
use super::shape::{Paint, SvgShape, append};
use crate::figure::aabb::Aabb;
use crate::grammar::color::Rgb;
use crate::plan::capsule::{Capsule, ColoredOrgan, Patch};
use crate::plan::space::frustum::Frustum;
use crate::plan::vector::VectorPlan;
use crate::view::morph::ease;
use crate::view::palette;
use glam::{DVec2, DVec3, FloatExt, Vec3};

/// The fraction of the background's colour in the furthest lines of a 3D picture.
const MAX_HAZE: f32 = 0.8;

pub struct Tracer<'a> {
    pub outline: &'a VectorPlan,
    /// The drawing's size, and that of the outline, which has the same middle. Both are in pixels.
    pub size: DVec2,
    pub planned: DVec2,
    pub page: Page,
}

impl Tracer<'_> {
    /// Points closer than this are the same, since capsules are f32.
    pub fn tolerance(&self) -> f64 {
        self.size.max_element() * 1e-6
    }

    /// The shapes are sorted back to front.
    pub fn picture(&self, background: Rgb) -> Vec<SvgShape> {
        let background = palette::linear(background);
        let mut shapes = Vec::new();
        for layer in &self.outline.layers {
            for line in &layer.capsules {
                self.add_gradient(line, background, &mut shapes);
            }
            let patches = layer.patches.iter();
            shapes.extend(patches.filter_map(|patch| self.triangle(patch, background)));
            shapes.extend(
                layer
                    .organs
                    .iter()
                    .map(|organ| self.filled_organ(organ, background)),
            );
        }
        shapes.reverse();
        shapes.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        shapes
    }

    /// Lines and the outlines of polygons and organs, the widest first, with no stretch twice.
    pub fn plot(&self, pens: &Pens) -> Vec<SvgShape> {
        let (sum, count) = self.plotted_lines().fold((0.0, 0.0), |(sum, count), line| {
            let length = self.project(line.from).distance(self.project(line.to));
            (sum + length.min(self.size.length()), count + 1.0)
        });
        let tolerance = self.tolerance();
        let mut drawn = DrawnLines::new(3.0 * f64::max(sum / count, 4.0 * tolerance), tolerance);
        let mut runs = Vec::new();
        let width_of = |line: &Capsule| self.width(line.radius, |frustum| frustum.focal);
        let mut lines = Vec::from_iter(self.plotted_lines());
        // Of two lines on one stretch, the wider is kept.
        lines.sort_by(|a, b| width_of(b).total_cmp(&width_of(a)));
        for line in lines {
            let width = width_of(&line);
            for (stretch, color) in pens.pieces(line.palette_coords) {
                let in_view = self.clipped(&line, stretch, 0.0);
                for fresh in in_view.into_iter().flat_map(|ends| drawn.add(ends)) {
                    let run = SvgShape {
                        points: fresh.into(),
                        color,
                        paint: Paint::Stroke(width),
                        depth: 0.0,
                    };
                    append(&mut runs, run, tolerance);
                }
            }
        }
        runs
    }

    fn plotted_lines(&self) -> impl Iterator<Item = Capsule> {
        self.outline.layers.iter().flat_map(move |layer| {
            let radii = layer.capsules.iter().map(|line| line.radius);
            let hairline = self.frustum().map_or(0.5, |frustum| 0.5 / frustum.focal);
            let radius = radii.reduce(f32::min).map_or(hairline, f64::from);
            let edges = layer.patches.iter().flat_map(move |patch| {
                (0..3).filter(|&i| patch.on_outline[i]).map(move |i| {
                    let [from, to] = [i, (i + 1) % 3].map(|corner| patch.corners[corner]);
                    Capsule::standalone(from, to, radius, patch.palette_coord)
                })
            });
            let outlines = layer.organs.iter().flat_map(move |colored| {
                let corners = self.organ_outline(colored);
                (0..corners.len()).map(move |i| {
                    Capsule::standalone(
                        corners[i],
                        corners[(i + 1) % corners.len()],
                        radius,
                        colored.palette_coord,
                    )
                })
            });
            layer.capsules.iter().copied().chain(edges).chain(outlines)
        })
    }

    /// Splits the line into one piece for each step of the colour table, or of its width if it tapers.
    fn add_gradient(&self, line: &Capsule, background: Vec3, shapes: &mut Vec<SvgShape>) {
        /// In pixels.
        const WIDTH_STEP: f64 = 0.3;
        const MAX_WIDTH_STEPS: f64 = 24.0;
        let middle = line.from.midpoint(line.to).into();
        let widths = [line.start_radius, line.radius].map(|radius| {
            self.width(radius, |frustum| {
                frustum.magnification(frustum.depth(middle))
            })
        });
        let width_steps = ((widths[1] - widths[0]).abs() / WIDTH_STEP).min(MAX_WIDTH_STEPS) as f32;
        // Paper has margins; on a screen, a line just outside still shows its edge.
        let overhang = self
            .page
            .paper
            .map_or(widths[0].max(widths[1]) / 2.0, |_| 0.0);
        let [start, end] = line.palette_coords;
        let pieces = (end - start).abs().max(width_steps).ceil().max(1.0);
        for piece in 0..pieces as u32 {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|t| (piece as f32 + t) / pieces);
            let width = widths[0] + (widths[1] - widths[0]) * f64::from(to);
            let point = line.from.lerp(line.to, middle);
            let (depth, color) = self.tint(start.lerp(end, middle), point, background);
            if let Some(ends) = self.clipped(line, [from, to], overhang) {
                let run = SvgShape {
                    points: ends.into(),
                    color,
                    paint: Paint::Stroke(width),
                    depth,
                };
                append(shapes, run, self.tolerance());
            }
        }
    }

    fn triangle(&self, patch: &Patch, background: Vec3) -> Option<SvgShape> {
        let corners @ [a, b, c] = patch.corners;
        let (depth, color) = self.tint(patch.palette_coord, (a + b + c) / 3.0, background);
        (b != c).then(|| SvgShape {
            points: corners.map(|corner| self.project(corner)).into(),
            color,
            paint: Paint::Fill(color),
            depth,
        })
    }

    fn organ_outline(&self, ColoredOrgan { organ, .. }: &ColoredOrgan) -> Vec<Vec3> {
        /// An outline has twice as many corners as the root of its size in pixels times this, within these limits.
        const SMOOTHNESS: f64 = 4.0;
        const HALF_CORNERS: [f64; 2] = [4.0, 48.0];
        let Some(frustum) = self.frustum() else {
            return Vec::new();
        };
        let pixels = organ.size() * frustum.magnification(frustum.depth(organ.origin));
        let half_count = (SMOOTHNESS * pixels)
            .sqrt()
            .clamp(HALF_CORNERS[0], HALF_CORNERS[1]);
        let corners = organ
            .outline(frustum.sight_line(organ.origin), half_count as u32)
            .into_iter();
        corners.map(|corner| corner.as_vec3()).collect()
    }

    /// An organ is one filled shape. Its darker edge sets it off from neighbours of the same colour.
    fn filled_organ(&self, colored: &ColoredOrgan, background: Vec3) -> SvgShape {
        const EDGE_BRIGHTNESS: f32 = 0.5;
        let center = colored.organ.bounding_sphere().0.as_vec3();
        let (depth, fill) = self.tint(colored.palette_coord, center, background);
        SvgShape {
            points: self
                .organ_outline(colored)
                .into_iter()
                .map(|corner| self.project(corner))
                .collect(),
            color: palette::encoded(palette::linear(fill) * EDGE_BRIGHTNESS),
            paint: Paint::Fill(fill),
            depth,
        }
    }

    fn frustum(&self) -> Option<&Frustum> {
        self.outline.frustum.as_ref().map(|(frustum, _)| frustum)
    }

    fn project(&self, point: Vec3) -> DVec2 {
        let pixel = self
            .frustum()
            .map_or(point.as_dvec3().truncate(), |frustum| {
                frustum.project(point.into())
            });
        DVec2::new(pixel.x, self.planned.y - pixel.y) + (self.size - self.planned) / 2.0
    }

    /// Projects a stretch of a line, and clips it to the drawing grown by `overhang` pixels.
    fn clipped(&self, line: &Capsule, stretch: [f32; 2], overhang: f64) -> Option<[DVec2; 2]> {
        let viewport = Aabb::of([DVec3::ZERO, self.size.extend(0.0)]).grown(overhang);
        let [from, to] = stretch.map(|t| self.project(line.from.lerp(line.to, t)));
        let (enter, leave) = viewport.clip(from.extend(0.0), to.extend(0.0))?;
        Some([enter, leave].map(|t| from.lerp(to, t)))
    }

    /// The depth and the colour, with the haze of the 3D picture.
    fn tint(&self, palette_coord: f32, point: Vec3, background: Vec3) -> (f64, Rgb) {
        let color = self.outline.colors[palette_coord as usize];
        let Some((frustum, [near, far])) = &self.outline.frustum else {
            return (0.0, palette::encoded(color));
        };
        let depth = frustum.depth(point.into());
        let haze = MAX_HAZE * ease(f64::inverse_lerp(*near, *far, depth)) as f32;
        (depth, palette::encoded(color.lerp(background, haze)))
    }

    fn width(&self, radius: f32, magnification: impl Fn(&Frustum) -> f64) -> f64 {
        let width = 2.0 * f64::from(radius);
        match (self.page.pen_width, self.frustum()) {
            (Some(millimetres), _) => millimetres * PIXELS_PER_MM,
            (None, Some(frustum)) => (width * magnification(frustum)).max(self.outline.min_width),
            (None, None) => width,
        }
    }
}
