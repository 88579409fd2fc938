use super::*;
use crate::viewer::tests::*;

impl Harness {
    fn open_word(&mut self) {
        self.press(&[Key::W]);
        while self.state.word.derived.is_none() {
            self.frame(Vec::new(), 0.1);
        }
    }

    fn word(&self) -> &DerivedWord {
        self.state.word.derived.as_ref().unwrap().as_ref().unwrap()
    }

    fn symbol(&self) -> String {
        let current = self.word().current.as_ref().unwrap();
        let (letter, arguments) = &current.modules[current.place];
        self.state.scene.figure.grammar().alphabet[*letter].spelled(arguments)
    }
}

#[test]
fn stepping_reads_the_word_and_draws_the_figure() {
    let mut viewer = Harness::new("hilbert", 1);
    viewer.open_word();
    let mut read = String::new();
    for _ in 0..11 {
        read += &viewer.symbol();
        viewer.press(&[Key::Period]);
    }
    assert_eq!(read, "+BF-AFA-FB+");
    viewer.press(&[Key::Comma; 3]);
    let (place, frame) = viewer.state.turtle().unwrap();
    assert_eq!(
        (viewer.symbol().as_str(), viewer.state.scene.shown()),
        ("-", 0..2)
    );
    assert_eq!(
        [place, frame.x_axis],
        [DVec3::new(1.0, 1.0, 0.0), DVec3::NEG_Y]
    );
    viewer.press(&[Key::W]);
    assert!(viewer.state.scene.tip.is_none());
}

#[test]
fn a_click_on_a_segment_goes_to_its_symbol_at_any_order() {
    for name in ["hilbert", "hilbert-bos"] {
        let mut viewer = Harness::new(name, 32);
        viewer.open_word();
        let place = viewer.state.scene.camera.unproject(viewer.spot());
        viewer.click(SPOT);
        let reading = &viewer.word().current.as_ref().unwrap().reading;
        assert!(reading.turtle.position.distance(place) < 2.0);
        let mut expected = Vec::new();
        let expansion =
            crate::derive::Expansion::new(viewer.state.scene.figure.grammar(), 32).unwrap();
        expansion
            .write(reading.position.clone(), 1, &mut expected)
            .unwrap();
        assert_eq!(viewer.symbol().as_bytes(), expected);
        let stroke = reading.stroke.unwrap();
        assert!(
            viewer
                .state
                .turtle()
                .unwrap()
                .1
                .x_axis
                .abs_diff_eq(stroke.to - stroke.from, 1e-9)
        );
    }
}

#[test]
fn each_replacement_knows_its_rule() {
    let mut viewer = Harness::new("hilbert", 3);
    viewer.open_word();
    let second = &viewer.word().first_words[2];
    let line_of =
        |piece: &crate::derive::steps::WordPiece| piece.written_by.map(|place| place.line);
    let parts: Vec<(String, _)> = (second.chunk_by(|a, b| a.replacement == b.replacement))
        .map(|part| {
            (
                part.iter().map(|piece| &*piece.text).collect(),
                line_of(&part[0]),
            )
        })
        .collect();
    let expected = [
        ("+", None),
        ("-AF+BFB+FA-", Some(6)),
        ("F", None),
        ("-", None),
        ("+BF-AFA-FB+", Some(5)),
    ];
    assert_eq!(
        parts[..5],
        expected.map(|(text, line)| (text.to_owned(), line))
    );
}
