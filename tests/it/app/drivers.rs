//! Builds the Vulkan drivers in tests/data/, whose headers list their settings.
//!
//! Each function returns the environment variable and value that make its driver the only one.

use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

const VARIABLE: &str = "VK_ICD_FILENAMES";

/// A driver that fails on request.
pub fn faulty_driver() -> (&'static str, &'static str) {
    static MANIFEST: LazyLock<String> = LazyLock::new(|| build("faulty_vulkan"));
    (VARIABLE, &MANIFEST)
}

/// A driver that models a graphics card which draws in no time.
pub fn model_of_a_card() -> (&'static str, &'static str) {
    static MANIFEST: LazyLock<String> = LazyLock::new(|| build("model_gpu"));
    (VARIABLE, &MANIFEST)
}

/// Returns the path of the driver's manifest.
fn build(name: &str) -> String {
    let source = format!("{}/tests/data/{name}.c", env!("CARGO_MANIFEST_DIR"));
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.so"));
    // `nodelete` keeps the driver loaded, so that it remembers earlier devices.
    let compiled = Command::new("cc")
        .args(["-shared", "-fPIC", "-O1", "-o"])
        .arg(&library)
        .args([&source, "-ldl", "-Wl,-z,nodelete"])
        .status();
    assert!(
        compiled.is_ok_and(|status| status.success()),
        "{name}.c needs a C compiler and libvulkan-dev, which scripts/test installs"
    );
    let manifest = library.with_extension("json");
    let text = serde_json::json!({
        "file_format_version": "1.0.0",
        "ICD": { "library_path": library, "api_version": "1.3.230" },
    });
    std::fs::write(&manifest, text.to_string()).unwrap();
    manifest.to_str().unwrap().into()
}
