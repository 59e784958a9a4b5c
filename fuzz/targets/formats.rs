//! The example formats read and inspect alike, and write back the bytes that they read.

#![no_main]

use binform::{BinRead, BinWrite};
use binform_examples::{id3, midi, png, wav};
use binform_zoo::check::{Hex, Place};

macro_rules! check {
    ($input:ident as $($format:ty),*) => {$(
        let read = <$format>::from_bytes($input);
        let inspection = binform::inspect::<$format>($input);
        assert_eq!(inspection.error().map(Place::from), read.as_ref().err().map(Place::from));
        if let Ok(value) = read {
            assert!(value.warnings().iter().all(|warning| !warning.is_empty()));
            assert_eq!(Hex(&value.to_bytes().unwrap()[..]), Hex($input), "{value:?}");
        }
    )*};
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check!(input as midi::Smf, id3::File, wav::Wave, png::Png);
});
