//! From the options about data to a scene with a chart.

use super::args::{DataArgs, FigureArgs, ViewArgs};
use super::notes;
use super::progress_bar::with_progress;
use crate::data::read::Request;
use crate::data::scale::{Look, Spacing};
use crate::data::{Dataset, Show};
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::host::desktop::disk::Disk;
use crate::view::chart::{Chart, Nesting, Trim};
use crate::view::framing::FirstView;
use crate::view::scene::Scene;
use std::sync::Arc;

impl DataArgs {
    pub fn request(&self) -> Result<Option<Request>> {
        if self.scale == Some(Spacing::Log) && self.limits.is_some_and(|[low, _]| low <= 0.0) {
            return Err(Error::Argument(
                "with --scale log, both --limits must be above 0".into(),
            ));
        }
        Ok(self.data.as_deref().map(|path| Request {
            kind: self.kind,
            columns: self.columns.clone(),
            genome: self.genome.clone(),
            labels: self.labels.clone(),
            skips_bad: self.skip_bad,
            reads_names: self.show == Some(Show::Category),
            ..Request::of(path)
        }))
    }

    /// With its notes told. A curve that will not do is refused before the file is read.
    pub fn load(&self, request: &Request, grammar: &Grammar) -> Result<Arc<Dataset>> {
        Nesting::of(grammar, 1)?;
        let dataset = with_progress("reading", |progress| request.load(&Disk, progress))?;
        notes::tell(self.kind.is_none().then(|| {
            format!(
                "{} is read as {}; --as chooses another kind",
                dataset.name, dataset.kind
            )
        }));
        notes::tell(dataset.what_was_skipped());
        Ok(Arc::new(dataset))
    }

    pub fn first_view(&self, figure: &FigureArgs, view: Option<&ViewArgs>) -> FirstView {
        FirstView {
            order: figure.order,
            look: Look {
                show: self.show,
                spacing: self.scale,
                limits: self.limits,
            },
            at: self.at.clone(),
            center: view.and_then(|view| view.center.map(Into::into)),
            span: view.and_then(|view| view.span),
        }
    }

    /// `trim` holds unless the cells are to be bare.
    pub fn scene(
        &self,
        dataset: Arc<Dataset>,
        grammar: &Grammar,
        first: &FirstView,
        view: &ViewArgs,
        size: [u32; 2],
        trim: Trim,
    ) -> Result<Scene> {
        let (figure, chart) = charted(dataset, grammar, first)?;
        let mut scene = view.unframed().scene(&figure, size)?;
        let aspect = f64::from(size[0]) / f64::from(size[1]);
        scene.set_chart(
            Chart {
                trim: if self.bare { Trim::Bare } else { trim },
                ..chart
            },
            aspect,
        );
        first.frame(&mut scene, aspect)?;
        Ok(scene)
    }
}

pub fn charted(
    dataset: Arc<Dataset>,
    grammar: &Grammar,
    first: &FirstView,
) -> Result<(Figure, Chart)> {
    let nesting = Nesting::of(grammar, dataset.length)?;
    first.check(&dataset, nesting)?;
    let figure = Figure::new(grammar, first.order.unwrap_or(nesting.full_order))?;
    Ok((
        figure,
        Chart {
            look: first.look,
            ..Chart::new(dataset, nesting)
        },
    ))
}
