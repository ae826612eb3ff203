//! Key and ciphertext files, as docs/programs.md describes them.

use crate::Result;
use crate::params::{Params, Q};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::Path;

const MAGIC: &[u8] = b"TOROID1\n";

pub fn to_bytes(words: &[u64]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn to_words(bytes: &[u8]) -> Result<Vec<u64>> {
    let (chunks, []) = bytes.as_chunks() else {
        return Err("the last word is cut short".into());
    };
    let words: Vec<u64> = chunks.iter().copied().map(u64::from_le_bytes).collect();
    match words.iter().position(|&word| word >= Q) {
        Some(i) => Err(format!("word {i} is not below q").into()),
        None => Ok(words),
    }
}

fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub struct File {
    /// The header's `params`, to pass on as it is.
    pub field: Value,
    pub params: Params,
    /// The last extent of the shape.
    pub width: usize,
    pub words: Vec<u64>,
}

impl File {
    pub fn read(path: &Path, kind: &str) -> Result<Self> {
        let read = || Self::parse(&fs::read(path)?, kind);
        read().map_err(|error| format!("{}: {error}", path.display()).into())
    }

    fn parse(bytes: &[u8], kind: &str) -> Result<Self> {
        let rest = bytes
            .strip_prefix(MAGIC)
            .ok_or("the first line is not TOROID1")?;
        let end = rest.iter().position(|&byte| byte == b'\n');
        let (line, body) = rest.split_at(end.ok_or("the file ends inside its header")? + 1);
        let header: Value = serde_json::from_slice(line)?;
        if header["kind"] != kind {
            return Err(format!("the kind is {}, want {kind}", header["kind"]).into());
        }
        if header["sha256"] != digest(body) {
            return Err("the words do not have the header's sha256".into());
        }
        let field = header["params"].clone();
        let (params, words) = (Params::parse(&field)?, to_words(body)?);
        let shape: Vec<usize> = serde_json::from_value(header["shape"].clone())?;
        let fits = match params.key_shape(kind) {
            Some(want) => shape == want,
            None => shape.len() == 2 && [params.n + 1, params.extracted() + 1].contains(&shape[1]),
        };
        let count = shape.iter().try_fold(1usize, |n, &x| n.checked_mul(x));
        if !fits || count != Some(words.len()) {
            return Err(format!("the shape {shape:?} does not fit the set and the words").into());
        }
        Ok(Self {
            field,
            params,
            width: shape[shape.len() - 1],
            words,
        })
    }
}

/// Replaces the file at `path`, atomically.
pub fn write(path: &Path, kind: &str, field: &Value, shape: &[usize], words: &[u64]) -> Result<()> {
    let body = to_bytes(words);
    let header = json!({"kind": kind, "params": field, "shape": shape, "sha256": digest(&body)});
    let bytes = [MAGIC, format!("{header}\n").as_bytes(), &body].concat();
    let draft = path.with_extension(format!("{}.tmp", std::process::id()));
    fs::write(&draft, bytes)
        .and_then(|()| fs::rename(&draft, path))
        .map_err(|error| format!("{}: {error}", path.display()).into())
}
