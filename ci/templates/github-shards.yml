# A regression in shards on GitHub Actions. Copy it to .github/workflows/regress.yml.
# It expects the go.mod that `toroid init` writes, with Toroid's checkout inside the repository.
name: regress

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-24.04 # It has Verilator 5.020 and Icarus 12, which Toroid is tested on.
    timeout-minutes: 180
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4] # for more shards, lengthen this list
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: recursive
          persist-credentials: false
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - name: Install the simulators
        run: sudo apt-get update && sudo apt-get install -y verilator iverilog g++ zlib1g-dev
      - uses: actions/cache@v4
        with:
          path: ~/.cache/toroid
          key: shard-${{ matrix.shard }}-${{ github.sha }}
          restore-keys: shard-${{ matrix.shard }}-
      - name: Run the shard
        env:
          SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
        # The run's ID is the same in every job, also in one that is run again.
        run: go tool toroid regress ./... --tier nightly --coverage --seed "$GITHUB_RUN_ID" --shard "$SHARD"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: out/
          overwrite: true

  report:
    needs: shard
    if: ${{ always() }} # a skipped job would count as a pass
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: recursive
          persist-credentials: false
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: shards
      - name: Merge the shards
        run: go tool toroid report shards/* --out out
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: regression
          path: out/
          overwrite: true
