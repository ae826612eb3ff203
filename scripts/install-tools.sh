#!/bin/sh
# Installs the simulators and build tools that are missing; with --lint, the linters too.
# Without apt it prints the command to run, and fails.
set -eu

have() { command -v "$1" >/dev/null 2>&1; }

missing=
need() { missing="$missing $1"; }

have make || need make
have verilator || need verilator
{ have iverilog && have vvp; } || need iverilog
have "${CXX:-g++}" || need g++
"${CXX:-g++}" -E -x c++ -include zlib.h /dev/null >/dev/null 2>&1 || need zlib1g-dev
if [ "${1:-}" = --lint ]; then
  have shellcheck || need shellcheck
  have cppcheck || need cppcheck
fi
[ -n "$missing" ] || exit 0

# Prints the command for another package manager, given its names for g++ and zlib1g-dev.
advise() {
  printf 'Missing:%s\nInstall with:\n  %s' "$missing" "$1"
  for package in $missing; do
    case $package in
      g++) package=$2 ;;
      zlib1g-dev) package=$3 ;;
    esac
    printf ' %s' "$package"
  done
  echo
  exit 2
} >&2

if ! have apt-get; then
  have dnf && advise "sudo dnf install" gcc-c++ zlib-devel
  have pacman && advise "sudo pacman -S" gcc zlib
  have zypper && advise "sudo zypper install" gcc-c++ zlib-devel
  have apk && advise "sudo apk add" g++ zlib-dev
  advise "your system's equivalent of: sudo apt-get install" g++ zlib1g-dev
fi

as_root=
if [ "$(id -u)" != 0 ]; then
  have sudo || advise "apt-get install" g++ zlib1g-dev
  as_root=sudo
fi
echo "Installing with ${as_root:+sudo }apt-get:$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
