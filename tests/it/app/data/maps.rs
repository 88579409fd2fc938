//! Pictures of data.

use super::map;
use crate::app::program::{Picture, command, export_by, with_file};
use crate::support::{Random, reference};
use std::collections::BTreeSet;

/// The pixels that are not fully transparent.
fn marked(picture: &Picture) -> BTreeSet<[usize; 2]> {
    let marked = (0..picture.pixels.len()).filter(|&at| picture.pixels[at][3] > 0);
    marked
        .map(|at| [at % picture.width, at / picture.width])
        .collect()
}

#[test]
fn addresses_have_the_pixels_of_ipv4_heatmap() {
    let table = reference("ipv4-pixels.csv");
    let rows: Vec<Vec<&str>> = table
        .lines()
        .skip(1)
        .map(|row| row.split(',').collect())
        .collect();
    let place = |row: &Vec<&str>| [1, 2].map(|column| row[column].parse::<usize>().unwrap());
    // Brightness rises with the value, which shows that no two addresses are swapped.
    let numbered = rows
        .iter()
        .enumerate()
        .map(|(number, row)| format!("{},{number}\n", row[0]));
    let arguments = "--bare --transparent --size 4096x4096 --color grey --limits 0,52";
    let picture = map("hosts.txt", String::from_iter(numbered), arguments);
    assert_eq!(marked(&picture), rows.iter().map(place).collect());
    let levels = rows.iter().map(place).map(|[x, y]| picture.at(x, y)[1]);
    assert!(levels.is_sorted_by(|a, b| a < b));
}

#[test]
fn one_address_among_all_is_never_lost() {
    for address in ["203.0.113.77", "2001:db8:5:6::1", "ffff:ffff:ffff:ffff::"] {
        for view in [
            "--size 97x61",
            "morton --size 301x500",
            "hilbert3d --size 200x200",
        ] {
            let count = marked(&map(
                "a.txt",
                address,
                &format!("{view} --bare --transparent"),
            ))
            .len();
            assert!((1..=36).contains(&count), "{address} {view}: {count}");
        }
    }
}

#[test]
fn a_pixel_has_the_value_of_all_that_lies_under_it() {
    let mut random = Random(3);
    let rows = String::from_iter(
        (0..20_000).map(|_| format!("{},{}\n", random.below(1 << 20), random.below(100))),
    );
    for show in ["count", "max", "mean"] {
        let arguments = format!("--show {show} --limits 0,100 --bare --size 32x32");
        let [fine, coarse] =
            ["", "-n 5"].map(|order| map("a.csv", &rows, &format!("{arguments} {order}")));
        assert!(
            fine == coarse && BTreeSet::from_iter(&fine.pixels).len() > 10,
            "{show}"
        );
    }
}

#[test]
fn the_last_block_of_ipv6_can_be_told_from_its_neighbour() {
    let at = |address: &str| {
        let arguments = "--at ffff:ffff:ffff:ffff:: --bare --transparent --size 180x180";
        marked(&map("a.txt", address, arguments))
    };
    let [last, before] = ["ffff:ffff:ffff:ffff::", "ffff:ffff:ffff:fffe::"].map(at);
    assert!(last.len() == 100 && last.contains(&[90, 90]));
    assert!(before.len() == 100 && before.is_disjoint(&last));
}

#[test]
fn a_legend_labels_and_close_up_text_are_drawn_unless_bare() {
    let bytes = [b'a'; 4096];
    let colors = |picture: Picture| BTreeSet::from_iter(picture.pixels).len();
    let picture = |arguments: &str| {
        map(
            "a.bin",
            bytes,
            &format!("--as bytes --size 400x400 {arguments}"),
        )
    };
    assert_eq!(colors(picture("--bare")), 1);
    assert_eq!(colors(picture("--bare --at 0x820 --span 8")), 1);
    assert!(colors(picture("--at 0x820 --span 8").crop([0, 0], [400, 300])) > 20);
    let plain = picture("");
    assert!(colors(plain.crop([0, 350], [400, 50])) > 20);

    let mut labelled = command("export --as bytes --size 400x400");
    let _folders = [
        with_file(&mut labelled, "--data", "a.bin", bytes),
        with_file(&mut labelled, "--labels", "parts.txt", "0-1023 header\n"),
    ];
    let labelled = Picture::open(&export_by(&mut labelled, "png").path);
    let changed = |corner| {
        labelled
            .crop(corner, [120, 120])
            .difference(&plain.crop(corner, [120, 120]))
    };
    assert!(changed([60, 30]) > 1.0 && changed([230, 200]) == 0.0);
}

