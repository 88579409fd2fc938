//! Dialogs, saving the text, pictures and exports.

use super::State;
use crate::error::Result;
use crate::export::{ExportSettings, Format, Report};
use crate::grammar::document::{Document, Origin};
use crate::grammar::source::Source;
use crate::host::desktop::atomic::unused_path;
use crate::host::desktop::export::Target;
use crate::render::gpu::Gpu;
use crate::view::chart::Trim;
use crate::view::scene::Scene;
use crate::viewer::action::{Action, ExportJob, Tab};
use crate::viewer::editor::Editor;
use crate::viewer::files::Written;
use crate::viewer::task::{Task, finished};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// A dialog that ends sooner was never shown.
const TOO_QUICK_FOR_A_PERSON: Duration = Duration::from_millis(400);

impl State {
    pub(super) fn poll_files(&mut self) {
        if self.editor.follow_disk() {
            self.text_changed();
        }
        let mut written: Vec<_> = finished(&mut self.files.export).into_iter().collect();
        self.files
            .pictures
            .retain(|task| task.poll().map(|result| written.push(result)).is_none());
        for result in written {
            self.say(match result {
                Ok((path, Report { facts, notes })) => {
                    let remarks = facts.into_iter().take(1).chain(notes);
                    remarks.fold(format!("Saved {}", path.display()), |text, remark| {
                        text + "\n" + &remark
                    })
                }
                Err(error) => format!("Not saved: {error}"),
            });
        }
        match finished(&mut self.files.dialog) {
            Some((Some(path), _)) => self.apply(Action::OpenFile(path)),
            Some((None, took)) if took < TOO_QUICK_FOR_A_PERSON => self.say(match self.files.takes_drops {
                true => "This desktop offers no file dialog. Drop the file on the window, or type its path into the search field.",
                false => "This desktop offers no file dialog. Type the file's path into the search field.",
            }),
            _ => {}
        }
    }

    pub(super) fn browse_for_file(&mut self) {
        if self.files.dialog.is_none() {
            // macOS wants the dialog made on the main thread; only the waiting happens elsewhere.
            let answer = rfd::AsyncFileDialog::new().pick_file();
            let opened = Instant::now();
            self.files.dialog = Some(Task::spawn(&self.wake, move |_| {
                (
                    pollster::block_on(answer).map(|file| file.path().to_owned()),
                    opened.elapsed(),
                )
            }));
        }
    }

    /// Redraws from the editor's text. The text then decides the constants, not the sliders.
    pub(super) fn text_changed(&mut self) {
        let document = &self.recipe().document;
        match Source::new(&document.source.file, &self.editor.text)
            .map(|source| Document::new(document.origin.clone(), source))
        {
            Ok(document) => {
                let recipe = self.loader.change_recipe();
                recipe.entry = recipe
                    .entry
                    .min(document.entry_names().count().saturating_sub(1));
                (recipe.document, recipe.overrides) = (Arc::new(document), Vec::new());
            }
            Err(error) => self.error = Some(error),
        }
    }

    /// After anything that may have changed the text.
    pub fn keep_draft(&self) {
        let unsaved = (&self.recipe().document.origin, self.editor.text.as_str());
        (self.drafts).follow(self.editor.is_unsaved().then_some(unsaved));
    }

    /// Opens what the draft was made from, with the draft as its unsaved text.
    pub(super) fn restore_draft(&mut self) {
        let Some(left) = self.drafts.left_behind.pop() else {
            return;
        };
        let origin = &left.draft.origin;
        let (document, changed) = match origin {
            Origin::File(path) => {
                let changed = path.metadata().and_then(|file| file.modified());
                (Document::open(path).ok(), changed.ok())
            }
            Origin::Preset(name) => (Document::preset(name).ok(), None),
            Origin::Typed => (None, None),
        };
        let empty = || Source::new("draft", "").map(|source| Document::new(origin.clone(), source));
        self.open(document.map_or_else(empty, Ok));
        self.editor.text.clone_from(&left.draft.text);
        self.editor.has_conflict = self.editor.is_unsaved() && changed > Some(left.written);
        self.text_changed();
        self.drafts.adopt(left);
        self.drafts.left_behind.clear();
        self.apply(Action::ShowTab(Tab::Edit));
    }

