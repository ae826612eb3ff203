# Toroid's own checks. ci/templates has the jobs for other projects.
name: ci

on:
  pull_request:
  merge_group:
  push:
    branches: [main]
  schedule:
    - cron: "17 2 * * *"

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    container: golang:1.26-bookworm # Debian 12 has the oldest simulators that Toroid is tested on
    timeout-minutes: 60
    env:
      TOROID_CACHE: /cache/toroid
      GOCACHE: /cache/go-build
      GOMODCACHE: /cache/go-mod
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the gate needs the merge base
          persist-credentials: false
      - uses: actions/cache@v4
        with:
          path: /cache
          key: builds-${{ github.sha }}
          restore-keys: builds-
      - uses: mamba-org/setup-micromamba@v2 # for the newest simulators
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - name: Lint, test and gate
        env:
          # Empty for a push, which checks everything.
          BASE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha }}
        run: |
          git config --global --add safe.directory "$PWD"
          .ci/run
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: gate
          path: out/

  nightly-tests:
    if: ${{ github.event_name == 'schedule' }}
    runs-on: ubuntu-24.04
    container:
      image: golang:1.26-bookworm
      options: --privileged # the tests start Slurm in namespaces of its own
    timeout-minutes: 360
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: |
          git config --global --add safe.directory "$PWD"
          make nightly-tests

  # The gate always has one seed. These jobs run the suites with a new one, in shards.
  build:
    runs-on: ubuntu-24.04
    container: golang:1.26-bookworm
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: go build -buildvcs=false -o bin/toroid ./cmd/toroid
      - uses: actions/upload-artifact@v4
        with:
          name: toroid # shards of the built-in suites merge only if one binary made them
          path: bin/toroid
          overwrite: true

  shard:
    needs: build
    runs-on: ubuntu-24.04
    container: golang:1.26-bookworm
    timeout-minutes: 360
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      TOROID_CACHE: /cache/toroid
      TIER: ${{ github.event_name == 'schedule' && 'nightly' || 'smoke' }}
      SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v4
        with:
          name: toroid
          path: bin
      - uses: actions/cache@v4
        with:
          path: /cache
          key: shard-${{ matrix.shard }}-${{ env.TIER }}-${{ github.sha }}
          restore-keys: shard-${{ matrix.shard }}-
      - name: Run the shard
        run: |
          scripts/install-tools.sh
          chmod +x bin/toroid
          bin/toroid regress --tier "$TIER" --seed "$GITHUB_RUN_ID" --shard "$SHARD"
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
    timeout-minutes: 10
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: artifacts
          pattern: "{toroid,shard-*}"
      - name: Merge the shards
        run: |
          chmod +x artifacts/toroid/toroid
          artifacts/toroid/toroid report artifacts/shard-* --out out
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: regression
          path: out/
          overwrite: true
