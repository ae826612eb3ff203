#!/bin/sh
# Runs go test, with the given flags, on all but the built-in suites, which the gate and toroid regress run.
set -eu
cd "$(dirname "$0")/.."

packages=$(go list ./...)
status=0
# shellcheck disable=SC2046 # one word for each package
go test "$@" $(echo "$packages" | grep -v '/toroid/regress/') || status=1
go test "$@" -skip '^TestSuite$' ./regress/... || status=1
exit $status
