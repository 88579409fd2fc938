//! Choosing what to show: a preset, a file, an entry of a Fractint file, or pasted text.

pub mod panel;
mod thumbnails;

use super::effect::StorageEffect;
use super::figure::ContentRequest;
use super::map::{CURVES, MapAction};
use super::state::State;
use super::task::{Task, take_finished};
use crate::data::read::{Request, holds_a_grammar, open_document};
use crate::error::Result;
use crate::grammar::Grammar;
use crate::grammar::document::{Document, Origin};
use crate::grammar::recipe::Recipe;
use crate::grammar::source::Source;
use crate::view::framing::FirstView;
use std::path::PathBuf;
use thumbnails::Thumbnails;

#[derive(Clone, Debug, PartialEq)]
pub enum GalleryAction {
    /// Goes forwards or back among the presets, a file's entries, or the curves for a map.
    Step(isize),
    OpenPreset(&'static str),
    /// Opens a grammar, or any other file as data.
    OpenFile(PathBuf),
    OpenEntry(usize),
    BrowseForFile,
    /// Opens a grammar from the clipboard.
    Paste(String),
}

#[derive(Default)]
pub struct Gallery {
    /// The file's path, and its document if it holds a grammar.
    opening: Option<Task<(PathBuf, Option<Result<Document>>)>>,
    thumbnails: Thumbnails,
}

impl Gallery {
    pub fn is_opening(&self) -> bool {
        self.opening.is_some()
    }
}

impl State {
    pub fn apply_gallery(&mut self, action: GalleryAction) {
        match action {
            GalleryAction::Step(step) => self.step_figure(step),
            GalleryAction::OpenPreset(name) => self.open(Document::preset(name)),
            GalleryAction::OpenFile(path) => {
                self.gallery.opening = Some(self.run(|files, _| {
                    let document =
                        holds_a_grammar(files, &path).then(|| open_document(files, &path));
                    (path, document)
                }));
            }
            GalleryAction::OpenEntry(entry) => self.select(Recipe {
                entry,
                ..self.figures.recipe().clone()
            }),
            GalleryAction::BrowseForFile => self.emit(StorageEffect::BrowseForFile),
            GalleryAction::Paste(text) => {
                let source = Source::new("the clipboard", &text);
                self.open(source.map(|source| Document::new(Origin::Typed, source)));
            }
        }
    }

    pub fn poll_opened_file(&mut self) {
        match take_finished(&mut self.gallery.opening) {
            // Text was typed while the file was read, so the user is asked about it first.
            Some((path, _)) if !self.editor.is_settled() => {
                self.apply(GalleryAction::OpenFile(path))
            }
            Some((_, Some(document))) => self.open(document),
            Some((path, None)) => self.read_data(Request::of(&path), FirstView::default()),
            None => {}
        }
    }

    /// Shows a document's first grammar, and gives its text to the editor.
    pub fn open(&mut self, document: Result<Document>) {
        match document {
            Ok(document) => {
                self.gallery.opening = None;
                self.map.forget_pending();
                self.edit(&document);
                let module_limit = self.figures.recipe().module_limit;
                self.select(Recipe {
                    module_limit,
                    ..Recipe::new(document)
                });
            }
            Err(error) => self.say(error),
        }
    }

    fn select(&mut self, recipe: Recipe) {
        self.editor.hides_warnings = false;
        self.figures.select(recipe, ContentRequest::Curve);
    }

    fn step_figure(&mut self, step: isize) {
        let Recipe {
            document, entry, ..
        } = self.figures.recipe();
        let stepped =
            |at: usize, count: usize| (at as isize + step).rem_euclid(count as isize) as usize;
        let next_of = |presets: &[&'static str]| {
            let current = presets
                .iter()
                .position(|&name| document.origin == Origin::Preset(name));
            presets[current.map_or(0, |at| stepped(at, presets.len()))]
        };
        match document.entry_names().count() {
            _ if !self.scene.content.has_lines() => {
                self.apply(MapAction::SetCurve(next_of(&CURVES)))
            }
            0 => self.apply(GalleryAction::OpenPreset(next_of(&Vec::from_iter(
                Grammar::preset_names(),
            )))),
            count => self.apply(GalleryAction::OpenEntry(stepped(*entry, count))),
        }
    }
}
