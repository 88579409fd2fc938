//! Choosing an adapter and opening it. What the adapter can do is decided here and nowhere else.

use crate::contain::{contained, one_line};
use crate::error::{Error, Result};
use crate::plan::Abilities;
use crate::platform::IS_BROWSER;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::task::{Context, Poll};

#[derive(Clone, Debug, Default)]
pub struct AdapterChoice {
    /// A number from the list of adapters, or part of a name or back end.
    pub wanted: Option<String>,
    /// Holds the adapter to WebGL 2 limits: no compute shaders and no storage buffers.
    pub basic: bool,
}

/// An open device. Only one thread at a time may submit to it or wait for it, because wgpu panics
/// when another thread retires the work that a wait has just timed out on. So exports open their own.
#[derive(Clone)]
pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Whether the device has compute shaders, and vertex shaders that can read their output.
    pub can_decode: bool,
    /// How the adapter was chosen, so that a lost device can be replaced.
    pub choice: AdapterChoice,
    health: Arc<Health>,
    pub(super) allocations: Arc<AtomicU64>,
}

#[derive(Default)]
struct Health {
    first_error: OnceLock<String>,
    lost: AtomicBool,
}

/// Tells whether the device has finished the work that was submitted before the fence was made.
pub struct Fence(Arc<AtomicBool>);

impl Fence {
    /// Returns a fence, and the callback that sets it.
    pub(super) fn with_callback() -> (Self, impl FnOnce() + Send) {
        let reached = Arc::new(AtomicBool::new(false));
        (Self(reached.clone()), move || reached.store(true, Relaxed))
    }

    pub fn is_reached(&self) -> bool {
        self.0.load(Relaxed)
    }
}

pub type Display = Box<dyn wgpu::wgt::WgpuHasDisplayHandle>;

/// Honours `WGPU_BACKEND` and `WGPU_VALIDATION`. The GL back end needs the display, if a window is to be drawn in.
pub fn instance(backends: wgpu::Backends, display: Option<Display>) -> wgpu::Instance {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    // A debug build would use the driver's validation layer wherever that is installed, and be much slower there.
    descriptor.flags -= wgpu::InstanceFlags::VALIDATION;
    descriptor = descriptor.with_env();
    descriptor.backends &= backends;
    descriptor.display = display;
    wgpu::Instance::new(descriptor)
}

/// Loads every back end, for work without a window.
pub fn all_drivers() -> [wgpu::Instance; 1] {
    [instance(wgpu::Backends::all(), None)]
}

/// Lists the adapters, best first: hardware before software, GL last, discrete before integrated.
pub fn adapters(instances: &[wgpu::Instance]) -> Vec<wgpu::Adapter> {
    let mut all = Vec::new();
    for instance in instances {
        // One broken driver must not hide the others.
        let of = |backend| contained(|| pollster::block_on(instance.enumerate_adapters(backend)));
        all.extend(wgpu::Backends::all().iter().flat_map(of).flatten());
    }
    all.sort_by_key(|adapter| {
        let info = adapter.get_info();
        (
            info.device_type == wgpu::DeviceType::Cpu,
            info.backend == wgpu::Backend::Gl,
            info.device_type != wgpu::DeviceType::DiscreteGpu,
        )
    });
    all
}

pub fn describe(info: &wgpu::AdapterInfo) -> String {
    let kind = match info.device_type {
        wgpu::DeviceType::Cpu => "software",
        wgpu::DeviceType::DiscreteGpu => "discrete",
        wgpu::DeviceType::IntegratedGpu => "integrated",
        wgpu::DeviceType::VirtualGpu => "virtual",
        wgpu::DeviceType::Other => "hardware",
    };
    format!("{} ({}, {kind})", info.name, info.backend)
}

pub fn no_adapter() -> Error {
    Error::Graphics(
        "no graphics adapter was found. Install your GPU's driver, or a software one \
         (Debian and Ubuntu: `sudo apt install mesa-vulkan-drivers`), and check that WGPU_BACKEND does not rule it out"
            .into(),
    )
}

pub fn lost() -> Error {
    let remedy = if IS_BROWSER {
        ""
    } else {
        ", or another with --adapter"
    };
    Error::Graphics(format!("the graphics device was lost; try again{remedy}"))
}

impl AdapterChoice {
    /// Lists the adapters that fit the choice, best first. Fails if there is none.
    pub fn candidates(&self, instances: &[wgpu::Instance]) -> Result<Vec<wgpu::Adapter>> {
        let mut candidates = adapters(instances);
        if candidates.is_empty() {
            return Err(no_adapter());
        }
        let Some(wanted) = &self.wanted else {
            return Ok(candidates);
        };
        match wanted.parse::<usize>() {
            Ok(number) => candidates = candidates.into_iter().nth(number).into_iter().collect(),
            Err(_) => candidates.retain(|adapter| {
                let description = describe(&adapter.get_info()).to_lowercase();
                description.contains(&wanted.to_lowercase())
            }),
        }
        if candidates.is_empty() {
            return Err(Error::Argument(format!(
                "no adapter matches `{wanted}`; `curvescope adapters` lists them"
            )));
        }
        Ok(candidates)
    }
}

impl Gpu {
    /// Opens the best adapter that fits the choice, or the next one if that fails.
    pub fn headless(choice: &AdapterChoice) -> Result<Self> {
        let mut result = Err(no_adapter());
        for adapter in choice.candidates(&all_drivers())? {
            result = result.or_else(|_| Self::on(adapter, choice));
        }
        result
    }

