//! The weak device: it encodes an input and verifies a response.
