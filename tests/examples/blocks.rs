//! The examples that hash or encrypt a block.

use crate::Example;
use aes::Aes128;
use aes::cipher::{BlockCipherEncrypt, KeyInit};
use fastrand::Rng;
use serde_json::json;
use sha2::{Digest, Sha256};

fn words(bytes: &[u8], word: fn([u8; 4]) -> i32) -> Vec<i32> {
    bytes.as_chunks().0.iter().copied().map(word).collect()
}

#[test]
fn crc32_agrees_with_crc32fast() {
    let example = Example::build("crc32", 80_300);
    let mut random = Rng::with_seed(8);
    let noise = [(); 4].map(|_| [0; 64].map(|_| random.u8(..)));
    for bytes in [[0; 64], [0xFF; 64]].into_iter().chain(noise) {
        let message = words(&bytes, i32::from_le_bytes);
        example.assert_gives(
            json!({"message": message}),
            json!({"crc": crc32fast::hash(&bytes) as i32}),
        );
    }
}

#[test]
fn sha256_agrees_with_sha2() {
    // The Bristol Fashion circuit's 22,573 ANDs take 722 kB as half gates.
    let example = Example::build("sha256", 479_000);
    let mut random = Rng::with_seed(9);
    for length in [0, 1, 3, 32, 54, 55] {
        let mut padded = [0; 64];
        random.fill(&mut padded[..length]);
        padded[length] = 0x80;
        padded[56..].copy_from_slice(&(8 * length as u64).to_be_bytes());
        let digest = words(&Sha256::digest(&padded[..length]), i32::from_be_bytes);
        example.assert_gives(
            json!({"block": words(&padded, i32::from_be_bytes)}),
            json!({"digest": digest}),
        );
    }
}

#[test]
fn aes_agrees_with_the_standard_and_with_the_aes_crate() {
    let example = Example::build("aes", 105_000);
    let check = |key: [u8; 16], plaintext: [u8; 16], ciphertext: [u8; 16]| {
        let input = json!({"key": key, "plaintext": plaintext});
        example.assert_gives(input, json!({"ciphertext": ciphertext}));
    };
    // FIPS 197, appendix B.
    check(
        0x2b7e151628aed2a6abf7158809cf4f3c_u128.to_be_bytes(),
        0x3243f6a8885a308d313198a2e0370734_u128.to_be_bytes(),
        0x3925841d02dc09fbdc118597196a0b32_u128.to_be_bytes(),
    );
    // With the key 0, these blocks take each byte through the S-box in the first round.
    let each_byte = (0..16).map(|block| ([0; 16], std::array::from_fn(|at| 16 * block + at as u8)));
    let mut random = Rng::with_seed(15);
    let noise = [(); 3].map(|_| (random.u128(..).to_le_bytes(), random.u128(..).to_le_bytes()));
    for (key, plaintext) in each_byte.chain(noise) {
        let mut block = plaintext.into();
        Aes128::new(&key.into()).encrypt_block(&mut block);
        check(key, plaintext, block.into());
    }
}
