//! The library's `ntt64_bnf` path, for ciphertexts modulo 2^64.

use crate::params::{Gadget, Modulus};
use tfhe::core_crypto::algorithms::modulus_switch::ModulusSwitchedLweCiphertext;
use tfhe::core_crypto::prelude::*;

fn switched(
    modulus: Modulus,
    degree: usize,
    words: &[u64],
) -> impl ModulusSwitchedLweCiphertext<usize> {
    let input = LweCiphertext::from_container(words, modulus.get());
    let log = PolynomialSize(degree).to_blind_rotation_input_modulus_log();
    if modulus == Modulus::Centred {
        lwe_ciphertext_centered_binary_modulus_switch::<u64, usize, _>(input, log)
    } else {
        lwe_ciphertext_modulus_switch::<u64, usize, _>(input, log)
    }
}

pub fn switch_modulus(modulus: Modulus, degree: usize, words: &[u64]) -> Vec<u64> {
    let c = switched(modulus, degree, words);
    c.mask().chain([c.body()]).map(|x| x as u64).collect()
}

/// Returns each word's digits modulo 2^64, in the library's order.
pub fn decompose(gadget: Gadget, words: &[u64]) -> Vec<u64> {
    let decomposer = SignedDecomposer::new(gadget.0, gadget.1);
    let digits = words.iter().flat_map(|&x| decomposer.decompose(x));
    digits.map(|digit| digit.value()).collect()
}

pub fn rotate(
    modulus: Modulus,
    key: &NttLweBootstrapKeyOwned<u64>,
    accumulator: &mut GlweCiphertextOwned<u64>,
    words: &[u64],
) {
    blind_rotate_ntt64_bnf_assign(
        &switched(modulus, key.polynomial_size().0, words),
        accumulator,
        key,
    );
}
