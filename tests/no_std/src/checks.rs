//! The checks that are made in another way without `std` or an allocator.

use binform::{BinRead, BinWrite, Error, ErrorKind};

#[track_caller]
fn assert_at(error: &Error, kind: ErrorKind, path: &str) {
    assert_eq!(error.kind(), kind);
    let mut shown = heapless::String::<32>::new();
    core::fmt::write(&mut shown, format_args!("{}", error.path())).unwrap();
    assert!(shown == path || cfg!(feature = "small-errors"), "{shown}");
}

#[test]
fn a_closure_with_no_default_result_fails_without_unwinding() {
    #[derive(BinRead, Debug)]
    struct Lookup {
        table: [u8; 2],
        keys: [u8; 2],
        #[skip(*keys.iter().map(|&key| &table[usize::from(key)]).max().unwrap())]
        most: u8,
    }
    let lookup = Lookup::from_bytes(&[5, 6, 0, 1]).unwrap();
    assert_eq!((lookup.table, lookup.keys, lookup.most), ([5, 6], [0, 1], 6));
    assert_at(
        &Lookup::from_bytes(&[5, 6, 0, 2]).unwrap_err(),
        ErrorKind::Arithmetic,
        "Lookup.most",
    );
}

#[test]
fn an_earlier_generic_variant_is_tried() {
    #[derive(BinRead, BinWrite)]
    #[untagged]
    enum Either<T> {
        Own(T),
        Byte(u8),
    }
    let mut output = [0; 1];
    assert_eq!((Either::<bool>::Byte(2).to_slice(&mut output).unwrap(), output), (1, [2]));
    let error = Either::<bool>::Byte(1).to_slice(&mut output).unwrap_err();
    assert_at(&error, ErrorKind::Inconsistent, "Either");
}

#[test]
fn a_view_is_checked_or_refused() {
    #[derive(BinRead, BinWrite)]
    struct Twice(u8, #[at(0, view)] u8);
    let kind =
        if cfg!(feature = "alloc") { ErrorKind::Inconsistent } else { ErrorKind::Unsupported };
    assert_at(&Twice(1, 2).to_slice(&mut [0; 1]).unwrap_err(), kind, "Twice.1");
}
