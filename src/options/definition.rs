//! What the definition of a view option consists of.

use super::values::{Parsed, within};
use crate::error::Result;
use crate::view::content::Requirement;
use crate::view::scene::{Scene, View};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, ValueEnum};
use std::marker::PhantomData;
use std::ops::RangeInclusive;

pub struct ViewOption<S: Syntax> {
    /// The flag without its dashes.
    pub name: &'static str,
    pub help: &'static str,
    pub syntax: S,
    /// A scene that misses one of these ignores the option, and a note says why.
    pub requires: &'static [Requirement],
    /// Reads the value back from a view. `None` means that the option need not be given.
    pub get: fn(&View) -> Option<S::Value>,
    pub set: fn(&mut Scene, S::Value) -> Result<()>,
}

impl<S: Syntax> ViewOption<S> {
    pub fn value_in(&self, matches: &ArgMatches) -> Option<S::Value> {
        let value = matches.get_one::<S::Value>(self.name);
        value.filter(|_| self.is_in(matches)).cloned()
    }
}

impl<S: Syntax> PartialEq for ViewOption<S> {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl<S: Syntax> std::fmt::Debug for ViewOption<S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "--{}", self.name)
    }
}

/// A [`ViewOption`] of any syntax, so that all options fit in one list.
pub trait AnyOption {
    fn name(&self) -> &'static str;
    fn requires(&self) -> &'static [Requirement];
    fn flag(&self) -> Arg;
    fn is_in(&self, matches: &ArgMatches) -> bool;
    fn apply(&self, matches: &ArgMatches, scene: &mut Scene) -> Result<()>;
    /// How to ask for the view's value. `None` means that the option need not be given.
    fn echo(&self, view: &View) -> Option<Setting>;
}

impl<S: Syntax> AnyOption for ViewOption<S> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn requires(&self) -> &'static [Requirement] {
        self.requires
    }

    fn flag(&self) -> Arg {
        self.syntax
            .declare(Arg::new(self.name).long(self.name).help(self.help))
    }

    fn is_in(&self, matches: &ArgMatches) -> bool {
        matches.value_source(self.name) == Some(ValueSource::CommandLine)
    }

    fn apply(&self, matches: &ArgMatches, scene: &mut Scene) -> Result<()> {
        self.value_in(matches)
            .map_or(Ok(()), |value| (self.set)(scene, value))
    }

    fn echo(&self, view: &View) -> Option<Setting> {
        let applies = view.scene.why_not(self.requires).is_none();
        let value = (self.get)(view).filter(|_| applies)?;
        Some(Setting {
            name: self.name,
            value: self.syntax.write(&value),
        })
    }
}

/// An option as it is written: its name without dashes, and its value unless it stands alone.
pub struct Setting {
    pub name: &'static str,
    pub value: Option<String>,
}

impl Setting {
    pub fn new(name: &'static str, value: impl ToString) -> Self {
        Self {
            name,
            value: Some(value.to_string()),
        }
    }
}

/// How an option's value is read from text, and written back.
pub trait Syntax {
    type Value: Clone + Send + Sync + 'static;

    fn declare(&self, flag: Arg) -> Arg;

    /// Returns `None` if the flag stands alone.
    fn write(&self, value: &Self::Value) -> Option<String>;
}

/// A flag without a value.
pub struct Switch;

impl Syntax for Switch {
    type Value = bool;

    fn declare(&self, flag: Arg) -> Arg {
        flag.action(ArgAction::SetTrue)
    }

    fn write(&self, _: &bool) -> Option<String> {
        None
    }
}

/// A number within a range. The flag accepts, and the slider covers, exactly that range.
pub struct Number {
    /// What stands for the value in `--help`.
    pub placeholder: &'static str,
    pub range: RangeInclusive<f64>,
    pub slider_label: &'static str,
    pub is_logarithmic: bool,
}

impl Syntax for Number {
    type Value = f64;

    fn declare(&self, flag: Arg) -> Arg {
        let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
        flag.help(format!(
            "{help} [{} to {}]",
            self.range.start(),
            self.range.end()
        ))
        .value_name(self.placeholder)
        .allow_hyphen_values(true)
        .value_parser(within(self.range.clone()))
    }

    fn write(&self, value: &f64) -> Option<String> {
        Some(value.to_string())
    }
}

/// A value with a notation of its own.
pub struct Custom<T> {
    /// What stands for the value in `--help`.
    pub placeholder: &'static str,
    pub parse: fn(&str) -> Parsed<T>,
    pub write: fn(&T) -> String,
}

impl<T: Clone + Send + Sync + 'static> Syntax for Custom<T> {
    type Value = T;

    fn declare(&self, flag: Arg) -> Arg {
        flag.value_name(self.placeholder)
            .allow_hyphen_values(true)
            .value_parser(self.parse)
    }

    fn write(&self, value: &T) -> Option<String> {
        Some((self.write)(value))
    }
}

/// One of an enum's variants, by name.
pub struct Choice<T> {
    /// What stands for the value in `--help`.
    pub placeholder: &'static str,
    pub variants: PhantomData<T>,
}

impl<T: ValueEnum + Send + Sync + 'static> Syntax for Choice<T> {
    type Value = T;

    fn declare(&self, flag: Arg) -> Arg {
        flag.value_name(self.placeholder)
            .value_parser(clap::builder::EnumValueParser::<T>::new())
    }

    fn write(&self, value: &T) -> Option<String> {
        value
            .to_possible_value()
            .map(|value| value.get_name().into())
    }
}