    /// Where the text would be saved.
    pub fn text_path(&self) -> PathBuf {
        let typed = Some(self.files.new_name.trim())
            .filter(|name| !name.is_empty())
            .map(PathBuf::from);
        self.editor
            .path
            .clone()
            .or(typed)
            .unwrap_or_else(|| unused_path(self.scene.figure.grammar().name(), "lsys"))
    }

    /// Tells whether it succeeded.
    pub(super) fn save_text(&mut self) -> bool {
        let path = self.text_path();
        if self.editor.path.is_none() && path.exists() {
            self.say(format!(
                "Not saved: {} exists already. Choose another name.",
                path.display()
            ));
            return false;
        }
        let saved = Source::new(&path.display().to_string(), &self.editor.text)
            .and_then(|source| self.editor.write(&path).map(|()| source));
        self.say(saved.as_ref().map_or_else(
            |error| format!("Not saved: {error}"),
            |_| format!("Saved {}", path.display()),
        ));
        let Ok(source) = saved else { return false };
        let document = Document::new(Origin::File(path), source);
        self.memory.opened(&document.origin);
        (self.editor, self.files.new_name) = (Editor::new(&document, &self.wake), String::new());
        self.loader.change_recipe().document = Arc::new(document);
        true
    }

    /// A name for files of the figure as it is now.
    pub fn file_stem(&self) -> String {
        let (figure, chart) = (&self.scene.figure, self.scene.content.chart());
        let name = chart.map_or(figure.grammar().name(), |chart| &chart.dataset.name);
        format!("{name}-order-{}", figure.order())
    }

    /// The scene as a file shows it: data with its legend, or bare.
    fn scene_to_save(&self, is_bare: bool, [width, height]: [u32; 2]) -> Result<Scene> {
        let mut scene = self.scene.clone();
        if let Some(chart) = scene.content.chart_mut() {
            (chart.trim, chart.text_scale) = (
                if is_bare {
                    Trim::Bare
                } else {
                    Trim::WithLegend
                },
                None,
            );
        }
        if self.rig.is_fitted {
            scene.frame(None, None, f64::from(width) / f64::from(height))?;
        }
        Ok(scene)
    }

    pub(super) fn save_picture(&mut self) {
        let settings = ExportSettings {
            size: self.size.map(|side| side.max(1)),
            ..ExportSettings::default()
        };
        let with_legend = self
            .scene
            .content
            .chart()
            .and_then(|_| self.scene_to_save(false, settings.size).ok());
        let (stem, scene) = (
            self.file_stem(),
            with_legend.unwrap_or_else(|| self.scene.clone()),
        );
        let task = self.write(scene, settings, move || unused_path(&stem, "png"));
        self.files.pictures.push(task);
    }

    pub(super) fn export(
        &mut self,
        ExportJob {
            path,
            settings,
            is_transparent,
            is_bare,
        }: ExportJob,
    ) {
        let is_free =
            self.data.request.iter().try_for_each(|request| {
                crate::host::desktop::disk::check_not_an_input(&path, request)
            });
        let size = is_free.and(settings.page.drawing_size(settings.size));
        let mut scene = match size.and_then(|size| self.scene_to_save(is_bare, size)) {
            Ok(scene) => scene,
            Err(error) => return self.say(error),
        };
        scene.style.transparent = is_transparent;
        if matches!(Format::of(&path), Ok(Format::Svg)) && settings.page.is_white(&scene.style) {
            scene.style = scene.style.on_paper();
        }
        let settings = ExportSettings {
            is_framed: !self.rig.is_fitted,
            ..settings
        };
        self.files.export = Some(self.write(scene, settings, || path));
    }

    fn write(
        &self,
        scene: Scene,
        settings: ExportSettings,
        path: impl FnOnce() -> PathBuf + Send + 'static,
    ) -> Task<Written> {
        /// One at a time, so that two pictures never pick the same free name.
        static TURN: Mutex<()> = Mutex::new(());
        let gpu = self.files.gpu.clone();
        Task::spawn(&self.wake, move |progress| {
            let _turn = TURN.lock();
            let path = path();
            Target::new(&path)?
                .write(
                    &scene,
                    &settings,
                    || gpu.map_or_else(|| Gpu::headless(&Default::default()), Ok),
                    progress,
                )
                .map(|report| (path, report))
        })
    }
}
