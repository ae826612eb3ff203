//! The evaluation keys.

use crate::{Result, file, set};
use serde_json::{Value, json};
use std::path::Path;
use tfhe::core_crypto::prelude::*;
use tfhe::shortint::PBSOrder;
use tfhe::shortint::atomic_pattern::compressed::CompressedAtomicPatternServerKey as Pattern;
use tfhe::shortint::server_key::{
    CompressedModulusSwitchConfiguration as Switch, ShortintCompressedBootstrappingKey as Bootstrap,
};
use tfhe::{CompressedServerKey, Tag};

/// What the ciphertexts under a folder of Toroid's keys have in common.
pub struct Keys {
    pub(crate) id: Value,
    pub(crate) tag: Tag,
}

impl Keys {
    /// Writes `bootstrap.key` and `switch.key` to a folder, which it makes if need be.
    ///
    /// # Errors
    ///
    /// The key does not have the default parameters, or the folder has keys already or cannot be written.
    pub fn import(key: CompressedServerKey, dir: &Path) -> Result<Self> {
        let paths = ["bootstrap.key", "switch.key"].map(|name| dir.join(name));
        if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            return Err(format!("{} already exists: choose another folder", path.display()).into());
        }
        let (integer, .., tag) = key.into_raw_parts();
        let (bootstrap, switch) = default_keys(integer.into_raw_parts()).map_err(|cause| {
            format!("the key is of another kind than that of ConfigBuilder::default(): {cause}")
        })?;
        let bootstrap = bootstrap.decompress_into_lwe_bootstrap_key();
        let switch = switch.decompress_into_lwe_keyswitch_key();

        let id = Value::from(&file::digest(&file::to_bytes(switch.as_ref()))[..32]);
        let encode = |kind: &str, shape: &[usize], words: &[u64]| {
            let header = json!({
                "kind": kind, "params": set::NAME, "shape": shape, "key_id": id, "tfhe_tag": tag.data(),
            });
            file::encode(2, header, words)
        };
        let (n, degree) = (set::LWE_DIMENSION, set::DEGREE);
        let bootstrap = encode("bootstrap_key", &[n, 1, 2, 2, degree], bootstrap.as_ref());
        let switch = encode(
            "switch_key",
            &[degree, set::SWITCH_LEVELS, n + 1],
            switch.as_ref(),
        );
        file::at(dir, || Ok(std::fs::create_dir_all(dir)?))?;
        file::replace(&[(&paths[0], bootstrap), (&paths[1], switch)])?;
        Ok(Self { id, tag })
    }

    /// Reads the header of a folder's `bootstrap.key`.
    ///
    /// # Errors
    ///
    /// There is no such key, or it is not for the set `tfhers`.
    pub fn open(dir: &Path) -> Result<Self> {
        let path = dir.join("bootstrap.key");
        let header = file::read_header(&path, "bootstrap_key")?;
        file::at(&path, || {
            check_set(&header)?;
            let data: Option<Vec<u8>> = serde_json::from_value(header["tfhe_tag"].clone())?;
            let mut tag = Tag::default();
            tag.set_data(&data.unwrap_or_default());
            Ok(Self {
                id: header["key_id"].clone(),
                tag,
            })
        })
    }
}

pub(crate) fn check_set(header: &Value) -> Result<()> {
    match &header["params"] {
        name if name == set::NAME => Ok(()),
        other => Err(format!("it is for the set {other}, want {}", set::NAME).into()),
    }
}

type SeededKeys = (
    SeededLweBootstrapKeyOwned<u64>,
    SeededLweKeyswitchKeyOwned<u64>,
);

/// Takes a key apart, or says how it differs from a default one.
fn default_keys(key: tfhe::shortint::CompressedServerKey) -> Result<SeededKeys> {
    let values = (key.message_modulus.0, key.carry_modulus.0);
    if values != (set::BLOCK_VALUES, set::BLOCK_VALUES) {
        return Err(format!(
            "its blocks have {} messages and {} carries, want 4 of each",
            values.0, values.1
        )
        .into());
    }
    let Pattern::Standard(standard) = key.compressed_ap_server_key else {
        return Err("its key switch has 32 bits".into());
    };
    let (switch, bootstrap, PBSOrder::KeyswitchBootstrap) = standard.into_raw_parts() else {
        return Err("it bootstraps before it switches keys".into());
    };
    let Bootstrap::Classic {
        bsk,
        modulus_switch_noise_reduction_key,
    } = bootstrap
    else {
        return Err("it is a multi-bit key".into());
    };
    let (n, degree, levels) = (set::LWE_DIMENSION, set::DEGREE, set::SWITCH_LEVELS);
    let expect = |name: &str, got: usize, want: usize| -> Result<()> {
        if got == want {
            Ok(())
        } else {
            Err(format!("{name} is {got}, want {want}").into())
        }
    };
    expect("the polynomial size", bsk.polynomial_size().0, degree)?;
    expect("the GLWE size", bsk.glwe_size().0, 2)?;
    expect(
        "the bootstrap's base_log",
        bsk.decomposition_base_log().0,
        set::BASE_LOG,
    )?;
    expect(
        "the bootstrap's level count",
        bsk.decomposition_level_count().0,
        1,
    )?;
    expect(
        "the key switch's base_log",
        switch.decomposition_base_log().0,
        set::SWITCH_BASE_LOG,
    )?;
    expect(
        "the key switch's level count",
        switch.decomposition_level_count().0,
        levels,
    )?;
    expect("the LWE size", switch.output_lwe_size().0, n + 1)?;
    expect(
        "the bootstrapping key's length",
        bsk.as_ref().len(),
        n * 2 * degree,
    )?;
    expect(
        "the key-switching key's length",
        switch.as_ref().len(),
        degree * levels,
    )?;
    if !bsk.ciphertext_modulus().is_native_modulus()
        || !switch.ciphertext_modulus().is_native_modulus()
    {
        return Err("its modulus is not 2^64".into());
    }
    if !matches!(
        modulus_switch_noise_reduction_key,
        Switch::CenteredMeanNoiseReduction
    ) {
        return Err("its modulus switch is not the centred one".into());
    }
    Ok((bsk, switch))
}
