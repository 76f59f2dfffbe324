//! Writing files so that a crash or a full disk loses nothing.
