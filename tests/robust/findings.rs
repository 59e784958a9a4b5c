//! The smallest cases of rare inputs, which seeded mutations may miss.

use binform::{BinRead, BinWrite, ErrorKind, FrameCodec, checksum::Xor8, encoding_rs::SHIFT_JIS};
use binform_tests::{both, fails, formats};
use tokio_util::codec::Decoder;

#[test]
fn a_second_prefix_that_is_cut_off_fails_at_its_field() {
    formats! {
        struct Maybe(#[presence_prefix(u8)] #[size_prefix(u16)] Option<u8>);
    }
    let inspected = binform::inspect::<Maybe>(&[1]).error().map(|error| error.offset());
    assert_eq!((Maybe::from_bytes(&[1]).unwrap_err().offset(), inspected), (0, Some(0)));
}

#[test]
fn a_frame_may_stop_inside_a_target_beyond_its_window() {
    formats! {
        struct Entry { at: u8, #[at(at)] value: u16 }
        struct Table(#[size_prefix(u8)] Entry);
    }
    let (mut codec, mut received) = (FrameCodec::new(), [1, 3, 0, 7][..].into());
    assert_eq!(codec.decode(&mut received).unwrap(), None);
    received.extend_from_slice(&[0]);
    assert_eq!(codec.decode(&mut received).unwrap(), Some(Table(Entry { at: 3, value: 7 })));
}

#[test]
fn a_target_may_overlap_the_checksum_that_covers_it() {
    formats! {
        struct Shared { at: u8, #[at(at)] pair: [u8; 2], #[checksum(Xor8, pair)] sum: u8 }
    }
    both(&Shared { at: 1, pair: [5, 5], sum: 5 }, &[1, 5, 5]);
}

#[test]
fn a_terminator_is_left_out_where_less_than_a_unit_is_left() {
    formats! {
        struct Pairs(#[size(3)] #[nul_terminated] Vec<[u8; 2]>);
    }
    both(&Pairs(vec![[0, 2]]), &[0, 2, 0]);
}

#[test]
fn a_character_that_only_decodes_is_a_write_error() {
    formats! {
        struct Name(#[rest] #[encoding(SHIFT_JIS)] String);
    }
    fails(
        Name::from_bytes(b"\xF2\x40").unwrap().to_bytes(),
        ErrorKind::InvalidText,
        "Name.0 at byte 0x0: '\\u{e178}' cannot be written in Shift_JIS",
    );
}

#[test]
fn a_value_that_is_referred_to_twice_is_written_in_each_order() {
    #[derive(BinWrite)]
    #[origin]
    struct Word(u16);
    #[derive(BinWrite)]
    #[origin]
    #[untagged]
    enum Deep<'a> {
        Inner(Box<Deep<'a>>),
        Core(#[endian(big)] &'a Word, #[endian(little)] &'a Word),
    }
    let word = Word(1);
    let value = (0..8).fold(Deep::Core(&word, &word), |deep, _| Deep::Inner(Box::new(deep)));
    binform_tests::writes(&value, &[0, 1, 1, 0]);
}
