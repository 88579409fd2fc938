//! Runs the program with `--data`.

mod input;
mod maps;
mod rows;
mod values;

use super::program::{Picture, command, export_by, with_file};
use std::collections::BTreeMap;

/// Writes `content` to a data file called `name`, and exports it as CSV.
#[track_caller]
fn csv(name: &str, content: impl AsRef<[u8]>, arguments: &str) -> String {
    let mut export = command(&format!("export {arguments}"));
    let _folder = with_file(&mut export, "--data", name, content);
    std::fs::read_to_string(&export_by(&mut export, "csv").path).unwrap()
}

/// The value of each cell with data, by its index.
#[track_caller]
fn cells(name: &str, content: impl AsRef<[u8]>, arguments: &str) -> BTreeMap<u128, String> {
    let row = |line: &str| {
        let index = line.split(',').next();
        let value = line.rsplit(',').next();
        (index.unwrap().parse().unwrap(), value.unwrap().into())
    };
    csv(name, content, arguments)
        .lines()
        .skip(1)
        .map(row)
        .collect()
}

#[track_caller]
fn map(name: &str, content: impl AsRef<[u8]>, arguments: &str) -> Picture {
    let mut export = command(&format!("export {arguments}"));
    let _folder = with_file(&mut export, "--data", name, content);
    Picture::open(&export_by(&mut export, "png").path)
}
