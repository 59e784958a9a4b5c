//! How a fuzzer's input chooses a type from the zoo.

use binform_zoo::{Mode, Specimen, specimens};

/// Splits `input` into a type, which its first byte chooses, and the bytes to read as that type.
pub fn choose(input: &[u8]) -> Option<(&'static Specimen, &[u8])> {
    let (&index, bytes) = input.split_first()?;
    Some((specimens().nth(index.into())?, bytes))
}

/// libFuzzer's own mutation, or now and then a valid value, which gets it past the checksums.
pub fn mutate(input: &mut [u8], len: usize, max_len: usize, seed: u32) -> usize {
    if seed.is_multiple_of(256) {
        let index = (seed / 256) as usize % specimens().count();
        let value = specimens().nth(index).expect("a specimen").sample(seed.into(), Mode::Small);
        if let Some((first, rest)) = input[..max_len].split_first_mut() {
            *first = index as u8;
            if let Ok(len) = value.fill_slice(rest) {
                return 1 + len;
            }
        }
    }
    libfuzzer_sys::fuzzer_mutate(input, len, max_len)
}
