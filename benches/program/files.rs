//! Commands that read or write large files.

use crate::common::{Report, race, samples};
use crate::{program, run};
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

const RECORDS: usize = 10_000_000;
const GIB: u64 = 1 << 30;

/// Runs it with a reader at the other end of its output, and gives the number of bytes.
fn drain(command: &mut Command) -> u64 {
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let (mut pipe, mut buffer) = (child.stdout.take().unwrap(), vec![0; 1 << 17]);
    let counts = std::iter::from_fn(|| Some(pipe.read(&mut buffer).unwrap() as u64));
    let total = counts.take_while(|&count| count > 0).sum();
    assert!(child.wait().unwrap().success());
    total
}

/// The time of some work, as a multiple of the time that a tool takes over a file.
fn against(tool: &str, file: &Path, name: &str, mut work: impl FnMut()) -> f64 {
    let mut baseline = || _ = drain(Command::new(tool).arg(file));
    let [ours, theirs] = race(5, [&mut work, &mut baseline]);
    let megabytes = file.metadata().unwrap().len() / 1_000_000;
    println!(
        "{name}: {:.0} ms; {tool} of {megabytes} MB: {:.0} ms",
        ours * 1e3,
        theirs * 1e3
    );
    ours / theirs
}

pub fn points_to_a_pipe(report: &mut Report) {
    let points = || program("points hilbert -n 12");
    let file = tempfile::NamedTempFile::new().unwrap();
    run(points().stdout(file.reopen().unwrap()));
    let bytes = file.path().metadata().unwrap().len();
    let ratio = against("cat", file.path(), "points", || {
        assert_eq!(drain(&mut points()), bytes)
    });
    report.plain("points-vs-cat", ratio);
}

pub fn locate(report: &mut Report) {
    let file = samples::rows(RECORDS, |random| {
        format!("{},{}", random >> 32, random as u32)
    });
    let bytes = file.path().metadata().unwrap().len();
    let mut locate = program("locate hilbert -n 32 --cells");
    locate.arg(file.path());
    let ratio = against("md5sum", file.path(), "locate", || {
        assert!(drain(&mut locate) > bytes)
    });
    report.at_most("locate-10-million-vs-md5sum", ratio, 4.0);
}

fn map_of(file: &Path, arguments: &str, folder: &Path) -> Command {
    let mut command = program(&format!("export {arguments} --data"));
    command.arg(file).arg("-o").arg(folder.join("map.png"));
    command
}

fn map_against_md5sum(file: &Path, arguments: &str) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    against("md5sum", file, arguments, || {
        run(&mut map_of(file, arguments, folder.path()))
    })
}

pub fn addresses(report: &mut Report) {
    let file = samples::rows(RECORDS, samples::address);
    let ratio = map_against_md5sum(file.path(), "--bare --size 4096x4096");
    report.at_most("10-million-addresses-vs-md5sum", ratio, 7.0);
}

pub fn entropy(report: &mut Report) {
    let ratio = map_against_md5sum(samples::bytes(GIB).path(), "--show entropy");
    report.at_most("entropy-of-1-GiB-vs-md5sum", ratio, 1.5);
}

/// In bytes, as Linux last told it before the end.
fn peak_memory(command: &mut Command) -> Option<f64> {
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    let (status, mut peak) = (format!("/proc/{}/status", child.id()), None);
    while child.try_wait().unwrap().is_none() {
        peak = crate::common::peak_memory(&status).or(peak);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    assert!(child.wait().unwrap().success());
    peak
}

pub fn memory(report: &mut Report) {
    let folder = tempfile::tempdir().unwrap();
    let mut plain = program("export hilbert -n 32 -o");
    let Some(usual) = peak_memory(plain.arg(folder.path().join("plain.png"))) else {
        return println!("peak memory is read from /proc, which this system does not have");
    };
    let above = |file: &Path| peak_memory(&mut map_of(file, "", folder.path())).unwrap() - usual;
    for size in [1, 10] {
        let fraction = above(samples::bytes(size * GIB).path()) / (size * GIB) as f64;
        report.at_most(
            &format!("memory-percent-of-{size}-GiB"),
            100.0 * fraction,
            2.0,
        );
    }
    for count in [RECORDS, 10 * RECORDS] {
        let bytes = above(samples::rows(count, samples::address).path()) / count as f64;
        report.at_most(&format!("memory-bytes-a-record-of-{count}"), bytes, 32.0);
    }
}
