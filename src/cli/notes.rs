//! Options that are right in themselves, but change nothing here. None is dropped in silence.

use super::args::{DataArgs, ExportArgs, FigureArgs, ViewArgs};
use crate::data::Kind;
use crate::export::film::Motion;
use crate::export::{ExportSettings, Format};
use crate::grammar::model::Command;
use crate::grammar::{Grammar, Notation};
use crate::view::scene::Scene;
use std::io::Write;

/// An option's name, and whether it was given.
type Given = (&'static str, bool);

pub fn tell(notes: impl IntoIterator<Item = impl std::fmt::Display>) {
    for note in notes {
        _ = writeln!(std::io::stderr(), "note: {note}");
    }
}

/// What the reader had to say.
pub fn warn(grammar: &Grammar) {
    for warning in &grammar.warnings {
        match warning.is_note {
            true => tell([crate::error::printable(&warning.fault.message)]),
            false => {
                _ = writeln!(
                    std::io::stderr(),
                    "warning: {}",
                    grammar.source.diagnose(warning.fault.clone())
                )
            }
        }
    }
}

#[derive(Default)]
struct Notes(Vec<String>);

impl Notes {
    fn add(&mut self, applies: bool, options: &[Given], reason: &str) {
        let given = options.iter().filter(|(_, is_given)| applies && *is_given);
        (self.0).extend(given.map(|(name, _)| format!("{name} has no effect: {reason}")));
    }
}

fn camera_options(view: &ViewArgs) -> [Given; 2] {
    [
        ("--orbit", view.orbit.is_some()),
        ("--orthographic", view.orthographic),
    ]
}

/// What the grammar has no use for.
pub fn on_figure(figure: &FigureArgs, grammar: &Grammar) -> Vec<String> {
    let name = crate::error::printable(grammar.name());
    let turns = |symbol: &crate::grammar::model::Symbol| {
        symbol.arity == 0 && matches!(symbol.command, Command::Turn { .. })
    };
    let uses_angle = grammar.alphabet.symbols.iter().any(turns)
        || grammar.constants.iter().any(|constant| constant == "angle");
    let sets_angle = (figure.set.iter()).any(|(name, _)| name.eq_ignore_ascii_case("angle"));
    let mut notes = Notes::default();
    notes.add(
        !uses_angle,
        &[
            ("--angle", figure.angle.is_some()),
            ("--set angle", sets_angle),
        ],
        &match grammar.notation {
            Notation::Steps => format!("{name} takes steps in fixed directions, and never turns"),
            _ => format!("no symbol of {name} turns by the grammar's angle"),
        },
    );
    notes.add(
        !grammar.is_stochastic(),
        &[("--seed", figure.seed.is_some())],
        &format!("{name} leaves nothing to chance"),
    );
    notes.0
}

/// What the figure cannot honour, in the window or in any file.
pub fn on_view(view: &ViewArgs, scene: &Scene) -> Vec<String> {
    let figure = &scene.figure;
    let name = crate::error::printable(figure.grammar().name());
    let mut notes = Notes::default();
    notes.add(
        figure.dimensionality().is_2d(),
        &camera_options(view),
        &format!("{name} is flat"),
    );
    notes.add(
        !figure.traits.is_shared,
        &[("--apart", view.apart.is_some())],
        &format!("{name} is expanded whole, and has no parts to pull apart"),
    );
    notes.add(
        figure.order() == 0,
        &[("--ghost", view.ghost)],
        "there is no order before 0",
    );
    notes.add(
        scene.content.chart().is_some(),
        &[
            ("--line-width", view.line_width.is_some()),
            ("--taper", view.taper.is_some()),
            ("--round", view.round.is_some()),
            ("--fixed-colors", view.fixed_colors),
            ("--range", view.range.is_some()),
            ("--drawn", view.drawn.is_some()),
            ("--apart", view.apart.is_some()),
            ("--ghost", view.ghost),
            ("--grid", view.grid),
            ("--engine", view.engine.is_some()),
        ],
        "data is drawn as cells, not as lines",
    );
    notes.0
}

/// What the data has no use for.
pub fn on_data(data: &DataArgs, scene: &Scene) -> Vec<String> {
    let mut notes = Notes::default();
    if let Some(chart) = scene.content.chart() {
        let (kind, show) = (chart.dataset.kind, chart.show());
        let of_rows = [
            ("--columns", !data.columns.is_empty()),
            ("--skip-bad", data.skip_bad && data.labels.is_none()),
        ];
        notes.add(kind == Kind::Bytes, &of_rows, "bytes have no rows");
        notes.add(
            kind != Kind::Bed,
            &[("--genome", data.genome.is_some())],
            "it is for BED",
        );
        let of_scales = [
            ("--scale", data.scale.is_some()),
            ("--limits", data.limits.is_some()),
        ];
        notes.add(
            !show.has_a_scale(),
            &of_scales,
            &format!("each {show} has its own colour"),
        );
        notes.add(
            data.bare,
            &[("--labels", data.labels.is_some())],
            "--bare draws the cells alone",
        );
    }
    notes.0
}

/// What the format cannot honour.
pub fn on_export(
    args: &ExportArgs,
    format: Format,
    settings: &ExportSettings,
    scene: &Scene,
) -> Vec<String> {
    let view = &args.view;
    let size = ("--size", view.size.is_some());
    let line_width = ("--line-width", view.line_width.is_some());
    let taper = ("--taper", view.taper.is_some());
    let ghost = ("--ghost", view.ghost);
    let is_mesh = matches!(format, Format::Stl | Format::Glb);
    let is_geometry = is_mesh || format == Format::Csv;
    let is_plot = format == Format::Svg && settings.page.is_plot(&scene.style);
    let motion = (format.is_animated()).then(|| settings.animation.motion_for(scene));
    let file = format!("a .{} file", format.extension());

    let mut notes = Notes::default();
    notes.add(
        is_geometry,
        &[
            ("--transparent", args.transparent),
            ("--grid", view.grid),
            ghost,
        ],
        &format!("{file} holds the figure alone"),
    );
    notes.add(
        is_geometry && scene.figure.dimensionality().is_3d(),
        &camera_options(view),
        &format!("{file} has no camera"),
    );
    notes.add(
        is_geometry && !settings.is_framed,
        &[size],
        &format!("{file} has no pixels"),
    );
    notes.add(
        matches!(format, Format::Stl | Format::Csv),
        &[
            ("--background", view.background.is_some()),
            ("--color", view.color.is_some()),
            ("--fixed-colors", view.fixed_colors),
        ],
        &format!("{file} has no colours"),
    );
    notes.add(
        is_mesh,
        &[line_width],
        &format!("{file} takes --tube-width"),
    );
    notes.add(
        format == Format::Csv,
        &[line_width, taper, ("--round", view.round.is_some())],
        &format!("{file} holds the steps as they are"),
    );
    notes.add(
        is_geometry || format == Format::Svg,
        &[
            ("--engine", view.engine.is_some()),
            ("--adapter", view.adapter.adapter.is_some()),
            ("--basic-limits", view.adapter.basic_limits),
        ],
        &format!("{file} is made without a graphics adapter"),
    );
    if format == Format::Glb && view.background.is_some() {
        let reason = "only suits the colours to it: a .glb file holds the figure alone";
        notes.0.push(format!("--background {reason}"));
    }
    notes.add(args.paper.is_some(), &[size], "--paper gives the size");
    notes.add(
        args.pen_width.is_some(),
        &[line_width, taper],
        "--pen-width gives the width of every line",
    );
    notes.add(
        is_plot && args.paper.is_some() && args.pen_width.is_none(),
        &[taper],
        "a plot on paper has one width",
    );
    notes.add(
        motion == Some(Motion::Morph),
        &[ghost],
        "a morph shows each order alone",
    );
    notes.add(
        motion == Some(Motion::Draw),
        &[("--drawn", view.drawn.is_some())],
        "the animation draws the whole figure; --range draws a part",
    );
    notes.0
}
