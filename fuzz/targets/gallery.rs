//! The gallery's formats read and inspect alike, write back the bytes that they read, and after an
//! edit write a file that reads, or refuse to. An input is a format's name, a colon and the file.

#![no_main]

use binform::{BinRead, BinWrite, Limits, Reader};
use binform_examples::{each_format, gallery};
use binform_zoo::check::{Hex, Place};

/// Keeps a compression bomb from taking the fuzzer's time.
const LIMITS: Limits = Limits::new().transform_output(1 << 20);

/// The value of an input that is such a file.
fn read<'a, T: BinRead<'a> + BinWrite>(input: &'a [u8]) -> Option<T> {
    let reader = || Reader::new(input).with_limits(LIMITS);
    let read = reader().read_whole::<T>();
    let inspection = reader().inspect::<T>();
    assert_eq!(inspection.error().map(Place::from), read.as_ref().err().map(Place::from));
    read.ok().inspect(|file| assert_eq!(Hex(&file.to_bytes().unwrap()[..]), Hex(input)))
}

macro_rules! checks {
    ($($name:ident::$file:ident,)*) => {
        fn check(input: &[u8]) {
            let text = "é".repeat(input.len() % 150);
            $(if let Some(input) = input.strip_prefix(concat!(stringify!($name), ":").as_bytes())
                && let Some(mut file) = read::<gallery::$name::$file>(input)
                && gallery::$name::edit(&mut file, &text).is_ok()
                && let Ok(edited) = file.to_bytes()
            {
                let again = gallery::$name::$file::from_bytes(&edited).unwrap();
                assert_eq!(Hex(&again.to_bytes().unwrap()[..]), Hex(&edited[..]));
            })*
        }
    };
}
each_format!(checks);

libfuzzer_sys::fuzz_target!(|input: &[u8]| check(input));
