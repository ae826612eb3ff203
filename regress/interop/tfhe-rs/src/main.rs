//! Puts tfhe-rs behind Toroid's file format, as an oracle for tests. All
//! arithmetic is the library's. Its keys come from a 64-bit seed, so they are
//! never fit for real data.

mod file;
mod functions;
mod misfits;
mod native;
mod params;
mod scheme;

use params::Modulus;
use std::path::Path;
use std::process::ExitCode;
use std::str::FromStr;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: toroid-oracle COMMAND
on files:
  keygen    DIR SET first|last SEED
  encrypt   DIR OUT SEED MESSAGE...
  decrypt   DIR IN
  pbs       DIR IN OUT OUTPUTS ENTRY...
  keyswitch DIR IN OUT
  time      DIR IN
  misfits   DIR
on little-endian words, from standard input to standard output:
  words ntt|intt|modswitch N
  words decompose BASE_LOG LEVELS
  words table K N ENTRY...
  words bootstrap n K N BASE_LOG LEVELS INDEX...  (a key, a table, ciphertexts)
  words switch n KN BASE_LOG LEVELS               (a key, ciphertexts)
the last four modulo 2^64, with the plain modulus switch or the centred one:
  words native|centred FUNCTION ...
  words native|centred modswitch N n              (ciphertexts)";

fn number<T: FromStr>(text: &str) -> Result<T> {
    text.parse()
        .map_err(|_| format!("{text:?} is not a whole number in range").into())
}

fn numbers<T: FromStr>(texts: &[&str]) -> Result<Vec<T>> {
    texts.iter().map(|text| number(text)).collect()
}

fn run(args: &[&str]) -> Result<()> {
    let path = Path::new;
    match *args {
        ["keygen", dir, set, order, seed] => scheme::keygen(path(dir), set, order, number(seed)?),
        ["encrypt", dir, out, seed, ref messages @ ..] => {
            scheme::encrypt(path(dir), path(out), number(seed)?, &numbers(messages)?)
        }
        ["decrypt", dir, input] => scheme::decrypt(path(dir), path(input)),
        ["pbs", dir, input, out, outputs, ref entries @ ..] => scheme::pbs(
            path(dir),
            path(input),
            path(out),
            number(outputs)?,
            &numbers(entries)?,
        ),
        ["keyswitch", dir, input, out] => scheme::keyswitch(path(dir), path(input), path(out)),
        ["time", dir, input] => scheme::time(path(dir), path(input)),
        ["misfits", dir] => misfits::write(path(dir)),
        ["words", "native", function, ref sizes @ ..] => {
            functions::filter(Modulus::Native, function, &numbers(sizes)?)
        }
        ["words", "centred", function, ref sizes @ ..] => {
            functions::filter(Modulus::Centred, function, &numbers(sizes)?)
        }
        ["words", function, ref sizes @ ..] => {
            functions::filter(Modulus::Prime, function, &numbers(sizes)?)
        }
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match run(&args.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("toroid-oracle: {error}");
            ExitCode::from(2)
        }
    }
}
