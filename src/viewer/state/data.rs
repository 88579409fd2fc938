//! Reading a file off the window's thread, and taking its data in.

use super::State;
use crate::data::read::Request;
use crate::data::{Dataset, Kind};
use crate::error::Result;
use crate::figure::grid::Block;
use crate::grammar::document::{Document, Origin};
use crate::grammar::recipe::Recipe;
use crate::host::desktop::disk::Disk;
use crate::view::chart::Chart;
use crate::view::content::Content;
use crate::view::framing::FirstView;
use crate::viewer::action::Tab;
use crate::viewer::data::{CURVES, Reading};
use crate::viewer::editor::Editor;
use crate::viewer::readout::position_of;
use crate::viewer::rig::Rig;
use crate::viewer::task::{Task, finished, give_way};
use glam::DVec2;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A provisional picture is drawn anew this often.
const REFRESH: Duration = Duration::from_millis(700);

impl State {
    pub(super) fn read_data(&mut self, request: Request, first: FirstView) {
        let wanted = request.clone();
        let task = Task::spawn(&self.wake, move |progress| wanted.load(&Disk, progress));
        self.data.reading = Some(Reading {
            request,
            first,
            task,
        });
    }

    pub(super) fn read_as(&mut self, kind: Kind) {
        if let Some(request) = self.data.request.clone() {
            let anew = Request {
                kind: Some(kind),
                skips_bad: request.skips_bad,
                ..Request::of(&request.path)
            };
            self.read_data(anew, FirstView::default());
        }
    }

    /// Reads the rest of a file of bytes, if there is a rest.
    pub(super) fn scan(&mut self) {
        let dataset = self.loader.wish().dataset.clone();
        let unread = dataset.filter(|dataset| {
            dataset
                .bytes()
                .is_some_and(|bytes| bytes.fraction_read() < 1.0)
        });
        self.data.scan = unread.map(|dataset| {
            Task::spawn(&self.wake, move |progress| {
                give_way();
                dataset
                    .bytes()
                    .map_or(Ok(()), |bytes| bytes.read_all(progress))
            })
        });
    }

    pub(super) fn poll_data(&mut self) {
        let result = self
            .data
            .reading
            .as_ref()
            .and_then(|reading| reading.task.poll());
        if let Some((result, reading)) =
            result.and_then(|result| Some((result, self.data.reading.take()?)))
        {
            match result {
                Ok(dataset) => self.take_dataset(dataset, reading.request, reading.first),
                Err(error) => {
                    log_error(&error);
                    self.error = Some(error);
                }
            }
        }
        // If it has failed, the dataset says why.
        finished(&mut self.data.scan);
        let Some(chart) = self.scene.content.chart_mut() else {
            return;
        };
        if self.data.scan.is_none()
            || self
                .data
                .refreshed
                .is_none_or(|time| time.elapsed() > REFRESH)
        {
            chart.fraction_read = chart
                .dataset
                .bytes()
                .map_or(1.0, |bytes| bytes.fraction_read());
            self.data.refreshed = Some(Instant::now());
        }
        if let Err(error) = chart.dataset.check() {
            self.error = Some(error);
        }
    }

    /// On the curve that holds the last one, or else on Hilbert's.
    fn take_dataset(&mut self, dataset: Dataset, request: Request, first: FirstView) {
        if self.scene.content.chart().is_none() {
            self.open(Document::preset(CURVES[0]));
        }
        self.memory.opened(&Origin::File(request.path.clone()));
        if let Some(skipped) = dataset.what_was_skipped() {
            self.say(skipped);
        }
        let wish = self.loader.change();
        (wish.dataset, wish.order, wish.ghost) = (Some(Arc::new(dataset)), first.order, false);
        wish.choice += 1;
        (self.data.request, self.data.first) = (Some(request), Some(first));
        self.tab = Tab::Adjust;
        self.scan();
    }

    /// For a chart that has come from the loader: the look stays, or is the one that was asked for.
    pub(super) fn dress(&mut self, chart: Option<Chart>) {
        let old = self.scene.content.chart().cloned();
        self.scene.content = chart
            .map(|chart| match old {
                Some(old) if old.dataset == chart.dataset => Chart {
                    nesting: chart.nesting,
                    ..old
                },
                old => Chart {
                    trim: old.map_or(chart.trim, |old| old.trim),
                    ..chart
                },
            })
            .map_or(Content::Curve, Content::Map);
        if self.scene.content.chart().is_none() {
            (self.data.request, self.data.scan) = (None, None);
        }
    }

    pub(super) fn take_first_view(&mut self, first: FirstView) -> Result<()> {
        let (aspect, Some(chart)) = (self.aspect(), self.scene.content.chart_mut()) else {
            return Ok(());
        };
        chart.look = first.look;
        let checked = first.check(&chart.dataset, chart.nesting);
        self.scene.camera = self.rig.goal;
        first.frame(&mut self.scene, aspect)?;
        self.rig = Rig::new(self.scene.camera, !first.is_framed());
        checked
    }

    /// With the same data.
    pub(super) fn set_curve(&mut self, name: &str) {
        let dataset = self.loader.wish().dataset.clone();
        if let Ok(document) = Document::preset(name) {
            self.editor = Editor::new(&document, &self.wake);
            self.choose(Recipe::new(document));
            self.loader.change().dataset = dataset;
        }
    }

    /// Stops all reading. What has been read of a file of bytes stays.
    pub(super) fn cancel_reading(&mut self) {
        if self.data.reading.take().is_some() | self.data.scan.take().is_some() {
            self.say("Reading was cancelled.");
        }
    }

    /// Whether the scene only stands in for data that has not come.
    pub fn awaits_data(&self) -> bool {
        let records = self
            .scene
            .content
            .chart()
            .and_then(|chart| chart.dataset.records());
        records.is_some_and(|records| records.all.is_empty())
    }

    pub fn block_under(&self, screen: DVec2) -> Option<Block> {
        let map = self.scene.map().filter(|_| !self.awaits_data())?;
        let (block, _) = map.block_under(screen, self.size[1].into())?;
        (map.positions(block).start < map.chart.dataset.length).then_some(block)
    }

    pub(super) fn copy_position(&mut self, screen: DVec2) {
        let found = self.scene.map().zip(self.block_under(screen));
        if let Some((position, hit)) =
            found.map(|(map, block)| (position_of(&map, block), self.scene.pick(screen, 0.0)))
        {
            self.pin = hit.map(|hit| hit.segment);
            self.say(format!("Copied {position}"));
            self.requests.copy = Some(position);
        }
    }
}

/// For someone who started the viewer from a script.
fn log_error(error: &crate::Error) {
    use std::io::Write;
    _ = writeln!(std::io::stderr(), "error: {error}");
}
