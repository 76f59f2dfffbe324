//! The types of a program's inputs or outputs, in a form that needs no allocator.

use super::{FormatError, Reader};
use crate::limits;
use crate::machine::{Form, Type, Width};

/// Words of one type that follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeRun {
    pub words: u32,
    /// `None` for words that name no type.
    pub declared: Option<Type>,
}

impl TypeRun {
    /// As files hold it: the type in the low byte, and the words above.
    fn code(self) -> u32 {
        self.words << 8 | u32::from(self.declared.map_or(0, Type::code))
    }

    fn from_code(code: u32) -> TypeRun {
        TypeRun { words: code >> 8, declared: Type::from_code(code as u8) }
    }

    /// How its bits are read. A word that names no type is signed.
    pub fn ty(self, width: Width) -> Type {
        self.declared.unwrap_or(Type::integer(width.bits() as u8, true))
    }
}

/// The type of each word, in declaration order, as at most [`limits::TYPE_RUNS`] runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Types {
    pub width: Width,
    /// Zeros follow the last.
    codes: [u32; limits::TYPE_RUNS],
}

impl Types {
    /// `None` if `runs` are too many even once neighbours of one type are joined.
    pub fn new(width: Width, runs: impl IntoIterator<Item = TypeRun>) -> Option<Types> {
        let (mut types, mut count) = (Types { width, codes: [0; _] }, 0);
        for run in runs.into_iter().filter(|run| run.words > 0) {
            match types.codes[..count].last_mut() {
                Some(last) if TypeRun::from_code(*last).declared == run.declared => {
                    *last += run.words << 8;
                }
                _ => {
                    *types.codes.get_mut(count)? = run.code();
                    count += 1;
                }
            }
        }
        Some(types)
    }

    #[cfg(feature = "engine")]
    pub fn of_fields(width: Width, fields: &[crate::interface::Field]) -> Types {
        let runs =
            fields.iter().map(|field| TypeRun { words: field.shape.words(), declared: field.ty });
        Types::new(width, runs).expect("the assembler limits the runs")
    }

    pub fn untyped(width: Width, words: u32) -> Types {
        let mut types = Types { width, codes: [0; _] };
        types.codes[0] = TypeRun { words, declared: None }.code();
        types
    }

    /// Reads the runs of exactly `words` words.
    pub fn read(
        reader: &mut Reader<'_>,
        width: Width,
        mut words: u32,
    ) -> Result<Types, FormatError> {
        const IMPOSSIBLE: FormatError = FormatError::Damaged("its types are impossible");
        let mut types = Types::untyped(width, 0);
        let mut codes = types.codes.iter_mut();
        while words > 0 {
            let code = reader.u32()?;
            let run = TypeRun::from_code(code);
            if run.words == 0 || run.code() != code || width.bits() < run.ty(width).bits.into() {
                return Err(IMPOSSIBLE);
            }
            words = words.checked_sub(run.words).ok_or(IMPOSSIBLE)?;
            *codes.next().ok_or(IMPOSSIBLE)? = run.code();
        }
        Ok(types)
    }

    pub fn to_bytes(self) -> impl Iterator<Item = u8> {
        self.codes.into_iter().take_while(|&code| code != 0).flat_map(u32::to_le_bytes)
    }

    pub fn runs(&self) -> impl Iterator<Item = TypeRun> {
        self.codes.iter().take_while(|&&code| code != 0).map(|&code| TypeRun::from_code(code))
    }

    pub fn words(&self) -> u32 {
        self.runs().map(|run| run.words).sum()
    }

    /// Whether a key of version 2 can hold them.
    pub fn are_integers(&self) -> bool {
        self.runs().all(|run| run.ty(self.width).form == Form::Integer)
    }

    /// The bits in all the words, when each takes those of its type.
    pub fn bits(&self) -> u32 {
        self.runs().map(|run| run.words * u32::from(run.ty(self.width).bits)).sum()
    }

    /// The first of those bits that belongs to `word`, and that word's type.
    pub fn place(&self, mut word: u32) -> Option<(u32, Type)> {
        let mut first_bit = 0;
        for run in self.runs() {
            let ty = run.ty(self.width);
            first_bit += word.min(run.words) * u32::from(ty.bits);
            match word.checked_sub(run.words) {
                Some(further) => word = further,
                None => return Some((first_bit, ty)),
            }
        }
        None
    }
}
