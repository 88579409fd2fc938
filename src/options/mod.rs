//! The options that set up a view. Each is defined once, in [`view`], and that definition gives its
//! flag, its range, its slider and its part of the command line that the viewer offers to copy.

pub mod command_line;
pub mod definition;
pub mod values;
pub mod view;

use crate::error::Result;
use crate::figure::Figure;
use crate::render::raster::check_size;
use crate::view::scene::{Scene, aspect_of};
use clap::{ArgMatches, Command};
use definition::{AnyOption, Syntax, ViewOption};
use glam::DVec3;

/// The view options that were given. Flatten it into a clap parser to add their flags.
#[derive(Clone)]
pub struct ViewOptions(ArgMatches);

impl ViewOptions {
    pub fn get<S: Syntax>(&self, option: &ViewOption<S>) -> Option<S::Value> {
        option.value_in(&self.0)
    }

    pub fn has(&self, option: &dyn AnyOption) -> bool {
        option.is_in(&self.0)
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

    /// The figure's curve as the options ask for it, in a picture of this size.
    pub fn scene(&self, figure: &Figure, size: [u32; 2]) -> Result<Scene> {
        check_size(size)?;
        let mut scene = Scene::fitted(figure, aspect_of(size));
        self.apply(&mut scene)?;
        scene.frame(self.center(), self.get(&view::SPAN), aspect_of(size))?;
        Ok(scene)
    }

    /// Applies each option whose requirements the scene meets. The camera still has to be framed.
    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        for option in view::ALL {
            if scene.why_not(option.requires()).is_none() {
                option.apply(&self.0, scene)?;
            }
        }
        Ok(())
    }

    /// One note for each given option that [`Self::apply`] passes over.
    pub fn notes(&self, scene: &Scene) -> Vec<String> {
        let given = view::ALL.iter().filter(|option| self.has(**option));
        let note = |option: &&dyn AnyOption| {
            let reason = scene.why_not(option.requires())?;
            Some(format!("--{} has no effect: {reason}", option.name()))
        };
        given.filter_map(note).collect()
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
        Ok(Self(matches.clone()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = matches.clone();
        Ok(())
    }
}
