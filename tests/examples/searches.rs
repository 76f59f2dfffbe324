//! The examples that look for a cheapest way.

use crate::Example;
use fastrand::Rng;
use serde_json::json;
use std::array;

#[test]
fn dijkstra_agrees_with_floyd_and_warshall() {
    const FAR: u32 = 4095;
    let example = Example::build("dijkstra", 222_000);
    let mut random = Rng::with_seed(12);
    let ring = array::from_fn(|u| array::from_fn(|v| if v == (u + 1) % 8 { 255 } else { 0 }));
    let graphs = [0, 15, 25, 40, 70, 100].map(|percent| {
        [[0; 8]; 8].map(|row| {
            row.map(|_| if random.u32(..100) < percent { random.u32(1..256) } else { 0 })
        })
    });
    for length in graphs.into_iter().chain([ring]) {
        let mut shortest = length.map(|row| row.map(|edge| if edge == 0 { FAR } else { edge }));
        (0..8).for_each(|node| shortest[node][node] = 0);
        for (via, u, v) in (0..512).map(|triple| (triple / 64, triple / 8 % 8, triple % 8)) {
            shortest[u][v] = shortest[u][v].min(shortest[u][via] + shortest[via][v]);
        }
        let source = random.usize(..8);
        let input = json!({"length": length, "source": source});
        example.assert_gives(input, json!({"distance": shortest[source]}));
    }
}

#[test]
fn edit_distance_agrees_with_strsim() {
    let mut random = Rng::with_seed(13);
    for (m, n, most_bytes) in [(6, 7, 83_200), (1, 1, 10_900), (12, 5, 79_500)] {
        let lengths = ["-D", &format!("M={m}"), "-D", &format!("N={n}")];
        let example = Example::build_with("edit_distance", &lengths, most_bytes);
        for letters in [0..=0, 0..=1, 0..=1, 126..=129, 126..=129, 0..=255] {
            let [a, b] = [m, n]
                .map(|bytes| (0..bytes).map(|_| random.u8(letters.clone())).collect::<Vec<_>>());
            let distance = strsim::generic_levenshtein(&a, &b);
            example.assert_gives(json!({"a": a, "b": b}), json!({"distance": distance}));
        }
    }
}
