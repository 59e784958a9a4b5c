//! Assertions that the test binaries share.

use std::fmt::Debug;

use binform::{BinRead, BinWrite, ErrorKind, Result};

/// Asserts that `value` and `bytes` are each other's form, through every entry point but files.
#[track_caller]
pub fn both<'de, T: BinRead<'de> + BinWrite + PartialEq + Debug>(value: &T, bytes: &'de [u8]) {
    writes(value, bytes);
    reads(bytes, value);
}

/// Asserts that every way of reading `bytes` takes them all and gives `value`.
#[track_caller]
pub fn reads<'de, T: BinRead<'de> + PartialEq + Debug>(bytes: &'de [u8], value: &T) {
    assert_eq!(&T::from_bytes(bytes).expect("from_bytes"), value, "from_bytes");
    assert!(binform::inspect::<T>(bytes).error().is_none(), "inspect");
    if let Some(streamed) = streamed::<T>(bytes) {
        assert_eq!(
            streamed.expect("from_reader"),
            (T::from_bytes(bytes).unwrap(), 0),
            "from_reader"
        );
    }
}

/// The value in a stream and the length left, unless the type must seek or borrow.
fn streamed<'de, T: BinRead<'de>>(mut bytes: &[u8]) -> Option<Result<(T, usize)>> {
    match T::from_reader(&mut bytes) {
        Err(error) if error.kind() == ErrorKind::Unsupported => None,
        result => Some(result.map(|value| (value, bytes.len()))),
    }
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

/// Asserts that every way of reading `bytes` as a `T` fails with that kind and `line`.
#[track_caller]
pub fn unreadable<'de, T: BinRead<'de> + Debug>(bytes: &'de [u8], kind: ErrorKind, line: &str) {
    fails(T::from_bytes(bytes), kind, line);
    let inspected = binform::inspect::<T>(bytes).error().map(ToString::to_string);
    assert_eq!(inspected.as_deref(), Some(line), "inspect");
    if let Some(streamed) = streamed::<T>(bytes) {
        let error = streamed.expect_err("from_reader");
        assert_eq!((error.to_string().as_str(), error.kind()), (line, kind), "from_reader");
    }
}

/// Asserts that every way of writing `value` fails with that kind and `line`.
#[track_caller]
pub fn unwritable<T: BinWrite>(value: &T, kind: ErrorKind, line: &str) {
    let errors = [
        ("to_bytes", value.to_bytes().err()),
        ("to_slice", value.to_slice(&mut [0; 1024]).err()),
        ("to_writer", value.to_writer(Vec::new()).err()),
    ];
    for (call, error) in errors {
        let error = error.map(|error| (error.to_string(), error.kind()));
        assert_eq!(error, Some((line.to_owned(), kind)), "{call}");
    }
    assert_eq!(value.byte_len().map_err(|error| error.kind()), Err(kind), "byte_len");
}

/// Declares types that have both derives and can be compared.
#[macro_export]
macro_rules! formats {
    ($($item:item)*) => {$(
        #[derive(binform::BinRead, binform::BinWrite, Clone, Debug, PartialEq)]
        $item
    )*};
}
