//! The options of `checksum`, and the wider choice of algorithms.

use binform::{
    BinRead, BinWrite,
    ErrorKind::*,
    Kept, Leb128, Reader,
    checksum::{Checksum, Crc32, Internet, Sum8, Sum16, WordSum, map},
    crc::{self, Crc},
    transform::{Deflate, Xor},
};
use binform_tests::{both, fills, formats, reads, unreadable, writes};

fn in_pieces<C: Checksum>(algorithm: &C, bytes: &[u8], piece: usize) -> C::Value {
    let mut state = algorithm.start();
    bytes.chunks(piece).for_each(|piece| algorithm.update(&mut state, piece));
    algorithm.finish(state)
}

#[test]
fn algorithms_give_their_check_values_however_the_bytes_are_cut() {
    macro_rules! catalogue {
        ($piece:ident: $($ty:ident $name:ident)*) => {$(
            let (table, check) = (Crc::<$ty>::new(&crc::$name), crc::$name.check);
            assert_eq!(in_pieces(&crc::$name, b"123456789", $piece), check);
            assert_eq!(in_pieces(&table, b"123456789", $piece), check);
        )*};
    }
    for piece in 1..10 {
        catalogue!(piece: u8 CRC_3_GSM u8 CRC_5_USB u8 CRC_8_SMBUS u16 CRC_12_UMTS u16 CRC_16_RIELLO
            u32 CRC_24_OPENPGP u32 CRC_24_BLE u32 CRC_32_ISCSI u64 CRC_64_XZ u128 CRC_82_DARC);
        assert_eq!(in_pieces(&Sum16, b"123456789", piece), 477);
        assert_eq!(in_pieces(&WordSum, b"123456789", piece), 0x9F68_6A6C);
        assert_eq!(in_pieces(&map(Crc32, |crc| crc as u16), b"123456789", piece), 0x3926);
    }
}

#[test]
fn a_modbus_frame_needs_attributes_alone() {
    formats! {
        struct Frame {
            address: u8,
            function: u8,
            #[rest(leave = 2)] data: Vec<u8>,
            #[checksum(crc::CRC_16_MODBUS, address..=data)] crc: u16,
        }
    }
    let frame = Frame { address: 1, function: 3, data: vec![0, 0, 0, 10], crc: 0 };
    fills(&frame, b"\x01\x03\0\0\0\x0A\xC5\xCD", &Frame { crc: 0xCDC5, ..frame.clone() });
    let line = "Frame.crc at byte 0x6: checksum mismatch: stored cdc4, computed cdc5 (hex)";
    unreadable::<Frame>(b"\x01\x03\0\0\0\x0A\xC4\xCD", BadChecksum, line);
}

#[test]
fn decoded_covers_the_content() {
    formats! {
        struct Member {
            #[transform(Deflate)] content: Kept<Vec<u8>>,
            #[checksum(Sum8, content, decoded)] sum: u8,
        }
        struct Masked {
            #[checksum(Sum8, key..=data, decoded)] sum: u8,
            key: u8,
            #[size_prefix(u8)] #[transform((key > 0).then_some(Xor([key])))] data: Vec<u8>,
        }
    }
    let bytes = b"\x01\x02\0\xFD\xFF\x01\x02\x03";
    let mut member = Member::from_bytes(bytes).unwrap();
    reads(bytes, &member);
    member.sum = 0;
    writes(&member, bytes);
    member.content.push(4);
    assert_eq!(Member::from_bytes(&member.to_bytes().unwrap()).unwrap().sum, 7);
    both(&Masked { sum: 0x13, key: 0x10, data: vec![1, 2] }, &[0x13, 0x10, 2, 0x11, 0x12]);
    both(&Masked { sum: 3, key: 0, data: vec![1, 2] }, &[3, 0, 2, 1, 2]);
}

