#!/bin/sh
# Packs bin/toroid, the licences of what it links, and the files that git tracks, into dist/.
# The binary needs none of the others. They are the manual, and the framework for toroid init.
set -eu
cd "$(dirname "$0")/.."

git ls-files --error-unmatch go.mod >/dev/null 2>&1 || { echo "make dist needs git, and a clone of Toroid" >&2 && exit 2; }
mkdir -p dist
work=$(mktemp -d dist/.partial-XXXXXX)
trap 'rm -rf "$work"' EXIT
trap 'exit 2' HUP INT TERM

go build -trimpath -buildvcs=true -o "$work/tree/bin/toroid" ./cmd/toroid
git ls-files -z >"$work/files"
tar -c -f "$work/source.tar" --null -T "$work/files"
tar -x -f "$work/source.tar" -C "$work/tree"

go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/toroid >"$work/modules"
echo "go $(go env GOROOT)" >>"$work/modules"
sort -u "$work/modules" | while read -r module dir; do
  for licence in "$dir"/LICEN[CS]E* "$dir"/COPYING* "$dir"/NOTICE*; do
    [ ! -f "$licence" ] || install -D -m 644 -t "$work/tree/bin/licences/$module" "$licence"
  done
done

# The third word is the version, and the last the platform.
name=$("$work/tree/bin/toroid" version | awk '{ sub("/", "-", $NF); print "toroid-" $3 "-" $NF }')
mv "$work/tree" "$work/$name"
tar -c -z -f "$work/archive" -C "$work" --owner=0 --group=0 --sort=name "$name"
mv "$work/archive" "dist/$name.tar.gz"
echo "wrote dist/$name.tar.gz"
