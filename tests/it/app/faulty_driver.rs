//! Builds tests/data/faulty_vulkan.c, whose header lists the faults.

use super::program::succeeds;
use crate::support::data;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

/// The environment variable and value that make the faulty driver the only Vulkan driver.
pub fn faulty_driver() -> (&'static str, &'static str) {
    static MANIFEST: LazyLock<String> = LazyLock::new(|| {
        let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("faulty_vulkan.so");
        // `nodelete` keeps the driver loaded, so that it remembers earlier devices.
        let mut compiler = Command::new("cc");
        compiler
            .args(["-shared", "-fPIC", "-O1", "-o"])
            .arg(&library);
        succeeds(
            compiler
                .arg(data("faulty_vulkan.c"))
                .args(["-ldl", "-Wl,-z,nodelete"]),
        );
        let manifest = library.with_extension("json");
        let text = serde_json::json!({
            "file_format_version": "1.0.0",
            "ICD": { "library_path": library, "api_version": "1.3.230" },
        });
        std::fs::write(&manifest, text.to_string()).unwrap();
        manifest.to_str().unwrap().into()
    });
    ("VK_ICD_FILENAMES", &MANIFEST)
}
