//! `#[at_prefix]`, and the options of an offset.

use binform::{Anchor, BinRead, BinWrite, ErrorKind, Follow};
use binform_tests::{both, fails, fills, formats, reads, unreadable, unwritable, writes};

fn texts(all: &[&str]) -> Vec<String> {
    all.iter().map(|text| text.to_string()).collect()
}

#[test]
fn an_offset_is_stored_in_place_with_its_count_or_size() {
    formats! {
        struct Pointers {
            #[at_prefix(u8)] plain: u16,
            #[at_prefix(u8, count = u8)] after: Vec<u16>,
            #[at_prefix(size = u8, u16)] before: (u8, u8),
            #[at_prefix(u8, null = 0xFF)] absent: Option<u8>,
            #[len_prefix(u8)] #[each(at_prefix(u8), nul_terminated)] table: Vec<String>,
        }
        struct Far(#[count(300)] Vec<u8>, #[at_prefix(u8)] u8);
    }
    let value = Pointers {
        plain: 1,
        after: vec![2],
        before: (3, 4),
        absent: None,
        table: texts(&["a", "b"]),
    };
    both(&value, b"\x0A\x0C\x01\x02\x0E\0\xFF\x02\x10\x12\x01\0\x02\0\x03\x04a\0b\0");
    fails(
        Far(vec![0; 300], 1).to_bytes(),
        ErrorKind::DoesNotFit,
        "Far.1 at byte 0x12c: the offset 301 does not fit its u8 prefix",
    );
}

#[test]
fn an_empty_list_has_the_null_offset() {
    formats! {
        struct Lists {
            #[auto] at: u8,
            #[auto] size: u8,
            #[at(at, null = 0)] #[size(size)] first: Vec<(u8,)>,
            #[at_prefix(u8, null = 0, count = u8)] second: String,
        }
    }
    let empty = |at, size| Lists { at, size, first: vec![], second: String::new() };
    fills(&empty(9, 9), &[0; 4], &empty(0, 0));
    both(
        &Lists { at: 4, size: 1, first: vec![(7,)], second: "a".into() },
        b"\x04\x01\x05\x01\x07a",
    );
}

#[test]
fn offsets_count_from_a_field() {
    formats! {
        struct Relative {
            lead: u16,
            #[auto] at: u8,
            #[at(at, from = at, null = 0)] first: Option<u8>,
            #[at_prefix(u8, from = second)] second: u8,
        }
    }
    let value = |at, first| Relative { lead: 0, at, first, second: 8 };
    fills(&value(0, Some(7)), b"\0\0\x02\x02\x07\x08", &value(2, Some(7)));
    fills(&value(9, None), b"\0\0\0\x01\x08", &value(0, None));
}

#[test]
fn align_moves_the_layout_and_not_the_reader() {
    formats! {
        #[origin]
        struct Aligned(#[at_prefix(u8, align = 4)] u8);
    }
    both(&(9_u8, Aligned(7)), b"\x09\x04\0\0\0\x07");
    reads(b"\x01\x07", &Aligned(7));
}

#[test]
fn a_shared_origin_counts_from_each_record_and_may_count_back() {
    formats! {
        #[origin(shared)]
        struct Record { id: u8, #[at_prefix(i8, share)] value: u8 }
        struct File { #[at_prefix(u8, share)] first: u8, #[at_prefix(u8)] later: Record }
    }
    both(&[Record { id: 1, value: 7 }, Record { id: 2, value: 8 }], b"\x01\x04\x02\x03\x07\x08");
    both(&File { first: 7, later: Record { id: 1, value: 7 } }, b"\x02\x03\x07\x01\xFF");
    assert_eq!(Record::from_bytes(b"\x01\xFF").unwrap_err().kind(), ErrorKind::Arithmetic);
}

#[test]
fn equal_targets_are_written_once_with_their_own_targets() {
    formats! {
        struct Node { id: u8, #[at_prefix(u8)] #[nul_terminated] name: String }
        struct Table(#[each(at_prefix(u8, share))] [Node; 3]);
    }
    let node = |id, name: &str| Node { id, name: name.into() };
    both(&Table([node(1, "a"), node(2, "a"), node(1, "a")]), b"\x03\x07\x03\x01\x05a\0\x02\x05");
}

#[test]
fn a_target_that_points_back_is_found_again_after_an_edit() {
    formats! {
        struct Names {
            #[nul_terminated] first: String,
            #[auto] at: u8,
            #[at(at, back)] #[nul_terminated] second: String,
        }
    }
    let names = |first: &str, at| Names { first: first.into(), at, second: "b".into() };
    both(&names("ab", 1), b"ab\0\x01");
    fills(&names("xxab", 1), b"xxab\0\x03", &names("xxab", 3));
    fails(
        names("a", 1).to_bytes(),
        ErrorKind::Inconsistent,
        "Names.second at byte 0x3: the target points back, but no earlier bytes are equal to it; store it in place",
    );
    fails(
        Names::from_bytes(b"a\0\x03b\0"),
        ErrorKind::InvalidValue,
        "Names.second at byte 0x3: `at` is 3, which does not point back",
    );
}

#[test]
fn a_view_is_read_and_never_written() {
    formats! {
        struct Late { #[auto] at: u8, #[at(at)] target: u8, #[count(at)] #[each(when(at > 0), at(at, view))] again: Vec<Option<u8>> }
        struct Twice { #[at(2, view)] #[count(1)] #[each(index = i, pad_before(i))] peek: Vec<u8>, #[auto] n: u8, #[count(n)] data: Vec<u8>, #[at(n, view, from = end)] first: u8 }
    }
    both(&Late { at: 1, target: 7, again: vec![Some(7)] }, b"\x01\x07");
    writes(&Late { at: 0, target: 7, again: vec![] }, b"\x01\x07");
    let twice = |peek, first| Twice { peek, n: 2, data: vec![7, 8], first };
    fills(&twice(vec![], 0), b"\x02\x07\x08", &twice(vec![8], 7));
}

#[test]
fn a_short_value_lies_in_its_offset() {
    formats! {
        #[endian(big)]
        struct Entry { #[auto] n: u8, #[auto] at: u32, #[at(at, inline = 4)] #[count(n)] text: String }
        struct Inner(#[at_prefix(u8)] u8);
        struct Nested(#[at_prefix(u16, inline = 2)] Inner, #[at_prefix(count = u8, u16, inline = 2)] Vec<u8>);
    }
    let entry = |n, at, text: &str| Entry { n, at, text: text.into() };
    fills(&entry(0, 9, "ab"), b"\x02ab\0\0", &entry(2, 0x6162_0000, "ab"));
    both(&entry(2, 0x6162_3F3F, "ab"), b"\x02ab??");
    fills(&entry(0, 0, "abcde"), b"\x05\0\0\0\x05abcde", &entry(5, 5, "abcde"));
    both(&Nested(Inner(7), vec![1, 2, 3]), b"\x05\0\x03\x06\0\x07\x01\x02\x03");
}

#[test]
fn a_short_value_is_seen_as_written_in_a_target_that_is_set_aside() {
    formats! {
        struct Short { #[auto] n: u8, #[auto] at: u16, #[at(at, inline = 2)] #[count(n)] items: Vec<u8> }
        struct Page { short: Short, #[count(first(&short))] more: Vec<u8> }
        struct File(u8, #[at_prefix(u8, last)] Page);
    }
    fn first(short: &Short) -> u8 {
        short.items[0]
    }
    let file = |n, at| File(9, Page { short: Short { n, at, items: vec![2] }, more: vec![7, 8] });
    fills(&file(0, 0), b"\x09\x02\x01\x02\0\x07\x08", &file(1, 2));
}

#[test]
fn a_chain_is_a_list_of_any_length_without_cycles() {
    formats! {
        struct Page(#[at_prefix(u16)] u8);
        struct Pages(#[at_prefix(u16, null = 0, chain = after)] Vec<Page>);
        struct Leading(#[at_prefix(u8, null = 0, chain = before)] #[each(index = i, count(i))] Vec<Vec<u8>>, #[at_prefix(u8, last)] u8);
    }
    both(&Pages(vec![]), b"\0\0");
    both(&Pages(vec![Page(7), Page(8)]), b"\x02\0\x06\0\x07\0\x07\x0B\0\0\0\x08");
    both(&Leading(vec![vec![], vec![7]], 9), b"\x02\x05\x03\0\x07\x09");
    let long = Pages(vec![Page(1); 5000]);
    assert_eq!(Pages::from_bytes(&long.to_bytes().unwrap()).unwrap(), long);
    fails(
        Pages::from_bytes(b"\x02\0\0\0\x02\0"),
        ErrorKind::InvalidValue,
        "Pages.0 at byte 0x0: the chain comes back to the offset 2",
    );
}

#[test]
fn an_index_at_the_end_is_searched_for_and_written_last() {
    formats! {
        #[magic(b"END")]
        struct Trailer { at: u8, n: u8, #[len_prefix(u8)] comment: String }
        struct Entry(#[at_prefix(u8)] #[nul_terminated] String);
        struct Archive {
            #[auto(trailer.at, trailer.n)] #[at(6..=12, from = end)] trailer: Trailer,
            #[at(trailer.at, last)] #[count(trailer.n)] index: Vec<Entry>,
        }
        struct Tagged { first: u8, #[at(2, from = end)] tag: u8, #[auto] at: u8, #[at(at, from = end)] before: u8 }
    }
    let archive = |at, n, comment: &str| Archive {
        trailer: Trailer { at, n, comment: comment.into() },
        index: vec![Entry("a".into()), Entry("b".into())],
    };
    fills(&archive(0, 0, "END"), b"a\0b\0\0\x02END\x04\x02\x03END", &archive(4, 2, "END"));
    assert_eq!(archive(0, 0, "too long").to_bytes().unwrap_err().kind(), ErrorKind::DoesNotFit);
    fails(
        Archive::from_bytes(&[0; 20]),
        ErrorKind::BadMagic,
        "Archive.trailer at byte 0x14: it starts nowhere in the last 12 bytes",
    );
    let tagged = |at| Tagged { first: 1, tag: 2, at, before: 3 };
    fills(&tagged(0), b"\x01\x03\x03\x02\0", &tagged(3));
}

#[test]
fn offsets_follow_the_field_that_they_point_into() {
    formats! {
        struct Data(Anchor, #[rest] Vec<u8>);
        struct Movie {
            #[nul_terminated] title: String,
            chunks: [Follow<u8>; 2],
            #[size_prefix(u8)] data: Data,
            again: Follow<u8>,
        }
    }
    let bytes = b"a\0\x06\x01\x02\x07\x08\x05";
    let mut movie = Movie::from_bytes(bytes).unwrap();
    assert_eq!(movie.data.0.locate(movie.chunks[0].0.into()), Some(1));
    writes(&movie, bytes);
    movie.title.push_str("bc");
    writes(&movie, b"abc\0\x08\x01\x02\x07\x08\x07");
    movie.title = "x".repeat(260);
    assert_eq!(movie.to_bytes().unwrap_err().kind(), ErrorKind::DoesNotFit);
}

#[test]
fn a_long_table_of_entries_is_laid_out_as_a_short_one_is() {
    formats! {
        struct Entry {
            #[auto] at: u32,
            #[auto] size: u8,
            #[at(at)] #[size(size)] text: String,
            #[at_prefix(u32)] #[check(number < 60_000)] number: u16,
        }
        #[origin]
        struct Table(#[len_prefix(u16)] Vec<Entry>);
    }
    let (mut own, mut heap, mut entries) = (vec![9, 0x88, 0x13], vec![], vec![]);
    for number in 0..5000_u16 {
        let (at, text) = (2 + 5000 * 9 + heap.len() as u32, "x".repeat(usize::from(number % 40)));
        own.extend(
            [&at.to_le_bytes()[..], &[text.len() as u8], &(at + text.len() as u32).to_le_bytes()]
                .concat(),
        );
        heap.extend([text.as_bytes(), &number.to_le_bytes()].concat());
        entries.push(Entry { at: 0, size: 0, text, number });
    }
    let mut value = (9_u8, Table(entries));
    writes(&value, &[own, heap].concat());
    value.1.0[100].number = 60_000;
    assert!(value.to_bytes().unwrap_err().path().to_string().ends_with(".1.0[100].number"));
}

#[test]
fn a_value_that_would_be_inline_is_not_read_from_an_offset() {
    formats! {
        struct Entry {
            #[auto] size: u8,
            #[auto] at: u8,
            #[at(at, inline = 1)] #[size(size)] #[until(|byte| *byte == 1)] bytes: Vec<u8>,
        }
    }
    both(&Entry { size: 1, at: 1, bytes: vec![1] }, &[1, 1]);
    both(&Entry { size: 2, at: 2, bytes: vec![5, 1] }, &[2, 2, 5, 1]);
    let line = "Entry.bytes[1] at byte 0x2: needs 1 byte, but the window has 0 left";
    unreadable::<Entry>(&[1, 2, 1], ErrorKind::WindowEnd, line);
}

#[test]
fn counting_sees_the_offset_that_an_inline_value_makes() {
    formats! {
        struct Entry { #[auto] at: u8, #[at(at, inline = 1)] byte: u8 }
        struct Checked(Entry, #[check(_1 == _0.at)] u8);
    }
    writes(&Checked(Entry { at: 0, byte: 7 }, 7), &[7, 7]);
    let line = "Checked.1 at byte 0x1: the check `_1 == _0.at` failed";
    unwritable(&Checked(Entry { at: 0, byte: 7 }, 0), ErrorKind::CheckFailed, line);
}

#[test]
fn an_inline_value_aligns_to_its_slot() {
    formats! {
        struct Item(#[align_before(8)] u8);
        struct Short { #[auto] at: u16, #[at(at, inline = 2)] item: Item }
        struct Long { #[auto] at: u16, more: u8, #[at(at, inline = 2)] #[align_after(4)] item: u8 }
    }
    both(&Short { at: 7, item: Item(7) }, &[7, 0]);
    both(&Long { at: 3, more: 9, item: 7 }, &[3, 0, 9, 7]);
}
