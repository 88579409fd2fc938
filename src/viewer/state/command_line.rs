//! The command line that reproduces what the window shows.

use super::State;
use crate::grammar::document::Origin;
use crate::view::style::Style;
use std::path::Path;

impl State {
    /// The arguments after the program's name.
    pub fn arguments(&self) -> Vec<String> {
        let (recipe, scene, camera) = (self.recipe(), &self.scene, self.rig.goal);
        let mut words: Vec<String> = match &recipe.document.origin {
            Origin::File(path)
                if !self.editor.is_unsaved() || recipe.document.entry_names().next().is_some() =>
            {
                vec![
                    std::path::absolute(path)
                        .unwrap_or_else(|_| path.clone())
                        .display()
                        .to_string(),
                ]
            }
            Origin::Preset(name) if !self.editor.is_unsaved() => vec![(*name).into()],
            _ => vec!["--grammar".into(), self.editor.text.clone()],
        };
        let mut option = |name: &str, value: Option<String>| {
            words.extend(value.into_iter().flat_map(|value| [name.to_owned(), value]))
        };
        let list = |numbers: &[f64]| {
            numbers
                .iter()
                .map(|x| (x + 0.0).to_string())
                .collect::<Vec<_>>()
                .join(",")
        };
        let number = |x: Option<f64>| x.map(|x| x.to_string());
        let Style {
            scheme,
            background,
            line_width,
            taper,
            rounding,
            spread,
            ..
        } = scene.style;

        option(
            "--entry",
            recipe
                .document
                .entry_names()
                .nth(recipe.entry)
                .map(Into::into),
        );
        if let Some((request, chart)) = self.data.request.as_ref().zip(scene.content.chart()) {
            let path = |path: &Path| match path == Path::new("-") {
                true => "-".into(),
                false => std::path::absolute(path)
                    .unwrap_or_else(|_| path.into())
                    .display()
                    .to_string(),
            };
            option("--data", Some(path(&request.path)));
            option("--as", Some(chart.dataset.kind.to_string()));
            option(
                "--columns",
                Some(request.columns.join(",")).filter(|columns| !columns.is_empty()),
            );
            option("--genome", request.genome.as_deref().map(path));
            option("--labels", request.labels.as_deref().map(path));
            option("--show", Some(chart.show().to_string()));
            option(
                "--scale",
                chart
                    .look
                    .spacing
                    .map(|spacing| format!("{spacing:?}").to_lowercase()),
            );
            option("--limits", chart.look.limits.map(|limits| list(&limits)));
        }
        option("-n", Some(scene.figure.order().to_string()));
        recipe
            .overrides
            .iter()
            .for_each(|(name, value)| option("--set", Some(format!("{name}={value}"))));
        option("--seed", recipe.seed.map(|seed| seed.to_string()));
        option("--size", Some(format!("{}x{}", self.size[0], self.size[1])));
        option(
            "--center",
            Some(list(&camera.center.to_array()[..scene.figure.dimensions()])),
        );
        option("--span", number(Some(camera.span)));
        option(
            "--orbit",
            self.is_spatial()
                .then(|| list(&[camera.yaw % 360.0, camera.pitch])),
        );
        option("--line-width", number(line_width));
        option("--taper", number(taper));
        option(
            "--round",
            number(Some(rounding).filter(|&amount| amount > 0.0)),
        );
        option("--color", scheme.map(|scheme| scheme.to_string()));
        option(
            "--background",
            (background != Style::default().background).then(|| background.to_string()),
        );
        option(
            "--range",
            scene.aids.range.as_ref().map(|range| format!("{range:?}")),
        );
        option("--drawn", scene.tip.map(|tip| tip.segment.to_string()));
        option(
            "--cut",
            scene
                .aids
                .cut
                .map(|cut| format!("{},{}", ["x", "y", "z"][cut.axis], cut.fraction)),
        );
        option(
            "--apart",
            number(Some(scene.aids.apart).filter(|&amount| amount > 0.0)),
        );
        option("--engine", (!scene.decode).then(|| "cpu".into()));
        let flags = [
            ("--orthographic", self.is_spatial() && !camera.perspective),
            ("--fixed-colors", !spread),
            ("--ghost", scene.ghost.is_some()),
            ("--grid", scene.aids.grid),
            (
                "--skip-bad",
                self.data
                    .request
                    .as_ref()
                    .is_some_and(|request| request.skips_bad),
            ),
        ];
        words.extend(
            flags
                .into_iter()
                .filter(|flag| flag.1)
                .map(|flag| flag.0.into()),
        );
        words
    }

    /// Quoted for a POSIX shell, or on Windows for PowerShell.
    pub fn command_line(&self) -> String {
        let is_safe = |c: char| {
            c.is_ascii_alphanumeric() || "-_./=:".contains(c) || c == ',' && !cfg!(windows)
        };
        let quoted = |word: String| match word.chars().all(is_safe) && !word.is_empty() {
            true => word,
            false => format!(
                "'{}'",
                word.replace('\'', if cfg!(windows) { "''" } else { r"'\''" })
            ),
        };
        ["curvescope".into()]
            .into_iter()
            .chain(self.arguments().into_iter().map(quoted))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
