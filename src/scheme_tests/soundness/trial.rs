//! Builds objects, hands them to the cheater, and takes stock of what it then holds.

use super::cheater::{Cheater, Sample};
use super::span::Saturated;
use super::transcript;
use crate::analysis::Plan;
use crate::crypto::label::Label;
use crate::machine::Status;
use crate::scheme_tests::parties::{Built, Constructor};

pub struct Target {
    pub plan: Plan,
    /// One for each request that is issued.
    pub inputs: Vec<Vec<u64>>,
    /// The true ones.
    pub outputs: Vec<u64>,
}

/// What the cheater has of one object. A false output would take a true one's label and Δ.
#[derive(Debug, PartialEq, Eq)]
pub struct Loot {
    pub delta: bool,
    pub opened: Vec<u64>,
    /// Those whose keys it has.
    pub statuses: Vec<Status>,
    /// Whether it has the labels of the true outputs, as any evaluator should.
    pub outputs: bool,
}

/// With `memory`, the targets form a chain on it.
pub fn trial(targets: &[Target], memory: Option<&[u64]>) -> Vec<Loot> {
    let mut samples: Vec<Vec<Sample>> = targets.iter().map(|_| Vec::new()).collect();
    loop {
        let built = samples[0].len() as u64;
        for seed in built..built * 3 / 2 + 5 {
            let mut constructor = match memory {
                Some(memory) => Constructor::of_chain(seed, memory),
                None => Constructor::new(seed),
            };
            for (target, samples) in targets.iter().zip(&mut samples) {
                let build = || constructor.build_on(&target.plan, transcript::kernels);
                samples.push(transcript::of(build));
            }
        }
        if let Ok(loot) = attack(targets, &samples) {
            return loot;
        }
    }
}

fn attack(targets: &[Target], samples: &[Vec<Sample>]) -> Result<Vec<Loot>, Saturated> {
    let mut cheater = Cheater::new(samples[0].len());
    for (object, (target, samples)) in targets.iter().zip(samples).enumerate() {
        cheater.take_object(&target.plan, samples)?;
        target.inputs.iter().try_for_each(|input| cheater.take_request(object, input))?;
    }
    cheater.do_its_worst()?;

    let Cheater { mut span, opened, .. } = cheater;
    let loot = |((target, samples), opened): ((&Target, &Vec<Sample>), _)| {
        let mut holds = |secret: &dyn Fn(&Built) -> Vec<u8>| {
            let secrets: Vec<_> = samples.iter().map(|(built, _)| secret(built)).collect();
            let symbols = span.symbols(|build| &secrets[build]);
            span.holds(&symbols)
        };
        let mut statuses = Status::ALL.to_vec();
        statuses.retain(|&status| holds(&|built| built.secrets.status_key(status).to_vec()));
        let delta = holds(&|built| built.secrets.delta().expose().to_vec());
        let outputs = holds(&|built| output_labels(built, &target.outputs));
        Loot { delta, opened, statuses, outputs }
    };
    Ok(targets.iter().zip(samples).zip(opened).map(loot).collect())
}

fn output_labels(Built { width, secrets, .. }: &Built, outputs: &[u64]) -> Vec<u8> {
    let of_word = |(number, &word): (u32, &u64)| {
        let mut labels = vec![Label::default(); width.bits() as usize];
        secrets.output_labels(*width, number, &mut labels);
        secrets.delta().encode(word, &mut labels);
        labels.into_flattened()
    };
    (0..).zip(outputs).flat_map(of_word).collect()
}
