#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| vram::internals::fuzzing::module(data));
