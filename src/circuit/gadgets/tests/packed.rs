use super::super::{MAX_UNPACKED_BITS, unpack_by_row, unpack_cost};
use super::*;
use crate::crypto::field::pack;

struct Repack(u32);

impl Circuit for Repack {
    fn cost(&self) -> Cost {
        unpack_cost(self.0)
    }

    fn run(&self, party: &mut impl Party, inputs: &[Word]) -> Vec<Word> {
        let Word { labels, value } = &inputs[0];
        vec![Word::from(self.0, |bits| {
            party.unpack(&pack(labels), *value, bits);
            *value
        })]
    }
}

#[test]
fn every_value_unpacks_to_its_labels() {
    let mut trial = Trial::new();
    assert_eq!([1, 2, 4, 5, 8].map(|bits| unpack_cost(bits).rows), [0, 3, 21, 44, 297]);
    for bits in 1..=MAX_UNPACKED_BITS {
        trial.check_hashes(&Repack(bits), &[bits]);
        for value in 0..1 << bits {
            trial.run(&Repack(bits), &[(bits, value)]);
        }
    }
}

#[test]
fn unpacking_by_row_reads_one_row_of_each_table() {
    let (mut trial, kernels) = (Trial::new(), kernels(Width::W8, &KEY));
    for bits in 1..=MAX_UNPACKED_BITS {
        let zeros = trial.zeros(bits);
        let (rows, planned) = trial.garble(&*kernels, &Repack(bits), std::slice::from_ref(&zeros));
        let mut labels = zeros.labels.clone();
        unpack_by_row(&*kernels, POSITION, &pack(&zeros.labels), 0, &mut labels, Err)
            .expect("the value 0 reads no row");
        assert!(labels == planned[0].labels);

        for value in 0..1 << bits {
            let (packed, mut read) = (pack(&trial.held(&zeros, value).labels), Vec::new());
            let fetch = |row: usize| {
                read.push(row);
                rows.get(row).copied().ok_or(row)
            };
            unpack_by_row(&*kernels, POSITION, &packed, value, &mut labels, fetch).unwrap();
            assert!(labels == trial.held(&planned[0], value).labels);
            assert!(read.len() < bits as usize && read.is_sorted_by(|row, next| row < next));
        }
    }
    let failed = unpack_by_row(&*kernels, POSITION, &KEY, 3, &mut [KEY; 2], Err);
    assert_eq!(failed, Err(2));
}
