//! The rules of docs/architecture.md that the compiler cannot keep.

use std::path::{Path, PathBuf};

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The lines of a module and its submodules, each with its place. Comments and tests are left out.
fn code_of(module: &str) -> Vec<(String, String)> {
    let folder = source_folder().join(module);
    let mut pending = vec![folder.with_extension("rs"), folder];
    let mut code = Vec::new();
    while let Some(path) = pending.pop() {
        if path
            .file_stem()
            .is_some_and(|name| name.to_string_lossy().ends_with("tests"))
        {
            continue;
        }
        pending.extend(
            path.read_dir()
                .into_iter()
                .flatten()
                .map(|entry| entry.unwrap().path()),
        );
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        let lines = (1..).zip(text.lines().take_while(|line| *line != "mod tests {"));
        for (number, line) in lines.filter(|(_, line)| !line.trim_start().starts_with("//")) {
            code.push((format!("{}:{number}", path.display()), line.to_owned()));
        }
    }
    assert!(!code.is_empty(), "{module} has no code");
    code
}

#[test]
fn a_module_imports_only_from_those_above_it() {
    let root = std::fs::read_to_string(source_folder().join("lib.rs")).unwrap();
    let declared = |line: &'_ str| {
        Some(
            line.trim_start_matches("pub ")
                .strip_prefix("mod ")?
                .strip_suffix(';')?
                .to_owned(),
        )
    };
    let layers: Vec<String> = root.lines().filter_map(declared).collect();
    assert!(layers.len() > 10);
    let mut faults = Vec::new();
    for (number, module) in layers.iter().enumerate() {
        for (place, line) in code_of(module) {
            // A name that the root re-exports is refused too, because it would hide its module.
            for path in line.split("crate::").skip(1) {
                let target = path.split("::").next().unwrap().trim_end_matches(';');
                if !layers[..=number].iter().any(|layer| layer == target) {
                    faults.push(format!("{place}: {}", line.trim()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn only_a_host_touches_the_platform() {
    const FILES: &[&str] = &[
        "std::fs",
        "std::env",
        "std::process",
        ".exists(",
        ".is_file(",
        ".metadata(",
        "tempfile",
    ];
    const WINDOW: &[&str] = &["winit", "rfd::"];
    const WAITING: &[&str] = &["thread::", "pollster", ".wait(", ".recv(", "Condvar"];
    const CLOCK: &[&str] = &["Instant", "SystemTime"];
    let rules = [
        (
            "viewer",
            [FILES, WINDOW, WAITING, CLOCK, &["wgpu"]].concat(),
        ),
        ("display", [FILES, WINDOW, WAITING].concat()),
        ("options", [FILES, WINDOW, WAITING, CLOCK].concat()),
        ("export", [FILES, WINDOW].concat()),
        ("data", [FILES, WINDOW].concat()),
        ("table", [FILES, WINDOW].concat()),
    ];
    for (module, forbidden) in rules {
        for (place, line) in code_of(module) {
            let found = forbidden.iter().find(|word| line.contains(**word));
            assert_eq!(found, None, "{place}");
        }
    }
}
