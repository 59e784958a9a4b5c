//! What is read can be written, to every sink alike, and reads back equal.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|input: &[u8]| {
    if let Some((specimen, bytes)) = binform_fuzz::choose(input) {
        binform_zoo::check::writes_back(specimen, bytes);
    }
});

fuzz_mutator!(|input: &mut [u8], len: usize, max_len: usize, seed: u32| {
    binform_fuzz::mutate(input, len, max_len, seed)
});
