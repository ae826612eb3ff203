//! A client that knows only the high-level interface of tfhe-rs, and nothing of Toroid.

use std::error::Error;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use tfhe::prelude::*;
use tfhe::safe_serialization::{safe_deserialize, safe_deserialize_conformant, safe_serialize};
use tfhe::{ClientKey, CompressedServerKey, ConfigBuilder};
use tfhe::{FheBool, FheInt8, FheUint8, FheUint32, FheUint64};

const LIMIT: u64 = 1 << 30;
const USAGE: &str = "usage: client keygen DIR
       client encrypt DIR bool|i8|u8|u32|u64 VALUE FILE
       client decrypt DIR bool|i8|u8|u32|u64 FILE
       client square DIR FILE     (of a u8, in place)";

macro_rules! save {
    ($value:expr, $path:expr) => {{
        let mut bytes = Vec::new();
        safe_serialize(&$value, &mut bytes, LIMIT)?;
        fs::write($path, bytes)?
    }};
}

fn open(path: impl AsRef<Path>) -> std::io::Result<BufReader<File>> {
    File::open(path).map(BufReader::new)
}

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    let dir = Path::new(args.get(1).ok_or(USAGE)?);
    if let ["keygen", _] = args[..] {
        let key = ClientKey::generate(ConfigBuilder::default());
        fs::create_dir(dir)?;
        save!(key, dir.join("client.key"));
        save!(CompressedServerKey::new(&key), dir.join("server.key"));
        return Ok(());
    }
    let key: ClientKey = safe_deserialize(open(dir.join("client.key"))?, LIMIT)?;
    match args[..] {
        ["encrypt", _, "bool", value, out] => {
            save!(FheBool::encrypt(value.parse::<bool>()?, &key), out);
        }
        ["encrypt", _, "i8", value, out] => {
            save!(FheInt8::encrypt(value.parse::<i8>()?, &key), out);
        }
        ["encrypt", _, "u8", value, out] => {
            save!(FheUint8::encrypt(value.parse::<u8>()?, &key), out);
        }
        ["encrypt", _, "u32", value, out] => {
            save!(FheUint32::encrypt(value.parse::<u32>()?, &key), out);
        }
        ["encrypt", _, "u64", value, out] => {
            save!(FheUint64::encrypt(value.parse::<u64>()?, &key), out);
        }
        ["decrypt", _, kind, path] => println!("{}", decrypt(&key, kind, open(path)?)?),
        ["square", _, path] => {
            let server: CompressedServerKey =
                safe_deserialize(open(dir.join("server.key"))?, LIMIT)?;
            let server = server.decompress();
            let value: FheUint8 =
                safe_deserialize_conformant(open(path)?, LIMIT, &(&server).into())?;
            tfhe::set_server_key(server);
            save!(&value * &value, path);
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn decrypt(key: &ClientKey, kind: &str, file: BufReader<File>) -> Result<String, String> {
    Ok(match kind {
        "bool" => safe_deserialize::<FheBool>(file, LIMIT)?
            .decrypt(key)
            .to_string(),
        "i8" => i8::to_string(&safe_deserialize::<FheInt8>(file, LIMIT)?.decrypt(key)),
        "u8" => u8::to_string(&safe_deserialize::<FheUint8>(file, LIMIT)?.decrypt(key)),
        "u32" => u32::to_string(&safe_deserialize::<FheUint32>(file, LIMIT)?.decrypt(key)),
        "u64" => u64::to_string(&safe_deserialize::<FheUint64>(file, LIMIT)?.decrypt(key)),
        _ => return Err(USAGE.into()),
    })
}
