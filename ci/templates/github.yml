# Toroid's gate on GitHub Actions. Copy it to .github/workflows/gate.yml.
# It expects the go.mod that `toroid init` writes, with Toroid's checkout inside the repository.
name: gate

on:
  pull_request:
  merge_group:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-24.04 # It has Verilator 5.020 and Icarus 12, which Toroid is tested on.
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the gate needs the merge base
          submodules: recursive
          persist-credentials: false
      - uses: actions/setup-go@v5 # which caches Go's modules and builds
        with:
          go-version-file: go.mod
      - name: Install the simulators
        run: sudo apt-get update && sudo apt-get install -y verilator iverilog g++ zlib1g-dev
      # If your suites have proofs, add Yosys, and Z3 from the package z3-solver on PyPI.
      # A build's name is a hash of all its inputs, so an older cache is never wrong.
      - uses: actions/cache/restore@v4
        with:
          path: ~/.cache/toroid
          key: toroid-${{ github.sha }}
          restore-keys: toroid-
      - name: Gate
        env:
          # Empty for a push, which checks everything.
          BASE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha }}
        run: go tool toroid gate --base "$BASE"
      - uses: actions/cache/save@v4
        if: ${{ !cancelled() }}
        with:
          path: ~/.cache/toroid
          key: toroid-${{ github.sha }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: gate
          path: out/
