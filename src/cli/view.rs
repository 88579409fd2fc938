//! Starts the viewer.

use super::args::{DataArgs, FigureArgs, ViewArgs};
use super::notes;
use crate::data::Dataset;
use crate::data::read::holds_a_grammar;
use crate::error::Result;
use crate::grammar::Grammar;
use crate::host::desktop::disk::Disk;
use crate::plan::emptiness::nothing_to_see;
use crate::view::chart::Trim;
use crate::view::framing::FirstView;
use crate::viewer::{self, settings::Settings};
use std::path::PathBuf;
use std::sync::Arc;

const WINDOW_SIZE: [u32; 2] = [1280, 800];

pub fn view(
    mut figure: FigureArgs,
    view: &ViewArgs,
    mut data: DataArgs,
    first_frame_only: bool,
) -> Result<()> {
    if data.data.is_none() {
        let is_data = |path: &mut PathBuf| {
            Grammar::preset(&path.to_string_lossy()).is_err() && !holds_a_grammar(&Disk, path)
        };
        data.data = figure.figure.take_if(is_data);
    }
    let request = data.request()?;
    let browse = !figure.is_given() && request.is_none();
    figure.or_hilbert();
    let settings_path = viewer::settings::usual_path();
    let (settings, complaint) = settings_path
        .as_deref()
        .map(Settings::load)
        .unwrap_or_default();
    let size = view.size.or(settings.window).unwrap_or(WINDOW_SIZE);
    let recipe = figure.recipe()?;
    let (grammar, first) = (recipe.grammar()?, data.first_view(&figure, Some(view)));
    let (mut scene, unread) = match &request {
        None => (view.scene(&figure.build(&grammar)?, size)?, None),
        Some(request) if request.is_instant(&Disk)? => (
            data.scene(
                data.load(request, &grammar)?,
                &grammar,
                &first,
                view,
                size,
                Trim::Labelled,
            )?,
            None,
        ),
        Some(request) => {
            let blank = Arc::new(Dataset::blank(&request.name()));
            (
                data.scene(
                    blank,
                    &grammar,
                    &FirstView::default(),
                    view,
                    size,
                    Trim::Labelled,
                )?,
                Some(first.clone()),
            )
        }
    };
    if let Some(color) = settings.background.filter(|_| view.background.is_none()) {
        scene.style.background = color;
    }
    notes::warn(&grammar);
    let mut remarks = notes::on_figure(&figure, &grammar);
    remarks.extend(notes::on_view(view, &scene).into_iter().chain(complaint));
    remarks.extend(
        notes::on_data(&data, &scene)
            .into_iter()
            .filter(|_| unread.is_none()),
    );
    notes::tell(remarks.iter().chain(&nothing_to_see(&scene, size)));
    viewer::run(viewer::Launch {
        recipe,
        scene,
        size,
        is_sized: view.size.is_some(),
        is_framed: first.is_framed() && unread.is_none(),
        ghost: view.ghost && request.is_none(),
        browse,
        first_frame_only,
        adapter: view.adapter.choice(),
        drafts_folder: viewer::drafts_folder(),
        settings_path,
        recent: settings.recent,
        notes: remarks,
        data: request,
        unread,
    })
}
