//! The grammar's text: what is typed, what is on disk, and the drafts that keep typing safe.

pub mod dialogs;
pub mod panel;
#[cfg(test)]
mod tests;
pub mod warnings;

use super::action::Action;
use super::effect::StorageEffect;
use super::file_names::SaveAs;
use super::state::State;
use super::tabs::Tab;
use crate::error::Result;
use crate::grammar::document::{Document, Origin};
use crate::grammar::source::Source;
use crate::grammar::warning::Fix;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum EditorAction {
    SetText(String),
    /// Applies the remedy that comes with a warning.
    Fix(Fix),
    Revert,
    /// Sets the name under which text that has no file yet would be saved.
    SetNewName(String),
    Save,
    /// Reverts the text, and carries out the action that was waiting for it to be saved.
    DiscardAndGoOn,
    RestoreDraft,
    DiscardDraft,
}

/// Unsaved text, and what it was made from.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub origin: Origin,
    pub text: String,
}

/// A draft from an earlier run.
pub struct DraftOffer {
    pub draft: Draft,
    /// What the draft was made from, if that can still be read.
    pub original: Option<Document>,
    /// Whether the original was changed after the draft was written.
    pub is_original_newer: bool,
}

#[derive(Default)]
pub struct Editor {
    text: String,
    /// The text as it was last read or written.
    saved: String,
    path: Option<PathBuf>,
    new_name: String,
    /// Whether another program changed the file while there was unsaved text.
    has_conflict: bool,
    /// Whether the host has yet to answer a save.
    is_saving: bool,
    /// An action that would replace the text. It waits until the text is saved or discarded.
    held_action: Option<Action>,
    /// The draft that the host was last asked to keep.
    kept_draft: Option<Draft>,
    /// The last of these is on offer.
    draft_offers: Vec<DraftOffer>,
    /// Warnings stay hidden until another grammar is chosen.
    pub hides_warnings: bool,
}

impl Editor {
    pub fn is_unsaved(&self) -> bool {
        self.text != self.saved
    }

    pub fn unsaved_text(&self) -> Option<&str> {
        self.is_unsaved().then_some(&self.text)
    }

    /// Whether the text may be replaced without asking, and without waiting for a save.
    pub fn is_settled(&self) -> bool {
        !self.is_unsaved() && !self.is_saving
    }

    pub fn hold(&mut self, action: Action) {
        self.held_action = Some(action);
    }

    /// Whether the question about unsaved text is open. It stays closed while a save may settle it.
    pub fn is_asking(&self) -> bool {
        self.held_action.is_some() && !self.is_saving
    }

    pub fn offer_drafts(&mut self, offers: Vec<DraftOffer>) {
        self.draft_offers = offers;
    }

    pub fn offered_draft(&self) -> Option<&Draft> {
        self.draft_offers.last().map(|offer| &offer.draft)
    }
}

impl State {
    pub fn apply_editor(&mut self, action: EditorAction) {
        match action {
            EditorAction::SetText(text) => self.set_text(text),
            EditorAction::Fix(fix) => self.set_text(fix.applied_to(&self.editor.text)),
            EditorAction::Revert => self.revert(),
            EditorAction::SetNewName(name) => self.editor.new_name = name,
            EditorAction::Save => self.save_text(),
            EditorAction::DiscardAndGoOn => {
                self.revert();
                self.resume_held_action();
            }
            EditorAction::RestoreDraft => self.restore_draft(),
            EditorAction::DiscardDraft => {
                self.editor.draft_offers.pop();
                self.emit(StorageEffect::DiscardOfferedDraft);
            }
        }
    }

    /// Replaces the editor's text with a document's.
    pub fn edit(&mut self, document: &Document) {
        self.editor.text.clone_from(&document.source.text);
        self.follow_file(document);
    }

    /// Takes the document for what is on disk.
    fn follow_file(&mut self, document: &Document) {
        let path = match &document.origin {
            Origin::File(path) => Some(path.clone()),
            Origin::Preset(_) | Origin::Typed => None,
        };
        if let Some(path) = &path {
            self.emit(StorageEffect::RememberFile(path.clone()));
        }
        self.emit(StorageEffect::Watch(path.clone()));
        self.editor.path = path;
        self.editor.saved.clone_from(&document.source.text);
        self.editor.has_conflict = false;
    }

    /// Redraws the figure from new text. The text then decides the constants, not the sliders.
    fn set_text(&mut self, text: String) {
        self.editor.text = text;
        let old = &self.figures.recipe().document;
        match old.source.edited(&self.editor.text) {
            Ok(source) => {
                let document = Document::new(old.origin.clone(), source);
                let last_entry = document.entry_names().count().saturating_sub(1);
                let recipe = self.figures.change_recipe();
                recipe.entry = recipe.entry.min(last_entry);
                recipe.document = Arc::new(document);
                recipe.overrides.clear();
            }
            Err(error) => self.error = Some(error),
        }
    }

    fn revert(&mut self) {
        self.editor.has_conflict = false;
        self.set_text(self.editor.saved.clone());
    }

