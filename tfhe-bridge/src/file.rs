//! Key and ciphertext files, as docs/programs.md describes them.

use crate::Result;
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;

const MAX_HEADER_BYTES: u64 = 1 << 16;
const MAX_WORDS: u64 = 1 << 29;

#[must_use]
pub fn to_bytes(words: &[u64]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn to_words(bytes: &[u8]) -> Result<Vec<u64>> {
    let (chunks, []) = bytes.as_chunks() else {
        return Err("the last word is cut short".into());
    };
    Ok(chunks.iter().copied().map(u64::from_le_bytes).collect())
}

#[must_use]
pub fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Puts a path before the error of some work on it.
pub fn at<T>(path: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    work().map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Returns the header of a file of a kind, and a reader of what follows it.
fn open(path: &Path, kind: &str) -> Result<(Value, impl Read)> {
    let mut reader = BufReader::new(File::open(path)?);
    let mut line = || -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut limited = reader.by_ref().take(MAX_HEADER_BYTES);
        limited.read_until(b'\n', &mut bytes)?;
        Ok(bytes)
    };
    if !matches!(line()?.trim_ascii_end(), b"TOROID1" | b"TOROID2") {
        return Err(
            "not a key or ciphertext file: its first line is not TOROID1 or TOROID2".into(),
        );
    }
    let text = line()?;
    if !text.ends_with(b"\n") {
        return Err("truncated: the header has no end within 64 KiB".into());
    }
    let header: Value =
        serde_json::from_slice(&text).map_err(|error| format!("bad header: {error}"))?;
    if header["kind"] != kind {
        return Err(format!("the file's kind is {}, want {kind}", header["kind"]).into());
    }
    Ok((header, reader))
}

pub fn read_header(path: &Path, kind: &str) -> Result<Value> {
    at(path, || Ok(open(path, kind)?.0))
}

/// Returns a file's header, its shape and its words.
pub fn read(path: &Path, kind: &str) -> Result<(Value, Vec<usize>, Vec<u64>)> {
    at(path, || {
        let (header, reader) = open(path, kind)?;
        let shape: Vec<usize> = serde_json::from_value(header["shape"].clone())
            .map_err(|_| "bad header: the shape is not a list of sizes")?;
        let words = shape
            .iter()
            .try_fold(1, |n, &x| u64::checked_mul(n, x as u64));
        let want = 8 * words
            .filter(|&words| words <= MAX_WORDS)
            .ok_or("the shape is larger than the limit of 4 GiB")?;
        let mut body = Vec::new();
        match reader.take(want + 1).read_to_end(&mut body)? as u64 {
            got if got < want => {
                Err(format!("truncated: {got} bytes follow the header, want {want}").into())
            }
            got if got > want => {
                Err(format!("too long: more than {want} bytes follow the header").into())
            }
            _ if header["sha256"] != digest(&body) => {
                Err("corrupt: the words do not match the header's sha256".into())
            }
            _ => Ok((header, shape, to_words(&body)?)),
        }
    })
}

/// Returns a whole file of a format's version. It adds the digest to the header.
#[must_use]
pub fn encode(version: u32, mut header: Value, words: &[u64]) -> Vec<u8> {
    let body = to_bytes(words);
    header["sha256"] = digest(&body).into();
    [format!("TOROID{version}\n{header}\n").as_bytes(), &body].concat()
}

/// Replaces some files. None takes its place before all are complete.
pub fn replace(files: &[(impl AsRef<Path>, Vec<u8>)]) -> Result<()> {
    let draft = |path: &Path| path.with_added_extension(format!("{}.tmp", std::process::id()));
    let each = |step: &dyn Fn(&Path, &[u8]) -> Result<()>| {
        let mut files = files.iter().map(|(path, bytes)| (path.as_ref(), bytes));
        files.try_for_each(|(path, bytes)| at(path, || step(path, bytes)))
    };
    let outcome = each(&|path, bytes| {
        let mut file = File::create_new(draft(path))?;
        file.write_all(bytes)?;
        Ok(file.sync_all()?)
    })
    .and_then(|()| each(&|path, _| Ok(fs::rename(draft(path), path)?)));
    for (path, _) in files {
        let _ = fs::remove_file(draft(path.as_ref())); // It is gone, unless a step failed.
    }
    outcome
}
