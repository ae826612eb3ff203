#!/bin/sh
# Lints each RTL module as the top, at its default parameters. Any warning is a failure.
set -eu
cd "$(dirname "$0")/../rtl"

packages=$(find . -name '*_pkg.sv' | sort)
modules=$(find . -name '*.sv' ! -name '*_pkg.sv' | sort)
[ -n "$modules" ] || { echo "no RTL found" >&2; exit 1; }

status=0
for file in $modules; do
  # shellcheck disable=SC2086 # one word for each file
  verilator --lint-only -Wall --top-module "$(basename "$file" .sv)" $packages $modules || status=1
done
exit $status
