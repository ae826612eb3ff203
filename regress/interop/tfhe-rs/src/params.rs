//! Parameter sets. The named ones are stated here again, apart from the Go model's.

use crate::Result;
use serde_json::{Value, json};
use tfhe::core_crypto::prelude::*;

pub const Q: u64 = 0xffff_ffff_0000_0001;

/// That of the ciphertexts. 2^64 comes with either kind of modulus switch.
#[derive(Clone, Copy, PartialEq)]
pub enum Modulus {
    Prime,
    Native,
    Centred,
}

impl Modulus {
    pub fn is_native(self) -> bool {
        self != Self::Prime
    }

    pub fn get(self) -> CiphertextModulus<u64> {
        if self.is_native() {
            return CiphertextModulus::new_native();
        }
        CiphertextModulus::try_new(Q.into()).expect("q fits in a word")
    }

    pub fn check(self, words: &[u64]) -> Result<()> {
        match words.iter().position(|&word| word >= Q) {
            Some(i) if !self.is_native() => Err(format!("word {i} is not below q").into()),
            _ => Ok(()),
        }
    }

    pub fn delta(self, messages: usize) -> u64 {
        let half = if self.is_native() { 1 << 63 } else { Q / 2 };
        half / messages as u64
    }
}

/// The size of a signed decomposition.
#[derive(Clone, Copy, PartialEq)]
pub struct Gadget(pub DecompositionBaseLog, pub DecompositionLevelCount);

impl Gadget {
    pub fn new(base_log: usize, levels: usize) -> Result<Self> {
        if !(1..=63).contains(&base_log.saturating_mul(levels)) {
            return Err(format!("the gadget {base_log}x{levels} must have 1 to 63 bits").into());
        }
        Ok(Self(
            DecompositionBaseLog(base_log),
            DecompositionLevelCount(levels),
        ))
    }
}

/// A set without its order of rotation, which keys do not depend on.
#[derive(Clone, Copy, PartialEq)]
pub struct Params {
    pub n: usize,
    pub k: usize,
    pub degree: usize,
    pub gadget: Gadget,
    pub switch_gadget: Gadget,
    pub modulus: Modulus,
    pub lwe_noise: DynamicDistribution<u64>,
    pub glwe_noise: DynamicDistribution<u64>,
    pub messages: usize,
}

fn named(name: &str) -> Result<Value> {
    Ok(match name {
        "toy" => json!({
            "n": 8, "k": 1, "N": 64, "base_log": 10, "levels": 2, "ks_base_log": 4, "ks_levels": 5,
            "sigma_lwe": 0.5f64.powi(30), "sigma_glwe": 0.5f64.powi(40), "p": 4, "order": "first",
        }),
        "paper" => json!({
            "n": 500, "k": 1, "N": 1024, "base_log": 10, "levels": 2, "ks_base_log": 2, "ks_levels": 8,
            "sigma_lwe": 2.44e-5, "sigma_glwe": 7.18e-9, "p": 4, "order": "last",
        }),
        "std128" => json!({
            "n": 866, "k": 1, "N": 2048, "base_log": 23, "levels": 1, "ks_base_log": 3, "ks_levels": 5,
            "sigma_lwe": 2.046_151_696_979_124e-6, "sigma_glwe": 2.845_267_479_601_915e-15,
            "p": 16, "order": "first",
        }),
        "tfhers" => json!({
            "n": 918, "k": 1, "N": 2048, "base_log": 23, "levels": 1, "ks_base_log": 4, "ks_levels": 4,
            "tuniform_lwe": 45, "tuniform_glwe": 17, "p": 16, "order": "first",
            "modulus": "2^64", "centred_switch": true,
        }),
        _ => return Err(format!("unknown set {name:?}: want toy, paper, std128 or tfhers").into()),
    })
}

/// Returns a header's `params` for a named set in the given order.
pub fn field(name: &str, order: &str) -> Result<Value> {
    let mut set = named(name)?;
    if set["order"] == order {
        return Ok(name.into());
    }
    if !["first", "last"].contains(&order) {
        return Err(format!("unknown order {order:?}: want first or last").into());
    }
    set["order"] = order.into();
    Ok(set)
}

impl Params {
    /// Reads a header's `params`.
    pub fn parse(field: &Value) -> Result<Self> {
        if let Some(name) = field.as_str() {
            return Self::parse(&named(name)?);
        }
        let size = |name: &str| {
            let value = field[name].as_u64().and_then(|x| usize::try_from(x).ok());
            value
                .filter(|x| (1..=16384).contains(x))
                .ok_or(format!("params needs {name:?}, from 1 to 16384"))
        };
        let noise = |key: &str| -> Result<_> {
            let (bound, sigma) = (
                &field[format!("tuniform_{key}")],
                &field[format!("sigma_{key}")],
            );
            Ok(match (bound.as_u64().unwrap_or(0), sigma.as_f64()) {
                (0, Some(sigma)) => {
                    DynamicDistribution::new_gaussian_from_std_dev(StandardDev(sigma))
                }
                (bound @ 2..60, _) => DynamicDistribution::new_t_uniform(bound.try_into()?),
                _ => return Err(format!("params needs the noise of the {key} key").into()),
            })
        };
        Ok(Self {
            n: size("n")?,
            k: size("k")?,
            degree: size("N")?,
            gadget: Gadget::new(size("base_log")?, size("levels")?)?,
            switch_gadget: Gadget::new(size("ks_base_log")?, size("ks_levels")?)?,
            modulus: match (field["modulus"] == "2^64", field["centred_switch"] == true) {
                (false, _) => Modulus::Prime,
                (true, false) => Modulus::Native,
                (true, true) => Modulus::Centred,
            },
            lwe_noise: noise("lwe")?,
            glwe_noise: noise("glwe")?,
            messages: size("p")?,
        })
    }

    pub fn extracted(&self) -> usize {
        self.k * self.degree
    }

    /// Returns the shape of a kind of key, or `None` for any other kind.
    pub fn key_shape(&self, kind: &str) -> Option<Vec<usize>> {
        let (rows, levels) = (self.k + 1, self.gadget.1.0);
        match kind {
            "secret_key" => Some(vec![self.n + self.extracted()]),
            "bootstrap_key" => Some(vec![self.n, levels, rows, rows, self.degree]),
            "switch_key" => Some(vec![self.extracted(), self.switch_gadget.1.0, self.n + 1]),
            _ => None,
        }
    }
}
