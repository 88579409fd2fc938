# Sourced by the scripts for the page, after setup.sh. Installs what they need, and says so.

wasm_target=wasm32-unknown-unknown
web_tools=$root/target/web-tools

# Runs a cargo command for WebAssembly, with rustup's target if that can be had, and else with Debian's compiler.
wasm_cargo() {
    local command=$1
    shift
    local options=(--locked --lib --profile web --target "$wasm_target" --target-dir "$root/target/wasm")
    local -x CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-Ctarget-feature=+simd128"
    if has_wasm_target; then
        cargo "$command" "${options[@]}" "$@"
        return
    fi
    # These packages conflict with Debian's own rustc and rustup, and `need` never removes anything.
    need rustc-web cargo-web rust-web-src rust-web-clippy lld-22
    # Debian has no standard library for the target, so it is built too.
    PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
        /usr/bin/cargo "$command" -Zbuild-std=std,panic_abort "${options[@]}" "$@"
}

has_wasm_target() {
    [[ -d $(rustc --print target-libdir --target "$wasm_target") ]] && return
    # Once Debian's compiler is there, rustup has failed before, and trying again would only cost time.
    [[ -d /usr/lib/rustlib/src/rust/library && -x /usr/bin/wasm-ld-22 ]] && return 1
    command -v rustup >/dev/null || return 1
    echo "Installing: Rust's $wasm_target target" >&2
    # Behind a closed network rustup waits for a long time. macOS has no `timeout`.
    $(command -v timeout >/dev/null && echo timeout 90) rustup target add "$wasm_target" >&2
}

# The tool must have the version of the crate in the lock file.
need_wasm_bindgen() {
    local version
    version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$root/Cargo.lock")
    for wasm_bindgen in wasm-bindgen "$web_tools/bin/wasm-bindgen"; do
        [[ $("$wasm_bindgen" --version 2>/dev/null) == "wasm-bindgen $version" ]] && return
    done
    echo "Installing wasm-bindgen $version into $web_tools" >&2
    cargo install wasm-bindgen-cli --version "$version" --debug --bin wasm-bindgen --root "$web_tools"
}

need_node() {
    command -v npm >/dev/null || need nodejs npm
}

# Installs Chromium, and the packages that drive it and check the page's types.
need_browser_tools() {
    need_node
    command -v "${CHROMIUM:-chromium}" >/dev/null || need chromium
    [[ $root/web/node_modules/.package-lock.json -nt $root/web/package-lock.json ]] ||
        npm ci --prefix "$root/web" --no-audit --no-fund >&2
}
