use std::collections::BTreeMap;

use binform::{
    BinRead, BinWrite, BitOrder, ErrorKind::*, ExpGolomb, Kept, Leb128, SignedExpGolomb, U24,
    Unary, checksum::Sum8, inspect::Node, transform::Xor,
};
use binform_tests::{both, fails, fills, formats, reads, unreadable, unwritable};

/// The bytes of these bits, from the top of each byte on. Other characters are passed over.
fn bits(text: &str) -> Vec<u8> {
    let bits: Vec<u8> = text.bytes().filter(|byte| b"01".contains(byte)).collect();
    let byte =
        |bits: &[u8]| bits.iter().zip(0..).map(|(bit, place)| (bit & 1) << (7 - place)).sum();
    bits.chunks(8).map(byte).collect()
}

formats! {
    /// Puts a value three bits into a byte, with one bit after it.
    #[bit_stream]
    struct Odd<T>(#[bits(3)] u8, T, #[bits(1)] bool);

    #[bit_stream]
    struct Small { #[bits(2)] high: u8, #[bits(3)] low: i8 }

    #[bit_stream]
    #[tag_type(u8, bits = 5)]
    enum Report {
        #[tag(4)] Name { #[bits(3)] class: u8, #[each(bits(6))] letters: [u8; 2] },
        #[tag(9)] Samples {
            #[bits(3)] width: u8,
            #[len_prefix(ExpGolomb)] #[each(bits(width))] values: Vec<i8>,
        },
        #[tag(16..=31)] Level(u8),
    }
}

const SMALL: Small = Small { high: 2, low: -3 };

fn odd<T>(value: T) -> Odd<T> {
    Odd(5, value, true)
}

/// The bytes of an `Odd` around these bytes.
fn around(bytes: &[u8]) -> Vec<u8> {
    let inner: Vec<_> = bytes.iter().map(|byte| format!("{byte:08b}")).collect();
    bits(&format!("101 {} 1", inner.concat()))
}

#[test]
fn tags_and_items_need_not_be_bytes() {
    both(&Report::Name { class: 1, letters: [1, 63] }, &bits("00100 001 000001 111111"));
    both(&Report::Samples { width: 3, values: vec![-1, 2] }, &bits("01001 011 011 111 010"));
    both(&Report::Samples { width: 0, values: vec![0; 3] }, &bits("01001 000 00100"));
    both(&Report::Level(17), &bits("10001"));
    unreadable::<Report>(
        &[0],
        UnknownTag,
        "Report at byte 0x0: no variant of Report has the tag 0",
    );
    let samples = |width, value| Report::Samples { width, values: vec![0, value] };
    let line = "Report.Samples.values[1] at byte 0x1, bit 6: 4 does not fit in 3 bits";
    unwritable(&samples(3, 4), DoesNotFit, line);
    let line = "Report.Samples.values[1] at byte 0x1, bit 3: only zero fits in 0 bits";
    unwritable(&samples(0, -1), DoesNotFit, line);
}

#[test]
fn only_the_outermost_stream_is_padded() {
    formats! {
        struct Plain(Small, Small);
        #[bit_stream]
        struct Many {
            pair: (Small, u8),
            array: [Small; 2],
            boxed: Box<Small>,
            #[count(1)] list: Vec<Small>,
            #[count(1)] map: BTreeMap<Unary, Small>,
            plain: Plain,
        }
    }
    both(&SMALL, &bits("10 101"));
    reads(&[0b1010_1111], &SMALL);
    both(&odd(SMALL), &bits("101 10101 1"));
    assert_eq!(
        (Small::BYTE_LEN, <Odd<[Small; 3]>>::BYTE_LEN, Report::BYTE_LEN),
        (Some(1), Some(3), None)
    );
    let many = Many {
        pair: (SMALL, 0xFF),
        array: [SMALL; 2],
        boxed: Box::new(SMALL),
        list: vec![SMALL],
        map: [(Unary::from(1_u8), SMALL)].into(),
        plain: Plain(SMALL, SMALL),
    };
    both(&many, &bits("10101 11111111  10101 10101  10101  10101  01 10101  10101000 10101000"));
}

#[test]
fn codes_have_the_bits_of_their_specifications() {
    formats! {
        #[bit_stream]
        struct Codes(Unary, ExpGolomb, SignedExpGolomb, #[wire(SignedExpGolomb)] i8);
        #[bit_stream]
        struct Rice { #[bits(2)] k: u8, #[bits(rice = k)] plain: u8, #[bits(rice = k + 1)] signed: i32 }
        #[bit_stream]
        #[wire(ExpGolomb, try_read = |id| u8::try_from(id).map(Id), write = |id| id.0.into())]
        struct Id(u8);
    }
    both(&Codes(3_u8.into(), 7_u8.into(), 2_u8.into(), -2), &bits("0001 0001000 00100 00101"));
    both(&Rice { k: 2, plain: 9, signed: -7 }, &bits("10 00101 01101"));
    both(&odd(Id(3)), &bits("101 00100 1"));
    both(&ExpGolomb::from(1_u8), &bits("010"));
    let longest = format!("{}{}", "0".repeat(63), "1".repeat(64));
    both(&ExpGolomb::MAX, &bits(&longest));
    both(&SignedExpGolomb::MIN, &bits(&longest));
    let line = "Rice.plain at byte 0x0, bit 2: the code starts with more than 31 zeros, so its \
        value is out of range";
    unreadable::<Rice>(&[0xC0, 0, 0, 0, 0, 0xFF], InvalidValue, line);
    let line = "Codes.0 at byte 0x0, bit 0: needs 1 bit, but the input has 0 left";
    unreadable::<Codes>(&[0; 99], UnexpectedEnd, line);
}

#[test]
fn conditions_counts_tags_and_arguments_keep_their_meaning() {
    formats! {
        #[bit_stream]
        #[params(width: u8)]
        #[tag_type(u8, bits = 2)]
        enum Body { #[tag(0)] Empty, #[tag(3)] Number(#[bits(width)] #[check(_0 != 9)] u16) }
        #[bit_stream]
        #[magic(b"\xF0")]
        #[version(ExpGolomb, min = 1, current = 2)]
        struct Message {
            #[auto] #[bits(1)] has_id: bool,
            #[auto] #[bits(2)] kind: u8,
            #[auto] #[wire(ExpGolomb)] last: u8,
            #[when(has_id)] #[bits(4)] id: Option<u8>,
            #[since(2)] #[presence_prefix(bool, bits = 1)] #[bits(2)] flags: Option<u8>,
            #[tag_from(kind)] #[args(width = 4)] body: Body,
            #[count(last + 1)] #[args(width = last)] more: Vec<Body>,
            #[len_prefix(u8, bits = 2)] #[each(bits(1))] marks: Vec<bool>,
        }
    }
    let fresh = Message {
        has_id: true,
        kind: 3,
        last: 1,
        id: Some(6),
        flags: Some(2),
        body: Body::Number(8),
        more: vec![Body::Empty, Body::Number(1)],
        marks: vec![true, false],
    };
    let bytes = bits("11110000 011  1 11 010  0110  1 10  1000  00 11 1  10 1 0");
    fills(&Message { has_id: false, kind: 0, last: 9, ..fresh.clone() }, &bytes, &fresh);
    let line = "Message.body.Number.0 at byte 0x3, bit 0: the check `_0 != 9` failed";
    unwritable(&Message { body: Body::Number(9), ..fresh.clone() }, CheckFailed, line);
    let line = "Message.marks at byte 0x4, bit 1: 4 does not fit in 2 bits";
    unwritable(&Message { marks: vec![true; 4], ..fresh }, DoesNotFit, line);
}

#[test]
fn whole_byte_types_start_at_any_bit() {
    formats! {
        #[endian(big)]
        struct Record {
            #[auto] size: Leb128,
            #[size(size)] name: String,
            #[align_before(4)] level: U24,
            #[checksum(Sum8, size..=level)] sum: u8,
        }
        #[origin]
        struct Block { #[auto] at: u8, #[at(at)] data: u8 }
        struct Loose { #[auto] at: u8, #[at(at)] data: u8 }
        struct Rest(#[rest] Vec<u8>);
        struct Leaves(#[rest(leave = 1)] Vec<u8>, u8);
    }
    both(&odd(0x1234_u16), &around(&[0x34, 0x12]));
    both(&odd([7_u8; 99]), &around(&[7; 99]));
    let record =
        |size: u8, sum| Record { size: size.into(), name: "ab".into(), level: 1_u8.into(), sum };
    fills(&odd(record(0, 0)), &around(b"\x02ab\0\0\0\x01\xC6"), &odd(record(2, 0xC6)));
    both(&odd(Block { at: 1, data: 9 }), &around(&[1, 9]));
    both(&odd(Rest(vec![1, 2])), &around(&[1, 2]));
    both(&odd(Leaves(vec![1, 2], 3)), &around(&[1, 2, 3]));
    both(&odd(Kept::<Leb128>::from_bytes(&[0x81, 0]).unwrap()), &around(&[0x81, 0]));
    let line = "Odd.1 at byte 0x0, bit 3: a value that starts in the middle of a byte can have \
        `#[at]` targets only inside an `#[origin]` of its own";
    unwritable(&odd(Loose { at: 0, data: 0 }), Unsupported, line);
    let line = "Odd.1.1 at byte 0x1, bit 3: 2 is not a valid bool";
    unreadable::<Odd<(u8, bool)>>(&around(&[0, 2]), InvalidValue, line);
    let line = "Odd.1.1 at byte 0x1, bit 3: needs 2 bytes, but the input has 1 left";
    unreadable::<Odd<(u8, u16)>>(&around(&[0, 2]), UnexpectedEnd, line);
}

#[test]
fn a_window_holds_whole_bytes_and_pads_its_content() {
    formats! {
        #[bit_stream]
        struct Windows {
            #[auto] #[bits(3)] size: u8,
            #[size(size)] #[each(bits(4))] nibbles: Vec<u8>,
            #[size_prefix(u8)] #[transform(Xor([0xFF]))] small: Small,
            #[nul_terminated] text: String,
        }
    }
    let windows = |size, nibbles| Windows { size, nibbles, small: SMALL, text: "a".into() };
    let bytes = bits("001 0001 0000  00000001 01010111  01100001 00000000");
    fills(&windows(0, vec![1, 0]), &bytes, &windows(1, vec![1, 0]));
    let line = "Windows.nibbles at byte 0x0, bit 3: a reader would take the padding after it as \
        an item; give the list a count";
    unwritable(&windows(0, vec![1]), Inconsistent, line);
}

#[test]
fn a_list_ends_before_the_padding_or_at_its_last_item() {
    formats! {
        #[bit_stream]
        struct Codes(#[rest] Vec<ExpGolomb>);
        #[bit_stream]
        struct Flags(#[rest] #[each(presence_prefix(bool, bits = 1), bits(2))] Vec<Option<u8>>);
        #[bit_stream]
        struct Ended(#[terminator(0)] #[each(bits(2))] Vec<u8>, #[until(|small| small.high == 2)] Vec<Small>);
        #[bit_stream]
        struct Empty(#[bits(1)] u8, #[rest] #[each(bits(_0))] Vec<u8>);
    }
    both(&Codes(vec![0_u8.into(), 1_u8.into()]), &bits("1 010"));
    both(&Flags(vec![None, Some(0)]), &bits("0 100"));
    let line = "Flags.0 at byte 0x0, bit 0: a reader would take its last item as padding; give the \
        list a count";
    unwritable(&Flags(vec![Some(0), None]), Inconsistent, line);
    both(&Ended(vec![1, 3], vec![SMALL]), &bits("01 11 00 10101"));
    let line = "Ended.0[1] at byte 0x0, bit 2: the item equals the terminator, so the list would \
        end here";
    unwritable(&Ended(vec![1, 0], vec![SMALL]), Inconsistent, line);
    let line = "Empty.1[0] at byte 0x0, bit 1: the item takes no bits, so the list would never end";
    unreadable::<Empty>(&[1], InvalidValue, line);
    let line =
        "Empty.1[0] at byte 0x0, bit 1: the item takes no bits, so it would not be read back";
    unwritable(&Empty(0, vec![0]), Inconsistent, line);
}

#[test]
fn expressions_see_a_nested_stream_as_it_is_written() {
    formats! {
        #[bit_stream]
        struct Piece { #[auto] #[bits(2)] len: u8, #[count(len)] #[each(bits(1))] flags: Vec<bool> }
        #[bit_stream]
        struct Chain {
            #[bits(1)] mark: bool,
            #[until(|piece| piece.len == 0)] pieces: Vec<Piece>,
            last: Piece,
            #[bits(last.len)] number: u8,
        }
    }
    let chain = |lens: [u8; 3]| {
        let piece = |index: usize, flags| Piece { len: lens[index], flags };
        let pieces = vec![piece(0, vec![true]), piece(1, vec![])];
        Chain { mark: true, pieces, last: piece(2, vec![true; 3]), number: 5 }
    };
    fills(&chain([0, 3, 0]), &bits("1  01 1  00  11 111  101"), &chain([1, 0, 3]));
}

#[test]
fn padding_and_alignment_count_in_bits_or_bytes() {
    formats! {
        #[bit_stream]
        struct Spaced {
            #[pad_before(bits = 2, fill = 0xFF)] #[pad_after(1, fill = 0x81)] #[bits(1)] first: u8,
            #[align_before(bits = 4)] #[bits(2)] second: u8,
            #[bits(align = 8)] spare: u8,
            #[bits(1)] #[align_after(2, fill = 0xFF)] third: u8,
        }
    }
    let bytes = bits("11 0 10000001  0 11  10  0 111111111111111");
    both(&Spaced { first: 0, second: 3, spare: 2, third: 0 }, &bytes);
}

#[test]
fn the_order_is_inherited_and_changes_only_between_bytes() {
    formats! {
        #[bit_stream]
        #[bit_order(if low { BitOrder::Lsb } else { BitOrder::Msb })]
        struct Marked { low: bool, small: Small, whole: u8 }
        #[bit_stream]
        #[bit_order(lsb)]
        struct Low(Small);
        #[bit_stream]
        struct Mixed(Low, Small, #[align_before(1)] #[bit_order(lsb)] Small);
    }
    both(&Marked { low: false, small: SMALL, whole: 0x81 }, &bits("00000000 10101 10000001"));
    both(&Marked { low: true, small: SMALL, whole: 0x81 }, &[1, 0b0011_0110, 0b0001_0000]);
    both(&Mixed(Low(SMALL), SMALL, SMALL), &[0b1_0110, 0b1010_1000, 0b1_0110]);
    let line = "Odd.1 at byte 0x0, bit 3: the bit order cannot change 3 bits into a byte; align it \
        with `#[align_before(1)]`";
    unwritable(&odd(Low(SMALL)), Unsupported, line);
    fails(<Odd<Low>>::from_bytes(&[0; 3]), Unsupported, line);
}

#[test]
fn a_checksum_covers_whole_bytes() {
    formats! {
        #[bit_stream]
        struct Summed {
            small: Small,
            #[bits(11)] wide: u16,
            #[checksum(Sum8, small..=wide)] #[wire(u8)] sum: u16,
            #[bits(1)] last: bool,
        }
        #[bit_stream]
        struct Late(u8, Summed);
    }
    let summed = |sum| Summed { small: SMALL, wide: 2, sum, last: true };
    fills(&Late(1, summed(0)), &[1, 0xA8, 2, 0xAA, 0x80], &Late(1, summed(0xAA)));
    assert_eq!(Summed::from_bytes(&[0xA8, 2, 0, 0]).unwrap_err().kind(), BadChecksum);
    let line = "Odd.1.small at byte 0x0, bit 3: checksums and stored sizes count whole bytes, so \
        this cannot start or end 3 bits into a byte; align it with `#[align_before(1)]`";
    unwritable(&odd(summed(0)), Unsupported, line);
    fails(<Odd<Summed>>::from_bytes(&[0; 4]), Unsupported, line);
}

#[test]
fn numbers_that_are_stored_elsewhere_are_filled_in() {
    formats! {
        #[bit_stream]
        struct Head { #[bits(3)] count: u8 }
        #[bit_stream]
        struct Frame {
            #[auto(sync = 5)] #[bits(3)] sync: u8,
            #[auto(size = stored_size(sync..=spare))] #[bits(7)] size: u8,
            #[auto(head.count)] head: Head,
            #[count(head.count)] #[each(index = i, bits(i + 1))] steps: Vec<u8>,
            #[bits(2)] #[escape(3 => ExpGolomb)] level: u32,
            #[bits(align = 8)] spare: u8,
        }
        #[bit_stream]
        #[bit_order(lsb)]
        struct Late { #[bits(1)] mark: bool, #[auto] #[bits(2)] size: u8, #[size(size)] text: String }
    }
    let frame = |sync, size, count| Frame {
        sync,
        size,
        head: Head { count },
        steps: vec![1, 2],
        level: 4,
        spare: 1,
    };
    fills(&frame(0, 0, 0), &bits("101 0000011 010  1 10  11 00101  1"), &frame(5, 3, 2));
    let line = "Frame.size at byte 0x0, bit 3: `size` is 2, but `stored_size(sync..=spare)` is 3";
    unreadable::<Frame>(&bits("101 0000010 010  1 10  11 00101  1"), CheckFailed, line);
    let late = |size, text: &str| Late { mark: true, size, text: text.into() };
    fills(&late(0, "a"), &[0b0000_1011, 0b011], &late(1, "a"));
    fills(&late(3, ""), &[1], &late(0, ""));
}

#[test]
fn a_list_of_bounded_size_takes_bits() {
    formats! {
        #[bit_stream]
        struct Few(#[len_prefix(Unary)] heapless::Vec<Small, 1>, #[rest] #[each(bits(1))] heapless::Vec<bool, 1>);
    }
    both(&Few([SMALL].into(), [true].into()), &bits("01 10101 1"));
    unreadable::<Few>(
        &[0x20, 0],
        DoesNotFit,
        "Few.0[1] at byte 0x1, bit 0: the collection is full",
    );
}

#[test]
fn a_run_takes_named_constants_and_streams_of_fixed_width() {
    const WIDTH: usize = 3;
    formats! {
        struct Run { #[auto] #[bits(WIDTH)] size: u8, #[bits(8 - WIDTH)] small: Small, #[size(size)] text: String }
        #[bit_order(lsb)]
        struct Low(#[bits(5)] Small, #[bits(WIDTH)] u8);
        struct Wrong(#[bits(8)] Small);
        #[bit_stream]
        struct Generic<const N: u32>(#[bits(N)] u8);
    }
    let run = |size| Run { size, small: SMALL, text: "a".into() };
    fills(&run(0), &[0b0011_0101, b'a'], &run(1));
    both(&Low(SMALL, 1), &[0b0011_0110]);
    both(&Generic::<2>(3), &[0xC0]);
    assert_eq!((Low::BYTE_LEN, Generic::<2>::BYTE_LEN), (Some(1), Some(1)));
    let line = "Wrong.0 at byte 0x0: the value takes 5 bits, but its field has 8";
    unwritable(&Wrong(SMALL), DoesNotFit, line);
    unreadable::<Wrong>(&[0], InvalidValue, line);
}

#[test]
fn errors_and_inspections_give_the_bit() {
    formats! {
        struct Run(#[bits(6)] u8, #[bits(2)] u8);
        #[bit_stream]
        struct Wide(u8, #[bits(_0)] u8);
    }
    let error = Report::from_bytes(&[0x20, 0]).unwrap_err();
    assert_eq!((error.offset(), error.bit()), (1, Some(6)));
    assert_eq!(u8::from_bytes(&[]).unwrap_err().bit(), None);
    let line = "Report.Name.letters[1] at byte 0x1, bit 6: needs 6 bits, but the input has 2 left";
    unreadable::<Report>(&[0x20, 0], UnexpectedEnd, line);
    let line = "Wide.1 at byte 0x1, bit 0: `_0` is 129, but a number of bits here is 0 to 128";
    unreadable::<Wide>(&[129; 20], Arithmetic, line);
    unreadable::<Wide>(
        &[9, 0xFF, 0],
        InvalidValue,
        "Wide.1 at byte 0x1, bit 0: 510 is not a valid u8",
    );

    fn leaves(node: &Node) -> Vec<String> {
        let (role, ty, value) = (node.role(), node.type_name(), node.value().unwrap_or("-"));
        match node.children() {
            [] => vec![format!("{role:?} {ty} {:?} {:?} {value}", node.bytes(), node.bits())],
            children => children.iter().flat_map(leaves).collect(),
        }
    }
    let bytes = bits("101  01001 010 010 11  00000101  1");
    let expected = [
        "Field u8 0..1 Some(0..3) 5",
        "Prefix u8 0..1 Some(3..8) 9",
        "Field u8 1..2 Some(0..3) 2",
        "Prefix ExpGolomb 1..2 Some(3..6) 1",
        "Item i8 1..2 Some(6..8) -1",
        "Field u8 2..3 Some(0..6) 1",
        "Field u8 2..3 Some(6..8) 1",
        "Field bool 3..4 Some(0..1) true",
        "Padding  3..4 Some(1..8) -",
    ];
    assert_eq!(leaves(binform::inspect::<Odd<(Report, Run)>>(&bytes).root()), expected);
    let shifted = ["Field u8 0..2 Some(3..9) 1", "Field u8 1..2 Some(1..3) 1"];
    assert_eq!(leaves(binform::inspect::<Odd<Run>>(&around(&[5])).root())[1..3], shifted);
}

#[test]
fn the_flag_that_ends_a_list_is_filled_in() {
    formats! {
        #[bit_stream]
        struct Piece { #[bits(1)] more: bool, small: Small }
        #[bit_stream]
        struct Pieces { #[auto(all[..].more)] #[until(|piece| !piece.more)] all: Vec<Piece> }
    }
    let pieces = |flags: &[bool]| Pieces {
        all: flags.iter().map(|&more| Piece { more, small: SMALL }).collect(),
    };
    fills(
        &pieces(&[false, true, true]),
        &bits("1 10101 1 10101 0 10101"),
        &pieces(&[true, true, false]),
    );
    assert_eq!(pieces(&[]).to_bytes().unwrap_err().kind(), Inconsistent);
}
