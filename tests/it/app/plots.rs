//! SVG, read back by resvg, libxml2 and vpype, and measured.

use super::program::*;
use crate::support::*;
use resvg::usvg::{self, tiny_skia_path::PathSegment};
use std::process::Command;

/// Each path's points, in millimetres if the file is on paper.
fn runs(svg: &str) -> Vec<Vec<[f32; 2]>> {
    fn collect(group: &usvg::Group, runs: &mut Vec<Vec<[f32; 2]>>) {
        for node in group.children() {
            match node {
                usvg::Node::Group(group) => collect(group, runs),
                usvg::Node::Path(path) if path.stroke().is_some() => {
                    path.data().segments().for_each(|segment| match segment {
                        PathSegment::MoveTo(point) => runs.push(vec![[point.x, point.y]]),
                        PathSegment::LineTo(point) => {
                            runs.last_mut().unwrap().push([point.x, point.y])
                        }
                        other => panic!("{other:?}"),
                    })
                }
                _ => {}
            }
        }
    }
    let mut runs = Vec::new();
    collect(
        usvg::Tree::from_str(svg, &Default::default(), &Default::default())
            .unwrap()
            .root(),
        &mut runs,
    );
    runs
}

#[test]
fn a_plot_is_one_merged_path_within_the_margins() {
    let svg = exported_text(
        "hilbert -n 5 --paper A4 --margin 20 --pen-width 0.35 --color #000000",
        "svg",
    );
    assert_mentions(
        &svg,
        &[
            r#"width="210mm" height="297mm" viewBox="0 0 210 297""#,
            r#"stroke-width="0.35""#,
        ],
    );
    let cells = rows::<i32>(&reference("hilbert-5.csv"));
    let corners = cells
        .windows(3)
        .filter(|three| three[0][1] != three[2][1] && three[0][2] != three[2][2])
        .count();
    let [run] = &runs(&svg)[..] else {
        panic!("more than one path")
    };
    assert!(run.len() == corners + 2 && !svg.contains("<rect"));
    assert!(
        run.iter()
            .all(|[x, y]| (20.0..=190.0).contains(x) && (20.0..=277.0).contains(y))
    );
    assert!(
        run[0][0] < 35.0 && run[0][1] > 200.0,
        "the curve starts at the bottom left: {:?}",
        run[0]
    );
}

#[test]
fn a_plot_drops_what_is_retraced() {
    let svg = exported_text(
        "--axiom FF[|F(0.5)+F][F]F(2) -n 0 --color plain --center 2,0 --span 10 --size 100x100",
        "svg",
    );
    assert_eq!(
        runs(&svg),
        [
            vec![[30.0, 50.0], [70.0, 50.0]],
            vec![[45.0, 50.0], [45.0, 60.0]],
        ]
    );
}

#[test]
fn a_coloured_svg_matches_the_picture() {
    for view in [
        "hilbert -n 3",
        "htree -n 5",
        "penrose -n 3",
        "dragon -n 6 --round 1",
        "hilbert -n 32 --center 3000000000.5,1234567890.5 --span 16",
    ] {
        let arguments = format!("{view} --size 300x240");
        let svg = exported_text(&arguments, "svg");
        let difference = Picture::of_svg(&svg, 4)
            .shrunk(4)
            .difference(&picture(&arguments));
        assert!(
            difference < 5.0 && svg.len() < 200_000,
            "{view}: {difference}"
        );
    }
    let projected = runs(&exported_text(
        "hilbert3d -n 1 --orbit 90,0 --orthographic --span 2 --size 100x100 --color plain",
        "svg",
    ));
    assert_eq!(
        projected,
        [[[75.0, 75.0], [25.0, 75.0], [25.0, 25.0], [75.0, 25.0]]]
    );
}

#[test]
fn markup_in_a_name_is_escaped() {
    let name = r#"</title><script>"a" & 'b'\"#;
    let file = |extension| {
        export_by(
            command("export --grammar").arg(format!("name: {name}\naxiom: F")),
            extension,
        )
    };
    let svg = std::fs::read_to_string(&file("svg").path).unwrap();
    let document = usvg::roxmltree::Document::parse(&svg).unwrap();
    assert!(
        document
            .descendants()
            .find(|node| node.has_tag_name("title"))
            .unwrap()
            .text()
            .unwrap()
            .starts_with(name)
    );
    assert_eq!(
        gltf::Gltf::open(&file("glb").path)
            .unwrap()
            .meshes()
            .next()
            .unwrap()
            .name(),
        Some(name)
    );
}

