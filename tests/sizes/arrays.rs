//! Programs whose cost is in their run-time indices.

use std::array;

use aes::Aes128;
use aes::cipher::{BlockCipherEncrypt, KeyInit};
use fastrand::Rng;
use petgraph::graph::DiGraph;
use serde_json::json;

use crate::{assert_size_and_outputs, in_project, program};

#[test]
fn aes_with_a_table_for_its_s_box() {
    let mut random = Rng::with_seed(1);
    let [key, plaintext] = [(); 2].map(|_| random.u128(..).to_le_bytes());
    let mut block = plaintext.into();
    Aes128::new(&key.into()).encrypt_block(&mut block);
    let state = <[u8; 16]>::from(block).map(u8::cast_signed);
    let input = json!({"key": key, "plaintext": plaintext});
    assert_size_and_outputs(&program("aes"), input, json!({"state": state}));
}

#[test]
fn a_histogram_of_256_bytes_in_64_bins() {
    let mut random = Rng::with_seed(2);
    let bytes = Vec::from_iter((0..256).map(|_| random.u8(..)));
    let counts = (0..64).map(|bin| bytes.iter().filter(|&byte| byte / 4 == bin).count());
    let outputs = json!({"counts": Vec::from_iter(counts)});
    assert_size_and_outputs(&program("histogram"), json!({"bytes": bytes}), outputs);
}

#[test]
fn heapsort_of_64_words() {
    let mut random = Rng::with_seed(3);
    let mut words = Vec::from_iter((0..64).map(|_| random.i32(-1 << 30..1 << 30)));
    let input = json!({"v": words});
    words.sort();
    assert_size_and_outputs(&program("heapsort"), input, json!({"s": words}));
}

#[test]
fn dijkstra_on_16_nodes() {
    let mut random = Rng::with_seed(4);
    let adj = Vec::from_iter((0..256).map(|_| u32::from(random.bool()) * random.u32(1..1000)));
    let edges = (0..).zip(&adj).filter(|&(_, &length)| length != 0);
    let graph = DiGraph::<(), u32>::from_edges(edges.map(|(at, it)| (at / 16, at % 16, it)));
    let shortest = petgraph::algo::dijkstra(&graph, 0.into(), None, |edge| *edge.weight());
    let distance: [u32; 16] =
        array::from_fn(|node| shortest[&graph.node_indices().nth(node).unwrap()]);
    let (input, outputs) = (json!({"adj": adj}), json!({"distance": distance}));
    assert_size_and_outputs(&program("dijkstra"), input, outputs);
}

#[test]
fn the_released_search_in_4096_primes() {
    let source = in_project("tests/fixtures/v1/examples/search.s");
    assert_size_and_outputs(&source, json!({"key": 7919}), json!({"position": 999}));
}
