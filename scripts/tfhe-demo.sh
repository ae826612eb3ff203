#!/bin/sh
# Adds two FheUint8s of a tfhe-rs client on the simulated processor, and fails unless the client decrypts the right
# sum, and the right square of it. A and B are the numbers, and ENGINE is that of toroid run.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
PATH=$root/bin:$PATH
a=${A:-200} b=${B:-100}
for number in "$a" "$b"; do
  case $number in
    [0-9] | [1-9][0-9] | 1[0-9][0-9] | 2[0-4][0-9] | 25[0-5]) ;;
    *) printf 'demo: A and B must be numbers from 0 to 255, not "%s"\n' "$number" >&2 && exit 2 ;;
  esac
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 2' HUP INT TERM
cd "$work"

say() { printf '\n== %s\n' "$1"; }
show() {
  printf '$ %s\n' "$*" >&2
  "$@"
}
expect() {
  got=$(show tfhe-client decrypt client u8 sum/0.bin)
  [ "$got" = $(($2 % 256)) ] || { printf '\ndemo: %s is %d modulo 256, and %s was decrypted\n' "$1" $(($2 % 256)) "$got" >&2 && exit 1; }
  printf '%s = %d, modulo 256\n' "$1" "$got"
}

say "The client, which knows only tfhe-rs, makes keys with ConfigBuilder::default() and encrypts $a and $b"
show tfhe-client keygen client
show tfhe-client encrypt client u8 "$a" a.bin
show tfhe-client encrypt client u8 "$b" b.bin

say "The server gets the integers and server.key, and not client.key"
cp "$root/examples/circuits/integers.v" .
show toroid-tfhe keys client/server.key --out keys
show toroid-tfhe pack --keys keys --out numbers.ct a.bin b.bin
show toroid compile --words --top add --params tfhers --out add.asm integers.v
show toroid run add.asm --keys keys --in numbers.ct --out sum.ct --engine "${ENGINE:-verilator}"
show toroid-tfhe unpack --keys keys --width 8 --out sum sum.ct

say "The client decrypts the sum, and then squares it with tfhe-rs"
expect "$a + $b" $((a + b))
show tfhe-client square client sum/0.bin
expect "($a + $b)^2" $(((a + b) * (a + b)))