/// The statistics that vpype reports for a plot. Lengths are in millimetres.
#[derive(Debug)]
struct Plot {
    /// The length that each layer draws.
    layers: Vec<f64>,
    travelled: f64,
    bounds: Vec<f64>,
    messages: String,
}

impl Plot {
    fn of(arguments: &str) -> Self {
        let file = export(arguments, "svg");
        let vpype = std::env::var("VPYPE").unwrap_or("vpype".into());
        let output = Command::new(vpype)
            .arg("read")
            .arg(&file.path)
            .arg("stat")
            .output();
        let output = output.expect("vpype is needed: scripts/test installs it");
        let text = String::from_utf8(output.stdout)
            .unwrap()
            .replace("np.float64", "");
        let (layers, totals) = text.split_once("Totals").expect("vpype reads it");
        let values = |text: &str, key: &str| -> Vec<f64> {
            (text
                .lines()
                .filter_map(|line| line.trim().strip_prefix(key)))
            .flat_map(|numbers| numbers.split(['(', ')', ',', ' ']))
            .filter_map(|number| number.parse().ok())
            .map(|pixels: f64| pixels * 25.4 / 96.0)
            .collect()
        };
        Self {
            layers: values(layers, "Length:"),
            travelled: values(totals, "Pen-up length:")[0],
            bounds: values(totals, "Bounds:"),
            messages: file.messages,
        }
    }

    fn drawn(&self) -> f64 {
        self.layers.iter().sum()
    }
}

#[test]
fn a_polygon_is_plotted_as_its_outline_and_nothing_else() {
    for (word, perimeter) in [
        ("{F+F+F+F+}", 400.0),
        ("{f+f+f+f}", 400.0),
        ("{ff+ff+ff+ff}", 400.0),
        ("{ff+f+f-f+f+ff}", 400.0),
        ("{f+f+f+f+}f{f+f+f+f+}", 350.0),
    ] {
        let plot = Plot::of(&format!(
            "--axiom {word} -n 0 --paper 100x100 --margin 0 --color plain"
        ));
        assert!((plot.drawn() - perimeter).abs() < 0.02, "{word}: {plot:?}");
    }
}

#[test]
fn an_edge_that_two_polygons_share_is_plotted_once() {
    // Each triangle of the tiling draws its two legs, from its apex.
    let legs: Vec<_> = preset("penrose", 3).segments().collect();
    let mut edges = std::collections::HashMap::new();
    for [a, b] in legs.as_chunks().0 {
        for [from, to] in [[a.from, a.to], [b.from, b.to], [a.to, b.to]] {
            let middle = [0, 1].map(|axis| ((from[axis] + to[axis]) * 1e4).round() as i64);
            edges.insert(middle, distance(from, to));
        }
    }
    let plot = Plot::of("penrose -n 3 --color plain --span 2.54 --size 96x96");
    let length = 10.0 * edges.values().sum::<f64>();
    assert!(
        edges.len() == 80 && (plot.drawn() - length).abs() < 0.1,
        "{plot:?}"
    );
}

#[test]
fn a_plot_has_no_background_that_a_pen_would_draw() {
    for options in [
        "--color plain",
        "--color #ff0000 --background #102030",
        "--pens 2",
    ] {
        let plot = Plot::of(&format!("hilbert -n 1 --size 96x96 {options}"));
        let side = plot.bounds[2] - plot.bounds[0];
        assert!(
            (plot.drawn() - 3.0 * side).abs() < 0.01,
            "{options}: {plot:?}"
        );
    }
    let seen = |options| Picture::of_svg(&exported_text(options, "svg"), 1);
    assert_eq!(
        seen("koch --color plain --background #102030").at(0, 0),
        [16, 32, 48, 255]
    );
    assert!(
        seen("koch --color plain")
            .pixels
            .contains(&[0x16, 0x18, 0x1d, 255])
    );
}

#[test]
fn a_long_run_is_split_end_to_start_and_libxml2_reads_it() {
    let file = export("hilbert -n 10 --color plain", "svg");
    let checked = Command::new("xmllint")
        .arg("--noout")
        .arg(&file.path)
        .output();
    let checked = checked.expect("xmllint is needed: scripts/test installs it");
    assert!(checked.status.success() && checked.stderr.is_empty());
    let paths = runs(&std::fs::read_to_string(&file.path).unwrap());
    assert!(paths.len() > 1 && paths.windows(2).all(|two| two[0].last() == two[1].first()));
}

