#!/bin/sh
# Checks the format of the Rust code, and runs clippy on it.
set -eu
cd "$(dirname "$0")/.."

scripts/install-tools.sh --rust
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/bin/cargo}"
cargo fmt --check --all
cargo clippy --locked --release --workspace --bins --examples -- -D warnings
