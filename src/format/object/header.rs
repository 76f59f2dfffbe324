//! The public description at the start of an object.

use super::super::checksum::check_end;
use super::super::{
    CHECKSUM_BYTES, FormatError, InputLayout, Kind, OutputSize, PREFIX_BYTES, Reader, Version,
    checksum, v1,
};
use super::Link;
use crate::crypto::identity::{ChainId, ObjectId};
use crate::limits;
use crate::machine::Width;

/// Added to the count of output words if those are the bytes of a compact response.
const COMPACT: u32 = 1 << 31;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub version: Version,
    pub id: ObjectId,
    pub width: Width,
    pub input: InputLayout,
    pub output: OutputSize,
    /// The size of the whole object.
    pub bytes: u64,
    /// The most memory that the values of a run take. Version 1 does not say, and has 0.
    pub run_bytes: u64,
    pub segments: u32,
    /// The VRAM time of the exits.
    pub tau: u64,
    /// The AES key of the gate hash.
    pub gate_key: [u8; 16],
    pub start_commitment: [u8; 32],
    /// The size of the entry segment's first frame.
    pub entry_bytes: u32,
    pub chain: Option<ChainLink>,
    /// The base names of the source files, so that a trap can point at its line.
    pub files: Vec<String>,
}

/// An object's place in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChainLink {
    pub chain: ChainId,
    /// How many programs run before this one.
    pub position: u64,
    /// `None` for the first program.
    pub predecessor: Option<ObjectId>,
}

impl Header {
    /// The bytes that must be read to learn a header's size.
    pub const LEAD_BYTES: usize = PREFIX_BYTES + 4;
    const FIXED_BYTES: usize = Self::LEAD_BYTES + 97 + ChainLink::BYTES + CHECKSUM_BYTES;

    /// Where the first frame lies in a new object for `input`, whose header names `files`.
    pub fn preamble_bytes(input: &InputLayout, files: &[String]) -> u64 {
        let size = input.size();
        Header::size_with(Version::V3, input, files) + size.table_bytes() + size.commitment_bytes()
    }

    fn size_with(version: Version, input: &InputLayout, files: &[String]) -> u64 {
        let names = files.iter().map(|name| 2 + name.len()).sum::<usize>();
        let added = if version == Version::V1 { 0 } else { 4 + input.to_bytes().count() };
        (Self::FIXED_BYTES + added + names) as u64
    }

    /// Where the tables for the request start.
    pub fn size(&self) -> u64 {
        Header::size_with(self.version, &self.input, &self.files)
    }

    /// Where the commitments start.
    pub fn commitments(&self) -> u64 {
        self.size() + self.input.size().table_bytes()
    }

    /// Whether a request of format `version` labels its input as this object does.
    pub fn takes_request(&self, version: Version) -> bool {
        (version == Version::V1) == (self.version == Version::V1)
    }

    pub fn entry(&self) -> Link {
        let position = self.commitments() + self.input.size().commitment_bytes();
        Link { position, bytes: self.entry_bytes }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let compact = if self.output.width == self.width { 0 } else { COMPACT };
        let mut bytes = [
            &Kind::Object.prefix_of(self.version)[..],
            &(self.size() as u32).to_le_bytes(),
            &self.id.to_bytes(),
            &[self.width.bits() as u8],
            &self.input.words().to_le_bytes(),
            &(self.output.words | compact).to_le_bytes(),
            &self.bytes.to_le_bytes(),
            &self.segments.to_le_bytes(),
            &self.tau.to_le_bytes(),
            &self.gate_key,
            &self.start_commitment,
            &self.entry_bytes.to_le_bytes(),
            &ChainLink::to_bytes(self.chain),
        ]
        .concat();
        if self.version != Version::V1 {
            let kibibytes = u32::try_from(self.run_bytes.div_ceil(1024)).unwrap_or(u32::MAX);
            bytes.extend(kibibytes.to_le_bytes().into_iter().chain(self.input.to_bytes()));
        }
        for name in &self.files {
            bytes.extend((name.len() as u16).to_le_bytes());
            bytes.extend(name.as_bytes());
        }
        bytes.extend(checksum(&[&bytes]));
        bytes
    }

