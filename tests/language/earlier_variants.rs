//! No earlier variant of an `#[untagged]` enum may claim the bytes of a later one.

use binform::{BinRead, BinWrite, ErrorKind::*, Vlq};
use binform_tests::{both, formats, unwritable};

#[track_caller]
fn claimed<T: BinWrite>(value: &T, place: &str) {
    let text = "the bytes would be read back as an earlier variant of the `#[untagged]` enum";
    unwritable(value, Inconsistent, &format!("{place}: {text}"));
}

#[test]
fn one_that_borrows_is_tried() {
    formats! {
        #[untagged]
        enum Token<'a> { Word(#[count(2)] &'a str), Number(u16) }
        #[untagged]
        #[params(known: &'a [u8])]
        enum Name<'a> { Known(#[count(1)] #[check(_0 == known)] &'a [u8]), Other(u8) }
        struct Named<'a>(#[count(1)] &'a [u8], #[args(known = _0)] Name<'a>);
    }
    both(&Token::Number(0xFFFF), &[0xFF, 0xFF]);
    claimed(&Token::Number(0x6968), "Token at byte 0x0");
    both(&Named(b"a", Name::Other(b'b')), b"ab");
    claimed(&Named(b"a", Name::Other(b'a')), "Named.1 at byte 0x1");
}

#[test]
fn one_with_a_target_is_tried_on_the_finished_bytes() {
    formats! {
        #[untagged]
        enum Link { Far { at: u8, #[at(at)] #[magic(b"M")] to: () }, Near(u8) }
        struct File(Link, u8);
        struct Moved(#[size_prefix(Vlq)] ([u8; 127], Link), u8);
        #[untagged]
        #[origin]
        enum Block { Flag(#[at_prefix(u8)] bool), Byte(#[at_prefix(u8)] u8) }
    }
    both(&File(Link::Near(1), b'N'), b"\x01N");
    both(&File(Link::Near(9), b'M'), b"\x09M");
    claimed(&File(Link::Near(1), b'M'), "File.0 at byte 0x0");
    let moved = |at| Moved(([0; 127], Link::Near(at)), b'M');
    both(&moved(129), &[&[0x81, 0][..], &[0; 127], &[129, b'M']].concat());
    assert_eq!(moved(130).to_bytes().unwrap_err().path().to_string(), "Moved.0.1");
    both(&Block::Byte(2), &[1, 2]);
    claimed(&Block::Byte(1), "Block at byte 0x0");
}

#[test]
fn one_with_a_type_parameter_is_tried() {
    formats! {
        #[untagged]
        enum Either<L, R> { Left(#[magic(b"<")] L), Right(R) }
        #[untagged]
        enum Bounded<T: for<'any> BinRead<'any>> { Known(T), Other(u8) }
        #[untagged]
        enum Mixed<T> { Own(#[while_valid] Vec<T>, T), #[magic(b"!")] Mark, Other(u8) }
    }
    both(&Either::<u8, [u8; 2]>::Right(*b"ab"), b"ab");
    claimed(&Either::<u8, [u8; 2]>::Right(*b"<b"), "Either at byte 0x0");
    both(&Either::<bool, [u8; 2]>::Right(*b"<b"), b"<b");
    claimed(&Either::<bool, [u8; 2]>::Right(*b"<\x01"), "Either at byte 0x0");
    both(&Bounded::<bool>::Other(2), &[2]);
    claimed(&Bounded::<bool>::Other(1), "Bounded at byte 0x0");
    both(&Mixed::<bool>::Other(2), &[2]);
    claimed(&Mixed::<bool>::Other(b'!'), "Mixed at byte 0x0");
}

#[test]
fn one_that_takes_what_follows_is_noticed_after_any_length() {
    formats! {
        #[untagged]
        enum Record { Long([u8; 301]), Short([u8; 300]) }
    }
    both(&Record::Short([1; 300]), &[1; 300]);
    assert_eq!((Record::Short([1; 300]), 7_u8).to_bytes().unwrap_err().kind(), Inconsistent);
}

#[test]
fn bounds_that_pin_the_input_still_compile() {
    #[derive(BinRead, BinWrite, Debug, PartialEq)]
    #[untagged]
    #[params(seen: &'a std::cell::Cell<&'a u8>)]
    enum Pinned<'a> {
        Same(#[check(_0 == *seen.get())] u8),
        Other(u8, #[skip] std::marker::PhantomData<&'a u8>),
    }
    let seen = std::cell::Cell::new(&1);
    let write = |n| binform::Writer::new().write_with(&Pinned::Other(n, <_>::default()), &seen);
    assert!(write(2).is_ok());
    assert_eq!(write(1).unwrap_err().kind(), Inconsistent);
}

#[test]
fn a_generic_variant_may_pass_arguments() {
    formats! {
        #[params(n: u8)]
        struct Counted<T>(#[count(n)] Vec<T>);
        #[untagged]
        enum Run<T> { Two(#[args(n = 2)] Counted<T>), #[magic(b"!")] None }
        struct Twice<T>(#[args(n = 1)] Counted<T>, #[count(_0.0.len())] Vec<u8>);
    }
    both(&Run::Two(Counted(vec![1_u8, 2])), &[1, 2]);
    both(&Run::<u8>::None, b"!");
    both(&Twice(Counted(vec![1_u8]), vec![2]), &[1, 2]);
}
