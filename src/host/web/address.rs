//! Keeps the page's title and address up to date with the view.

use super::page;
use crate::options::link::Link;
use crate::viewer::Viewer;
use wasm_bindgen::prelude::wasm_bindgen;
use web_time::{Duration, Instant};

/// Safari refuses more than 100 changes of the address in 30 seconds.
const MIN_INTERVAL: Duration = Duration::from_millis(330);

#[wasm_bindgen(js_name = wantsWebgl)]
pub fn wants_webgl(link: &str) -> bool {
    Link::parse(link).is_ok_and(|link| link.wants_webgl)
}

#[derive(Default)]
pub struct Address {
    title: String,
    fragment: Option<String>,
    /// The choice of back end is no part of the view, but must survive a reload.
    wants_webgl: bool,
    last_update: Option<Instant>,
    is_stale: bool,
}

impl Address {
    /// Notes that the browser, and not the viewer, has set the address.
    pub fn was_set_to(&mut self, link: &str) {
        self.fragment = None;
        self.wants_webgl = wants_webgl(link);
    }

    /// Call this after each frame. A new figure or order does not wait for the interval.
    pub fn follow(&mut self, viewer: &Viewer) {
        self.is_stale = true;
        let title = viewer.title();
        if title != self.title {
            self.update(viewer);
            page::set_title(&title);
            self.title = title;
        }
    }

    /// Makes the update that is due, or returns the time of the next.
    pub fn step(&mut self, viewer: &Viewer) -> Option<Instant> {
        let due = self.last_update.filter(|_| self.is_stale)? + MIN_INTERVAL;
        if Instant::now() < due {
            return Some(due);
        }
        self.update(viewer);
        None
    }

    fn update(&mut self, viewer: &Viewer) {
        self.is_stale = false;
        self.last_update = Some(Instant::now());
        let backend = if self.wants_webgl {
            "&backend=webgl"
        } else {
            ""
        };
        if let Some(fragment) = viewer.link().map(|link| link + backend)
            && self.fragment.as_ref() != Some(&fragment)
        {
            page::set_fragment(&fragment);
            self.fragment = Some(fragment);
        }
    }
}
