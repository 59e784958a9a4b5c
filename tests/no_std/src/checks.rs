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

#[derive(BinRead, BinWrite)]
#[untagged]
enum Link {
    Far {
        at: u8,
        #[at(at)]
        #[magic(b"M")]
        to: (),
    },
    Near(u8),
}

#[track_caller]
fn assert_writes(value: &impl BinWrite, bytes: &[u8]) {
    let mut output = [0xAA; 140];
    assert_eq!(value.to_slice(&mut output[..bytes.len()]).unwrap(), bytes.len());
    assert_eq!((&output[..bytes.len()], value.byte_len().unwrap()), (bytes, bytes.len()));
}

#[track_caller]
fn assert_claimed(value: &impl BinWrite, path: &str) {
    assert_at(&value.to_slice(&mut [0; 140]).unwrap_err(), ErrorKind::Inconsistent, path);
}

#[test]
fn an_earlier_variant_with_a_target_is_tried_on_the_finished_bytes() {
    #[derive(BinRead, BinWrite)]
    struct File(Link, u8);
    #[derive(BinRead, BinWrite)]
    #[origin]
    struct Block(Link, #[at_prefix(u8)] u8);
    #[derive(BinRead, BinWrite)]
    struct Outer(u8, Block, Link);
    #[derive(BinRead, BinWrite)]
    #[untagged]
    #[origin]
    enum Either {
        Flag(#[at_prefix(u8)] bool),
        Byte(#[at_prefix(u8)] u8),
    }
    assert_writes(&File(Link::Near(1), b'N'), b"\x01N");
    assert_writes(&File(Link::Near(9), b'M'), b"\x09M");
    assert_claimed(&File(Link::Near(1), b'M'), "File.0");
    let outer = |inner, last| Outer(7, Block(Link::Near(inner), b'M'), Link::Near(last));
    assert_writes(&outer(3, 2), b"\x07\x03\x02M\x02");
    assert_claimed(&outer(2, 2), "Outer.1.0");
    assert_claimed(&outer(3, 3), "Outer.2");
    assert_writes(&Either::Byte(2), &[1, 2]);
    assert_claimed(&Either::Byte(1), "Either");
}

#[test]
fn it_is_tried_where_it_ends_up_and_with_its_arguments_as_written() {
    #[derive(BinRead, BinWrite)]
    struct Moved(#[size_prefix(binform::Vlq)] ([u8; 127], Link), u8);
    let moved = |at| Moved(([0; 127], Link::Near(at)), b'M');
    let mut bytes = [0; 131];
    (bytes[0], bytes[129], bytes[130]) = (0x81, 129, b'M');
    assert_writes(&moved(129), &bytes);
    assert_claimed(&moved(130), "Moved.0.1");

    #[derive(BinRead, BinWrite)]
    struct Head(#[auto] u8, #[count(_0)] heapless::Vec<u8, 2>);
    #[derive(BinRead, BinWrite)]
    #[untagged]
    #[params(at: u8)]
    enum Mark {
        Far(
            #[at(at)]
            #[magic(b"M")]
            (),
        ),
        Near,
    }
    #[derive(BinRead, BinWrite)]
    struct Stale(Head, #[args(at = _0.0)] Mark);
    let stale = |held, data: &[u8; 2]| Stale(Head(held, (*data).into()), Mark::Near);
    assert_writes(&stale(1, b"MN"), b"\x02MN");
    assert_claimed(&stale(1, b"NM"), "Stale.1");
}
