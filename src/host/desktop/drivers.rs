//! Loads the graphics drivers. That is most of the time of a start, so it begins early and skips GL if it can.

use crate::error::Result;
use crate::render::gpu::{self, AdapterChoice, Display};
use std::thread::JoinHandle;
use wgpu::{Adapter, Backend, Backends, DeviceType, Instance};

/// The drivers that load while the window opens: all but GL, which needs the display.
pub struct Loading(JoinHandle<Instance>);

impl Loading {
    pub fn start() -> Self {
        Self(std::thread::spawn(|| gpu::instance(!Backends::GL, None)))
    }

    /// Call this even if the drivers are not needed: exiting while one is half loaded can crash.
    pub fn wait(self) -> Instance {
        (self.0.join()).unwrap_or_else(|_| gpu::instance(Backends::empty(), None))
    }
}

pub struct Drivers {
    /// The first instance has all back ends but GL. A second, for GL, is added on demand.
    instances: Vec<Instance>,
    /// The display that GL needs. It is taken when GL is loaded.
    display: Option<Display>,
}

impl Drivers {
    pub fn new(loading: Loading, display: Display) -> Self {
        Self {
            instances: vec![loading.wait()],
            display: Some(display),
        }
    }

    /// Lists the adapters, best first. GL is not loaded as long as none of its adapters could come first.
    pub fn candidates(&mut self, choice: &AdapterChoice) -> Result<Vec<Adapter>> {
        let is_best =
            |first: &Adapter| first.get_info().device_type != DeviceType::Cpu || !may_have_a_gpu();
        let others = choice.candidates(&self.instances);
        if choice.wanted.is_none() && others.as_ref().is_ok_and(|all| is_best(&all[0])) {
            return others;
        }
        self.load_gl();
        choice.candidates(&self.instances)
    }

    /// Returns `false` if GL was loaded already.
    pub fn load_gl(&mut self) -> bool {
        let load = |display| {
            self.instances
                .push(gpu::instance(Backends::GL, Some(display)))
        };
        self.display.take().map(load).is_some()
    }

    /// The instance that has the adapters of a back end.
    pub fn instance(&self, backend: Backend) -> &Instance {
        &self.instances[usize::from(backend == Backend::Gl)]
    }
}

/// On Linux, looks for the device files of the usual hardware drivers. Elsewhere a GPU is assumed.
fn may_have_a_gpu() -> bool {
    const DEVICES: [&str; 4] = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg", "/dev/mali0"];
    !cfg!(target_os = "linux")
        || DEVICES
            .iter()
            .any(|path| std::path::Path::new(path).exists())
}
