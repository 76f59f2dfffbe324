//! Entry points for the benchmark and the fuzzers. No part of the public API.
