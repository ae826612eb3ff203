//! Integers, as blocks of two bits.

use crate::keys::check_set;
use crate::{Keys, Result, file, set};
use serde_json::json;
use std::path::Path;
use tfhe::core_crypto::prelude::{CiphertextModulus, LweCiphertext};
use tfhe::integer::IntegerRadixCiphertext;
use tfhe::integer::ciphertext::{DataKind, Expandable};
use tfhe::prelude::Tagged;
use tfhe::shortint::parameters::{Degree, NoiseLevel};
use tfhe::shortint::{AtomicPatternKind, CarryModulus, Ciphertext, MessageModulus, PBSOrder};
use tfhe::{FheBool, FheInt, FheIntId, FheUint, FheUintId, ReRandomizationMetadata, Tag};

const PATTERN: AtomicPatternKind = AtomicPatternKind::Standard(PBSOrder::KeyswitchBootstrap);
/// The most that a file's header can vouch for.
const MAX_BLOCKS: usize = 60_000;

/// One integer or Boolean, the least significant block first.
pub struct Blocks {
    ciphertexts: Vec<Ciphertext>,
    /// Of each block.
    bits: u32,
    tag: Tag,
}

impl<Id: FheUintId> From<FheUint<Id>> for Blocks {
    fn from(value: FheUint<Id>) -> Self {
        let (radix, _, tag, _) = value.into_raw_parts();
        Self {
            ciphertexts: radix.into_blocks(),
            bits: 2,
            tag,
        }
    }
}

impl<Id: FheIntId> From<FheInt<Id>> for Blocks {
    fn from(value: FheInt<Id>) -> Self {
        let (radix, _, tag, _) = value.into_raw_parts();
        Self {
            ciphertexts: radix.into_blocks(),
            bits: 2,
            tag,
        }
    }
}

impl From<FheBool> for Blocks {
    fn from(value: FheBool) -> Self {
        let tag = value.tag().clone();
        Self {
            ciphertexts: vec![value.into_raw_parts()],
            bits: 1,
            tag,
        }
    }
}

impl Blocks {
    /// Returns an unsigned integer of all the blocks, so `Id` should have their width.
    #[must_use]
    pub fn into_unsigned<Id: FheUintId>(self) -> FheUint<Id> {
        FheUint::from_raw_parts(
            self.ciphertexts.into(),
            Id::default(),
            self.tag,
            ReRandomizationMetadata::default(),
        )
    }

    /// Returns a signed integer of all the blocks, so `Id` should have their width.
    #[must_use]
    pub fn into_signed<Id: FheIntId>(self) -> FheInt<Id> {
        FheInt::from_raw_parts(
            self.ciphertexts.into(),
            Id::default(),
            self.tag,
            ReRandomizationMetadata::default(),
        )
    }

    /// Returns the Boolean of an integer of one bit.
    ///
    /// # Errors
    ///
    /// It has more bits.
    pub fn into_bool(self) -> Result<FheBool> {
        if self.ciphertexts.len() != 1 || self.ciphertexts[0].degree.get() > 1 {
            return Err("a Boolean needs one block of one bit".into());
        }
        let mut value = FheBool::from_expanded_blocks(self.ciphertexts, DataKind::Boolean)?;
        *value.tag_mut() = self.tag;
        Ok(value)
    }

    /// Checks that Toroid can take the blocks.
    ///
    /// # Errors
    ///
    /// A block is of other parameters, or is not clean: it may have a carry, or more noise than a bootstrap leaves.
    pub fn check(&self) -> Result<()> {
        if self.ciphertexts.is_empty() {
            return Err("it has no blocks".into());
        }
        for (i, block) in self.ciphertexts.iter().enumerate() {
            let values = (block.message_modulus.0, block.carry_modulus.0);
            let (degree, noise, most) = (
                block.degree.get(),
                block.noise_level(),
                (1 << self.bits) - 1,
            );
            if block.ct.as_ref().len() != set::BLOCK_WORDS
                || !block.ct.ciphertext_modulus().is_native_modulus()
                || values != (set::BLOCK_VALUES, set::BLOCK_VALUES)
                || block.atomic_pattern != PATTERN
            {
                return Err(format!(
                    "block {i} is not for the parameters of ConfigBuilder::default()"
                )
                .into());
            } else if degree > most {
                return Err(format!(
                    "block {i} is not clean: its degree is {degree}, want at most {most}"
                )
                .into());
            } else if noise > NoiseLevel::NOMINAL {
                return Err(format!(
                    "block {i} is not clean: its noise level is {}, want at most 1",
                    noise.get()
                )
                .into());
            }
        }
        Ok(())
    }
}

