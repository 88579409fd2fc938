//! Writes the part of a link that follows the page's address.

use crate::grammar::document::{Document, Origin};
use crate::grammar::recipe::Recipe;
use crate::options::command_line::{changes_to, look_of};
use crate::options::definition::Setting;
use crate::options::view::{self, CENTER, SIZE, SPAN};
use crate::view::scene::{View, aspect_of};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// Chat programs end a link at brackets and quotation marks, so little is left as it is.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b',');

#[derive(Clone, Copy, PartialEq)]
pub enum Sizing {
    /// The view fills whatever window it is opened in.
    Free,
    /// The link holds the size too, so that a picture can be made again.
    Fixed,
}

/// The fragment starts with `#`. It holds no path and nothing of a map's data.
pub fn fragment(recipe: &Recipe, view: &View, sizing: Sizing) -> String {
    let scene = &view.scene;
    // A fitted view leaves its place out, so that it is fitted again on a screen of another shape.
    let is_fitted = scene.camera == scene.whole(aspect_of(view.size));
    let is_needed = |setting: &Setting| match setting.name {
        name if name == SIZE.name => sizing == Sizing::Fixed,
        name if name == CENTER.name || name == SPAN.name => !is_fitted,
        _ => true,
    };
    let mut settings = figure_of(recipe);
    settings.push(Setting::new("n", scene.figure.order()));
    settings.extend(changes_to(recipe));
    settings.extend(scene.content.chart().into_iter().flat_map(look_of));
    let options = view::ALL.iter().filter_map(|option| option.echo(view));
    settings.extend(options.filter(is_needed));
    let part = |Setting { name, value }| match value {
        Some(value) => format!("{name}={}", utf8_percent_encode(&value, ESCAPED)),
        None => name.to_owned(),
    };
    format!(
        "#{}",
        Vec::from_iter(settings.into_iter().map(part)).join("&")
    )
}

fn figure_of(recipe: &Recipe) -> Vec<Setting> {
    let document = &recipe.document;
    let text = &document.source.text;
    if let Origin::Preset(name) = document.origin
        && Document::preset(name).is_ok_and(|preset| preset.source.text == *text)
    {
        return vec![Setting { name, value: None }];
    }
    let alone = document.entry_alone(recipe.entry);
    let (document, entry) = alone
        .as_ref()
        .map_or((&**document, recipe.entry), |alone| (alone, 0));
    let mut settings = vec![Setting::new("grammar", document.source.standalone_text())];
    settings.extend(
        document
            .entry_names()
            .nth(entry)
            .map(|name| Setting::new("entry", name)),
    );
    settings
}
