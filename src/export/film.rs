//! Animations as scenes on a fixed clock: a frame depends on its number and on nothing else.

use super::time_lapse::TimeLapse;
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::progress::Progress;
use crate::render::raster::Rasterizer;
use crate::view::camera::Camera;
use crate::view::content::Requirement;
use crate::view::morph::{Morph, ease};
use crate::view::scene::Scene;

const MAX_FRAMES: f64 = 100_000.0;
const MAX_SIDE: u32 = 8192;
/// In a morph, the fraction of each order's time for which the figure stands still.
const PAUSE_FRACTION: f64 = 0.35;
/// A zoom that is given no view magnifies a figure's lines at least this much.
const MIN_ZOOM: f64 = 3.0;
/// The span at which a zoom ends if it is given no view, in steps of the figure.
const CLOSE_UP_SPAN: f64 = 14.0;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Motion {
    /// The figure draws itself
    Draw,
    /// From the seed up to the order given, under a camera that stands still
    Grow,
    /// From order 1 up to the order given
    Morph,
    /// One full turn, which loops
    Orbit,
    /// From the whole figure into the view given
    Zoom,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Animation {
    /// `None` leaves the choice to [`Self::motion_for`].
    pub motion: Option<Motion>,
    pub seconds: f64,
    pub fps: f64,
}

impl Animation {
    pub fn motion_for(&self, scene: &Scene) -> Motion {
        self.motion.unwrap_or(if scene.meets(Requirement::ThreeD) {
            Motion::Orbit
        } else if scene.meets(Requirement::Lines) {
            Motion::Draw
        } else {
            Motion::Zoom
        })
    }
}

impl Motion {
    pub fn suits(self, scene: &Scene) -> bool {
        match self {
            Self::Draw | Self::Grow => scene.meets(Requirement::Lines),
            // A flat curve can orbit too, because its lines are then drawn as tubes.
            Self::Orbit => scene.meets(Requirement::ThreeD) || scene.meets(Requirement::Lines),
            Self::Morph | Self::Zoom => true,
        }
    }
}

impl Default for Animation {
    fn default() -> Self {
        Self {
            motion: None,
            seconds: 4.0,
            fps: 25.0,
        }
    }
}

pub struct Film {
    scene: Scene,
    motion: Motion,
    is_framed: bool,
    /// For a morph: each step up, with the cameras before and after it.
    steps: Vec<(Morph, [Camera; 2])>,
    time_lapse: Option<TimeLapse>,
    pub size: [u32; 2],
    pub frames: u32,
    pub fps: f64,
}

impl Film {
    /// `is_framed` says that the scene's view was chosen, not fitted.
    pub fn new(
        scene: &Scene,
        size: [u32; 2],
        is_framed: bool,
        animation: Animation,
    ) -> Result<Self> {
        let frames = (animation.seconds * animation.fps).round().max(1.0);
        if frames > MAX_FRAMES || size[0].max(size[1]) > MAX_SIDE {
            return Err(Error::Limit(format!(
                "{frames} frames of {}x{} are too much: an animation can have {MAX_FRAMES} frames, and {MAX_SIDE} pixels a side",
                size[0], size[1]
            )));
        }
        let is_flat = scene.figure.dimensionality().is_2d();
        let motion = animation.motion_for(scene);
        if !motion.suits(scene) {
            return Err(Error::Argument(
                "data can be animated as a zoom or a morph, and in the cube as an orbit".into(),
            ));
        }
        let mut film = Self {
            scene: scene.clone(),
            motion,
            is_framed,
            steps: Vec::new(),
            time_lapse: None,
            size,
            frames: frames as u32,
            fps: animation.fps,
        };
        if motion == Motion::Orbit && is_flat {
            film.scene.figure = scene.figure.in_space();
            let [yaw, pitch] = scene.figure.grammar().orbit_in_space();
            let facing = Camera {
                yaw,
                pitch,
                perspective: true,
                ..scene.camera
            }
            .fitted(&film.scene.figure, film.aspect());
            film.scene.camera = if is_framed {
                Camera {
                    center: scene.camera.center,
                    span: scene.camera.span,
                    ..facing
                }
            } else {
                facing
            };
        }
        if motion == Motion::Grow {
            let (time_lapse, camera) = TimeLapse::new(scene, film.aspect())?;
            film.time_lapse = Some(time_lapse);
            film.scene.camera = if is_framed { scene.camera } else { camera };
        }
        let mut high = scene.figure.clone();
        let mut after = scene.camera;
        while motion == Motion::Morph
            && (high.order() > 1 || high.order() == 1 && film.steps.is_empty())
        {
            let low = Figure::new(high.grammar(), high.order() - 1)?;
            let morph = Morph::between(&low, &high);
            let before = if is_framed {
                morph.carry(after, false)
            } else {
                Scene {
                    figure: low.clone(),
                    camera: after,
                    ..scene.clone()
                }
                .whole(film.aspect())
            };
            film.steps.insert(0, (morph, [before, after]));
            high = low;
            after = before;
        }
        Ok(film)
    }

    fn aspect(&self) -> f64 {
        f64::from(self.size[0]) / f64::from(self.size[1])
    }

    /// `progress` stays where it is, and only tells whether the work has been cancelled.
    pub async fn draw(
        &self,
        rasterizer: &mut Rasterizer,
        frame: u32,
        progress: &Progress,
    ) -> Result<Vec<u8>> {
        let check = |_| progress.report(progress.fraction().into());
        rasterizer
            .pixels(&self.scene_at(frame)?, self.size, &check)
            .await
    }

    fn scene_at(&self, frame: u32) -> Result<Scene> {
        let mut scene = self.scene.clone();
        let frame = f64::from(frame);
        let frames = f64::from(self.frames);
        let time = if self.frames == 1 {
            1.0
        } else {
            frame / (frames - 1.0)
        };
        match self.motion {
            Motion::Draw if time < 1.0 => {
                scene.tip = Some(
                    scene
                        .in_view(&scene.figure, self.aspect())
                        .position((frame + 1.0) / frames),
                )
            }
            Motion::Draw => scene.tip = None,
            // The frame after the last would be the first.
            Motion::Orbit => scene.camera.yaw += 360.0 * frame / frames,
            Motion::Zoom => {
                let figure = &scene.figure;
                let whole = scene.whole(self.aspect());
                // In 2D the target is 5/13 of the way along. In 3D it is the curve's end, which lies on the outside,
                // where a camera can get at it.
                let segment = if figure.dimensionality().is_2d() {
                    figure.segment_count() / 13 * 5
                } else {
                    figure.segment_count()
                };
                let span = (CLOSE_UP_SPAN * figure.tree.top().summary.mean_step())
                    .min(whole.span / MIN_ZOOM)
                    .max(Camera::span_limits(figure).0);
                let close = if self.is_framed {
                    scene.camera
                } else if let Some(map) = scene.map() {
                    let position = map.chart.dataset.typical_position();
                    let (center, span) = map.view_of(position..position + 1, self.aspect());
                    Camera {
                        center,
                        span,
                        ..whole
                    }
                } else {
                    Camera {
                        center: figure.point(segment, 0.0),
                        span,
                        ..whole
                    }
                };
                scene.camera = whole.towards(close, ease(time));
            }
            Motion::Grow => {
                if let Some(time_lapse) = &self.time_lapse {
                    time_lapse.apply(&mut scene, time)?;
                }
            }
            Motion::Morph => {
                let at = time * (self.steps.len() as f64 + PAUSE_FRACTION);
                if let Some((morph, [before, after])) = self.steps.get(at as usize) {
                    let grown = ease((at.fract() - PAUSE_FRACTION) / (1.0 - PAUSE_FRACTION));
                    scene.camera = morph.overlay.camera(*before).towards(*after, grown);
                    morph.apply(&mut scene, grown);
                    scene.ghost = None;
                }
            }
        }
        Ok(scene)
    }
}
