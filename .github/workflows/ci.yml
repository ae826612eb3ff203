# Toroid's own checks. ci/templates has the jobs for other projects.
name: ci

on:
  pull_request:
  merge_group:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    container: golang:1.26-bookworm # Debian 12 has the simulators that Toroid is tested on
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
