//! Toroid's parameter set `tfhers`: the defaults of tfhe-rs 1.7.

use tfhe::core_crypto::commons::noise_formulas::lwe_programmable_bootstrap::pbs_variance_132_bits_security_tuniform_fft_mul;
use tfhe::core_crypto::prelude::*;

pub const NAME: &str = "tfhers";
pub const LWE_DIMENSION: usize = 918;
pub const DEGREE: usize = 2048;
pub const BASE_LOG: usize = 23;
pub const SWITCH_BASE_LOG: usize = 4;
pub const SWITCH_LEVELS: usize = 4;
/// The values of a block's message, and of its carry.
pub const BLOCK_VALUES: u64 = 4;
pub const BLOCK_WORDS: usize = DEGREE + 1;

/// The noise variance of the result of a bootstrap in tfhe-rs, which a clean block has at most.
pub fn nominal_variance() -> f64 {
    pbs_variance_132_bits_security_tuniform_fft_mul(
        LweDimension(LWE_DIMENSION),
        GlweDimension(1),
        PolynomialSize(DEGREE),
        DecompositionBaseLog(BASE_LOG),
        DecompositionLevelCount(1),
        f64::MANTISSA_DIGITS.into(),
        2f64.powi(64),
    )
    .0
}
