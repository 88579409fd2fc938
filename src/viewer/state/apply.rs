//! What each action does.

use super::State;
use crate::data::read::{Request, holds_a_grammar, open_document};
use crate::grammar::color::Scheme;
use crate::grammar::document::{Document, Origin};
use crate::grammar::recipe::Recipe;
use crate::grammar::source::Source;
use crate::host::desktop::disk::Disk;
use crate::view::framing::FirstView;
use crate::viewer::action::Action;
use crate::viewer::drafts::LeftBehind;

impl State {
    pub fn apply(&mut self, action: Action) {
        if action.leaves_text() && self.editor.is_unsaved() {
            self.held = Some(action);
            return;
        }
        if action.needs_lines() && self.scene.content.chart().is_some() {
            return self.say("That is for curves. Pick one in the gallery to leave the data.");
        }
        match action {
            Action::StepOrder(step) => match self.loader.wish().order {
                Some(order) => self.set_order(order.saturating_add_signed(step)),
                None => self.loader.change().steps += step,
            },
            Action::SetOrder(order) => self.set_order(order),
            Action::StepFigure(step) => self.step_figure(step),
            Action::OpenPreset(name) => self.open(Document::preset(name)),
            Action::OpenFile(path) if holds_a_grammar(&Disk, &path) => {
                self.open(open_document(&Disk, &path))
            }
            Action::OpenFile(path) => self.read_data(Request::of(&path), FirstView::default()),
            Action::SetCurve(name) => self.set_curve(name),
            Action::ReadAs(kind) => self.read_as(kind),
            Action::SetLook(look) => self
                .scene
                .content
                .chart_mut()
                .into_iter()
                .for_each(|chart| chart.look = look),
            Action::ReadOn => self.scan(),
            Action::OpenEntry(entry) => self.choose(Recipe {
                entry,
                ..self.recipe().clone()
            }),
            Action::Paste(text) => {
                let source = Source::new("the clipboard", &text);
                self.open(source.map(|source| Document::new(Origin::Typed, source)));
            }
            Action::Fix(fix) => self.set_text(fix.applied_to(&self.editor.text)),
            Action::SetText(text) => self.set_text(text),
            Action::RevertText => self.revert_text(),
            Action::NameText(name) => self.files.new_name = name,
            Action::SaveAndGoOn => {
                self.save_text();
                self.go_on();
            }
            Action::DiscardAndGoOn => {
                self.revert_text();
                self.go_on();
            }
            Action::Override(name, value) => self.override_constant(name, value),
            Action::ClearOverrides => self.loader.change_recipe().overrides.clear(),
            Action::SetSeed(seed) => self.loader.change_recipe().seed = Some(seed),
            Action::SetStyle(style) => self.scene.style = style,
            Action::SetRange(range) => self.scene.aids.range = range,
            Action::SetCut(cut) => self.scene.aids.cut = cut,
            Action::PullApart(amount) => {
                self.scene.aids.apart = amount;
                self.refit();
            }
            Action::TogglePerspective => {
                self.rig.goal.perspective ^= true;
                self.refit();
            }
            Action::GoTo(destination) => self.go_to(destination),
            Action::BrowseForFile => self.browse_for_file(),
            Action::Drag(by) if self.is_spatial() => self.rig.orbit(by),
            Action::Drag(by) | Action::Pan(by) => self.rig.pan(by),
            Action::Zoom { at, factor } => self.zoom(at, factor),
            Action::Click(at) if self.scene.content.chart().is_some() => self.copy_position(at),
            Action::Click(at) => {
                self.aim_loupe(Some(at));
                self.read_at(at);
                if self.loupe.spot.is_some_and(|spot| spot.is_at_pointer) {
                    self.dive();
                }
            }
            Action::Dive => self.dive(),
            Action::FlyTo(center) => self.rig.fly_to(center, self.rig.goal.span),
            Action::LookFrom(orbit) => {
                self.rig.look_from(orbit);
                self.refit();
            }
            Action::Fit => self.rig.fly_back(&self.scene.shape(), self.aspect()),
            Action::ToggleLoupe => self.toggle_loupe(),
            Action::ToggleQuery => self.toggle_query(),
            Action::DragBox(ends) => self.drag_box(ends),
            Action::SetBox(corners) => self.set_box(corners),
            Action::LimitRuns(most) => self.query.most = most,
            Action::SwapZOrder => self.swap_z_order(),
            Action::ToggleWord => self.toggle_word(),
            Action::StepSymbol(by) => self.step_symbol(by),
            Action::TogglePlay => self.toggle_play(),
            Action::SetTip(tip) => self.set_tip(tip),
            Action::SetSpeed(speed) => self.playback.speed = speed,
            Action::ToggleLoop => self.playback.loops ^= true,
            Action::ToggleFollow => {
                self.playback.follows ^= true;
                self.follow_tip();
            }
            Action::ToggleTour => self.playback.tours ^= true,
            Action::ToggleTurntable if self.is_spatial() => self.rig.turntable ^= true,
            Action::ToggleTurntable => self.say("The turntable is for 3D figures."),
            Action::ToggleGrid => self.scene.aids.grid ^= true,
            Action::ToggleGhost => self.loader.change().ghost ^= true,
            Action::TogglePath if crate::plan::is_decodable(&self.scene.figure) => {
                self.scene.decode ^= true
            }
            Action::TogglePath => {
                self.say("Only curves like hilbert and hilbert3d can be decoded on the GPU.")
            }
            Action::NextScheme => self.next_scheme(),
            Action::SavePicture => self.save_picture(),
            Action::Export(job) => self.export(*job),
            Action::CancelExport => self
                .files
                .export
                .iter()
                .for_each(|task| task.progress.cancel()),
            Action::CopyCommandLine => {
                self.requests.copy = Some(self.command_line());
                self.say("Copied the command line.");
            }
            Action::SaveText => _ = self.save_text(),
            Action::Confirm if self.drafts.left_behind.is_empty() => {}
            Action::Confirm => self.apply(Action::RestoreDraft),
            Action::RestoreDraft => self.restore_draft(),
            Action::DiscardDraft => _ = self.drafts.left_behind.pop().map(LeftBehind::discard),
            Action::TogglePanel => self.shows_panel ^= true,
            Action::ShowTab(tab) => (self.shows_panel, self.tab) = (true, tab),
            Action::TypeIn(tab) => {
                (self.shows_panel, self.tab, self.wants_focus) = (true, tab, true)
            }
            Action::ToggleHelp => self.shows_help ^= true,
            Action::Dismiss => self.dismiss(),
            Action::ToggleFullScreen => self.requests.toggle_full_screen ^= true,
            Action::ResetDevice => self.requests.reset_device = true,
            Action::Quit => self.requests.quit = true,
        }
    }

