#!/bin/sh
# Installs Z3 as bin/z3, from its makers' package on PyPI, unless that release is there. Distributions' releases are too old.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
release=5.5.0

case $("$root/bin/z3" --version 2>/dev/null || true) in
  "Z3 version $release "*) exit 0 ;;
esac
"$root/scripts/install-tools.sh" --python
mkdir -p "$root/bin"
scratch=$(mktemp -d "$root/bin/.z3-XXXXXX")
trap 'rm -rf "$scratch"' EXIT
"${PYTHON:-$(PATH=/usr/bin:$PATH command -v python3)}" -m venv "$scratch"
"$scratch/bin/pip" install --quiet --disable-pip-version-check --only-binary :all: "z3-solver==$release.0"
mv "$scratch/bin/z3" "$root/bin/z3"