    /// Does what [`Self::open`] does, and blocks until it is done.
    pub fn on(adapter: wgpu::Adapter, choice: &AdapterChoice) -> Result<Self> {
        let info = adapter.get_info();
        contained(|| pollster::block_on(Self::open(adapter, choice)))
            .flatten()
            .map_err(|why| {
                Error::Graphics(format!(
                    "{} cannot be opened: {why}. Try another with --adapter",
                    describe(&info)
                ))
            })
    }

    /// The error is the driver's reason for refusing.
    pub async fn open(adapter: wgpu::Adapter, choice: &AdapterChoice) -> Result<Self, String> {
        let needed = wgpu::DownlevelFlags::COMPUTE_SHADERS | wgpu::DownlevelFlags::VERTEX_STORAGE;
        let can_decode = !choice.basic
            && adapter.get_downlevel_capabilities().flags.contains(needed)
            && wgpu::Limits::downlevel_defaults().check_limits(&adapter.limits());
        let floor = if can_decode {
            wgpu::Limits::downlevel_defaults()
        } else {
            wgpu::Limits::downlevel_webgl2_defaults()
        };
        // The stock limits would cap a HiDPI window at 2048 pixels.
        let required_limits = floor.using_resolution(adapter.limits());
        let descriptor = wgpu::DeviceDescriptor {
            required_limits,
            required_features: adapter.features() & super::timestamps::wanted_features(),
            // Sparing memory makes the allocator fetch a new block for each large upload.
            memory_hints: match adapter.get_info().device_type {
                wgpu::DeviceType::Cpu => wgpu::MemoryHints::MemoryUsage,
                _ => wgpu::MemoryHints::Performance,
            },
            ..Default::default()
        };
        let opened = adapter.request_device(&descriptor).await;
        let (device, queue) = opened.map_err(|why| why.to_string())?;
        let health = Arc::new(Health::default());
        let info = adapter.get_info();
        log::info!(
            "opened {}, driver {} {}, compute shaders: {can_decode}",
            describe(&info),
            info.driver,
            info.driver_info
        );
        let on_error = health.clone();
        let on_loss = health.clone();
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            log::error!("{error}");
            _ = on_error.first_error.set(one_line(&error.to_string()));
        }));
        device.set_device_lost_callback(move |_, _| on_loss.lost.store(true, Relaxed));
        Ok(Self {
            adapter,
            device,
            queue,
            can_decode,
            choice: choice.clone(),
            health,
            allocations: Arc::default(),
        })
    }

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    pub fn abilities(&self) -> Abilities {
        Abilities {
            can_decode: self.can_decode,
            is_software: self.is_software(),
        }
    }

    /// Whether samples can be added up. WebGL 2 needs an extension for that, which nearly all devices have.
    pub fn has_float_targets(&self) -> bool {
        let features = self
            .adapter
            .get_texture_format_features(super::targets::SUM);
        (features.allowed_usages).contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
    }

    /// Whether a pipeline can be made on another thread while frames go on. OpenGL would hold them up by its lock,
    /// and a software driver compiles only when it draws.
    pub fn can_compile_aside(&self) -> bool {
        !IS_BROWSER && !self.is_software() && self.adapter.get_info().backend != wgpu::Backend::Gl
    }

    pub fn is_lost(&self) -> bool {
        self.health.lost.load(Relaxed)
    }

    /// wgpu does not notice the loss of a WebGL context, so the host reports it.
    #[cfg(target_arch = "wasm32")]
    pub fn set_lost(&self) {
        self.health.lost.store(true, Relaxed);
    }

    pub fn largest_texture(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// Fails if the device is lost or has reported an error.
    pub fn check(&self) -> Result<()> {
        match self.health.first_error.get() {
            _ if self.is_lost() => Err(lost()),
            Some(error) => Err(Error::Graphics(format!(
                "the graphics device reported an error: {error}"
            ))),
            None => Ok(()),
        }
    }

    /// Runs work that uses the device. If that panics, the device counts as failed from then on.
    pub fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        contained(work).unwrap_or_else(|reason| {
            // On a lost device, wgpu's `poll` panics before it calls the callback for the loss.
            if reason.contains("device is lost") {
                self.health.lost.store(true, Relaxed);
            }
            _ = self.health.first_error.set(reason.clone());
            self.check().and(Err(Error::Graphics(reason)))
        })
    }

    /// Records some commands and submits them at once. Frames go through a `Recorder` instead.
    pub fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }

    /// A callback sets the fence. A browser calls it by itself, and on the desktop [`Self::wait`] does.
    pub fn fence(&self) -> Fence {
        let (fence, callback) = Fence::with_callback();
        self.queue.on_submitted_work_done(callback);
        fence
    }

    /// Resolves when a callback from the device has set the fence.
    ///
    /// On the desktop this blocks. In a browser it cannot, and it wakes nobody: the host polls the future again.
    pub async fn reach(&self, fence: Fence) -> Result<()> {
        if !IS_BROWSER {
            return self.wait();
        }
        let look = |_: &mut Context| match self.check() {
            Ok(()) if !fence.is_reached() => Poll::Pending,
            outcome => Poll::Ready(outcome),
        };
        std::future::poll_fn(look).await
    }

    /// Blocks until the device has finished all that has been submitted.
    pub fn wait(&self) -> Result<()> {
        self.guarded(|| {
            let waited = self.device.poll(wgpu::PollType::wait_indefinitely());
            self.check()?;
            waited.map(drop).map_err(|why| {
                Error::Graphics(format!("the graphics device does not answer: {why}"))
            })
        })
    }
}
