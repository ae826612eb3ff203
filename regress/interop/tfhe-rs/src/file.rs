//! Key and ciphertext files, with their parameter set.

use crate::Result;
use crate::params::Params;
use serde_json::{Value, json};
use std::path::Path;
use toroid_tfhe::file;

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
        let (header, shape, words) = file::read(path, kind)?;
        file::at(path, || {
            let field = header["params"].clone();
            let params = Params::parse(&field)?;
            let fits = match params.key_shape(kind) {
                Some(want) => shape == want,
                None => {
                    shape.len() == 2 && [params.n + 1, params.extracted() + 1].contains(&shape[1])
                }
            };
            if !fits {
                return Err(format!("the shape {shape:?} does not fit the set").into());
            }
            params.modulus.check(&words)?;
            Ok(Self {
                field,
                params,
                width: shape[shape.len() - 1],
                words,
            })
        })
    }
}

/// Replaces the file at `path`, atomically.
pub fn write(path: &Path, kind: &str, field: &Value, shape: &[usize], words: &[u64]) -> Result<()> {
    let version = if Params::parse(field)?.modulus.is_native() {
        2
    } else {
        1
    };
    let header = json!({"kind": kind, "params": field, "shape": shape});
    file::replace(&[(path, file::encode(version, header, words))])
}
