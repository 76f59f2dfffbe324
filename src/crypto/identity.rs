//! The public names of builds, objects and chains.

use core::fmt;

/// The random name that a key shares with its objects: a single one, a batch or a supply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BuildId(pub [u8; 12]);

/// An object's name: its build, and its number in the batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectId {
    pub build: BuildId,
    pub index: u32,
}

/// The random name of a persistent memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChainId(pub [u8; 16]);

impl BuildId {
    /// Ends the name of every supply, so that a service knows whose progress to keep. Nothing but
    /// that bookkeeping relies on it.
    const SUPPLY_TAG: [u8; 4] = *b"\x5a\x99\x17\xe5";

    pub fn of_supply(mut random: [u8; 12]) -> BuildId {
        random[8..].copy_from_slice(&Self::SUPPLY_TAG);
        BuildId(random)
    }

    pub fn is_of_supply(self) -> bool {
        self.0.ends_with(&Self::SUPPLY_TAG)
    }
}

impl ObjectId {
    pub const BYTES: usize = 16;

    pub fn to_bytes(self) -> [u8; Self::BYTES] {
        let mut bytes = [0; Self::BYTES];
        bytes[..12].copy_from_slice(&self.build.0);
        bytes[12..].copy_from_slice(&self.index.to_le_bytes());
        bytes
    }

    pub fn from_bytes(bytes: [u8; Self::BYTES]) -> ObjectId {
        let [build @ .., a, b, c, d] = bytes;
        ObjectId { build: BuildId(build), index: u32::from_le_bytes([a, b, c, d]) }
    }
}

fn write_hex(bytes: &[u8], formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    bytes.iter().try_for_each(|byte| write!(formatter, "{byte:02x}"))
}

impl fmt::Display for BuildId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_hex(&self.0, formatter)
    }
}

impl fmt::Display for ObjectId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}-{}", self.build, self.index)
    }
}

impl fmt::Display for ChainId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_hex(&self.0, formatter)
    }
}
