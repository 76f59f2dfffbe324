//! The three parties without their files. Seeds are fixed here, so that a failure repeats.

use std::collections::HashMap;
use std::io;

use super::programs::{CHAIN, assemble};
use crate::analysis::{self, Options, Plan};
use crate::constructor::garble::{ChainJob, Job, LastWriter, garble};
use crate::crypto::identity::{BuildId, ChainId, ObjectId};
use crate::crypto::label::Label;
use crate::crypto::secret::{BuildSecrets, ChainSecret, ObjectSecrets, Seed};
use crate::evaluator::execute::{Object, Outcome, PersistentMemory};
use crate::format::object::ChainLink;
use crate::format::{InputLayout, Kind, Request, Version};
use crate::isa::Region;
use crate::machine::{Status, Width};
use crate::outsourcer::Encoder;
use crate::program::{Interpreter, Program};

/// A run's status and its outputs.
pub type Answer = (Status, Vec<u64>);

pub fn in_chunks_of(request_bits: u8) -> Options {
    Options { request_bits: Some(request_bits), ..Options::default() }
}

pub struct Planned {
    pub program: Program,
    pub plan: Plan,
    /// In a chain, the address of each of its persistent words.
    addresses: Option<Vec<u32>>,
}

impl Planned {
    pub fn new(source: &str) -> Planned {
        Planned::with(source, &Options::default())
    }

    /// For a source whose persistent variables are among those of [`CHAIN`].
    pub fn in_chain(source: &str, options: &Options) -> Planned {
        let address = |name| CHAIN.iter().take_while(|it| it.0 != name).map(|it| it.1).sum();
        let program = assemble(source).unwrap();
        let addresses = program.variables_in(Region::Persist).map(|it| address(&it.name));
        Planned::of(Some(addresses.collect()), program, options.clone())
    }

    pub fn with(source: &str, options: &Options) -> Planned {
        Planned::of(None, assemble(source).unwrap(), options.clone())
    }

    pub fn of(chain_addresses: Option<Vec<u32>>, program: Program, options: Options) -> Planned {
        let addresses = chain_addresses.as_ref().map(|starts| {
            let variables = program.variables_in(Region::Persist).zip(starts);
            variables.flat_map(|(it, &start)| start..start + it.shape.words()).collect()
        });
        let plan = analysis::plan(&program, &Options { chain_addresses, ..options }).unwrap();
        Planned { program, plan, addresses }
    }

    /// In a chain, it starts from `memory`.
    pub fn interpreter(&self, input: &[u64], memory: &[u64]) -> Interpreter<'_> {
        let mut interpreter = Interpreter::new(&self.program, input);
        if let Some(addresses) = &self.addresses {
            let words = Vec::from_iter(addresses.iter().map(|&it| memory[it as usize]));
            interpreter.fill(Region::Persist, &words);
        }
        interpreter
    }

    /// Holds `answer` to the interpreter's. In a chain, it updates `memory` as that does. A run past
    /// the budget may say so, or give its true answer.
    pub fn allows(&self, input: &[u64], memory: &mut [u64], answer: &Answer) -> bool {
        let ran_out = answer.0 == Status::OutOfBudget;
        let budget = if ran_out { self.plan.budget.limit() } else { Some(10_000_000) };
        let mut interpreter = self.interpreter(input, memory);
        let run = interpreter.run(budget);
        if let (Some(addresses), Status::Halted) = (&self.addresses, run.status) {
            let words = interpreter.words(Region::Persist);
            addresses.iter().zip(words).for_each(|(&it, word)| memory[it as usize] = word);
        }
        (run.status, &run.outputs) == (answer.0, &answer.1)
    }
}

pub struct Constructor {
    seed: Seed,
    built: u32,
    /// Where each persistent word's labels come from, if the objects form a chain.
    chain: Option<(ChainSecret, Vec<LastWriter>)>,
}

impl Constructor {
    pub fn new(seed: u64) -> Constructor {
        Constructor { seed: seed_for("build", seed), built: 0, chain: None }
    }

