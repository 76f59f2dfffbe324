//! The commands. No part of the public API.
