use super::super::number::MAX_NUMBER_BITS;
use super::super::{Digits, Number, TooNarrow};
use super::*;

/// `factor * x * y + y + constant`, where y is lifted, multiplied, summed and split at four widths
/// that never rise.
#[derive(Debug)]
struct MultiplyAdd {
    inputs: [(u32, bool); 2],
    widths: [u32; 4],
    factor: u64,
    constant: u64,
}

impl Circuit for MultiplyAdd {
    fn cost(&self) -> Cost {
        let ([(x, _), (y, _)], [lifted, product, _, split]) = (self.inputs, self.widths);
        let products = Number::multiply_cost(y, lifted) + Number::multiply_cost(x, product);
        Digits::cost(x) + Digits::cost(y) + products + Number::split_cost(split)
    }

    fn run(&self, party: &mut impl Party, inputs: &[Word]) -> Vec<Word> {
        let [lifted, product, sum, split] = self.widths;
        let [x, y] = [0, 1].map(|index| {
            Digits::new(party, &inputs[index].labels, inputs[index].value, self.inputs[index].1)
        });
        let y = Number::lift(party, &y, lifted);
        let product = Number::multiply(party, &x, &y, product).unwrap();
        let mut sum = Number::constant(party, self.constant, sum);
        sum.add_multiple(party, self.factor, &product).unwrap();
        sum.add_multiple(party, 1, &y).unwrap();
        vec![Word::from(split, |labels| sum.split(party, labels).unwrap())]
    }
}

#[test]
fn sums_and_products_are_right_at_every_width() {
    let (mut trial, mut negatives, mut narrowed) = (Trial::new(), 0, [0; 3]);
    for round in 0..4 * MAX_NUMBER_BITS {
        let mut widths = [1 + round % MAX_NUMBER_BITS; 4];
        if round >= MAX_NUMBER_BITS {
            widths[1..].fill_with(|| trial.random.u32(1..=MAX_NUMBER_BITS));
            widths.sort_by(|left, right| right.cmp(left));
        }
        let inputs = [0, 1].map(|_| (trial.random.u32(1..=MAX_NUMBER_BITS), trial.random.bool()));
        let (factor, constant) = (trial.value(64), trial.value(64));
        let circuit = MultiplyAdd { inputs, widths, factor, constant };
        let words = inputs.map(|(bits, _)| (bits, trial.value(bits)));
        let [x, y] = [0, 1].map(|index| {
            let (bits, word) = words[index];
            let negative = inputs[index].1 && word >> (bits - 1) == 1;
            negatives += usize::from(negative && bits < widths[3]);
            if negative { word | u64::MAX.unbounded_shl(bits) } else { word }
        });
        let expected =
            factor.wrapping_mul(x).wrapping_mul(y).wrapping_add(y).wrapping_add(constant);
        assert_eq!(trial.run(&circuit, &words), [low(expected, widths[3])], "{circuit:?}");
        if round % 15 == 0 {
            trial.check_hashes(&circuit, &inputs.map(|(bits, _)| bits));
        }
        for (count, pair) in narrowed.iter_mut().zip(widths.windows(2)) {
            *count += usize::from(pair[0] > 32 && pair[1] <= 32);
        }
    }
    assert!(negatives > 5 && narrowed.iter().all(|&count| count > 5));
}

#[test]
fn rows_are_as_documented() {
    let rows = |bits| {
        [Digits::cost(bits), Number::multiply_cost(bits, bits), Number::split_cost(bits)]
            .map(|cost| cost.rows)
    };
    assert_eq!([rows(32), rows(20), rows(1)], [[24, 144, 167], [15, 60, 74], [0, 1, 0]]);
}

#[test]
fn a_number_is_never_widened() {
    let (kernels, rows) = (kernels(Width::W8, &KEY), [KEY; 100]);
    let party = &mut Evaluating::new(&*kernels, &rows, POSITION);
    let (narrow, digits) = (Number::constant(party, 1, 7), Digits::new(party, &[KEY], 1, false));
    assert_eq!(Number::constant(party, 0, 8).add_multiple(party, 1, &narrow), Err(TooNarrow));
    assert_eq!(Number::multiply(party, &digits, &narrow, 8).err(), Some(TooNarrow));
    assert_eq!(narrow.split(party, &mut [KEY; 8]), Err(TooNarrow));
}
