#!/bin/sh
# Adds two encrypted 4-bit numbers on the simulated processor, and fails unless the sum decrypts right.
# A and B are the numbers. ENGINE is that of toroid run, and TOROID is the command.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
TOROID=${TOROID:-$root/bin/toroid}
a=${A:-11} b=${B:-6}
for number in "$a" "$b"; do
  case $number in
    [0-9] | 1[0-5]) ;;
    *) printf 'demo: A and B must be numbers from 0 to 15, not "%s"\n' "$number" >&2 && exit 2 ;;
  esac
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 2' HUP INT TERM
cd "$work"

say() { printf '\n== %s\n' "$1"; }
toroid() {
  printf '$ toroid %s\n' "$*" >&2
  "$TOROID" "$@"
}
bits() { echo $(($1 & 1)) $(($1 >> 1 & 1)) $(($1 >> 2 & 1)) $(($1 >> 3 & 1)); }

say "The client makes keys, and encrypts $a and $b bit by bit, least significant first"
toroid keygen --params paper --out client
# shellcheck disable=SC2046 # one word for each bit
toroid encrypt --keys client --out numbers.ct $(bits "$a") $(bits "$b")

say "The server gets the ciphertexts and the evaluation keys, and not secret.key"
mkdir server
mv client/bootstrap.key client/switch.key server
cp "$root/examples/circuits/adder4.v" .
toroid compile --top adder4 --params paper --fresh --out adder4.asm adder4.v
toroid run adder4.asm --keys server --in numbers.ct --out sum.ct --engine "${ENGINE:-verilator}"

say "The client decrypts"
decrypted=$(toroid decrypt --keys client sum.ct | paste -s -d ' ' -)
echo "$decrypted"
sum=0 weight=1
for bit in $decrypted; do
  sum=$((sum + bit * weight)) weight=$((2 * weight))
done
if [ "$decrypted" != "$(bits $((a + b))) $(((a + b) >> 4))" ]; then
  printf '\ndemo: wrong sum: %d + %d is %d, and the bits [%s] were decrypted\n' "$a" "$b" $((a + b)) "$decrypted" >&2
  exit 1
fi
printf '\n%d + %d = %d\n' "$a" "$b" "$sum"