    /// The size of the header that starts with `lead`.
    pub fn parse_size(lead: &[u8]) -> Result<usize, FormatError> {
        let size = Reader::new(Kind::Object.strip_prefix(lead)?).u32()? as usize;
        let possible = (Self::FIXED_BYTES..=limits::OBJECT_HEADER_BYTES).contains(&size);
        possible.then_some(size).ok_or(FormatError::Damaged("its header has an impossible size"))
    }

    /// `bytes` is as long as [`parse_size`](Header::parse_size) said.
    pub fn parse(bytes: &[u8]) -> Result<Header, FormatError> {
        let (fields, stored) = bytes.split_at(bytes.len() - CHECKSUM_BYTES);
        check_end(Reader::new(stored), &[bytes])?;
        let mut reader = Reader::new(&fields[Self::LEAD_BYTES..]);
        let (id, width) = (ObjectId::from_bytes(*reader.array()?), reader.width()?);
        let input_words = reader.count(limits::INPUT_WORDS)?;
        let mut header = Header {
            version: Kind::Object.open(bytes)?.0,
            id,
            width,
            input: v1::input_layout(width, input_words),
            output: output_size(reader.u32()?, width, Kind::Object.open(bytes)?.0)?,
            bytes: reader.u64()?,
            run_bytes: 0,
            segments: reader.u32()?,
            tau: reader.u64()?,
            gate_key: *reader.array()?,
            start_commitment: *reader.array()?,
            entry_bytes: reader.u32()?,
            chain: ChainLink::parse(&mut reader)?,
            files: Vec::new(),
        };
        if header.version != Version::V1 {
            header.run_bytes = u64::from(reader.u32()?) * 1024;
            header.input = InputLayout::read(&mut reader, width, input_words)?;
        }
        while !reader.rest().is_empty() {
            if header.files.len() == limits::SOURCE_FILES {
                return Err(FormatError::Damaged("its header names too many files"));
            }
            let length = reader.u16()?;
            let name = str::from_utf8(reader.bytes(length.into())?);
            header.files.push(name.or(Err(FormatError::Damaged("a name is not UTF-8")))?.into());
        }
        Ok(header)
    }
}

fn output_size(field: u32, width: Width, version: Version) -> Result<OutputSize, FormatError> {
    let size = match field.checked_sub(COMPACT) {
        Some(words) if version >= Version::V3 && width != Width::W8 => {
            OutputSize { width: Width::W8, words }
        }
        _ => OutputSize { width, words: field },
    };
    let most = limits::OUTPUT_WORDS * (width.bits() / size.width.bits());
    (size.words <= most).then_some(size).ok_or(FormatError::Damaged("it has too many outputs"))
}

impl ChainLink {
    /// The same with a link and without, so that a plan's size does not depend on it.
    const BYTES: usize = 41;

    fn to_bytes(link: Option<ChainLink>) -> Vec<u8> {
        let Some(ChainLink { chain, position, predecessor }) = link else {
            return vec![0; Self::BYTES];
        };
        let predecessor = predecessor.map(ObjectId::to_bytes).unwrap_or_default();
        [&[1][..], &chain.0, &position.to_le_bytes(), &predecessor].concat()
    }

    fn parse(reader: &mut Reader<'_>) -> Result<Option<ChainLink>, FormatError> {
        let present = reader.u8()? != 0;
        let (chain, position) = (ChainId(*reader.array()?), reader.u64()?);
        let predecessor = Some(ObjectId::from_bytes(*reader.array()?)).filter(|_| position > 0);
        Ok(present.then_some(ChainLink { chain, position, predecessor }))
    }
}
