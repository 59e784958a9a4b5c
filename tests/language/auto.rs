//! `#[auto]`: counts, sizes, tags and flags.

use binform::{
    BinWrite, ErrorKind, Leb128, Vlq,
    checksum::{Crc32, Internet},
};
use binform_tests::{both, fails, fills, formats, writes};

#[test]
fn a_chunk_gets_its_size_tag_and_crc() {
    formats! {
        #[tag_type([u8; 4])]
        enum Body {
            #[tag(b"IEND")] End,
            #[tag(b"tEXt")] Text(#[rest] String),
            #[other] Unknown([u8; 4], #[rest] Vec<u8>),
        }
        #[endian(big)]
        struct Chunk {
            #[auto] len: u32,
            #[auto] kind: [u8; 4],
            #[size(len)] #[tag_from(kind)] body: Body,
            #[checksum(Crc32, kind..=body)] crc: u32,
        }
    }
    fills(
        &Chunk { len: 9, kind: *b"????", body: Body::End, crc: 0 },
        b"\0\0\0\0IEND\xAE\x42\x60\x82",
        &Chunk { len: 0, kind: *b"IEND", body: Body::End, crc: 0xAE42_6082 },
    );
    let stolen = Chunk { len: 0, kind: [0; 4], body: Body::Unknown(*b"tEXt", vec![]), crc: 0 };
    fails(
        stolen.to_bytes(),
        ErrorKind::Inconsistent,
        "Chunk.body at byte 0x0: the tag \"tEXt\" would not be read back as the variant Unknown",
    );
}

#[test]
fn linear_forms_are_inverted_on_bit_fields() {
    formats! {
        #[endian(big)]
        struct Packet {
            #[bits(4)] version: u8,
            #[bits(4)] #[auto] #[check(ihl >= 1)] ihl: u8,
            #[auto] total: u8,
            #[checksum(Internet, version..=options)] sum: u16,
            #[size(ihl * 4 - 4, pad = 0)] options: String,
            #[size(total - ihl * 4)] payload: Vec<u8>,
        }
    }
    let packet = |ihl, total, sum| Packet {
        version: 4,
        ihl,
        total,
        sum,
        options: "a".into(),
        payload: vec![7],
    };
    fills(&packet(0, 0, 0), b"\x42\x09\x5C\xF6a\0\0\0\x07", &packet(2, 9, 0x5CF6));
}

#[test]
fn counts_reach_into_items_and_must_agree() {
    formats! {
        struct Grid {
            #[auto] rows: u8,
            #[auto] columns: u8,
            #[count(rows)] #[each(count(columns + 1))] cells: Vec<Vec<u8>>,
        }
    }
    let grid = |rows, columns, cells: &[&[u8]]| Grid {
        rows,
        columns,
        cells: cells.iter().map(|row| row.to_vec()).collect(),
    };
    fills(&grid(0, 0, &[&[1, 2], &[3, 4]]), &[2, 1, 1, 2, 3, 4], &grid(2, 1, &[&[1, 2], &[3, 4]]));
    both(&grid(0, 5, &[]), &[0, 5]);
    fails(
        grid(0, 0, &[&[1, 2], &[3]]).to_bytes(),
        ErrorKind::Inconsistent,
        "Grid.cells[1] at byte 0x4: `columns + 1` is 2, but the value has 1 item; \
         `columns` is `#[auto]`, so all the fields that name it must agree",
    );
}

#[test]
fn a_size_of_varying_width_moves_or_measures_its_window() {
    formats! {
        struct Adjacent { #[auto] len: Leb128, #[size(len)] body: Vec<u8>, tail: u8 }
        struct Apart { #[auto] len: Vlq, #[align_before(4)] #[size(len)] body: Vec<u8> }
    }
    let body = vec![7; 200];
    writes(
        &Adjacent { len: 0u8.into(), body: body.clone(), tail: 9 },
        &[&[0xC8, 1], &body[..], &[9]].concat(),
    );
    writes(
        &Apart { len: 0u8.into(), body: body.clone() },
        &[&[0x81, 0x48, 0, 0], &body[..]].concat(),
    );
}

#[test]
fn other_expressions_see_the_filled_in_value() {
    formats! {
        #[params(len: u8)]
        struct Body { first: u8, #[size(len - 1)] others: Vec<u8> }
        struct Outer {
            #[auto] len: u8,
            #[when(len > 2)] long: Option<u8>,
            #[size(len)] #[args(len)] #[pad_after(len % 2)] body: Body,
            #[skip(len * 2)] twice: u8,
            #[count(twice / 6)] tail: Vec<u8>,
        }
    }
    let outer = |len, twice| Outer {
        len,
        long: Some(5),
        body: Body { first: 1, others: vec![2, 3] },
        twice,
        tail: vec![9],
    };
    fills(&outer(0, 0), &[3, 5, 1, 2, 3, 0, 9], &outer(3, 6));
}

#[test]
fn flags_follow_their_options() {
    formats! {
        struct Flags {
            #[auto] whole: bool,
            #[auto] mask: u8,
            #[when(!whole)] a: Option<u8>,
            #[when(mask & 2 != 0)] b: Option<u8>,
            #[when(mask & 4 != 0, default = 7)] c: u8,
        }
    }
    let flags = |whole, mask| Flags { whole, mask, a: Some(1), b: None, c: 8 };
    fills(&flags(true, 0x82), &[0, 0x84, 1, 8], &flags(false, 0x84));
}
