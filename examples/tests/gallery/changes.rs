//! Changes to fields, for the formats that have no edit.
//!
//! A file in `changes/` has a line of hex before the change and one after it. The format's judge
//! checks that another program sees that change between them, and no other.

use std::fmt::Debug;

use binform::{BinRead, BinWrite};

pub fn hex(text: &str) -> Vec<u8> {
    let byte = |index| u8::from_str_radix(&text[index..index + 2], 16).unwrap();
    (0..text.len()).step_by(2).map(byte).collect()
}

#[track_caller]
pub fn assert_change<T>(lines: &str, change: impl FnOnce(&mut T))
where
    T: for<'de> BinRead<'de> + BinWrite + Debug,
{
    let (before, after) = lines.trim_end().split_once('\n').unwrap();
    let mut file = T::from_bytes(&hex(before)).unwrap();
    assert_eq!(file.to_bytes().unwrap(), hex(before));
    change(&mut file);
    let written: String =
        file.to_bytes().unwrap().iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(written, after);
    assert_eq!(T::from_reader(&hex(after)[..]).unwrap().to_bytes().unwrap(), hex(after));
    assert_damage_is_refused_or_kept::<T>(&hex(after));
}

/// Flips each bit, and cuts at each byte.
fn assert_damage_is_refused_or_kept<T: for<'de> BinRead<'de> + BinWrite>(bytes: &[u8]) {
    let flipped = (0..bytes.len() * 8).map(|bit| {
        let mut bytes = bytes.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    });
    for input in flipped.chain((0..bytes.len()).map(|len| bytes[..len].to_vec())) {
        let read = T::from_bytes(&input);
        let inspected = binform::inspect::<T>(&input).error().map(ToString::to_string);
        assert_eq!(inspected, read.as_ref().err().map(ToString::to_string));
        if let Ok(file) = read {
            assert_eq!(file.to_bytes().unwrap(), input);
        }
    }
}
