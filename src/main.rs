//! The `curvescope` program.

fn main() -> std::process::ExitCode {
    curvescope::unstable::main()
}
