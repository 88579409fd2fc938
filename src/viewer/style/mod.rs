//! How the figure is drawn: its colours, its lines, and the engine that makes them.

pub mod panel;

use super::effect::StorageEffect;
use super::state::State;
use crate::grammar::color::Scheme;
use crate::options::definition::{Number, ViewOption};
use crate::plan::colors::is_natural;
use crate::plan::is_decodable;
use crate::view::style::Style;

#[derive(Clone, Debug, PartialEq)]
pub enum StyleAction {
    Set(Style),
    /// Sets a view option from its slider.
    SetOption(&'static ViewOption<Number>, f64),
    NextScheme,
    /// Switches between decoding on the GPU and expanding on the CPU.
    ToggleEngine,
}

impl State {
    pub fn apply_style(&mut self, action: StyleAction) {
        match action {
            StyleAction::Set(style) => {
                if style.background != self.scene.style.background {
                    self.emit(StorageEffect::RememberBackground(style.background));
                }
                self.scene.style = style;
            }
            StyleAction::SetOption(option, value) => match (option.set)(&mut self.scene, value) {
                Ok(()) => self.refit(),
                Err(error) => self.say(error),
            },
            StyleAction::NextScheme => self.next_scheme(),
            StyleAction::ToggleEngine if is_decodable(&self.scene.figure) => {
                self.scene.decode ^= true
            }
            StyleAction::ToggleEngine => {
                self.say("Only curves like hilbert and hilbert3d can be decoded on the GPU.")
            }
        }
    }

    /// Goes through the named schemes, and then back to the figure's own.
    fn next_scheme(&mut self) {
        let figure = &self.scene.figure;
        let own = figure.grammar().look.scheme.unwrap_or(Scheme::Spectrum);
        let own = Some(own).filter(|_| !is_natural(figure, &Style::default()));
        let mut others = Scheme::NAMED
            .into_iter()
            .map(|named| named.1)
            .filter(|&scheme| Some(scheme) != own);
        let style = &mut self.scene.style;
        style.scheme = match style.scheme.filter(|&scheme| Some(scheme) != own) {
            Some(current) => others.skip_while(|&scheme| scheme != current).nth(1),
            None => others.next(),
        };
        let name = style
            .scheme
            .map_or("the figure's own".into(), |scheme| scheme.to_string());
        self.say(format!("Colours: {name}"));
    }
}
