//! The `curvescope` program.

fn main() -> std::process::ExitCode {
    // Mesa looks for a Wayland display even when none is wanted, and without this variable that prints an error.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread runs yet.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/nonexistent") };
    }
    curvescope::unstable::main()
}
