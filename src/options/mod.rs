//! The options that set up a view. Each is defined once, in [`view`], and that definition gives its
//! flag, its range, its slider, and its part of a link and of the command line that the viewer offers to copy.

pub mod command_line;
pub mod definition;
pub mod figure;
pub mod link;
pub mod values;
pub mod view;

use crate::error::Result;
use crate::figure::Figure;
use crate::render::raster::check_size;
use crate::view::scene::{Scene, aspect_of};
use clap::{ArgMatches, Command};
use definition::{AnyOption, Syntax, ViewOption};
use glam::DVec3;
use std::collections::btree_map::{BTreeMap, Entry};
use std::sync::Arc;

/// The view options that were given. Flatten it into a clap parser to add their flags.
#[derive(Clone)]
pub struct ViewOptions {
    /// Each option's name leads to the parsed command line or link that gave it.
    given: BTreeMap<&'static str, Arc<ArgMatches>>,
    /// The options that [`Self::fill_from`] has added.
    inherited: Vec<&'static str>,
}

impl ViewOptions {
    pub fn get<S: Syntax>(&self, option: &ViewOption<S>) -> Option<S::Value> {
        option.value_in(self.given.get(option.name)?)
    }

    pub fn has(&self, option: &dyn AnyOption) -> bool {
        self.given.contains_key(option.name())
    }

    pub fn remove(&mut self, option: &dyn AnyOption) {
        self.given.remove(option.name());
    }

    /// Takes those of the other options that are not given here.
    pub fn fill_from(&mut self, other: Self) {
        for (name, matches) in other.given {
            if let Entry::Vacant(entry) = self.given.entry(name) {
                entry.insert(matches);
                self.inherited.push(name);
            }
        }
    }

    /// Whether the user has written the option, and not a link for them.
    pub fn was_typed(&self, option: &dyn AnyOption) -> bool {
        self.has(option) && !self.inherited.contains(&option.name())
    }

    pub fn center(&self) -> Option<DVec3> {
        let coordinates = self.get(&view::CENTER)?;
        let z = coordinates.get(2).copied().unwrap_or(0.0);
        Some(DVec3::new(coordinates[0], coordinates[1], z))
    }

    /// Whether the options place the camera. Otherwise it is fitted to the figure.
    pub fn is_framed(&self) -> bool {
        self.has(&view::CENTER) || self.has(&view::SPAN)
    }

    /// Whether the options say from where the figure is seen. A plant is then not turned upright unasked.
    fn chooses_a_view(&self, figure: &Figure) -> bool {
        let is_orbited = self.has(&view::ORBIT) && figure.dimensionality().is_3d();
        self.is_framed() || is_orbited || self.has(&view::ROTATE)
    }

    /// The figure's curve as the options ask for it, in a picture of this size.
    pub fn scene(&self, figure: &Figure, size: [u32; 2]) -> Result<Scene> {
        check_size(size)?;
        let mut scene = Scene::fitted(figure, aspect_of(size));
        if self.chooses_a_view(figure) {
            scene.camera.rotation = 0.0;
        }
        self.apply(&mut scene)?;
        scene.frame(self.center(), self.get(&view::SPAN), aspect_of(size))?;
        Ok(scene)
    }

    /// Applies each option whose requirements the scene meets. The camera still has to be framed.
    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        for option in view::ALL {
            if let Some(matches) = self.given.get(option.name())
                && scene.why_not(option.requires()).is_none()
            {
                option.apply(matches, scene)?;
            }
        }
        Ok(())
    }

    /// One note for each given option that [`Self::apply`] passes over, and one if the figure has been turned unasked.
    pub fn notes(&self, scene: &Scene) -> Vec<String> {
        let given = view::ALL.iter().filter(|option| self.has(**option));
        let note = |option: &&dyn AnyOption| {
            let reason = scene.why_not(option.requires())?;
            Some(format!("--{} has no effect: {reason}", option.name()))
        };
        let turned = (scene.camera.rotation != 0.0 && !self.has(&view::ROTATE)).then(|| {
            format!(
                "{} is a plant without a heading, so it is turned upright; --rotate 0 leaves it on its side",
                scene.figure.grammar().name()
            )
        });
        given.filter_map(note).chain(turned).collect()
    }
}

impl clap::Args for ViewOptions {
    fn augment_args(command: Command) -> Command {
        let flags = view::ALL.iter().map(|option| option.flag());
        command.next_help_heading("View and style").args(flags)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ViewOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let shared = Arc::new(matches.clone());
        let given = view::ALL.iter().filter(|option| option.is_in(matches));
        Ok(Self {
            given: given
                .map(|option| (option.name(), shared.clone()))
                .collect(),
            inherited: Vec::new(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
