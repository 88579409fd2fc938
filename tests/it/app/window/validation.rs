//! The Vulkan validation layer, with its checks of synchronisation, watches a run of the viewer.

use super::driver::{Setup, Viewer};
use crate::support::assert_mentions;

#[test]
fn the_validation_layer_reports_nothing() {
    let settings = "khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n\
                    khronos_validation.report_flags = info,warn,error\n\
                    khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n";
    let mut viewer = Viewer::with(Setup {
        arguments: "hilbert -n 30",
        environment: &[
            ("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation"),
            ("WGPU_BACKEND", "vulkan"),
            // A debug build marks its shaders as WGSL, a language that older layers do not know.
            ("WGPU_DEBUG", "0"),
        ],
        file: Some(("vk_layer_settings.txt", settings)),
        ..Setup::default()
    });
    viewer.xdotool("key Up mousemove 500 300 click --repeat 5 4");
    viewer.figure();
    for name in ["hilbert3d", "herb", "penrose", "/bin/sh"] {
        viewer.xdotool("key slash ctrl+a");
        viewer.type_text(name);
        viewer.xdotool("key Return");
        viewer.wait_for_title(name.trim_start_matches("/bin/"));
        viewer.xdotool("key Down");
        viewer.drag([500, 300], [560, 320]);
        viewer.figure();
    }
    viewer.xdotool("windowsize WINDOW 900 650 key s");
    viewer.figure();
    viewer.quit_with("q");
    let messages = viewer.read("messages");
    // The layer announces itself. If this fails, it is missing: scripts/test installs it.
    assert_mentions(
        &messages,
        &["Khronos Validation Layer Active", "SYNCHRONIZATION"],
    );
    assert!(
        !messages.contains("Validation Error") && !messages.contains("Validation Warning"),
        "{messages}"
    );
}