    pub fn of_chain(seed: u64, memory: &[u64]) -> Constructor {
        let origins = memory.iter().map(|&word| LastWriter::Initial(word)).collect();
        let chain = Some((ChainSecret(seed_for("chain", seed)), origins));
        Constructor { chain, ..Constructor::new(seed) }
    }

    pub fn build(&mut self, plan: &Plan) -> Built {
        let (build, index) = (BuildId([7; 12]), self.built);
        self.built += 1;
        let chain_delta = self.chain.as_ref().map(|(secret, _)| secret.delta());
        let secrets = BuildSecrets { build, seed: self.seed.clone(), chain_delta }.object(index);

        let all_origins = self.chain.as_ref().map_or(&[][..], |(_, origins)| origins);
        let origins: Vec<_> =
            plan.persistent_reads.iter().map(|&address| all_origins[address as usize]).collect();
        let predecessor = index.checked_sub(1).map(|index| ObjectId { build, index });
        let link = ChainLink { chain: ChainId([9; 16]), position: index.into(), predecessor };
        let chain =
            self.chain.as_ref().map(|(secret, _)| ChainJob { link, secret, origins: &origins });

        let mut bytes = Vec::new();
        garble(&Job { plan, secrets: &secrets, chain }, &mut bytes).unwrap();
        assert_eq!(bytes.len() as u64, plan.bytes);
        if let Some((_, origins)) = &mut self.chain {
            for &address in &plan.persistent_writes {
                origins[address as usize] = LastWriter::WrittenBy(secrets.id());
            }
        }
        Built { width: plan.width, input: plan.input, secrets, bytes }
    }
}

fn seed_for(purpose: &str, number: u64) -> Seed {
    Seed::from_bytes(&blake3::derive_key(purpose, &number.to_le_bytes()))
}

pub struct Built {
    pub width: Width,
    pub input: InputLayout,
    pub secrets: ObjectSecrets,
    pub bytes: Vec<u8>,
}

impl Built {
    pub fn open(&self) -> Object {
        Object::open(self.bytes.clone()).unwrap()
    }

    /// The request's bytes.
    pub fn encode(&self, input: &[u64]) -> Vec<u8> {
        let version = Kind::Object.open(&self.bytes).unwrap().0.min(Version::V2);
        let encoder = Encoder { version, layout: &self.input, secrets: &self.secrets };
        encoder.unrecorded(&[input.into()]).to_vec()
    }

    /// Encodes, evaluates and verifies. `object` is this one, opened.
    pub fn run(&self, object: &Object, input: &[u64], state: &mut State) -> Answer {
        let bytes = self.encode(input);
        let request = Request::parse(&bytes).unwrap();
        let outcome = evaluate(object, &request, state);
        let expected =
            self.secrets.expected_proof(&request.digest(), outcome.status, &outcome.outputs);
        assert!(outcome.proof == expected, "an honest response does not verify");
        (outcome.status, object.header().output.width.words(&outcome.outputs).collect())
    }
}

pub fn evaluate(object: &Object, request: &Request<'_>, state: &mut State) -> Outcome {
    let outcome = object.check(request).unwrap().execute(Some(state)).unwrap();
    for word in &outcome.writes {
        state.values[word.address as usize] = word.value;
        state.labels.insert(word.address, word.labels.clone());
    }
    outcome
}

/// The evaluator's copy of the persistent memory.
#[derive(Default)]
pub struct State {
    pub values: Vec<u64>,
    labels: HashMap<u32, Vec<Label>>,
}

impl State {
    pub fn new(values: &[u64]) -> State {
        State { values: values.to_vec(), labels: HashMap::new() }
    }
}

impl PersistentMemory for State {
    fn read(&mut self, address: u32, labels: &mut [Label]) -> io::Result<u64> {
        match self.labels.get(&address) {
            Some(written) => labels.copy_from_slice(written),
            None => labels.fill(Label::default()),
        }
        Ok(self.values[address as usize])
    }
}
