//! Reading links.

use super::*;
use proptest::prelude::*;

fn refusal(link: &str) -> String {
    Link::parse(link).err().expect(link).to_string()
}

#[test]
fn plus_signs_and_colours_may_be_written_plainly() {
    for link in [
        "#grammar=F+F%2BF&color=#ff0000",
        "grammar=F+F%2BF&color=#ff0000",
    ] {
        let link = Link::parse(link).unwrap();
        assert_eq!(link.figure.grammar.as_deref(), Some("F+F+F"));
        assert!(link.view.has(&crate::options::view::COLOR));
    }
}

#[test]
fn an_address_may_lack_its_scheme() {
    for word in [
        "index.html?log=debug#koch",
        "example.org/a#koch&n=2",
        "localhost:8000#koch",
        "koch&n=2",
    ] {
        assert!(Link::is_meant_by(word));
        assert_eq!(
            Link::parse(word).unwrap().figure.figure,
            Some("koch".into())
        );
    }
    assert!(!Link::is_meant_by("plant#2.lsys"));
}

#[test]
fn a_damaged_link_names_the_part_and_the_cause() {
    for (link, part, cause) in [
        ("#hilbret", "`hilbret`", "did you mean `hilbert`"),
        ("#hilbert&n=four", "`n=four`", "whole number"),
        ("#hilbert&n", "`n`", "value are missing"),
        ("#hilbert&orbti=1,2", "`orbti=1,2`", "did you mean `orbit`"),
        ("#hilbert&grid=1", "`grid=1`", "without a value"),
        ("#hilbert&panel=no", "`panel=no`", "one of 0, 1"),
        ("#hilbert&round=7", "`round=7`", "from 0 to 1"),
        ("#grammar=F%2", "`grammar=F%2`", "cut short"),
        ("#grammar=F%E2%86", "`grammar=F%E2%86`", "UTF-8"),
        ("#hilbert&n=1&n=2", "order", "multiple times"),
        ("#hilbert&grammar=F", "damaged", "both"),
        (
            "https://example.org/plant.lsys",
            "no `#`",
            "nothing is fetched",
        ),
    ] {
        let message = refusal(link);
        assert!(
            message.contains(part) && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn a_link_names_no_file_and_raises_no_limit() {
    for link in [
        "#Cargo.toml",
        "#..%2FCargo.toml",
        "#hilbert&data=Cargo.toml",
        "#labels=a",
        "#max-modules=99999999999",
    ] {
        assert!(refusal(link).contains("cannot name a file"), "{link}");
    }
    for link in [
        "#figure=Cargo.toml",
        "#hilbert&Cargo.toml",
        "#hilbert&--&Cargo.toml",
        "#help",
    ] {
        assert!(refusal(link).contains("there is no such"), "{link}");
    }
}

#[test]
fn a_message_holds_no_control_character_of_the_link() {
    for link in ["#\x1b[2J", "#n=%1B%5B2J", "#span=%1B%5B2J", "#color=%07"] {
        assert!(!refusal(link).contains(char::is_control), "{link}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_survives_a_link(text in "[ -~\n→é😀]{0,60}") {
        use crate::grammar::{document::Origin, recipe::Recipe, source::Source};
        use crate::view::scene::{Scene, View};
        let recipe = Recipe::new(Document::new(Origin::Typed, Source::new("", &text).unwrap()));
        prop_assume!(recipe.document.entry_names().next().is_none());
        let figure = crate::Figure::new(&Grammar::preset("koch").unwrap(), 0).unwrap();
        let view = View { scene: Scene::fitted(&figure, 1.0), size: [9, 9] };
        let link = fragment(&recipe, &view);
        prop_assert!(link[1..].chars().all(|c| c.is_ascii_alphanumeric() || "%&=,.-".contains(c)));
        prop_assert_eq!(Link::parse(&link).unwrap().figure.grammar, Some(text));
    }
}
