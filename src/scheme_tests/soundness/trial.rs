//! Builds objects, hands them to the cheater, and takes stock of what it then holds.

use std::iter::successors;

use rustc_hash::FxHashSet;

use super::cheater::{Cheater, Sample, Seen};
use super::pieces::Piece;
use super::span::{Saturated, Span, Symbol, symbols};
use super::transcript::Keystream;
use super::{field, transcript};
use crate::analysis::Plan;
use crate::format::Request;
use crate::machine::Status;
use crate::scheme_tests::parties::{Built, Constructor, State, evaluate};

pub struct Target<'a> {
    pub plan: &'a Plan,
    /// One for each request that is issued. The first is run.
    pub inputs: Vec<Vec<u64>>,
}

/// The field that ranks are taken over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalars {
    Bits,
    Labels,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Loot {
    /// A false output would take a true one's label and Δ.
    pub delta: bool,
    /// The first thing that it saw which follows from Δ and what it had seen before. If there is none,
    /// all that it saw is as good as random, whatever Δ is.
    pub dependent: Option<Seen>,
    /// For each object.
    pub opened: Vec<Vec<u64>>,
    /// For each object, those whose keys it has.
    pub statuses: Vec<Vec<Status>>,
}

/// With `memory`, the targets form a chain on it. Otherwise there is one.
pub fn trial(targets: &[Target<'_>], memory: Option<&[u64]>, scalars: Scalars) -> Loot {
    let pieces = Vec::from_iter(targets.iter().map(|target| Piece::all_of(target.plan)));
    trial_of(&pieces, scalars, |seed| {
        let (mut constructor, mut state) = match memory {
            Some(memory) => (Constructor::of_chain(seed, memory), State::new(memory)),
            None => (Constructor::new(seed), State::default()),
        };
        targets.iter().map(|target| sample(target, &mut constructor, &mut state)).collect()
    })
}

/// On objects that share Δ and have these `pieces`. `draw` builds and runs them all under a seed.
pub fn trial_of(
    pieces: &[Vec<Piece>],
    scalars: Scalars,
    mut draw: impl FnMut(u64) -> Vec<Sample>,
) -> Loot {
    let mut samples: Vec<Vec<Sample>> = pieces.iter().map(|_| Vec::new()).collect();
    let mut builds = 1;
    loop {
        for seed in samples[0].len()..builds {
            samples.iter_mut().zip(draw(seed as u64)).for_each(|(samples, new)| samples.push(new));
        }
        builds = match builds {
            1 => samples.iter().map(|it| it[0].garbling.symbols()).sum::<usize>() / 128 + 5,
            _ => match attack(pieces, &samples, scalars) {
                Ok(Outcome::Loot(loot)) => return loot,
                Ok(Outcome::Needs(builds)) => builds,
                Err(Saturated) => builds * 3 / 2,
            },
        };
    }
}

fn sample(target: &Target<'_>, constructor: &mut Constructor, state: &mut State) -> Sample {
    observe(|| constructor.build(target.plan), &Piece::all_of(target.plan), &target.inputs, state)
}

/// Issues a request for each of `inputs` to the object that `build` makes, and runs the first.
pub fn observe(
    build: impl FnOnce() -> Built,
    pieces: &[Piece],
    inputs: &[Vec<u64>],
    state: &mut State,
) -> Sample {
    let (built, mut garbling) = transcript::of(build);
    // Keystream that encrypts no piece is one more hash of its key.
    let pieces = FxHashSet::from_iter(pieces.iter().map(|it| it.link.position));
    let spare = garbling.keystreams.iter().filter(|stream| !pieces.contains(&stream.nonce));
    garbling.queries.extend(spare.map(Keystream::as_query));
    let issued = Vec::from_iter(inputs.iter().map(|input| built.encode(input)));
    let issued = Vec::from_iter(issued.iter().map(|bytes| Request::parse(bytes).unwrap()));
    let evaluation = transcript::of(|| evaluate(&built.open(), &issued[0], state)).1.queries;
    let mut requests = built.secrets.start_key().to_vec();
    requests.extend(issued.iter().flat_map(|request| request.labels.as_flattened()));
    Sample { built, garbling, requests, evaluation }
}

enum Outcome {
    Loot(Loot),
    /// This many builds.
    Needs(usize),
}

fn attack(
    pieces: &[Vec<Piece>],
    samples: &[Vec<Sample>],
    scalars: Scalars,
) -> Result<Outcome, Saturated> {
    let mut cheater = Cheater::default();
    for (pieces, samples) in pieces.iter().zip(samples) {
        cheater.take_object(pieces.clone(), samples)?;
    }
    cheater.do_its_worst()?;
    let Cheater { mut span, view, opened, .. } = cheater;

    let mut holds = |secret: Vec<Symbol>| {
        let watched = Vec::from_iter(secret.into_iter().map(|it| span.watch(it)));
        watched.into_iter().all(|symbol| span.holds(symbol))
    };
    let held_statuses = |samples: &Vec<Sample>| {
        let key = |status| secret(samples, |built| built.secrets.status_key(status).to_vec());
        Status::ALL.into_iter().filter(|&status| holds(key(status))).collect()
    };
    let statuses = samples.iter().map(held_statuses).collect();
    let delta = secret(&samples[0], |built| built.secrets.delta().expose().to_vec()).remove(0);

    let (view, seen): (Vec<Symbol>, Vec<Seen>) = view.into_iter().unzip();
    let dependent = match scalars {
        Scalars::Bits => first_dependent(&delta, view)?,
        Scalars::Labels if delta.len() <= view.len() => return Ok(Outcome::Needs(view.len() + 2)),
        Scalars::Labels => {
            field::first_dependent([vec![delta.clone()], view].concat()).map(|it| it - 1)
        }
    };
    let (delta, dependent) = (holds(vec![delta]), dependent.map(|it| seen[it]));
    Ok(Outcome::Loot(Loot { delta, dependent, opened, statuses }))
}

fn secret(samples: &[Sample], of: impl Fn(&Built) -> Vec<u8>) -> Vec<Symbol> {
    let secrets = Vec::from_iter(samples.iter().map(|sample| of(&sample.built)));
    symbols(samples.len(), |build| &secrets[build])
}

/// Over GF(2), but on top of every multiple of Δ in GF(2^128), since any of those gives Δ.
fn first_dependent(delta: &Symbol, view: Vec<Symbol>) -> Result<Option<usize>, Saturated> {
    let doubled = |symbol: &Symbol| Some(symbol.iter().map(|&it| field::double(it)).collect());
    let mut span = Span::default();
    for multiple in successors(Some(delta.clone()), doubled).take(128) {
        span.learn(multiple)?;
    }
    for (number, symbol) in view.into_iter().enumerate() {
        if !span.learn(symbol)? {
            return Ok(Some(number));
        }
    }
    Ok(None)
}
