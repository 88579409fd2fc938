name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
      - run: rustup override set 1.95
      - run: cargo build --locked --all-targets
      # These need neither a graphics adapter nor a display.
      - run: cargo test --locked --lib
      - run: cargo test --locked --no-default-features
      - if: runner.os == 'Linux'
        run: |
          scripts/test
          cargo fmt --check
          cargo clippy --locked --all-targets -- -D warnings
