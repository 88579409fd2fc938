//! Changing the figure or its order: asking the loader for it, and taking in what comes back.

use super::{State, Transition};
use crate::figure::{Figure, check_draws};
use crate::grammar::document::{Document, Origin};
use crate::grammar::recipe::Recipe;
use crate::grammar::{Grammar, MAX_ORDER};
use crate::view::camera::Camera;
use crate::view::morph::Morph;
use crate::view::scene::Aids;
use crate::view::spread::Position;
use crate::viewer::action::Action;
use crate::viewer::editor::Editor;
use crate::viewer::loader::{Loaded, Wish};
use crate::viewer::rig::Rig;
use std::sync::Arc;

impl State {
    pub(super) fn set_order(&mut self, order: u32) {
        if self.scene.content.chart().is_some() && order > self.highest_order() {
            return self.say(format!(
                "Order {} has the smallest cells.",
                self.highest_order()
            ));
        }
        let highest = self
            .loader
            .wish()
            .prepared
            .as_ref()
            .and_then(|prepared| prepared.highest)
            .unwrap_or(MAX_ORDER);
        if order > highest {
            self.say(format!(
                "Order {highest} is the highest at which this figure stays exact."
            ));
        }
        if self.loader.wish().order != Some(order.min(highest)) {
            self.loader.change().order = Some(order.min(highest));
        }
    }

    pub(super) fn step_figure(&mut self, step: isize) {
        let Recipe {
            document, entry, ..
        } = self.recipe();
        let stepped =
            |at: usize, count: usize| (at as isize + step).rem_euclid(count as isize) as usize;
        let presets: Vec<_> = match self.scene.content.chart() {
            Some(_) => crate::viewer::data::CURVES.into(),
            None => Grammar::preset_names().collect(),
        };
        let preset = presets
            .iter()
            .position(|&name| document.origin == Origin::Preset(name));
        let next = presets[preset.map_or(0, |at| stepped(at, presets.len()))];
        self.apply(match document.entry_names().count() {
            _ if self.scene.content.chart().is_some() => Action::SetCurve(next),
            0 => Action::OpenPreset(next),
            count => Action::OpenEntry(stepped(*entry, count)),
        });
    }

    pub(super) fn open(&mut self, document: crate::Result<Document>) {
        match document {
            Ok(document) => {
                self.editor = Editor::new(&document, &self.wake);
                self.memory.opened(&document.origin);
                (self.data.reading, self.data.first) = (None, None);
                self.choose(Recipe {
                    module_limit: self.recipe().module_limit,
                    ..Recipe::new(document)
                });
            }
            Err(error) => self.say(error),
        }
    }

    /// A curve on a grid of so many levels. It counts as the same choice, so that the view stays.
    pub(super) fn open_at_the_same_size(&mut self, recipe: Recipe, levels: u32) {
        let Ok(grammar) = recipe.grammar() else {
            return;
        };
        // Some curves have a level at order 0 already.
        let first = Figure::new(&grammar, 1)
            .ok()
            .and_then(|figure| Some(figure.grid?.root.levels));
        self.editor = Editor::new(&recipe.document, &self.wake);
        let wish = self.loader.change();
        (wish.recipe, wish.prepared, wish.order_key) = (recipe, None, grammar.order);
        wish.order = Some((levels + 1).saturating_sub(first.unwrap_or(1)));
    }

    pub(super) fn choose(&mut self, recipe: Recipe) {
        self.hides_warnings = false;
        let wish = self.loader.change();
        let recipe = Recipe {
            overrides: Vec::new(),
            seed: None,
            ..recipe
        };
        *wish = Wish {
            recipe,
            prepared: None,
            order: None,
            steps: 0,
            order_key: None,
            ghost: wish.ghost,
            dataset: None,
            choice: wish.choice + 1,
        };
    }

    pub(super) fn show(
        &mut self,
        Loaded {
            prepared,
            figure,
            ghost,
            chart,
            choice,
        }: Loaded,
    ) {
        let loupe = self.loupe_camera();
        let old = std::mem::replace(&mut self.scene.figure, figure.clone());
        let stood_in = self.awaits_data();
        self.dress(chart);
        let is_same_grammar = Arc::ptr_eq(&prepared, &self.prepared);
        (self.error, self.scene.ghost, self.prepared, self.transition) =
            (check_draws(&prepared.grammar).err(), ghost, prepared, None);
        if stood_in && !self.awaits_data() && self.data.first.is_some() {
            // The orbit and the cut are those that were asked for.
            self.shown_choice = choice;
            self.rig.fit(&figure, self.aspect());
        } else if std::mem::replace(&mut self.shown_choice, choice) != choice
            || old.dimensionality() != figure.dimensionality()
        {
            (self.scene.aids, self.scene.style.taper) = (
                Aids {
                    grid: self.scene.aids.grid,
                    shows_rest: self.reader.is_open,
                    ..Aids::default()
                },
                None,
            );
            (self.scene.tip, self.pin, self.playback.is_playing) = (None, None, false);
            self.loupe.forget();
            self.rig = Rig::new(self.scene.facing(self.aspect()), true);
        } else if old.order() != figure.order() {
            let upwards = figure.order() > old.order();
            let morph = if upwards {
                Morph::between(&old, &figure)
            } else {
                Morph::between(&figure, &old)
            };
            self.change_order(
                morph.clone(),
                upwards,
                is_same_grammar && old.order().abs_diff(figure.order()) == 1,
            );
            self.carry_loupe(loupe, &morph, upwards);
        } else if !is_same_grammar && !self.rig.is_fitted {
            self.loupe.forget();
        } else if !is_same_grammar {
            self.loupe.forget();
            // An edit can change the size a thousandfold; easing there would only blur it.
            self.refit();
            self.rig.camera = Camera {
                center: self.rig.goal.center,
                span: self.rig.goal.span,
                ..self.rig.camera
            };
        }
        if self.scene.content.chart().is_some() {
            (self.reader.is_open, self.query.fractions) = (false, None);
        }
        if let Some(first) = self
            .data
            .first
            .take_if(|_| choice == self.loader.wish().choice)
        {
            self.error = self.take_first_view(first).err();
        }
    }

    fn change_order(&mut self, morph: Morph, upwards: bool, animates: bool) {
        let mapping = morph.mapping(upwards);
        let stays_aligned = self.rig.is_fitted
            || morph.carry(self.rig.goal, upwards) == mapping.camera(self.rig.goal);
        let (finest, widest) = Camera::span_limits(&self.scene.figure);
        let precise = |camera: Camera| Camera {
            span: camera.span.clamp(finest, widest),
            ..camera
        };
        self.rig.carry(|camera| {
            precise(if stays_aligned {
                mapping.camera(camera)
            } else {
                morph.carry(camera, upwards)
            })
        });
        self.refit();
        let index = |index| morph.carry_index(index, upwards);
        let aids = &mut self.scene.aids;
        aids.range = aids
            .range
            .take()
            .map(|range| index(range.start)..index(range.end))
            .filter(|range| !range.is_empty());
        self.scene.tip = self.scene.tip.map(|tip| Position {
            segment: index(tip.segment),
            along: 0.0,
        });
        self.pin = self.pin.map(index);
        if animates
            && stays_aligned
            && self.scene.tip.is_none()
            && aids.range.is_none()
            && aids.runs.is_none()
            && self.scene.content.chart().is_none()
        {
            self.transition = Some(Transition {
                morph,
                upwards,
                time: 0.0,
            });
        }
    }
}
