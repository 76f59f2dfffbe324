//! Random programs as source text, and inputs that reach their corners.

mod aimed;
mod arithmetic;
mod arrays;
pub mod compiled;
mod control;
mod neurons;
mod structured;
mod tangled;

use std::io;
use std::path::Path;

use fastrand::Rng;

pub use self::aimed::{AIMS, Aim, aimed_source};
pub use self::neurons::Activation;
pub use self::structured::Recipe;
pub use self::tangled::random_source;
use crate::SourceError;
use crate::machine::{Type, Width};
use crate::program::{FileReader, Program, load_text};

/// The names and lengths in the memory of every chain here. A program declares some of them.
pub const CHAIN: [(&str, u32); 4] = [("p", 1), ("d", 3), ("q", 1), ("h", 18)];

/// It stands between the sources of a chain, where they are kept as one text.
pub const NEXT_PROGRAM: &str = "; next program\n";

/// What follows this line in a source is the file that it includes.
const LIBRARY: &str = "; library.s\n";

pub fn assemble(source: &str) -> Result<Program, SourceError> {
    struct Library<'a>(&'a str);
    impl FileReader for Library<'_> {
        fn read(&self, _: &Path) -> io::Result<String> {
            Ok(self.0.to_owned())
        }
    }
    let (main, library) = source.split_once(LIBRARY).unwrap_or((source, ""));
    load_text(Path::new("main.s"), main.to_owned(), &Library(library)).into_program()
}

/// Small numbers end loops and index arrays, and the extremes overflow.
pub fn random_word(random: &mut Rng, width: Width) -> u64 {
    let word = match random.u8(..10) {
        0..=2 => random.u64(..4),
        3 => random.u64(..300),
        4 => random.i64(-9..10) as u64,
        5 => (1 << random.u32(..width.bits())) - random.u64(..2),
        6 => width.sign_bit() - random.u64(..2),
        _ => random.u64(..),
    };
    word & width.mask()
}

pub fn random_input(random: &mut Rng, program: &Program) -> Vec<u64> {
    let fields = program.interface().inputs;
    let types = fields.iter().flat_map(|field| (0..field.shape.words()).map(|_| field.ty));
    let word = |ty: Option<Type>| {
        let word = random_word(random, program.width);
        ty.map_or(word, |ty| ty.cut(program.width, word))
    };
    types.map(word).collect()
}

pub fn random_memory(random: &mut Rng, width: Width) -> Vec<u64> {
    CHAIN.iter().flat_map(|&(_, words)| 0..words).map(|_| random_word(random, width)).collect()
}

/// The instructions that can stand anywhere. Those from `CALL` on have generators of their own.
pub fn freestanding() -> &'static [crate::isa::Entry] {
    crate::isa::TABLE.split(|entry| entry.spelling == "CALL").next().unwrap()
}

#[test]
fn structured_programs_use_the_whole_language() {
    for width in Width::ALL {
        let recipe = Recipe { width, statements: 8, longest_array: 20 };
        let sources =
            String::from_iter((0..200).map(|seed| recipe.source(&mut Rng::with_seed(seed))));
        let words = std::collections::HashSet::<_>::from_iter(sources.split_whitespace());
        assert!(freestanding().iter().all(|it| words.contains(it.spelling)));
        for feature in
            [".for", ".macro", ".persist", ".maxcost", ": u", ": i", "][", " * ", "[route"]
        {
            assert!(sources.contains(feature), "{feature}");
        }
    }
}
