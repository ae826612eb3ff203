//! Files of tfhe-rs that `toroid-tfhe` must refuse.

use crate::Result;
use std::path::Path;
use tfhe::prelude::*;
use tfhe::safe_serialization::safe_serialize;
use tfhe::shortint::parameters::{
    Degree, NoiseLevel, PARAM_MESSAGE_2_CARRY_2_KS_PBS_GAUSSIAN_2M128,
};
use tfhe::shortint::{Ciphertext, MaxNoiseLevel};
use tfhe::{ClientKey, CompressedServerKey, ConfigBuilder, FheUint8};
use tfhe::{FheUint8Id, integer::IntegerRadixCiphertext};

pub fn write(dir: &Path) -> Result<()> {
    let create =
        |name: &str| std::fs::File::create_new(dir.join(name)).map(std::io::BufWriter::new);
    let other = ClientKey::generate(ConfigBuilder::with_custom_parameters(
        PARAM_MESSAGE_2_CARRY_2_KS_PBS_GAUSSIAN_2M128,
    ));
    safe_serialize(
        &CompressedServerKey::new(&other),
        create("gaussian.key")?,
        1 << 30,
    )?;

    let key = ClientKey::generate(ConfigBuilder::default());
    let spoil = |name: &str, change: fn(&mut Ciphertext)| -> Result<()> {
        let (radix, _, tag, metadata) = FheUint8::encrypt(7u8, &key).into_raw_parts();
        let mut blocks = radix.into_blocks();
        change(&mut blocks[2]);
        let value = FheUint8::from_raw_parts(blocks.into(), FheUint8Id, tag, metadata);
        Ok(safe_serialize(&value, create(name)?, 1 << 30)?)
    };
    spoil("carry.bin", |block| block.degree = Degree::new(6))?;
    spoil("noisy.bin", |block| {
        block.set_noise_level(NoiseLevel::NOMINAL * 2, MaxNoiseLevel::new(5));
    })?;
    spoil("wide.bin", |block| block.message_modulus.0 = 8)
}
