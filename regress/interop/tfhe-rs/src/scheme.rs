//! The commands on real keys and ciphertexts.

use crate::file::{self, File};
use crate::params::{self, Params};
use crate::{Result, functions};
use std::io::Write;
use std::path::Path;
use tfhe::core_crypto::commons::generators::DeterministicSeeder;
use tfhe::core_crypto::commons::math::decomposition::SignedDecomposerNonNative;
use tfhe::core_crypto::commons::math::random::Seed;
use tfhe::core_crypto::prelude::*;

type Generators = (
    SecretRandomGenerator<DefaultRandomGenerator>,
    EncryptionRandomGenerator<DefaultRandomGenerator>,
);

fn generators(seed: u64) -> Generators {
    let mut seeder = DeterministicSeeder::<DefaultRandomGenerator>::new(Seed(seed.into()));
    (
        SecretRandomGenerator::new(seeder.seed()),
        EncryptionRandomGenerator::new(seeder.seed(), &mut seeder),
    )
}

pub fn keygen(dir: &Path, set: &str, order: &str, seed: u64) -> Result<()> {
    let field = params::field(set, order)?;
    let p = Params::parse(&field)?;
    let (mut secrets, mut random) = generators(seed);
    let lwe = allocate_and_generate_new_binary_lwe_secret_key(LweDimension(p.n), &mut secrets);
    let glwe = allocate_and_generate_new_binary_glwe_secret_key(
        GlweDimension(p.k),
        PolynomialSize(p.degree),
        &mut secrets,
    );
    let bootstrap = allocate_and_generate_new_lwe_bootstrap_key(
        &lwe,
        &glwe,
        p.gadget.0,
        p.gadget.1,
        p.glwe_noise,
        p.modulus.get(),
        &mut random,
    );
    let switch = allocate_and_generate_new_lwe_keyswitch_key(
        &glwe.as_lwe_secret_key(),
        &lwe,
        p.switch_gadget.0,
        p.switch_gadget.1,
        p.lwe_noise,
        p.modulus.get(),
        &mut random,
    );
    let secret = [lwe.into_container(), glwe.into_container()].concat();

    // A new folder, so that no key is replaced.
    std::fs::create_dir(dir).map_err(|error| format!("{}: {error}", dir.display()))?;
    for (stem, words) in [
        ("secret", secret),
        ("bootstrap", bootstrap.into_container()),
        ("switch", switch.into_container()),
    ] {
        let (path, kind) = (dir.join(format!("{stem}.key")), format!("{stem}_key"));
        let shape = p.key_shape(&kind).expect("each kind is a key");
        file::write(&path, &kind, &field, &shape, &words)?;
    }
    Ok(())
}

fn read_key(dir: &Path, stem: &str) -> Result<File> {
    File::read(&dir.join(format!("{stem}.key")), &format!("{stem}_key"))
}

/// Reads ciphertexts for a key. Their dimension must be `dimension`, if one is given.
fn read_ciphertexts(path: &Path, key: &File, dimension: Option<usize>) -> Result<File> {
    let file = File::read(path, "lwe")?;
    if file.params != key.params {
        return Err(format!("{} is for another set than the key", path.display()).into());
    }
    match dimension {
        Some(want) if want + 1 != file.width => {
            Err(format!("{} does not have dimension {want}", path.display()).into())
        }
        _ => Ok(file),
    }
}

fn write_ciphertexts(path: &Path, key: &File, dimension: usize, words: &[u64]) -> Result<()> {
    let shape = [words.len() / (dimension + 1), dimension + 1];
    file::write(path, "lwe", &key.field, &shape, words)
}

fn check_messages(p: &Params, messages: &[usize]) -> Result<()> {
    match messages.iter().find(|&&m| m >= p.messages) {
        Some(m) => Err(format!("the message {m} is not below p = {}", p.messages).into()),
        None => Ok(()),
    }
}

pub fn encrypt(dir: &Path, out: &Path, seed: u64, messages: &[usize]) -> Result<()> {
    let secret = read_key(dir, "secret")?;
    let (p, (_, mut random)) = (secret.params, generators(seed));
    check_messages(&p, messages)?;
    let key = LweSecretKey::from_container(&secret.words[..p.n]);
    let encrypt = |&m: &usize| {
        let plaintext = Plaintext(m as u64 * p.modulus.delta(p.messages));
        allocate_and_encrypt_new_lwe_ciphertext(
            &key,
            plaintext,
            p.lwe_noise,
            p.modulus.get(),
            &mut random,
        )
        .into_container()
    };
    let words: Vec<u64> = messages.iter().flat_map(encrypt).collect();
    write_ciphertexts(out, &secret, p.n, &words)
}

