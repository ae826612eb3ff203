#!/bin/sh
# Builds toroid-tfhe, its example client and the tfhe-rs tool of the tests, and puts them in bin/.
set -eu
cd "$(dirname "$0")/.."

scripts/install-tools.sh --rust
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/bin/cargo}"
cargo build --locked --release --workspace --bins --examples
mkdir -p bin
install "$CARGO_TARGET_DIR/release/toroid-tfhe" "$CARGO_TARGET_DIR/release/toroid-oracle" bin
install "$CARGO_TARGET_DIR/release/examples/client" bin/tfhe-client
