//! The library's functions on bare words, which need not be real encryptions.

use crate::params::{Gadget, Modulus, Q};
use crate::{Result, USAGE, native};
use std::io::{Read, Write};
use tfhe::core_crypto::commons::math::decomposition::SignedDecomposerNonNative;
use tfhe::core_crypto::prelude::*;
use tfhe_ntt::prime64::Plan;
use toroid_tfhe::file;

/// Applies a function to standard input, and writes the result to standard output.
pub fn filter(modulus: Modulus, function: &str, sizes: &[usize]) -> Result<()> {
    let input = || -> Result<_> {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes)?;
        let words = file::to_words(&bytes)?;
        modulus.check(&words).map(|()| words)
    };
    let output = match (function, sizes) {
        ("ntt", &[degree]) => transform(degree, &input()?, Plan::fwd)?,
        ("intt", &[degree]) => transform(degree, &input()?, |plan, slots| {
            plan.inv(slots);
            plan.normalize(slots);
        })?,
        ("modswitch", &[degree]) => switch_modulus(degree, &input()?),
        ("modswitch", &[degree, n]) => each(&input()?, n + 1, |c| {
            native::switch_modulus(modulus, degree, c)
        })?,
        ("decompose", &[base_log, levels]) if modulus.is_native() => {
            native::decompose(Gadget::new(base_log, levels)?, &input()?)
        }
        ("decompose", &[base_log, levels]) => decompose(Gadget::new(base_log, levels)?, &input()?),
        ("table", &[k, degree, ref entries @ ..]) if !entries.is_empty() => {
            table(modulus, k, degree, entries).into_container()
        }
        ("bootstrap", &[n, k, degree, base_log, levels, ref indices @ ..]) => {
            let (words, glwe) = (input()?, (k + 1) * degree);
            let (key, rest) = split(&words, n * levels * (k + 1) * glwe)?;
            let (table, inputs) = split(rest, glwe)?;
            let key = ntt_key(modulus, k, degree, Gadget::new(base_log, levels)?, key);
            let table = GlweCiphertext::from_container(
                table.to_vec(),
                PolynomialSize(degree),
                modulus.get(),
            );
            bootstrap(modulus, &key, &table, indices, inputs)?
        }
        ("switch", &[n, extracted, base_log, levels]) => {
            let words = input()?;
            let (key, inputs) = split(&words, extracted * levels * (n + 1))?;
            switch_keys(modulus, n, Gadget::new(base_log, levels)?, key, inputs)?
        }
        _ => return Err(USAGE.into()),
    };
    Ok(std::io::stdout().write_all(&file::to_bytes(&output))?)
}

fn split(words: &[u64], count: usize) -> Result<(&[u64], &[u64])> {
    let parts = words.split_at_checked(count);
    Ok(parts.ok_or(format!("got {} words, want {count} or more", words.len()))?)
}

/// Applies `f` to each run of `width` words, and joins the results.
fn each(words: &[u64], width: usize, f: impl FnMut(&[u64]) -> Vec<u64>) -> Result<Vec<u64>> {
    if !words.len().is_multiple_of(width) {
        return Err(format!("got {} words, want a multiple of {width}", words.len()).into());
    }
    Ok(words.chunks(width).flat_map(f).collect())
}

fn transform(degree: usize, words: &[u64], f: impl Fn(&Plan, &mut [u64])) -> Result<Vec<u64>> {
    let plan = Plan::try_new(degree, Q).ok_or(format!("tfhe-rs has no NTT of size {degree}"))?;
    each(words, degree, |polynomial| {
        let mut result = polynomial.to_vec();
        f(&plan, &mut result);
        result
    })
}

/// The library leaves 2N unreduced, as X^(2N) = 1.
fn switch_modulus(degree: usize, words: &[u64]) -> Vec<u64> {
    let switch = |&x| pbs_modulus_switch_non_native(x, PolynomialSize(degree), Q) % (2 * degree);
    words.iter().map(|x| switch(x) as u64).collect()
}

/// Returns each word's digits modulo q, in the library's order.
fn decompose(gadget: Gadget, words: &[u64]) -> Vec<u64> {
    let decomposer = SignedDecomposerNonNative::new(gadget.0, gadget.1, Modulus::Prime.get());
    let digits = words.iter().flat_map(|&x| decomposer.decompose(x));
    digits.map(|digit| digit.modular_value()).collect()
}

pub fn table(
    modulus: Modulus,
    k: usize,
    degree: usize,
    entries: &[usize],
) -> GlweCiphertextOwned<u64> {
    generate_programmable_bootstrap_glwe_lut(
        PolynomialSize(degree),
        GlweSize(k + 1),
        entries.len(),
        modulus.get(),
        modulus.delta(entries.len()),
        |m| entries[usize::try_from(m).expect("a message is small")] as u64,
    )
}

/// The path for 2^64 scales by 1/N itself.
pub fn ntt_key(
    modulus: Modulus,
    k: usize,
    degree: usize,
    gadget: Gadget,
    words: &[u64],
) -> NttLweBootstrapKeyOwned<u64> {
    let (size, degree, Gadget(base_log, levels)) =
        (GlweSize(k + 1), PolynomialSize(degree), gadget);
    let key = LweBootstrapKey::from_container(words, size, degree, base_log, levels, modulus.get());
    let n = key.input_lwe_dimension();
    let mut ntt =
        NttLweBootstrapKey::new(0, n, size, degree, base_log, levels, Modulus::Prime.get());
    convert_standard_lwe_bootstrap_key_to_ntt64(
        &key,
        &mut ntt,
        if modulus.is_native() {
            NttLweBootstrapKeyOption::Raw
        } else {
            NttLweBootstrapKeyOption::Normalize
        },
    );
    ntt
}

/// Returns the samples at some indices, for each input. The library's whole bootstrap modulo q extracts at index 0.
pub fn bootstrap(
    modulus: Modulus,
    key: &NttLweBootstrapKeyOwned<u64>,
    table: &GlweCiphertextOwned<u64>,
    indices: &[usize],
    inputs: &[u64],
) -> Result<Vec<u64>> {
    each(inputs, key.input_lwe_dimension().0 + 1, |words| {
        let input = LweCiphertext::from_container(words, modulus.get());
        let mut output =
            LweCiphertext::new(0, key.output_lwe_dimension().to_lwe_size(), modulus.get());
        let mut accumulator = table.clone();
        if modulus.is_native() {
            native::rotate(modulus, key, &mut accumulator, words);
        } else if indices == [0] {
            programmable_bootstrap_ntt64_lwe_ciphertext(&input, &mut output, table, key);
            return output.into_container();
        } else {
            blind_rotate_ntt64_assign(&input, &mut accumulator, key);
        }
        let sample = |&index| {
            extract_lwe_sample_from_glwe_ciphertext(
                &accumulator,
                &mut output,
                MonomialDegree(index),
            );
            output.as_ref().to_vec()
        };
        indices.iter().flat_map(sample).collect()
    })
}

pub fn switch_keys(
    modulus: Modulus,
    n: usize,
    gadget: Gadget,
    key: &[u64],
    inputs: &[u64],
) -> Result<Vec<u64>> {
    let key =
        LweKeyswitchKey::from_container(key, gadget.0, gadget.1, LweSize(n + 1), modulus.get());
    each(inputs, key.input_key_lwe_dimension().0 + 1, |words| {
        let input = LweCiphertext::from_container(words, modulus.get());
        let mut output = LweCiphertext::new(0, LweSize(n + 1), modulus.get());
        keyswitch_lwe_ciphertext(&key, &input, &mut output);
        output.into_container()
    })
}
