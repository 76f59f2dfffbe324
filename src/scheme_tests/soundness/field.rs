//! Ranks over GF(2^128), for an evaluator can also multiply what it holds by any constant.
//!
//! Each build gives one coordinate here, where it gives 128 over GF(2). So this is for small objects.

/// The multiples of one element by each nibble at each place.
struct Multiplier([[u128; 16]; 32]);

pub fn double(element: u128) -> u128 {
    (element << 1) ^ ((element >> 127) * 0x87)
}

impl Multiplier {
    fn of(mut element: u128) -> Multiplier {
        Multiplier([(); 32].map(|()| {
            let mut multiples = [0; 16];
            for bit in [1, 2, 4, 8] {
                (0..bit).for_each(|low| multiples[bit + low] = multiples[low] ^ element);
                element = double(element);
            }
            multiples
        }))
    }

    fn times(&self, other: u128) -> u128 {
        let (mut product, bytes) = (0, other.to_le_bytes());
        for (place, byte) in bytes.into_iter().map(usize::from).enumerate() {
            product ^= self.0[2 * place][byte & 15] ^ self.0[2 * place + 1][byte >> 4];
        }
        product
    }
}

/// The element to the power of 2^128 - 2.
fn inverse(element: u128) -> u128 {
    let (mut square, mut product) = (element, 1);
    for _ in 1..128 {
        square = Multiplier::of(square).times(square);
        product = Multiplier::of(square).times(product);
    }
    product
}

/// The number of the first vector that is a combination of those before it.
pub fn first_dependent(mut vectors: Vec<Vec<u128>>) -> Option<usize> {
    for number in 0..vectors.len() {
        let ([.., row], later) = vectors.split_at_mut(number + 1) else { unreachable!() };
        let Some(pivot) = row.iter().position(|&it| it != 0) else { return Some(number) };
        let scale = Multiplier::of(inverse(row[pivot]));
        for vector in later {
            let factor = Multiplier::of(scale.times(vector[pivot]));
            for (element, &other) in vector[pivot..].iter_mut().zip(&row[pivot..]) {
                *element ^= factor.times(other);
            }
        }
    }
    None
}

#[test]
fn a_multiple_is_dependent() {
    let mut random = fastrand::Rng::with_seed(0);
    let mut vectors = Vec::from_iter((0..4).map(|_| Vec::from([(); 6].map(|()| random.u128(..)))));
    assert_eq!(first_dependent(vectors.clone()), None);
    let combined = vectors[0].iter().zip(&vectors[2]).map(|(&a, &b)| double(double(a)) ^ double(b));
    vectors.push(combined.collect());
    assert_eq!(first_dependent(vectors), Some(4));
}
