//! `each(index = i)`, and tables whose items are filled in.

use std::collections::BTreeMap;

use binform::{BinWrite, ErrorKind, Leb128};
use binform_tests::{both, fills, formats, unreadable, unwritable};

fn texts(all: &[&str]) -> Vec<String> {
    all.iter().map(|text| text.to_string()).collect()
}

#[test]
fn items_know_their_index_in_lists_arrays_and_maps() {
    formats! {
        #[params(number: usize)]
        struct Numbered { #[check(usize::from(own) == number)] own: u8 }
        struct Shapes {
            #[each(index = row, count(row + 1), each(index = column, pad_before(row * column)))]
            triangle: [Vec<u8>; 2],
            #[len_prefix(u8)] #[args(number = i)] #[each(index = i)] numbered: Vec<Numbered>,
            #[count(2)] #[each(index = i, value(count(i)))] map: BTreeMap<u8, Vec<u8>>,
        }
    }
    let shapes = Shapes {
        triangle: [vec![1], vec![2, 3]],
        numbered: vec![Numbered { own: 0 }, Numbered { own: 1 }],
        map: [(5, vec![]), (6, vec![7])].into(),
    };
    both(&shapes, b"\x01\x02\0\x03\x02\0\x01\x05\x06\x07");
}

#[test]
fn a_list_of_sizes_is_resized_and_filled_in() {
    formats! {
        struct Pack {
            #[auto] n: u8,
            #[auto] #[count(n)] sizes: Vec<u16>,
            #[count(n)] #[each(index = i, size(sizes[i]))] names: Vec<String>,
            #[auto(total = stored_size(n..=total))] total: u32,
        }
    }
    let pack = |n, sizes: &[u16], total| Pack {
        n,
        sizes: sizes.into(),
        names: texts(&["a", "bcd"]),
        total,
    };
    let bytes = b"\x02\x01\0\x03\0abcd\x0D\0\0\0";
    fills(&pack(0, &[], 0), bytes, &pack(2, &[1, 3], 13));
    fills(&pack(9, &[7; 5], 1), bytes, &pack(2, &[1, 3], 13));
    unreadable::<Pack>(
        b"\0\x06\0\0\0",
        ErrorKind::CheckFailed,
        "Pack.total at byte 0x1: `total` is 6, but `stored_size(n..=total)` is 5",
    );
}

#[test]
fn items_that_lie_end_to_end_are_written_whatever_room_there_is() {
    formats! {
        #[endian(big)]
        struct Parts {
            #[auto] #[count(3)] sizes: Vec<u16>,
            #[auto] lens: [u8; 2],
            #[count(3)] #[each(index = i, size(sizes[i]))] blobs: Vec<Vec<u8>>,
            #[len_prefix(u8)] #[each(index = i, count(lens[i]))] rows: Vec<Vec<u16>>,
        }
    }
    let parts = |sizes: &[u16], lens, len| Parts {
        sizes: sizes.into(),
        lens,
        blobs: vec![vec![7; 5], vec![], vec![8; len]],
        rows: vec![vec![1, 2], vec![3]],
    };
    for len in [0_u16, 3, 17, 40_000] {
        let [high, low] = len.to_be_bytes();
        let (head, blob) = ([0, 5, 0, 0, high, low, 2, 1, 7, 7, 7, 7, 7], vec![8; len.into()]);
        let bytes = [&head[..], &blob, &[2, 0, 1, 0, 2, 0, 3]].concat();
        fills(&parts(&[], [0, 0], blob.len()), &bytes, &parts(&[5, 0, len], [2, 1], blob.len()));
    }
    let error = parts(&[], [0, 0], 3).to_slice(&mut [0; 15]).unwrap_err();
    assert_eq!((error.path().to_string().as_str(), error.offset()), ("Parts.blobs[2]", 13));
}

#[test]
fn sizes_of_compound_items_go_in_tables_of_fixed_or_varying_width() {
    formats! {
        struct Item(#[nul_terminated] String);
        struct Fixed {
            #[auto] #[len_prefix(u8)] sizes: Box<[u8]>,
            #[count(sizes.len())] #[each(index = i, size(sizes[i]))] items: Vec<Item>,
        }
        struct Varying {
            #[auto] #[len_prefix(u8)] #[each(wire(Leb128))] sizes: Vec<u32>,
            #[count(sizes.len())] #[each(index = i, size(sizes[i]))] items: Vec<Item>,
        }
    }
    let items = || vec![Item("a".into()), Item("b".repeat(127))];
    let content = [b"a\0", &[b'b'; 127][..], b"\0"].concat();
    fills(
        &Fixed { sizes: [].into(), items: items() },
        &[b"\x02\x02\x80", &content[..]].concat(),
        &Fixed { sizes: [2, 128].into(), items: items() },
    );
    fills(
        &Varying { sizes: vec![], items: items() },
        &[b"\x02\x02\x80\x01", &content[..]].concat(),
        &Varying { sizes: vec![2, 128], items: items() },
    );
}

#[test]
fn boundaries_are_filled_in_from_the_first() {
    formats! {
        struct Starts {
            #[auto] n: u8,
            #[auto] #[count(n + 1)] ends: Vec<u8>,
            #[count(n)] #[each(index = i, size(ends[i + 1] - ends[i]))] parts: Vec<(u8, u8)>,
        }
        struct Ends {
            #[auto] ends: [u8; 2],
            #[each(index = i, count(ends[i] - if i == 0 { 0 } else { ends[i - 1] }))] parts: [Vec<u8>; 2],
        }
        struct Offsets {
            #[auto] #[len_prefix(u8)] starts: Vec<u8>,
            #[count(starts.len() - 1)]
            #[each(index = i, at(starts[i] * 2), size((starts[i + 1] - starts[i]) * 2, pad = 0))]
            parts: Vec<String>,
        }
    }
    let starts = |n, ends: &[u8]| Starts { n, ends: ends.into(), parts: vec![(1, 2), (3, 4)] };
    fills(&starts(0, &[]), b"\x02\0\x02\x04\x01\x02\x03\x04", &starts(2, &[0, 2, 4]));
    fills(&starts(0, &[1]), b"\x02\x01\x03\x05\x01\x02\x03\x04", &starts(2, &[1, 3, 5]));
    let ends = |ends| Ends { ends, parts: [vec![7], vec![8, 9]] };
    fills(&ends([9, 0]), b"\x01\x03\x07\x08\x09", &ends([1, 3]));
    let offsets = |starts: &[u8]| Offsets { starts: starts.into(), parts: texts(&["abc", "de"]) };
    fills(&offsets(&[]), b"\x03\x02\x04\x05abc\0de", &offsets(&[2, 4, 5]));
}

formats! {
    struct Row { #[nul_terminated] name: String, at: u8, size: u8 }
}

fn rows(numbers: &[(u8, u8)]) -> Vec<Row> {
    numbers.iter().map(|&(at, size)| Row { name: "n".into(), at, size }).collect()
}

#[test]
fn members_of_a_table_give_offsets_and_sizes() {
    formats! {
        struct Archive {
            #[auto(table[..].at, table[..].size)] #[len_prefix(u8)] table: Vec<Row>,
            #[count(table.len())] #[each(index = i, at(table[i].at), size(table[i].size))]
            files: Vec<(u8, u8)>,
        }
    }
    let archive = |numbers| Archive { table: rows(numbers), files: vec![(1, 2), (3, 4)] };
    fills(
        &archive(&[(0, 0), (0, 0)]),
        b"\x02n\0\x09\x02n\0\x0B\x02\x01\x02\x03\x04",
        &archive(&[(9, 2), (11, 2)]),
    );
    unwritable(
        &archive(&[(0, 0)]),
        ErrorKind::Arithmetic,
        "Archive.files[1] at byte 0x0: `table[i]` has no index 1; the length is 1",
    );
}

#[test]
fn a_table_may_be_a_target_and_have_its_own() {
    formats! {
        struct Entry { #[auto] name_at: u8, #[at(name_at)] #[nul_terminated] name: String, at: u8 }
        struct File {
            #[auto] table_at: u8,
            #[auto(table[..].at)] #[at(table_at)] #[count(2)] table: Vec<Entry>,
            #[each(index = i, at(table[i].at))] data: [u8; 2],
        }
    }
    let entry = |name_at, name: &str, at| Entry { name_at, name: name.into(), at };
    fills(
        &File { table_at: 0, table: vec![entry(0, "a", 0), entry(0, "b", 0)], data: [7, 8] },
        b"\x01\x05\x09\x07\x0Aa\0b\0\x07\x08",
        &File { table_at: 1, table: vec![entry(5, "a", 9), entry(7, "b", 10)], data: [7, 8] },
    );
}

#[test]
fn items_give_tags_flags_and_null_offsets() {
    formats! {
        #[tag_type(u8)]
        enum Value { #[tag(1)] Byte(u8), #[tag(2)] Word(u16) }
        struct Columns {
            #[auto] kinds: [u8; 2],
            #[auto] flags: [u8; 2],
            #[auto] offsets: [u8; 2],
            #[each(index = i, tag_from(kinds[i]))] values: [Value; 2],
            #[each(index = i, when(flags[i] & 1 != 0))] extras: [Option<u8>; 2],
            #[each(index = i, at(offsets[i], null = 0))] far: [Option<u8>; 2],
        }
    }
    let columns = |kinds, flags, offsets| Columns {
        kinds,
        flags,
        offsets,
        values: [Value::Word(3), Value::Byte(4)],
        extras: [None, Some(5)],
        far: [None, Some(6)],
    };
    fills(
        &columns([0, 0], [3, 2], [9, 9]),
        b"\x02\x01\x02\x03\0\x0A\x03\0\x04\x05\x06",
        &columns([2, 1], [2, 3], [0, 10]),
    );
}

#[test]
fn users_of_one_item_must_agree_and_may_come_in_any_order() {
    formats! {
        struct Shuffled {
            #[auto] sizes: [u8; 3],
            order: [u8; 3],
            #[each(index = i, size(sizes[order[i] as usize]))] parts: [Vec<(u8,)>; 3],
        }
    }
    let shuffled =
        |sizes, order| Shuffled { sizes, order, parts: [vec![(7,)], vec![], vec![(8,), (9,)]] };
    fills(
        &shuffled([9; 3], [2, 0, 1]),
        b"\0\x02\x01\x02\0\x01\x07\x08\x09",
        &shuffled([0, 2, 1], [2, 0, 1]),
    );
    unwritable(
        &shuffled([9; 3], [2, 0, 0]),
        ErrorKind::Inconsistent,
        "Shuffled.parts[2] at byte 0x7: `sizes[order[i] as usize]` is 0, but the value has 2 bytes; \
         `sizes[order[i] as usize]` is `#[auto]`, so all the fields that name it must agree",
    );
}

#[test]
fn a_table_with_a_stated_count_keeps_the_items_that_nothing_names() {
    formats! {
        struct Slots {
            #[auto] #[count(3)] sizes: Vec<u8>,
            #[len_prefix(u8)] #[each(index = i, size(sizes[i]))] used: Vec<String>,
        }
    }
    let slots = |first| Slots { sizes: vec![first, 8, 9], used: texts(&["ab"]) };
    fills(&slots(0), b"\x02\x08\x09\x01ab", &slots(2));
}
