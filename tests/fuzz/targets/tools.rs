#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| conctype_fuzz::tools::check(input));
