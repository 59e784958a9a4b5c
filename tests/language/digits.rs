//! Numbers as text.

use binform::{BinRead, BinWrite, ErrorKind::*, checksum::Sum32, digits::*};
use binform_tests::{both, formats, reads, unreadable, unwritable, writes};

#[test]
fn each_style_has_its_spelling() {
    both(&Hex::<4>::new(42).unwrap(), b"002a");
    both(&Hex::<4, ZerosUpper>::new(42).unwrap(), b"002A");
    both(&Decimal::<4, Left>::new(42).unwrap(), b"42  ");
    both(&Decimal::<4, Right>::default(), b"   0");
    both(&Octal::<8, TarChecksum>::new(42).unwrap(), b"000052\0 ");
    let tar = Octal::<4, Tar>::new;
    both(&tar(511).unwrap(), b"777\0");
    both(&tar(512).unwrap(), b"\x80\0\x02\0");
    both(&tar(-2).unwrap(), b"\xFF\xFF\xFF\xFE");
    assert_eq!([tar(1 << 24), tar(-(1 << 24) - 1)], [None, None]);
    assert_eq!([Decimal::<2>::new(100), Decimal::<2>::new(-1)], [None, None]);
}

#[test]
fn every_spelling_writes_back() {
    let spellings = [
        (b"052\0", 42),
        (b"52 \0", 42),
        (b" 52 ", 42),
        (b"0052", 42),
        (b"    ", 0),
        (b"\0\0\0\0", 0),
    ];
    for (text, value) in spellings {
        reads(text, &Octal::<4, Tar>::new(value).unwrap());
        writes(&Octal::<4, Tar>::from_bytes(text).unwrap(), text);
    }
    formats! { struct Mode(Octal<4>); }
    let line = r#"Mode.0 at byte 0x0: "0 18" is not a number in base 8"#;
    unreadable::<Mode>(b"0 18", InvalidValue, line);
    assert_eq!(Hex::<32>::from_bytes(&[b'f'; 32]).unwrap_err().kind(), InvalidValue);
}

#[test]
fn a_filled_in_number_is_respelt_only_if_it_changes() {
    formats! {
        struct Entry {
            #[auto] size: Octal<4, Tar>,
            #[checksum(Sum32, size..=sum, blank = b' ')] sum: Octal<6, TarChecksum>,
            #[size(size)] data: Vec<u8>,
        }
        struct Name(#[len_prefix(Decimal<1>)] String, #[wire(Hex<2>)] u8);
    }
    let bytes = b"  2   522 hi";
    let mut entry = Entry::from_bytes(bytes).unwrap();
    writes(&entry, bytes);
    entry.data.push(b'!');
    writes(&entry, b"003\x000523\0 hi!");

    both(&Name("ab".into(), 255), b"2abff");
    assert_eq!(Name("a".repeat(10), 0).to_bytes().unwrap_err().kind(), DoesNotFit);
    formats! { struct Small(#[wire(Decimal<1>)] u8); }
    let cause = u8::try_from(-1).unwrap_err();
    unwritable(
        &Small(10),
        DoesNotFit,
        &format!("Small.0 at byte 0x0: cannot convert u8 to Digits: {cause}"),
    );
}
