//! The key: a spent mark, which changes in place, and a body, which never changes.

use super::checksum::{CHECKSUM_BYTES, check_end, checksum};
use super::{FormatError, InputLayout, Kind, OutputSize, PREFIX_BYTES, Reader, Types, Version, v1};
use crate::crypto::identity::{BuildId, ChainId};
use crate::crypto::proof::RequestDigest;
use crate::crypto::secret::{BuildSecrets, Delta, Seed};
use crate::limits;
use crate::machine::Width;

/// The size of a spent mark.
pub const MARK_BYTES: usize = 4 + 32 + CHECKSUM_BYTES;

/// Where the mark is. It lies within the first sector, which a disk writes whole or not at all.
pub const MARK_OFFSET: usize = PREFIX_BYTES;

/// What a key has issued.
#[derive(Clone, Copy)]
pub struct Mark {
    /// How many objects have a request. They are spent in order.
    pub spent: u32,
    /// The digest of the last request, if there is one.
    pub last_request: RequestDigest,
}

impl Mark {
    /// The checksum covers `build`, so a blank store or another key's mark is never taken for
    /// this key's.
    pub fn parse(bytes: &[u8; MARK_BYTES], build: BuildId) -> Result<Mark, FormatError> {
        let mut reader = Reader::new(bytes);
        let mark = Mark { spent: reader.u32()?, last_request: RequestDigest(*reader.array()?) };
        if reader.rest() != checksum(&[&build.0, &bytes[..MARK_BYTES - CHECKSUM_BYTES]]) {
            return Err(FormatError::Damaged("the checksum of its spent mark is wrong"));
        }
        Ok(mark)
    }

    pub fn to_bytes(self, build: BuildId) -> [u8; MARK_BYTES] {
        let mut bytes = [0; MARK_BYTES];
        let (fields, stored) = bytes.split_at_mut(MARK_BYTES - CHECKSUM_BYTES);
        fields[..4].copy_from_slice(&self.spent.to_le_bytes());
        fields[4..].copy_from_slice(&self.last_request.0);
        stored.copy_from_slice(&checksum(&[&build.0, fields]));
        bytes
    }
}

/// The place in a chain of a key's one object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ChainPlace {
    pub chain: ChainId,
    /// How many programs run before this one.
    pub position: u64,
}

/// All of a key but its mark and its names.
pub struct KeyBody {
    /// 3 only if the program needs it, so that older devices take the keys of all others.
    pub version: Version,
    pub secrets: BuildSecrets,
    /// How many objects it serves: at least one.
    pub objects: u32,
    pub input: InputLayout,
    pub outputs: Types,
    /// Whether a response holds each output in the bytes of its type.
    pub compact: bool,
    /// Present exactly if the secrets have a chain's Δ.
    pub chain: Option<ChainPlace>,
}

/// A key file, taken apart.
pub struct KeyParts<'a> {
    pub mark: Mark,
    pub body: KeyBody,
    /// The names and shapes of the inputs and outputs, which a small device never parses.
    pub names: &'a [u8],
}

impl<'a> KeyParts<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<KeyParts<'a>, FormatError> {
        let (version, rest) = Kind::Key.open(bytes)?;
        let mut reader = Reader::new(rest);
        let mark = reader.array()?;
        let covered = reader.rest();
        let build = BuildId(*reader.array()?);
        // The secrets are copied last, so that no error has to wipe them.
        let seed = reader.array()?;
        let objects = reader.count(limits::BATCH_OBJECTS)?;
        let width = reader.width()?;
        let input_words = reader.count(limits::INPUT_WORDS)?;
        let output_words = reader.count(limits::OUTPUT_WORDS)?;
        let (chain, chain_delta) = match reader.u8()? {
            0 => (None, None),
            1 => (
                Some(ChainPlace { chain: ChainId(*reader.array()?), position: reader.u64()? }),
                Some(reader.array()?),
            ),
            _ => return Err(FormatError::Damaged("its chain flag is neither 0 nor 1")),
        };
        let (input, outputs, prefix) = match version {
            Version::V1 => {
                let outputs = Types::untyped(width, output_words);
                (v1::input_layout(width, input_words), outputs, v1::COVERED_KEY_PREFIX)
            }
            Version::V2 | Version::V3 => {
                let input = InputLayout::read(&mut reader, width, input_words)?;
                (input, Types::read(&mut reader, width, output_words)?, &bytes[..PREFIX_BYTES])
            }
        };
        let compact = match if version == Version::V3 { reader.u8()? } else { 0 } {
            flag @ (0 | 1) => flag == 1,
            _ => return Err(FormatError::Damaged("its form of response is unknown")),
        };
        if version < Version::V3 && !(input.types.are_integers() && outputs.are_integers()) {
            return Err(FormatError::Damaged("its types are impossible"));
        }
        let name_bytes = reader.count(limits::KEY_BYTES as u32)?;
        let names = reader.bytes(name_bytes as usize)?;
        check_end(reader, &[prefix, covered])?;

        let mark = Mark::parse(mark, build)?;
        if objects == 0 || mark.spent > objects {
            return Err(FormatError::Damaged("its count of objects is impossible"));
        }
        let (seed, chain_delta) = (Seed::from_bytes(seed), chain_delta.map(Delta::from_bytes));
        let secrets = BuildSecrets { build, seed, chain_delta };
        let body = KeyBody { version, secrets, objects, input, outputs, compact, chain };
        Ok(KeyParts { mark, body, names })
    }
}

impl KeyBody {
    pub fn width(&self) -> Width {
        self.outputs.width
    }

    pub fn output_size(&self) -> OutputSize {
        OutputSize::of(&self.outputs, self.compact)
    }

    /// The format version of its requests.
    pub fn request_version(&self) -> Version {
        self.version.min(Version::V2)
    }

    /// The bytes of a key that has issued nothing.
    #[cfg(feature = "engine")]
    pub fn to_bytes(&self, names: &[u8]) -> zeroize::Zeroizing<Vec<u8>> {
        assert_ne!(self.version, Version::V1, "such keys are only read");
        // A vector that grew would leave a copy of the seed behind.
        let mut bytes =
            zeroize::Zeroizing::new(Vec::with_capacity(256 + 2 * size_of::<Types>() + names.len()));
        let unspent = Mark { spent: 0, last_request: RequestDigest([0; 32]) };
        bytes.extend(Kind::Key.prefix_of(self.version));
        bytes.extend(unspent.to_bytes(self.secrets.build));
        bytes.extend(self.secrets.build.0);
        bytes.extend(self.secrets.seed.expose());
        bytes.extend(self.objects.to_le_bytes());
        bytes.push(self.width().bits() as u8);
        bytes.extend(self.input.words().to_le_bytes());
        bytes.extend(self.outputs.words().to_le_bytes());
        bytes.push(self.chain.is_some().into());
        if let Some((place, delta)) = self.chain.zip(self.secrets.chain_delta.as_ref()) {
            bytes.extend(place.chain.0);
            bytes.extend(place.position.to_le_bytes());
            bytes.extend(delta.expose());
        }
        bytes.extend(self.input.to_bytes().chain(self.outputs.to_bytes()));
        bytes.extend((self.version == Version::V3).then_some(u8::from(self.compact)));
        bytes.extend((names.len() as u32).to_le_bytes());
        bytes.extend(names);
        let stored = checksum(&[&bytes[..PREFIX_BYTES], &bytes[MARK_OFFSET + MARK_BYTES..]]);
        bytes.extend(stored);
        bytes
    }
}
