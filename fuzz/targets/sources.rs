//! No input panics, and every source gives the same value or the same error.

#![no_main]

use binform_zoo::check;
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|input: &[u8]| {
    if let Some((specimen, bytes)) = binform_fuzz::choose(input) {
        let step = [1, 3, 16, usize::MAX][bytes.len() % 4];
        check::sources_agree(specimen, bytes, step);
        check::inspection_agrees(specimen, bytes);
        check::frames_agree(specimen, bytes, step);
    }
});

fuzz_mutator!(|input: &mut [u8], len: usize, max_len: usize, seed: u32| {
    binform_fuzz::mutate(input, len, max_len, seed)
});
