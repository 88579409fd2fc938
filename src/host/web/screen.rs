//! A display on a canvas, with its two workers. It lives and dies with one graphics device.

use crate::display::{Display, PaintWorker, PlanWorker, Presented, Step};
use crate::error::{Error, Result};
use crate::render::gpu::{AdapterChoice, Gpu, instance, lost};
use crate::viewer::Frame;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};
use web_sys::OffscreenCanvas;
use web_time::{Duration, Instant};
use wgpu::{Backends, RequestAdapterOptions, SurfaceTarget};

/// The monitor is taken to refresh this often until the page has measured it.
const USUAL_REFRESH: Duration = Duration::from_micros(16_667);
/// WebGL has no callback for finished work, so the device is asked this often while it is awaited.
pub const POLL_INTERVAL: Duration = Duration::from_millis(1);
/// While WebGPU is awaited, it is given an empty submission this often.
const PROD_INTERVAL: Duration = Duration::from_millis(2);
/// The pause before presenting is tried again.
const RETRY: Duration = Duration::from_millis(50);

#[wasm_bindgen]
pub struct Screen {
    pub(super) display: Display,
    /// egui's textures are on the device, so each device needs a context of its own.
    pub(super) context: egui::Context,
    planner: PlanWorker,
    painter: PaintWorker,
    is_awaiting_device: bool,
    last_present: Instant,
    refresh: Duration,
    /// When the browser was last prodded to look for finished work.
    last_prod: Instant,
}

#[wasm_bindgen]
impl Screen {
    /// Opens WebGPU if it is allowed and there, and else WebGL 2.
    pub async fn open(canvas: OffscreenCanvas, allows_webgpu: bool) -> Result<Screen, JsError> {
        let on_webgpu = if allows_webgpu {
            open_webgpu(&canvas).await
        } else {
            None
        };
        let (gpu, surface) = match on_webgpu {
            Some(opened) => opened,
            None => open_webgl(canvas).await?,
        };
        let display = Display::new(&gpu, surface, USUAL_REFRESH)?;
        Ok(Self {
            planner: display.plan_worker(),
            painter: display.paint_worker(),
            display,
            context: egui::Context::default(),
            is_awaiting_device: false,
            last_present: Instant::now(),
            refresh: USUAL_REFRESH,
            last_prod: Instant::now(),
        })
    }

    #[wasm_bindgen(js_name = keepFullResolution)]
    pub fn keep_full_resolution(&self) {
        self.display.keep_full_resolution();
    }
}

/// A computer with two GPUs gives a page the weaker one unless it asks.
fn fastest() -> RequestAdapterOptions<'static, 'static> {
    RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::HighPerformance,
        ..Default::default()
    }
}

/// A canvas keeps its first kind of context for good, so it is touched only once the device is open.
async fn open_webgpu(canvas: &OffscreenCanvas) -> Option<(Gpu, wgpu::Surface<'static>)> {
    if !wgpu::util::is_browser_webgpu_supported().await {
        return None;
    }
    let instance = instance(Backends::BROWSER_WEBGPU, None);
    let adapter = instance.request_adapter(&fastest()).await.ok()?;
    let gpu = Gpu::open(adapter, &AdapterChoice::default()).await.ok()?;
    let target = SurfaceTarget::OffscreenCanvas(canvas.clone());
    Some((gpu, instance.create_surface(target).ok()?))
}

async fn open_webgl(canvas: OffscreenCanvas) -> Result<(Gpu, wgpu::Surface<'static>), JsError> {
    let instance = instance(Backends::GL, None);
    let surface = instance.create_surface(SurfaceTarget::OffscreenCanvas(canvas))?;
    let options = RequestAdapterOptions {
        compatible_surface: Some(&surface),
        ..fastest()
    };
    let adapter = instance.request_adapter(&options).await?;
    let gpu = Gpu::open(adapter, &AdapterChoice::default()).await;
    Ok((gpu.map_err(Error::Graphics)?, surface))
}

impl Screen {
    pub fn gpu(&self) -> &Gpu {
        self.display.gpu()
    }

    fn is_webgl(&self) -> bool {
        self.gpu().adapter.get_info().backend == wgpu::Backend::Gl
    }

    pub fn set_refresh(&mut self, refresh: Duration) {
        self.refresh = refresh;
        self.display.set_refresh(refresh);
    }

    /// Firefox looks for finished work only every 100 ms, and whenever something is submitted.
    fn prod(&mut self) {
        if !self.is_webgl() && self.last_prod.elapsed() >= PROD_INTERVAL {
            self.gpu().queue.submit([]);
            self.last_prod = Instant::now();
        }
    }

    /// Whether a refresh has passed without a present.
    pub fn is_late(&self) -> bool {
        self.last_present.elapsed() > 2 * self.refresh
    }

    /// Takes one step of one worker. A browser sends commands on only between tasks, so no plan
    /// may follow a submission in the same step.
    pub fn step(&mut self) -> Result<Step> {
        _ = self.gpu().device.poll(wgpu::PollType::Poll);
        self.gpu().check()?;
        let painted = self.painter.step()?;
        let was_awaiting =
            std::mem::replace(&mut self.is_awaiting_device, painted == Step::AwaitDevice);
        Ok(match painted {
            Step::AwaitDevice if !was_awaiting => Step::Progress,
            // A plan that is ready gets the device first, or each inset would cost a present of its own.
            Step::Redraw => self.painter.step().map(|_| Step::Redraw)?,
            Step::Progress => Step::Progress,
            Step::AwaitDevice | Step::Sleep(_) => match self.planner.step() {
                Step::Sleep(_) if self.is_awaiting_device => {
                    self.prod();
                    Step::AwaitDevice
                }
                planned => planned,
            },
        })
    }

    /// Asks for the frame's pictures, and presents it if it can. Returns when another frame is needed.
    pub fn show(&mut self, mut frame: Frame, size: [u32; 2]) -> Result<Option<Instant>> {
        self.display.request(&mut frame);
        let is_first = !self.display.has_presented();
        match self.display.present(&self.context, frame, size, || {
            self.last_present = Instant::now()
        })? {
            Presented::Yes if is_first => {
                super::page::show_canvas(if self.is_webgl() { "webgl" } else { "webgpu" });
                // The viewer holds some work back until the first frame is shown, and starts it in the next.
                Ok(Some(Instant::now()))
            }
            Presented::Yes | Presented::Hidden => Ok(None),
            Presented::NotYet(due) => Ok(due),
            Presented::Outdated => Ok(Some(Instant::now() + RETRY)),
            Presented::Refused(reason) => Err(Error::Graphics(reason)),
            Presented::Lost => Err(lost()),
        }
    }
}