#[test]
fn every_adapter_draws_the_same_map() {
    let bytes = Vec::from_iter((0..30_000u32).map(|at| (at * at / 977) as u8));
    for view in ["hilbert", "hilbert --at 0x1234", "hilbert3d"] {
        let picture = |backend: &str, limits: &str| {
            let mut export = command(&format!("export {view} --as bytes --size 300x300 {limits}"));
            let _folder = with_file(export.env("WGPU_BACKEND", backend), "--data", "a", &bytes);
            Picture::open(&export_by(&mut export, "png").path)
        };
        let backend = if cfg!(target_os = "linux") {
            "gl"
        } else {
            "vulkan,metal,dx12"
        };
        let usual = picture("vulkan,metal,dx12", "");
        let basic = picture(backend, "--basic-limits");
        assert!(
            usual.coverage() > 0.1 && usual.difference(&basic) < 1.0,
            "{view}"
        );
    }
}

#[test]
fn an_animation_zooms_to_the_place_given() {
    let mut export = command("export --at 10.1.2.3 --seconds 1 --fps 4 --size 90x90 --bare");
    let _folder = with_file(&mut export, "--data", "a.txt", "10.1.2.3\n");
    let animation = export_by(&mut export, "gif");
    let file = std::fs::File::open(&animation.path).unwrap();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames: Vec<Picture> = (options.read_info(file).unwrap().into_iter())
        .map(|frame| Picture::of(90, &frame.unwrap().buffer))
        .collect();
    let is_marked = |frame: &Picture| frame.at(45, 45) != frame.at(60, 60);
    assert!(frames.len() == 4 && !is_marked(&frames[0]) && is_marked(&frames[3]));
}

#[test]
fn the_name_of_a_region_that_fills_the_picture_is_drawn_at_the_top() {
    for view in [
        "hilbert --at chr1:10,000",
        "hilbert3d --center 16,16,31 --span 20 --orbit 10,10",
    ] {
        let picture = map(
            "one.bed",
            "chr1\t0\t32768\t500\n",
            &format!("{view} --size 450x450"),
        );
        // The cells are yellow and their text is black, so only the name is white.
        let is_white = |x, y| picture.at(x, y)[2] > 200;
        let has_name =
            |mut rows: std::ops::Range<usize>| rows.any(|y| (0..450).any(|x| is_white(x, y)));
        assert!(has_name(0..40) && !has_name(40..400), "{view}");
    }
}

#[test]
fn the_first_picture_is_fitted_to_the_records_unless_it_is_bare() {
    let hosts = String::from_iter((0..=255).map(|part| format!("10.1.{part}.0/24\n")));
    let seconds = "1700000000,1700086399,1\n";
    for content in [&hosts, seconds, "2001:db8::/32\n"] {
        let covered = |options: &str| {
            marked(&map(
                "a.txt",
                content,
                &format!("--transparent --size 400x400 {options}"),
            ))
            .len()
        };
        assert!(
            covered("") > 400 * 400 / 4 && covered("--bare") < 100,
            "{content}"
        );
    }
}

#[test]
fn a_bare_picture_and_a_csv_hold_exactly_the_block_that_is_named() {
    let all = "10.0.0.0/8\n";
    let covered = |options: &str| {
        marked(&map(
            "a.txt",
            all,
            &format!("--bare --transparent {options}"),
        ))
        .len()
    };
    assert_eq!(covered("--at 10.1.0.0/16 --size 256x256"), 256 * 256);
    assert_eq!(covered("--at 10.1.2.0/28 --size 200x100"), 100 * 100);
    let cells = super::cells("a.txt", all, "--at 10.1.2.0/25");
    assert!(cells.into_keys().eq(0x0a01_0200..0x0a01_0280));
}

#[test]
fn a_chromosome_fills_the_view() {
    let content = "chr1\t0\t65536\t1\nchr2\t0\t65536\t2\nchr3\t0\t900000\t1\n";
    let picture = map("a.bed", content, "--at chr2 --size 400x400 --limits 1,2");
    let is_yellow = |x: &usize| picture.at(*x, 120)[0] > 200 && picture.at(*x, 120)[2] < 100;
    assert!((0..400).filter(is_yellow).count() > 320);
}

#[test]
fn values_on_both_sides_of_zero_diverge_from_grey() {
    let picture = map(
        "a.csv",
        "0,-4\n1,0\n2,8\n3,-4\n",
        "--bare --size 2x2 --limits -4,8",
    );
    let warmth = |x, y| i32::from(picture.at(x, y)[0]) - i32::from(picture.at(x, y)[2]);
    let [below, zero, above] = [warmth(0, 0), warmth(0, 1), warmth(1, 1)];
    assert!(
        below < -60 && zero.abs() < 25 && above > 60,
        "{below} {zero} {above}"
    );
}
