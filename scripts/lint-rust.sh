#!/bin/sh
# Checks the format of the tfhe-rs tool, and runs clippy on it.
set -eu
cd "$(dirname "$0")/.."

scripts/install-tools.sh --rust
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/bin/cargo}"
manifest=regress/interop/tfhe-rs/Cargo.toml
cargo fmt --check --manifest-path $manifest
cargo clippy --locked --release --manifest-path $manifest -- -D warnings
