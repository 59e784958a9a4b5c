//! `#[escape]`.

use binform::ErrorKind;
use binform_tests::{both, fills, formats, reads, unreadable, unwritable};

#[test]
fn a_cbor_length_takes_its_shortest_form() {
    formats! {
        #[endian(big)]
        struct Head {
            #[bits(3)] major: u8,
            #[bits(5)] #[escape(24 => u8, 25 => u16, 26 => u32, 27 => u64)] #[check(n != 77)] n: u64,
        }
        struct Text { #[auto(head.n)] head: Head, #[size(head.n)] text: String }
    }
    // From appendix A of RFC 8949.
    let known: [(u64, &[u8]); 6] = [
        (23, b"\x17"),
        (24, b"\x18\x18"),
        (1000, b"\x19\x03\xE8"),
        (1_000_000, b"\x1A\0\x0F\x42\x40"),
        (1_000_000_000_000, b"\x1B\0\0\0\xE8\xD4\xA5\x10\0"),
        (u64::MAX, b"\x1B\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF"),
    ];
    for (n, bytes) in known {
        both(&Head { major: 0, n }, bytes);
    }
    let text = |n, len| Text { head: Head { major: 3, n }, text: "x".repeat(len) };
    fills(&text(0, 256), &[b"\x79\x01\0", &[b'x'; 256][..]].concat(), &text(256, 256));
    reads(b"\x19\0\x01", &Head { major: 0, n: 1 });
    unreadable::<Head>(
        b"\x1F",
        ErrorKind::InvalidValue,
        "Head.n at byte 0x1: 31 is neither a number nor an escape",
    );
    unreadable::<Head>(
        b"\x18\x4D",
        ErrorKind::CheckFailed,
        "Head.n at byte 0x1: the check `n != 77` failed",
    );
    unwritable(
        &Head { major: 0, n: 77 },
        ErrorKind::CheckFailed,
        "Head.n at byte 0x1: the check `n != 77` failed",
    );
}

#[test]
fn the_first_number_is_the_narrowest_that_holds_the_escapes() {
    formats! {
        struct Numbers(#[rest] #[each(escape(0xFE => u32, 0xFD => u16))] Vec<u64>);
        #[endian(big)]
        struct Atom { #[auto] #[wire(u16)] #[escape(1 => u32)] size: u32, #[size(size)] body: Vec<(u8,)> }
        struct Signed(#[escape(-128 => i16)] i32);
    }
    both(&Numbers(vec![252, 253, 65_536]), b"\xFC\xFD\xFD\0\xFE\0\0\x01\0");
    unwritable(
        &Numbers(vec![1 << 32]),
        ErrorKind::DoesNotFit,
        "Numbers.0[0] at byte 0x0: 4294967296 fits none of the forms in `#[escape]`",
    );
    let atom = |size, len| Atom { size, body: vec![(7,); len] };
    fills(&atom(0, 2), b"\0\x02\x07\x07", &atom(2, 2));
    fills(&atom(0, 1), b"\0\x01\0\0\0\x01\x07", &atom(1, 1));
    both(&[Signed(-127), Signed(127), Signed(-128)], b"\x81\x7F\x80\x80\xFF");
}

#[test]
fn a_tag_is_a_first_number() {
    formats! {
        #[endian(big)] #[tag_type(u8)]
        enum Value {
            #[tag(0xA0..=0xBF | 0xD9..=0xDA)]
            Text(#[auto] #[escape(0xA0..=0xBF, 0xD9 => u8, 0xDA => u16)] u32, #[size(_0)] String),
            #[tag(0xC4..=0xC5)] Bytes(#[auto] #[escape(0xC4 => u8, 0xC5 => u16)] u32, #[count(_0)] Vec<u8>),
        }
    }
    both(&Value::Bytes(1, vec![7]), b"\xC4\x01\x07");
    for (len, head) in [(0, &b"\xA0"[..]), (31, b"\xBF"), (32, b"\xD9\x20"), (256, b"\xDA\x01\0")] {
        let text = "x".repeat(len);
        let bytes = [head, text.as_bytes()].concat();
        fills(&Value::Text(7, text.clone()), &bytes, &Value::Text(len as u32, text));
    }
}