    /// Takes in another program's change, unless that would lose typing.
    pub fn text_changed_on_disk(&mut self, path: &Path, text: String) {
        let editor = &mut self.editor;
        // The news may be about a file that has been left since.
        if editor.path.as_deref() == Some(path) && text != editor.saved {
            editor.has_conflict = editor.is_unsaved() && text != editor.text;
            editor.saved = text;
            if !editor.has_conflict {
                self.revert();
            }
        }
    }

    fn save_target(&self) -> SaveAs {
        match (&self.editor.path, self.editor.new_name.trim()) {
            (Some(path), _) => SaveAs::Replace(path.clone()),
            (None, "") => SaveAs::unused(self.scene.figure.grammar().name(), "lsys"),
            (None, name) => SaveAs::New(name.into()),
        }
    }

    fn save_text(&mut self) {
        let text = self.editor.text.clone();
        // A text that is too long to be read again is not written.
        if let Err(error) = Source::new("the text", &text) {
            return self.text_saved(Err(error));
        }
        if !std::mem::replace(&mut self.editor.is_saving, true) {
            self.emit(StorageEffect::SaveText {
                target: self.save_target(),
                text,
            });
        }
    }

    pub fn text_saved(&mut self, result: Result<(PathBuf, String)>) {
        self.editor.is_saving = false;
        if let Err(error) = result.and_then(|(path, text)| self.adopt_saved_file(path, text)) {
            self.say(format!("Not saved: {error}"));
        }
        self.resume_held_action();
    }

    fn adopt_saved_file(&mut self, path: PathBuf, text: String) -> Result<()> {
        let name = path.display().to_string();
        let origin = Origin::File(path);
        let saved = Document::new(origin.clone(), Source::new(&name, &text)?);
        // Reading tidies line ends, and the editor must agree with it. But what was typed meanwhile stays.
        if self.editor.text == text {
            self.edit(&saved);
        } else {
            self.follow_file(&saved);
        }
        let edited = self
            .figures
            .recipe()
            .document
            .source
            .edited(&self.editor.text)?;
        let typed = Document::new(
            origin,
            Source {
                file: name.clone(),
                ..edited
            },
        );
        self.figures.change_recipe().document = Arc::new(typed);
        self.editor.new_name.clear();
        self.say(format!("Saved {name}"));
        Ok(())
    }

    /// The action is dropped if the text is still unsaved.
    fn resume_held_action(&mut self) {
        if let Some(action) = self.editor.held_action.take()
            && !self.editor.is_unsaved()
        {
            self.apply(action);
        }
    }

    pub fn dismiss_editor_dialogs(&mut self) {
        self.editor.held_action = None;
        self.release_draft_offers();
    }

    fn release_draft_offers(&mut self) {
        if !std::mem::take(&mut self.editor.draft_offers).is_empty() {
            self.emit(StorageEffect::ReleaseOfferedDrafts);
        }
    }

    /// Asks the host to keep the unsaved text, if that has changed.
    pub fn keep_draft(&mut self) {
        let origin = &self.figures.recipe().document.origin;
        let unsaved = self.editor.unsaved_text().map(|text| (origin, text));
        let kept = self.editor.kept_draft.as_ref();
        if unsaved != kept.map(|draft| (&draft.origin, draft.text.as_str())) {
            let draft = unsaved.map(|(origin, text)| Draft {
                origin: origin.clone(),
                text: text.into(),
            });
            self.editor.kept_draft.clone_from(&draft);
            self.emit(StorageEffect::KeepDraft(draft));
        }
    }

    /// A reloaded page opens its unsaved text from its own address. The text is then unsaved again, and not offered.
    pub fn resume_draft_of_this_text(&mut self) {
        let editor = &mut self.editor;
        let is_this_text = |offer: &mut DraftOffer| offer.draft.text == editor.text;
        if let Some(offer) = editor.draft_offers.pop_if(is_this_text) {
            editor.saved = offer
                .original
                .map(|original| original.source.text)
                .unwrap_or_default();
            let source = self.figures.recipe().document.source.clone();
            self.figures.change_recipe().document =
                Arc::new(Document::new(offer.draft.origin, source));
            self.emit(StorageEffect::AdoptOfferedDraft);
        }
    }

    /// Opens what the draft was made from, with the draft as its unsaved text.
    fn restore_draft(&mut self) {
        let Some(offer) = self.editor.draft_offers.pop() else {
            return;
        };
        let empty = || {
            Ok(Document::new(
                offer.draft.origin.clone(),
                Source::new("draft", "")?,
            ))
        };
        self.open(offer.original.map_or_else(empty, Ok));
        self.set_text(offer.draft.text.clone());
        self.editor.has_conflict = self.editor.is_unsaved() && offer.is_original_newer;
        self.editor.kept_draft = Some(offer.draft);
        self.emit(StorageEffect::AdoptOfferedDraft);
        self.release_draft_offers();
        self.chrome.show(Tab::Edit);
    }
}
