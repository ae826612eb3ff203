#!/bin/sh
# Installs the simulators and build tools that are missing. Each option adds to them:
# --lint the linters, --test git and Yosys, --nightly a browser and Slurm, --demo or --synth Yosys,
# --python what cocotb needs, --rust Rust and its linters.
# Without apt it prints the command to run, and fails.
set -eu

have() { command -v "$1" >/dev/null 2>&1; }
PATH=$PATH:/usr/sbin:/sbin # where daemons are

missing=
need() { missing="$missing $1"; }
services= # the tests start daemons of their own, so these are to stay off
need_daemon() { need "$1" && services="$services $1"; }

have make || need make
have verilator || need verilator
{ have iverilog && have vvp; } || need iverilog
have "${CXX:-g++}" || need g++
"${CXX:-g++}" -E -x c++ -include zlib.h /dev/null >/dev/null 2>&1 || need zlib1g-dev
# From release 5.048, Verilator's FST waves need LZ4 too.
[ ! -d "$(verilator --getenv VERILATOR_ROOT 2>/dev/null)/include/fstcpp" ] ||
  "${CXX:-g++}" -E -x c++ -include lz4.h /dev/null >/dev/null 2>&1 || need liblz4-dev
for option; do
  case $option in
    --lint)
      have shellcheck || need shellcheck
      have cppcheck || need cppcheck
      ;;
    --test)
      have git || need git
      have yosys || need yosys
      ;;
    --nightly)
      have chromium || have chromium-browser || have google-chrome || need chromium
      have sbatch || need slurm-client
      have slurmctld || need_daemon slurmctld
      have slurmd || need_daemon slurmd
      have munged || need_daemon munge
      have ip || need iproute2
      ;;
    --demo | --synth)
      have yosys || need yosys
      ;;
    --rust)
      have cargo || need "cargo-web rustfmt-web rust-web-clippy" # Debian 12's plain Rust is too old
      ;;
    --python)
      PATH=/usr/bin:$PATH "${PYTHON:-python3}" -c 'import ensurepip' >/dev/null 2>&1 || need python3-venv
      PATH=/usr/bin:$PATH have "${PYTHON:-python3}-config" || need python3-dev
      ;;
    *) echo "unknown option $option" >&2 && exit 2 ;;
  esac
done
[ -n "$missing" ] || exit 0

# Prints the command for another package manager, given its names for g++, zlib1g-dev and liblz4-dev.
advise() {
  printf 'Missing:%s\nInstall with:\n  %s' "$missing" "$1"
  for package in $missing; do
    case $package in
      g++) package=$2 ;;
      zlib1g-dev) package=$3 ;;
      liblz4-dev) package=$4 ;;
    esac
    printf ' %s' "$package"
  done
  echo
  exit 2
} >&2

if ! have apt-get; then
  have dnf && advise "sudo dnf install" gcc-c++ zlib-devel lz4-devel
  have pacman && advise "sudo pacman -S" gcc zlib lz4
  have zypper && advise "sudo zypper install" gcc-c++ zlib-devel liblz4-devel
  have apk && advise "sudo apk add" g++ zlib-dev lz4-dev
  advise "your system's equivalent of: sudo apt-get install" g++ zlib1g-dev liblz4-dev
fi

as_root=
if [ "$(id -u)" != 0 ]; then
  have sudo || advise "apt-get install" g++ zlib1g-dev liblz4-dev
  as_root=sudo
fi
echo "Installing with ${as_root:+sudo }apt-get:$missing"
$as_root apt-get update -qq

policy=/usr/sbin/policy-rc.d # a package starts its service unless this program says no
if [ -n "$services" ] && [ ! -e $policy ]; then
  trap '$as_root rm -f $policy' EXIT
  trap 'exit 2' HUP INT TERM
  printf '#!/bin/sh\nexit 101\n' | $as_root tee $policy >/dev/null
  $as_root chmod +x $policy
fi
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
for service in $services; do
  $as_root service "$service" stop >/dev/null 2>&1 || true # the system's own policy may have let it start
  if have systemctl; then
    $as_root systemctl --quiet disable "$service"
  else
    $as_root update-rc.d "$service" disable
  fi
done
