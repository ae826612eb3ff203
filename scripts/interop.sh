#!/bin/sh
# Builds the tfhe-rs tool, and compares bin/toroid with it. The arguments go to go test.
set -eu
cd "$(dirname "$0")/.."

scripts/install-tools.sh --rust
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/bin/cargo}"
cargo build --locked --release --manifest-path regress/interop/tfhe-rs/Cargo.toml

go test -tags interop -count 1 -timeout 2h -v -run '^TestLive' ./regress/interop/oracle \
  -oracle "$(realpath "$CARGO_TARGET_DIR")/release/toroid-oracle" -toroid "$PWD/bin/toroid" "$@"