#[test]
fn the_figure_fills_the_paper_inside_the_margin() {
    for (figure, margin) in [("hilbert -n 3", 0.0), ("bush -n 4", 10.0), ("dragon", 5.0)] {
        let plot = Plot::of(&format!(
            "{figure} --paper 100x100 --margin {margin} --color plain"
        ));
        let [left, top, right, bottom] = plot.bounds[..] else {
            panic!("{plot:?}")
        };
        let errors = [
            left.min(top) - margin,
            left + right - 100.0,
            top + bottom - 100.0,
        ];
        assert!(
            errors.iter().all(|error| error.abs() < 0.01),
            "{figure}: {plot:?}"
        );
    }
    let poster = exported_text("hilbert -n 2 --paper 127x127 --margin 0", "svg");
    let poster = Picture::of_svg(&poster, 1);
    let is_covered = |x| (0..480).any(|y| poster.at(x, y)[3] > 128);
    assert!(is_covered(0) && is_covered(479), "a picture's ink does");
}

#[test]
fn pens_are_layers_and_their_lengths_are_reported() {
    let quarters = Plot::of("hilbert -n 4 --pens 4 --paper 150x150 --margin 0");
    let is_a_quarter = |length: &f64| (length - 2550.0 / 4.0).abs() < 1.0;
    assert!(
        quarters.layers.len() == 4 && quarters.layers.iter().all(is_a_quarter),
        "{quarters:?}"
    );
    assert_mentions(
        &quarters.messages,
        &["4 pens: 2550.0 mm drawn in 4 runs, 0.0 mm"],
    );

    for figure in ["plant -n 5", "penrose -n 4", "bush -n 4"] {
        let [one, two] = ["--color plain", "--pens 2"]
            .map(|pens| Plot::of(&format!("{figure} --paper A4 {pens}")));
        assert!(two.layers.len() <= 2 && (one.drawn() / two.drawn() - 1.0).abs() < 1e-3);
        let words: Vec<&str> = two
            .messages
            .lines()
            .find(|line| !line.starts_with("note"))
            .unwrap()
            .split(' ')
            .collect();
        let [drawn, travelled] = [2, 8].map(|at| words[at].parse::<f64>().unwrap());
        assert!(
            (drawn - two.drawn()).abs() + (travelled - two.travelled).abs() < 1.0,
            "{two:?}"
        );
    }
    let plain = export("hilbert --pens 3 --color plain", "svg");
    assert_mentions(
        plain.messages,
        &["note: --pens is 3, but the figure has 1 colour"],
    );
}

#[test]
fn runs_are_ordered_so_that_the_pen_travels_little() {
    // Four strokes are drawn upwards at x = 0, 3, 1 and 2. Once they are reordered, three pen-up moves of 1 are enough.
    let stroke = "[+F(3)]";
    let word = format!("{stroke}[f(3){stroke}]f{stroke}f{stroke}");
    let plot = Plot::of(&format!(
        "--axiom {word} -n 0 --paper 30x30 --margin 0 --color plain"
    ));
    assert!((plot.travelled - 30.0).abs() < 0.01, "{plot:?}");
}

#[test]
fn paper_is_exact() {
    let svg = exported_text(
        "--axiom F(20) --paper 50x50 --margin 0 --span 50 --center 10,5 --color plain",
        "svg",
    );
    assert_eq!(runs(&svg), [[[15.0, 30.0], [35.0, 30.0]]]);
}

#[test]
fn lines_keep_the_grammars_widths_unless_a_pen_has_one() {
    let widths = |options: &str| {
        let svg = exported_text(
            &format!("--axiom !(4)F+!(0.02)F+!(0.01)F --color plain {options}"),
            "svg",
        );
        let values = svg.split("stroke-width=\"").skip(1);
        let mut widths = Vec::from_iter(
            values.map(|rest| rest.split('"').next().unwrap().parse::<f64>().unwrap()),
        );
        widths.sort_by(f64::total_cmp);
        widths
    };
    for options in ["", "--paper A4", "--line-width 1"] {
        let [finest, fine, wide] = widths(options)[..] else {
            panic!("{options}")
        };
        assert!(
            (fine / finest - 2.0).abs() < 0.02 && wide / finest > 350.0,
            "{options}"
        );
    }
    assert_eq!(widths("--paper A4 --pen-width 0.3"), [0.3]);
}
