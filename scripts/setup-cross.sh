# Sourced after setup.sh by the scripts that build for another platform. Installs what they need, and says so.

windows_target=x86_64-pc-windows-gnu
macos_target=aarch64-apple-darwin

# cross_cargo 'TARGET...' COMMAND [ARGUMENT...]
# Runs cargo with rustup's standard libraries for the targets if those can be had, and else with Debian's compiler.
cross_cargo() {
    local targets=$1 command=$2 target has_all=true
    shift 2
    local options=(--locked --target-dir "$root/target/cross")
    for target in $targets; do
        options+=(--target "$target")
        $has_all && has_target "$target" || has_all=false
    done
    if $has_all; then
        cargo "$command" "${options[@]}" "$@"
        return
    fi
    # These packages conflict with Debian's own rustc and rustup, and `need` never removes anything.
    need rustc-web cargo-web rust-web-src rust-web-clippy lld-22
    local library=std
    [[ $targets != *wasm32-* ]] || library=std,panic_abort
    # Debian has no standard library for the target, so it is built too.
    PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
        /usr/bin/cargo "$command" "-Zbuild-std=$library" "${options[@]}" "$@"
}

has_target() {
    [[ -d $(rustc --print target-libdir --target "$1") ]] && return
    # Once Debian's compiler is there, rustup has failed before, and trying again would only cost time.
    [[ -d /usr/lib/rustlib/src/rust/library ]] && return 1
    command -v rustup >/dev/null || return 1
    echo "Installing: Rust's $1 target" >&2
    # Behind a closed network rustup waits for a long time. macOS has no `timeout`.
    $(command -v timeout >/dev/null && echo timeout 90) rustup target add "$1" >&2
}

need_windows_compiler() {
    command -v x86_64-w64-mingw32-gcc >/dev/null || need gcc-mingw-w64-x86-64-win32
}

# Runs Windows programs in a Wine prefix of the project's own.
need_wine() {
    command -v wine >/dev/null || need wine wine64
    need_windows_compiler
    export WINEPREFIX=$root/target/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [[ -f $library ]] && return
    env -u DISPLAY wine wineboot --init
    wineserver --wait
    [[ -f $library ]] || x86_64-w64-mingw32-gcc -shared -o "$library" "$root/tests/data/bcryptprimitives.c" -ladvapi32
}
