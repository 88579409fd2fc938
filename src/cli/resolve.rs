//! From arguments to the things they name.

use super::args::{AdapterArgs, Engine, FigureArgs, ViewArgs};
use super::notes;
use super::progress_bar::with_progress;
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::grammar::Grammar;
use crate::grammar::document::{Document, Origin};
use crate::grammar::recipe::Recipe;
use crate::grammar::source::Source;
use crate::render::Options;
use crate::render::gpu::AdapterChoice;
use crate::view::morph::Morph;
use crate::view::scene::{Aids, Scene};
use crate::view::spread::Position;
use std::path::Path;

impl FigureArgs {
    pub fn is_given(&self) -> bool {
        self.figure.is_some() || self.axiom.is_some() || self.grammar.is_some()
    }

    /// Makes it Hilbert's curve if none is given.
    pub fn or_hilbert(&mut self) {
        if !self.is_given() {
            self.figure = Some("hilbert".into());
        }
    }

    pub fn document(&self) -> Result<Document> {
        let typed = self
            .axiom
            .as_ref()
            .map(|axiom| format!("axiom: {axiom}\n{}\n", self.rule.join("\n")));
        match (&self.figure, typed.as_ref().or(self.grammar.as_ref())) {
            (Some(name), Some(_)) => Err(Error::Argument(format!("`{}` cannot be used with --axiom or --grammar; give one figure", name.display()))),
            (Some(name), None) => named(name),
            (None, Some(text)) => Ok(Document::new(Origin::Typed, Source::new("command line", text)?)),
            (None, None) => Err(Error::Argument("no figure was given: name a preset (`curvescope list` shows them) or a file, or use --axiom and --rule".into())),
        }
    }

    pub fn recipe(&self) -> Result<Recipe> {
        let mut recipe = Recipe::new(self.document()?);
        recipe.entry = self
            .entry
            .as_ref()
            .map_or(Ok(0), |name| recipe.document.find(name))?;
        recipe.overrides = self
            .angle
            .map(|degrees| ("angle".into(), degrees))
            .into_iter()
            .chain(self.set.clone())
            .collect();
        recipe.seed = self.seed;
        recipe.module_limit = self.max_modules.unwrap_or(recipe.module_limit);
        Ok(recipe)
    }

    /// With its notes told.
    pub fn load(&self) -> Result<Grammar> {
        let grammar = self.recipe()?.grammar()?;
        notes::warn(&grammar);
        notes::tell(notes::on_figure(self, &grammar));
        Ok(grammar)
    }

    pub fn order_for(&self, grammar: &Grammar) -> u32 {
        self.order.unwrap_or_else(|| grammar.default_order())
    }

    pub fn build(&self, grammar: &Grammar) -> Result<Figure> {
        with_progress("expanding", |progress| {
            Figure::build(grammar, self.order_for(grammar), progress)
        })
    }
}

/// A preset's name wins over a file of the same name, which `./name` still reaches.
fn named(name: &Path) -> Result<Document> {
    let is_bare = name.extension().is_none() && name.components().count() <= 1;
    Document::preset(&name.to_string_lossy()).or_else(|unknown| {
        if is_bare && !name.is_file() {
            Err(unknown)
        } else {
            Document::open(name)
        }
    })
}

impl AdapterArgs {
    pub fn choice(&self) -> AdapterChoice {
        AdapterChoice {
            wanted: self.adapter.clone(),
            basic: self.basic_limits,
        }
    }
}

impl ViewArgs {
    pub fn is_framed(&self) -> bool {
        self.center.is_some() || self.span.is_some()
    }

    /// Without what depends on the figure's size and count.
    pub fn unframed(&self) -> Self {
        Self {
            center: None,
            span: None,
            range: None,
            ..self.clone()
        }
    }

    pub fn scene(&self, figure: &Figure, size: [u32; 2]) -> Result<Scene> {
        let Self {
            center,
            span,
            orbit,
            line_width,
            ..
        } = *self;
        let background = self.background.map(|color| color.0);
        let options = Options {
            size,
            center,
            span,
            orbit,
            line_width,
            color: self.color.clone(),
            background,
            transparent: false,
        };
        let mut scene = options.scene(figure)?;
        let (count, is_spatial) = (figure.segment_count(), figure.dimensionality().is_3d());
        if let Some(range) = self.range.as_ref().filter(|range| range.start >= count) {
            return Err(Error::Argument(format!(
                "the range starts at {}, but this order has indices 0 to {count}",
                range.start
            )));
        }
        if self.cut.is_some() && !is_spatial {
            return Err(Error::Argument(format!(
                "--cut needs a 3D figure, and {} is flat",
                figure.grammar().name()
            )));
        }
        (scene.style.taper, scene.style.rounding, scene.style.spread) =
            (self.taper, self.round.unwrap_or(0.0), !self.fixed_colors);
        scene.aids = Aids {
            range: self.range.clone(),
            cut: self.cut,
            apart: self.apart.unwrap_or(0.0),
            grid: self.grid,
            ..Aids::default()
        };
        scene.tip = self.drawn.map(|segment| Position {
            segment: segment.min(count),
            along: 0.0,
        });
        scene.decode = self.engine.is_none_or(|engine| engine == Engine::Gpu);
        if self.ghost && figure.order() > 0 {
            let before = Figure::new(figure.grammar(), figure.order() - 1)?;
            scene.ghost = Some((before.clone(), Morph::between(&before, figure).overlay));
        }
        if self.orthographic || scene.is_apart() {
            scene.camera.perspective &= !self.orthographic;
            scene.frame(
                center.map(Into::into),
                span,
                f64::from(size[0]) / f64::from(size[1]),
            )?;
        }
        Ok(scene)
    }
}