formats! {
    #[endian(big)]
    #[params(source: [u8; 2])]
    struct Datagram {
        #[auto] len: u16,
        #[checksum(Internet, len..=data, prefix = (source, 17_u16, len), verify = sum != 0)]
        sum: u16,
        #[size(len)] data: Vec<u8>,
    }
    struct Packet { source: [u8; 2], #[args(source)] datagram: Kept<Datagram> }
}

#[test]
fn a_prefix_comes_first_and_a_condition_excuses() {
    let datagram = |len, sum| Datagram { len, sum, data: vec![1, 0] }.into();
    let bytes = b"\x10\0\0\x02\xEE\xEA\x01\0";
    let source = [0x10, 0];
    let fresh = Packet { source, datagram: datagram(2, 0xEEEA) };
    fills(&Packet { source, datagram: datagram(9, 0) }, bytes, &fresh);
    let wrong = Packet::from_bytes(b"\x10\0\0\x02\0\x01\x01\0");
    assert_eq!(wrong.unwrap_err().kind(), BadChecksum);

    let unset = b"\x10\0\0\x02\0\0\x01\0";
    let packet = Packet::from_bytes(unset).unwrap();
    writes(&packet, unset);
    writes(&Packet { source: [0x20, 0], ..packet }, b"\x20\0\0\x02\xDE\xEA\x01\0");

    formats! {
        struct Long { #[checksum(Sum16, id, prefix = name)] sum: u16, id: u8, #[rest] name: Vec<u8> }
    }
    both(&Long { sum: 303, id: 3, name: vec![1; 300] }, &[&[47, 1, 3][..], &[1; 300]].concat());
}

#[test]
fn an_origin_is_covered_with_its_targets() {
    formats! {
        struct Head { id: u8, #[checksum(map(Sum8, u8::wrapping_neg), origin)] adjustment: u8 }
        #[origin]
        struct Font {
            #[checksum(Sum8, head)] head_sum: u8,
            #[auto] head_at: u8,
            #[auto] name_at: u8,
            #[at(head_at)] #[size_prefix(Leb128)] head: Head,
            #[at(name_at)] name: u8,
        }
        struct Flat { a: u8, #[checksum(Sum8, origin, blank = 0x20)] sum: u8, b: u8 }
        struct Named { origin: u8, #[checksum(Sum8, origin)] sum: u8, b: u8 }
    }
    let font = |head_sum, head_at, name_at, adjustment| Font {
        head_sum,
        head_at,
        name_at,
        head: Head { id: 1, adjustment },
        name: 16,
    };
    let bytes = [3, 3, 6, 2, 1, 0xE1, 16];
    fills(&font(0, 0, 0, 0), &bytes, &font(3, 3, 6, 0xE1));
    both(&[font(3, 3, 6, 0xE1), font(3, 3, 6, 0xE1)], &bytes.repeat(2));
    let file = Reader::from_seekable(std::io::Cursor::new(bytes)).unwrap().read::<Font>();
    assert_eq!(file.unwrap(), font(3, 3, 6, 0xE1));
    let line = "Font.adjustment at byte 0x5: checksum mismatch: stored e1, computed e0 (hex)";
    unreadable::<Font>(&[3, 3, 6, 2, 1, 0xE1, 17], BadChecksum, line);

    let flat = Flat { a: 1, sum: 0x23, b: 2 };
    both(&flat, &[1, 0x23, 2]);
    assert_eq!([flat.clone(), flat].to_bytes().unwrap_err().kind(), Inconsistent);
    both(&Named { origin: 1, sum: 1, b: 2 }, &[1, 1, 2]);
}

#[test]
fn a_prefix_may_hold_the_size_of_later_fields() {
    formats! {
        struct Segment {
            port: u8,
            #[checksum(Sum8, port..=data, prefix = stored_size(port..=data) as u16)] sum: u8,
            #[rest] data: Vec<u8>,
        }
        struct Header { len: u8 }
        struct Message { #[auto(head.len)] head: Kept<Header>, #[count(head.len)] data: Vec<u8> }
        struct Table {
            #[auto] n: u8,
            #[auto] #[count(n)] sizes: Vec<u8>,
            #[count(n)] #[each(index = i, size(sizes[i]))] items: Vec<Kept<Leb128>>,
            #[count(n)] #[each(index = i, args(source = [sizes[i], 0]))] more: Vec<Kept<Datagram>>,
        }
    }
    both(&Segment { port: 0x10, sum: 0x34, data: vec![0x20, 0] }, &[0x10, 0x34, 0x20, 0]);
    let mut message = Message::from_bytes(&[1, 7]).unwrap();
    message.data.push(8);
    writes(&message, &[2, 7, 8]);
    let bytes = b"\x01\x02\x81\0\0\0\0\0";
    writes(&Table::from_bytes(bytes).unwrap(), bytes);
}

#[test]
fn the_internet_checksum_carries_at_any_length_and_cut() {
    let mixed: Vec<u8> = (0..40_u8).map(|index| index.wrapping_mul(151) | 0x80).collect();
    for all in [&mixed[..], &[0xFF; 40], &[0; 40]] {
        for bytes in (0..=all.len()).map(|len| &all[..len]) {
            let word =
                |pair: &[u8]| u32::from(pair[0]) << 8 | u32::from(*pair.get(1).unwrap_or(&0));
            let add =
                |sum, word| if sum + word > 0xFFFF { sum + word - 0xFFFF } else { sum + word };
            let sum = bytes.chunks(2).map(word).fold(0, add) as u16;
            (1..=40).for_each(|piece| assert_eq!(in_pieces(&Internet, bytes, piece), !sum));
        }
    }
}

#[test]
fn a_kept_value_follows_a_prefix_only_from_outside() {
    formats! {
        struct Whole { first: u8, packet: Kept<Packet> }
        struct Placed { #[checksum(Sum8, id, prefix = stored_offset(id) as u8, verify = false)] sum: u8, id: u8 }
        struct Moved { #[size_prefix(u8)] gap: Vec<u8>, placed: Kept<Placed> }
    }
    let whole = Whole::from_bytes(b"\x01\x10\0\0\x02\0\0\x01\0").unwrap();
    writes(&Whole { first: 2, ..whole }, b"\x02\x10\0\0\x02\0\0\x01\0");
    let moved = Moved::from_bytes(&[1, 7, 0x13, 0x10]).unwrap();
    writes(&Moved { gap: vec![7, 7], ..moved }, &[2, 7, 7, 0x14, 0x10]);
}