/// Prints the messages, from 0 to 2p − 1, one to a line.
pub fn decrypt(dir: &Path, input: &Path) -> Result<()> {
    let secret = read_key(dir, "secret")?;
    let (p, input) = (secret.params, read_ciphertexts(input, &secret, None)?);
    let (lwe, glwe) = secret.words.split_at(p.n);
    let key = LweSecretKey::from_container(if input.width == p.n + 1 { lwe } else { glwe });
    let bits = DecompositionBaseLog(p.messages.ilog2() as usize + 1);
    let decoder = SignedDecomposerNonNative::new(
        bits,
        DecompositionLevelCount(1),
        params::Modulus::Prime.get(),
    );
    for words in input.words.chunks(input.width) {
        let phase =
            decrypt_lwe_ciphertext(&key, &LweCiphertext::from_container(words, p.modulus.get()));
        // The library gives a negative message modulo q.
        let signed = decoder.decode_plaintext(phase).0;
        let cycle = 2 * p.messages as u64;
        let message = if p.modulus.is_native() {
            SignedDecomposer::new(bits, DecompositionLevelCount(1))
                .decode_plaintext(phase)
                .0
                % cycle
        } else if signed > cycle {
            cycle - (params::Q - signed)
        } else {
            signed
        };
        writeln!(std::io::stdout(), "{message}")?;
    }
    Ok(())
}

/// Rotates first, whatever the set's order: the library has no other. Each input gives some outputs, which share the table.
pub fn pbs(dir: &Path, input: &Path, out: &Path, outputs: usize, entries: &[usize]) -> Result<()> {
    let key = read_key(dir, "bootstrap")?;
    let p = key.params;
    if entries.len() != p.messages {
        return Err(format!("the table needs p = {} entries", p.messages).into());
    }
    check_messages(&p, entries)?;
    let inputs = read_ciphertexts(input, &key, Some(p.n))?.words;
    let ntt = functions::ntt_key(p.modulus, p.k, p.degree, p.gadget, &key.words);
    let indices: Vec<_> = (0..outputs)
        .map(|j| j * (p.messages / outputs) * p.degree / p.messages)
        .collect();
    let table = functions::table(p.modulus, p.k, p.degree, entries);
    let outputs = functions::bootstrap(p.modulus, &ntt, &table, &indices, &inputs)?;
    write_ciphertexts(out, &key, p.extracted(), &outputs)
}

pub fn keyswitch(dir: &Path, input: &Path, out: &Path) -> Result<()> {
    let key = read_key(dir, "switch")?;
    let p = key.params;
    let inputs = read_ciphertexts(input, &key, Some(p.extracted()))?.words;
    let outputs = functions::switch_keys(p.modulus, p.n, p.switch_gadget, &key.words, &inputs)?;
    write_ciphertexts(out, &key, p.n, &outputs)
}

/// Prints the nanoseconds that a bootstrap and a key switch take, on one core, for each input.
pub fn time(dir: &Path, input: &Path) -> Result<()> {
    let (bootstrap, switch) = (read_key(dir, "bootstrap")?, read_key(dir, "switch")?);
    let p = bootstrap.params;
    let ntt = functions::ntt_key(p.modulus, p.k, p.degree, p.gadget, &bootstrap.words);
    let table = functions::table(
        p.modulus,
        p.k,
        p.degree,
        &(0..p.messages).collect::<Vec<_>>(),
    );
    for words in read_ciphertexts(input, &bootstrap, Some(p.n))?
        .words
        .chunks(p.n + 1)
    {
        let start = std::time::Instant::now();
        let wide = functions::bootstrap(p.modulus, &ntt, &table, &[0], words)?;
        std::hint::black_box(functions::switch_keys(
            p.modulus,
            p.n,
            p.switch_gadget,
            &switch.words,
            &wide,
        )?);
        writeln!(std::io::stdout(), "{}", start.elapsed().as_nanos())?;
    }
    Ok(())
}