    fn override_constant(&mut self, name: String, value: f64) {
        let overrides = &mut self.loader.change_recipe().overrides;
        overrides.retain(|given| given.0 != name);
        overrides.push((name, value));
    }

    fn set_text(&mut self, text: String) {
        self.editor.text = text;
        self.text_changed();
    }

    fn revert_text(&mut self) {
        self.editor.revert();
        self.text_changed();
    }

    /// The action that waited is dropped if the text is still unsaved.
    fn go_on(&mut self) {
        if let Some(action) = self.held.take().filter(|_| !self.editor.is_unsaved()) {
            self.apply(action);
        }
    }

    fn dismiss(&mut self) {
        self.drafts.left_behind.clear();
        let closes_a_dialog = self.shows_help || self.held.is_some();
        self.hides_warnings = !closes_a_dialog;
        (self.shows_help, self.held, self.pin, self.notice) = (false, None, None, None);
        if !closes_a_dialog {
            self.cancel_reading();
        }
        if self.loader.progress().is_some() {
            self.loader.cancel(self.scene.figure.order());
        }
    }

    fn next_scheme(&mut self) {
        let own = self
            .prepared
            .grammar
            .look
            .scheme
            .unwrap_or(Scheme::Spectrum);
        let mut others = Scheme::NAMED
            .into_iter()
            .map(|named| named.1)
            .filter(|&scheme| scheme != own);
        let style = &mut self.scene.style;
        style.scheme = match style.scheme.filter(|&scheme| scheme != own) {
            Some(current) => others.skip_while(|&scheme| scheme != current).nth(1),
            None => others.next(),
        };
        let name = style
            .scheme
            .map_or("the figure's own".into(), |scheme| scheme.to_string());
        self.say(format!("Colours: {name}"));
    }
}
