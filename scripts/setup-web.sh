# Sourced by the scripts for the page, after setup.sh. Installs what they need, and says so.

source "$root/scripts/setup-cross.sh"

wasm_target=wasm32-unknown-unknown
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=-Ctarget-feature=+simd128
web_tools=$root/target/web-tools

# The tool must have the version of the crate in the lock file.
need_wasm_bindgen() {
    local version
    version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$root/Cargo.lock")
    for wasm_bindgen in wasm-bindgen "$web_tools/bin/wasm-bindgen"; do
        [[ $("$wasm_bindgen" --version 2>/dev/null) == "wasm-bindgen $version" ]] && return
    done
    echo "Installing wasm-bindgen $version into $web_tools" >&2
    CARGO_PROFILE_DEV_DEBUG=false cargo install wasm-bindgen-cli --version "$version" --debug --bin wasm-bindgen --root "$web_tools"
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
