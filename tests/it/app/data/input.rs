//! How data files are recognised and read, and why some are refused.

use super::cells;
use crate::app::program::{command, export_by, fails, gzipped, names, succeeds, with_file};
use crate::support::assert_mentions;
use serde_json::Value;
use std::io::Write;
use std::process::Stdio;

fn info(name: &str, content: impl AsRef<[u8]>, arguments: &str) -> Value {
    let mut info = command(&format!("info --json {arguments}"));
    let _folder = with_file(&mut info, "--data", name, content);
    serde_json::from_str::<Value>(&succeeds(&mut info)).unwrap()["data"].clone()
}

#[track_caller]
fn refusal(name: &str, content: impl AsRef<[u8]>, arguments: &str, code: i32) -> String {
    let mut export = command(&format!("export {arguments}"));
    let folder = with_file(&mut export, "--data", name, content);
    let message = fails(export.arg("-o").arg(folder.path().join("out.csv")), code);
    assert_eq!(names(folder.path()), [name]);
    message
}

#[test]
fn the_kind_and_the_full_order_follow_from_the_file() {
    for (name, content, kind, order, show) in [
        (
            "a",
            &b"\x7fELF\0\0\0\0\0\0\0\0\0\0\0\0\0"[..],
            "bytes",
            3,
            "class",
        ),
        ("notes.txt", b"Two words\n", "bytes", 2, "class"),
        ("a", b"# seen\n10.0.0.1\n", "ipv4", 16, "count"),
        ("a", b"2001:db8::/32\n", "ipv6", 32, "coverage"),
        ("a", b"chr1\t0\t17\n", "bed", 3, "coverage"),
        ("a.bed.gz", &gzipped(b"1\t0\t16\t0.5\n"), "bed", 2, "mean"),
        ("a.csv", b"port;name\n80;http\n", "table", 4, "category"),
    ] {
        let data = info(name, content, "");
        assert_eq!(
            (&data["kind"], &data["full_order"], &data["show"]),
            (&kind.into(), &order.into(), &show.into())
        );
    }
    let packed = gzipped(b"10.0.0.1\n");
    assert_eq!(
        info("a.gz", &packed, "--as bytes")["positions"],
        packed.len().to_string()
    );
}

#[test]
fn a_genome_gives_the_order_and_the_lengths() {
    let folder = tempfile::tempdir().unwrap();
    let genome = folder.path().join("sizes");
    std::fs::write(&genome, "chrX\t10\nchr1\t5\n").unwrap();
    let arguments = format!("--genome {}", genome.display());
    assert!(
        cells("a.bed", "chr1\t0\t2\n", &arguments)
            .into_keys()
            .eq([10, 11])
    );
    assert!(
        cells("a.bed", "1\t0\t1\nX\t0\t1\n", &arguments)
            .into_keys()
            .eq([0, 10])
    );
    assert_mentions(
        refusal("a.bed", "chr1\t0\t2\nchr7\t0\t2\n", &arguments, 1),
        &["line 2", "chr7"],
    );
    assert_mentions(
        refusal("a.bed", "chr1\t0\t6\n", &arguments, 1),
        &["line 1", "ends at 5"],
    );
}

#[test]
fn a_bad_line_is_named_or_counted() {
    let text = "10.0.0.1\n10.0.0.2\n\n10.0.0.256\n10.0.0.3\n10.0.0.9-10.0.0.4\n";
    assert_mentions(
        refusal("a.txt", text, "", 1),
        &["a.txt", "line 4", "10.0.0.256", "--skip-bad"],
    );
    let data = info("a.txt", text, "--skip-bad");
    assert_eq!((&data["records"], &data["skipped"]), (&3.into(), &2.into()));
    assert_eq!(data["columns"], serde_json::json!({"position": 1}));
    assert_mentions(
        data["reading"].as_str().unwrap(),
        &["position: column 1", "3 records", "2 bad lines"],
    );
    let mut export = command("export --skip-bad");
    let _folder = with_file(&mut export, "--data", "a.txt", text);
    assert_mentions(
        export_by(&mut export, "csv").messages,
        &["read as ipv4", "2 bad lines", "line 4"],
    );
}

#[test]
fn what_cannot_be_shown_says_why() {
    let gzip_bomb = gzipped(&b"#\n".repeat(1 << 20)).repeat(200);
    let mut cut_short = gzipped(&b"10.0.0.1\n".repeat(1000));
    cut_short.truncate(cut_short.len() - 12);
    for (content, arguments, code, expected) in [
        (&b""[..], "", 1, "is empty"),
        (b"# nothing\n", "--as ipv4", 1, "no records"),
        (
            &vec![b'1'; 3 << 20],
            "--as table",
            1,
            "the limit for a line",
        ),
        (&gzip_bomb, "--as table", 1, "swells"),
        (&cut_short, "--as ipv4", 1, "reading has failed"),
        (b"10.0.0.1\n", "--show entropy", 2, "it has count"),
        (b"10.0.0.1\n", "-n 17", 2, "orders 0 to 16"),
        (b"10.0.0.1\n", "koch", 2, "cells nest"),
        (b"10.0.0.1\n", "--at chr1", 2, "no position"),
        (b"::/0\n", "", 1, "lower the order"),
    ] {
        assert_mentions(refusal("a", content, arguments, code), &[expected]);
    }
    assert_mentions(fails(&mut command("info --data ."), 1), &["is a folder"]);
}

#[test]
fn standard_input_is_read_and_an_endless_line_ends() {
    let piped = |arguments: &str, piece: &'static [u8], times: usize| {
        let mut child = (command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped()))
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
        let mut pipe = child.stdin.take().unwrap();
        _ = (0..times).try_for_each(|_| pipe.write_all(piece));
        drop(pipe);
        let output = child.wait_with_output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert_mentions(
        piped("info --json --data -", b"10.0.0.1\n", 7),
        &["\"records\":7"],
    );
    assert_mentions(
        piped("info --json --data -", b"\0\x01", 7),
        &["\"positions\":\"14\""],
    );
    assert_mentions(
        piped("info --data - --as ipv4", &[b'1'; 4096], usize::MAX),
        &["the limit for a line"],
    );
}

#[test]
fn an_export_never_replaces_the_data() {
    let mut export = command("export");
    let folder = with_file(&mut export, "--data", "a.csv", "1,2\n");
    let message = fails(export.arg("-o").arg(folder.path().join("./a.csv")), 2);
    assert_mentions(message, &["a.csv", "is being read"]);
    assert_eq!(
        std::fs::read(folder.path().join("a.csv")).unwrap(),
        b"1,2\n"
    );
}
