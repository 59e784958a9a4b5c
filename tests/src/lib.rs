//! Assertions that the test binaries share.

use std::fmt::Debug;

use binform::{BinRead, BinWrite, ErrorKind, Result};

/// Asserts that `value` and `bytes` are each other's form, through every entry point on memory.
#[track_caller]
pub fn both<'de, T: BinRead<'de> + BinWrite + PartialEq + Debug>(value: &T, bytes: &'de [u8]) {
    writes(value, bytes);
    assert_eq!(&T::from_bytes(bytes).expect("from_bytes"), value, "from_bytes");
    assert!(binform::inspect::<T>(bytes).error().is_none(), "inspect");
}

/// Asserts that every way of writing `value` gives `bytes`.
#[track_caller]
pub fn writes<T: BinWrite>(value: &T, bytes: &[u8]) {
    assert_eq!(value.to_bytes().expect("to_bytes"), bytes, "to_bytes");
    assert_eq!(value.byte_len().expect("byte_len"), bytes.len(), "byte_len");
    assert!(T::BYTE_LEN.is_none_or(|len| len == bytes.len()), "BYTE_LEN");

    let mut buffer = vec![0xAA; bytes.len()];
    assert_eq!(value.to_slice(&mut buffer).expect("to_slice"), bytes.len(), "to_slice");
    assert_eq!(buffer, bytes, "to_slice");

    let mut stream = Vec::new();
    value.to_writer(&mut stream).expect("to_writer");
    assert_eq!(stream, bytes, "to_writer");
}

/// Asserts that `stale` is written as `bytes`, and that those are read as `fresh`.
#[track_caller]
pub fn fills<'de, T: BinRead<'de> + BinWrite + PartialEq + Debug>(
    stale: &T,
    bytes: &'de [u8],
    fresh: &T,
) {
    writes(stale, bytes);
    both(fresh, bytes);
}

/// Asserts that `result` is an error of that kind, which displays as `line`.
#[track_caller]
pub fn fails<T: Debug>(result: Result<T>, kind: ErrorKind, line: &str) {
    let error = result.expect_err("an error");
    assert_eq!((error.to_string().as_str(), error.kind()), (line, kind));
}

/// Declares types that have both derives and can be compared.
#[macro_export]
macro_rules! formats {
    ($($item:item)*) => {$(
        #[derive(binform::BinRead, binform::BinWrite, Clone, Debug, PartialEq)]
        $item
    )*};
}
