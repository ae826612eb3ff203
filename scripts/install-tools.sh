#!/bin/sh
# Installs the simulators and build tools that are missing. Each option adds to them:
# --lint the linters, --test git, a browser and Yosys, --demo Yosys,
# --nightly what a current Verilator needs, --python what cocotb needs, --rust Rust and its linters.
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
for option; do
  case $option in
    --lint)
      have shellcheck || need shellcheck
      have cppcheck || need cppcheck
      ;;
    --test)
      have git || need git
      have chromium || have chromium-browser || have google-chrome || need chromium
      have yosys || need yosys
      ;;
    --demo)
      have yosys || need yosys
      ;;
    --rust)
      have cargo || need "cargo-web rustfmt-web rust-web-clippy" # Debian 12's plain Rust is too old
      ;;
    --nightly)
      python3 -m pip --version >/dev/null 2>&1 || need python3-pip
      "${CXX:-g++}" -E -x c++ -include lz4.h /dev/null >/dev/null 2>&1 || need liblz4-dev
      ;;
    --python)
      PATH=/usr/bin:$PATH "${PYTHON:-python3}" -c 'import ensurepip' >/dev/null 2>&1 || need python3-venv
      PATH=/usr/bin:$PATH have "${PYTHON:-python3}-config" || need python3-dev
      ;;
    *) echo "unknown option $option" >&2 && exit 2 ;;
  esac
done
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
