//! The command. Its files on the side of tfhe-rs are those of `safe_serialize`.

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use tfhe::named::Named;
use tfhe::safe_serialization::{safe_deserialize, safe_serialize};
use tfhe::{CompressedServerKey, FheBool, FheInt8, FheInt8Id, FheUint8, FheUint8Id};
use toroid_tfhe::{Blocks, Keys, Result, file};

const MAX_BYTES: u64 = 1 << 30;

fn command() -> Command {
    let path = |name: &'static str, help| {
        Arg::new(name)
            .required(true)
            .value_parser(value_parser!(PathBuf))
            .help(help)
    };
    let flag = |name, value, help| path(name, help).long(name).value_name(value);
    let keys = || flag("keys", "DIR", "The folder that the command keys wrote");
    Command::new("toroid-tfhe")
        .about("Move keys and integers between the files of tfhe-rs and those of Toroid. It never needs a secret key.")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([
            Command::new("keys")
                .about("Turn a CompressedServerKey into bootstrap.key and switch.key")
                .arg(path("SERVER_KEY", "A CompressedServerKey with the default parameters"))
                .arg(flag("out", "DIR", "Write the keys to DIR")),
            Command::new("pack")
                .about("Turn integers into the input of toroid run")
                .args([keys(), flag("out", "FILE", "Write the ciphertexts to FILE")])
                .arg(path("VALUE_FILE", "An FheUint, an FheInt or an FheBool").num_args(1..)),
            Command::new("unpack")
                .about("Turn the output of toroid run into 0.bin, 1.bin and so on")
                .args([keys(), path("FILE", "The ciphertexts"), flag("out", "DIR", "Write the integers to DIR")])
                .arg(
                    flag("width", "W", "The bits in each integer, or a list such as 8,1. One bit makes an FheBool")
                        .value_parser(value_parser!(u16).range(1..=4096))
                        .value_delimiter(','),
                )
                .arg(Arg::new("signed").long("signed").action(ArgAction::SetTrue).help("Write an FheInt in place of each FheUint")),
        ])
}

/// A file of tfhe-rs, and the name of the type that its header gives.
fn read(path: &Path) -> Result<(Vec<u8>, String)> {
    let mut bytes = Vec::new();
    if File::open(path)?
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)? as u64
        > MAX_BYTES
    {
        return Err("it is larger than the limit of 1 GiB".into());
    }
    // The library tells which type a file has only in the error for another.
    let error = safe_deserialize::<FheBool>(&bytes[..], MAX_BYTES).err();
    let name = match error
        .as_ref()
        .map(|text| (text, text.split_once("got type ")))
    {
        Some((_, Some((_, name)))) => name.escape_debug().take(80).collect(),
        Some((text, None)) => return Err(damaged(text).into()),
        None => FheBool::NAME.into(),
    };
    Ok((bytes, name))
}

fn damaged(error: &str) -> String {
    if error.contains("failed to fill whole buffer") || error.contains("unexpected end of file") {
        "truncated: the file ends too soon".into()
    } else {
        format!(
            "it is damaged, or is not from safe_serialize of tfhe-rs 1.7 or before: {}",
            error.escape_debug()
        )
    }
}

fn read_key(path: &Path) -> Result<CompressedServerKey> {
    match read(path)? {
        (bytes, name) if name == CompressedServerKey::NAME => {
            Ok(safe_deserialize(&bytes[..], MAX_BYTES).map_err(|e| damaged(&e))?)
        }
        (_, name) => Err(format!("it holds a {name}, want a CompressedServerKey").into()),
    }
}

/// An integer's file does not depend on the width of its type, so the types of 8 bits stand for all.
fn read_value(path: &Path) -> Result<Blocks> {
    let (bytes, name) = read(path)?;
    let value = match name.as_str() {
        FheUint8::NAME => safe_deserialize::<FheUint8>(&bytes[..], MAX_BYTES).map(Blocks::from),
        FheInt8::NAME => safe_deserialize::<FheInt8>(&bytes[..], MAX_BYTES).map(Blocks::from),
        FheBool::NAME => safe_deserialize::<FheBool>(&bytes[..], MAX_BYTES).map(Blocks::from),
        _ => {
            return Err(
                format!("it holds a {name}, want an FheUint, an FheInt or an FheBool").into(),
            );
        }
    };
    let value = value.map_err(|error| damaged(&error))?;
    value.check().map(|()| value)
}

fn unpack(keys: &Keys, path: &Path, widths: &[usize], signed: bool, dir: &Path) -> Result<()> {
    let mut files = Vec::new();
    for (value, &width) in keys
        .unpack(path, widths)?
        .into_iter()
        .zip(widths.iter().cycle())
    {
        let mut bytes = Vec::new();
        match (width, signed) {
            (1, _) => safe_serialize(&value.into_bool()?, &mut bytes, MAX_BYTES)?,
            (_, true) if width % 2 == 1 => {
                return Err(format!("an FheInt cannot have {width} bits").into());
            }
            (_, true) => safe_serialize(&value.into_signed::<FheInt8Id>(), &mut bytes, MAX_BYTES)?,
            (_, false) => {
                safe_serialize(&value.into_unsigned::<FheUint8Id>(), &mut bytes, MAX_BYTES)?;
            }
        }
        files.push((dir.join(format!("{}.bin", files.len())), bytes));
    }
    file::at(dir, || Ok(std::fs::create_dir_all(dir)?))?;
    file::replace(&files)
}

fn run(name: &str, args: &ArgMatches) -> Result<()> {
    let path = |name| args.get_one::<PathBuf>(name).expect("it is required");
    match name {
        "keys" => {
            let source = path("SERVER_KEY");
            Keys::import(file::at(source, || read_key(source))?, path("out")).map(drop)
        }
        "pack" => {
            let keys = Keys::open(path("keys"))?;
            let sources = args.get_many::<PathBuf>("VALUE_FILE").into_iter().flatten();
            let values: Result<Vec<_>> = sources
                .map(|source| file::at(source, || read_value(source)))
                .collect();
            keys.pack(&values?, path("out"))
        }
        _ => {
            let widths: Vec<usize> = args
                .get_many::<u16>("width")
                .into_iter()
                .flatten()
                .map(|&width| width.into())
                .collect();
            unpack(
                &Keys::open(path("keys"))?,
                path("FILE"),
                &widths,
                args.get_flag("signed"),
                path("out"),
            )
        }
    }
}

fn main() -> ExitCode {
    let matches = command().get_matches();
    let (name, args) = matches.subcommand().expect("one is required");
    // The library panics on some damaged values.
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| run(name, args))) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(error)) => eprintln!("toroid-tfhe: {error}"),
        Err(_) => eprintln!("toroid-tfhe: tfhe-rs cannot take the input"),
    }
    ExitCode::from(2)
}
