# Sourced by the other scripts. On Debian and Ubuntu, installs what is missing and says so.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

if ! command -v cargo >/dev/null; then
    echo "Rust 1.95 or later is needed: install it from https://rustup.rs and run this again." >&2
    exit 1
fi

# Installs any of the named packages that are missing.
need() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true
    # Another script, or the system's own updates, may be installing something too.
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=900 install -y -qq --no-install-recommends --no-remove "${missing[@]}" >/dev/null || {
        echo "That failed. Install these packages by hand and run this again: ${missing[*]}" >&2
        exit 1
    }
}

need_build_tools() {
    command -v cc >/dev/null || need gcc libc6-dev
}

need_window_libraries() {
    need libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon0 libxkbcommon-x11-0 libwayland-client0
}

need_software_driver() {
    need libvulkan1 mesa-vulkan-drivers
}

# Makes SwiftShader, which comes with Chromium, the only driver.
use_swiftshader() {
    export VK_ICD_FILENAMES=${SWIFTSHADER:-/usr/lib/chromium/vk_swiftshader_icd.json} WGPU_BACKEND=vulkan
    [[ -f $VK_ICD_FILENAMES ]] || need chromium libvulkan1
    [[ -f $VK_ICD_FILENAMES ]] || {
        echo "SwiftShader was not found. Set SWIFTSHADER to the path of its vk_swiftshader_icd.json." >&2
        exit 1
    }
}

# Installs a Vulkan driver if there is none, because Vulkan is the benchmarked back end. Falls back to GL if that fails.
need_best_driver() {
    local adapters
    adapters=$("$1" adapters 2>/dev/null) || true
    [[ $adapters == *"(vulkan"* ]] || (need_software_driver) || [[ -n $adapters ]]
}

# Prints where cargo puts what it builds.
target_folder() {
    cargo metadata --format-version 1 --no-deps --manifest-path "$root/Cargo.toml" | sed 's/.*"target_directory":"\([^"]*\)".*/\1/'
}

# Builds the release binary and sets `program` to its path.
build_program() {
    need_build_tools
    cargo build --release --locked --manifest-path "$root/Cargo.toml"
    program=$(target_folder)/release/curvescope
    need_best_driver "$program"
}