impl Keys {
    /// Writes integers to a file of ciphertexts, in order.
    ///
    /// # Errors
    ///
    /// One fails [`Blocks::check`], or the path holds something other than ciphertexts or cannot be written.
    pub fn pack(&self, values: &[Blocks], path: &Path) -> Result<()> {
        let (mut words, mut bits) = (Vec::new(), String::new());
        for (i, value) in values.iter().enumerate() {
            value
                .check()
                .map_err(|error| format!("integer {i}: {error}"))?;
            words.extend(value.ciphertexts.iter().flat_map(|block| block.ct.as_ref()));
            bits += &value.bits.to_string().repeat(value.ciphertexts.len());
        }
        if bits.len() > MAX_BLOCKS {
            return Err(format!(
                "there are {} blocks, and the limit is {MAX_BLOCKS}",
                bits.len()
            )
            .into());
        }
        if let Ok(old) = path.metadata()
            && (!old.is_file() || old.len() > 0 && file::read_header(path, "lwe").is_err())
        {
            return Err(format!(
                "{} is no file of ciphertexts, so it is left alone",
                path.display()
            )
            .into());
        }
        // The library copies blocks, as when it extends a sign.
        let header = json!({
            "kind": "lwe", "params": set::NAME, "shape": [bits.len(), set::BLOCK_WORDS], "key_id": self.id,
            "variance": set::nominal_variance(), "correlated": true, "bits": bits,
        });
        file::replace(&[(path, file::encode(2, header, &words))])
    }

    /// Reads the integers in a file of ciphertexts. They have the given widths in turn, again and again.
    ///
    /// # Errors
    ///
    /// The file is damaged, is for other keys, does not divide into those widths, or is not known to hold clean blocks.
    pub fn unpack(&self, path: &Path, widths: &[usize]) -> Result<Vec<Blocks>> {
        let (header, shape, words) = file::read(path, "lwe")?;
        file::at(path, || {
            check_set(&header)?;
            if !header["key_id"].is_null() && !self.id.is_null() && header["key_id"] != self.id {
                return Err("it belongs to other keys".into());
            }
            let bits = header["bits"].as_str().unwrap_or_default().as_bytes();
            if shape != [bits.len(), set::BLOCK_WORDS]
                || bits.iter().any(|digit| !b"12".contains(digit))
            {
                return Err("it is not known to hold clean blocks, as the outputs of a program from toroid compile --words are".into());
            }
            let variance = &header["variance"];
            if !variance.is_null()
                && !variance
                    .as_f64()
                    .is_some_and(|v| v <= set::nominal_variance())
            {
                return Err(format!("its blocks are not clean: their noise variance, {variance}, is above that of a bootstrap").into());
            }
            let blocks = words
                .chunks(set::BLOCK_WORDS)
                .zip(bits)
                .map(|(words, digit)| block(words, digit - b'0'));
            self.divide(blocks.collect(), widths)
        })
    }

    fn divide(&self, mut blocks: Vec<Ciphertext>, widths: &[usize]) -> Result<Vec<Blocks>> {
        let round = widths
            .iter()
            .fold(0, |sum: usize, width| sum.saturating_add(width.div_ceil(2)));
        if widths.is_empty() || widths.contains(&0) || !blocks.len().is_multiple_of(round) {
            return Err(format!(
                "its {} blocks are no whole number of integers of {widths:?} bits",
                blocks.len()
            )
            .into());
        }
        let mut values = Vec::new();
        for &width in widths
            .iter()
            .cycle()
            .take(blocks.len() / round * widths.len())
        {
            let blocks: Vec<_> = blocks.drain(..width.div_ceil(2)).collect();
            if width % 2 == 1 && blocks[blocks.len() - 1].degree.get() > 1 {
                return Err(
                    format!("integer {} may have more than {width} bits", values.len()).into(),
                );
            }
            values.push(Blocks {
                ciphertexts: blocks,
                bits: 2,
                tag: self.tag.clone(),
            });
        }
        Ok(values)
    }
}

fn block(words: &[u64], bits: u8) -> Ciphertext {
    Ciphertext::new(
        LweCiphertext::from_container(words.to_vec(), CiphertextModulus::new_native()),
        Degree::new((1 << bits) - 1),
        NoiseLevel::NOMINAL,
        MessageModulus(set::BLOCK_VALUES),
        CarryModulus(set::BLOCK_VALUES),
        PATTERN,
    )
}
