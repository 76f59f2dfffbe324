//! The examples that hash a block.

use crate::Example;
use fastrand::Rng;
use serde_json::json;
use sha2::{Digest, Sha256};

fn words(bytes: &[u8], word: fn([u8; 4]) -> i32) -> Vec<i32> {
    bytes.as_chunks().0.iter().copied().map(word).collect()
}

#[test]
fn crc32_agrees_with_crc32fast() {
    // It has no rows: 17 kB commit to the input, and 7,000 steps take 6 bytes each.
    let example = Example::build("crc32", 64_000);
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
    // 0.7 of the 722 kB that the Bristol Fashion circuit's 22,573 ANDs take as half gates.
    let example = Example::build("sha256", 505_000);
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
