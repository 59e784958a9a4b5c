//! Expressions that look into a `Lazy`, or into a value that the writer cannot read back.

use binform::{BinRead, BinWrite, ErrorKind::*, Lazy, checksum::Sum8};
use binform_tests::{both, fills, formats, unwritable, writes};

formats! {
    struct Block { #[auto] len: u8, #[count(len)] data: Vec<u8> }
    #[derive(Copy)] #[repr(u8)]
    enum Kind { Data, End }
    struct Row<T> { kind: Kind, #[auto] len: u8, #[count(len)] data: Vec<T>, head: Block }
}

impl<T> Row<T> {
    fn is_last(&self) -> bool {
        self.len == 0
    }
}

fn block(len: u8, data: &[u8]) -> Block {
    Block { len, data: data.to_vec() }
}

/// It is written as `ROW`, and up to date if both numbers are zero.
fn rows(len: u8, inner: u8) -> Vec<Row<Block>> {
    vec![Row { kind: Kind::End, len, data: vec![], head: block(inner, &[]) }]
}

const ROW: &[u8] = &[1, 0, 0];

#[track_caller]
fn unseen<T: BinWrite>(value: &T, place: &str) {
    let text = "an expression may see a field of this value that is out of date, and the value \
                cannot be read back; give its `#[auto]` fields their right values, or name only \
                the members that you need";
    unwritable(value, Inconsistent, &format!("{place}: {text}"));
}

#[test]
fn the_content_of_a_lazy_is_seen_as_written() {
    formats! {
        struct Pair { #[size_prefix(u8)] head: Lazy<Block>, #[count(head.load()?.len)] more: Vec<u8> }
        struct Sized { #[size(1)] head: Lazy<u8>, #[count(head.stored_len().unwrap_or(0))] more: Vec<u8> }
    }
    let pair = |len, more: &[u8]| Pair { head: block(len, &[7]).into(), more: more.into() };
    fills(&pair(2, &[8]), &[2, 1, 7, 8], &pair(1, &[8]));
    let line = "Pair.more at byte 0x3: `head.load()?.len` is 1, but the value has 2 items";
    unwritable(&pair(2, &[8, 8]), Inconsistent, line);
    both(&Sized { head: 7.into(), more: vec![8] }, &[7, 8]);
}

#[test]
fn a_generic_value_that_is_used_whole_must_be_up_to_date() {
    formats! {
        struct Method<T>(#[until(Row::is_last)] Vec<Row<T>>);
        struct Deep<T>(#[until(|row| row.head.len == 0)] Vec<Row<T>>);
        struct Bound<T: for<'any> BinRead<'any>>(#[until(Row::is_last)] Vec<Row<T>>);
    }
    both(&Method(rows(0, 0)), ROW);
    unseen(&Method(rows(1, 0)), "Method.0[0] at byte 0x0");
    fills(&Deep(rows(1, 0)), ROW, &Deep(rows(0, 0)));
    unseen(&Deep(rows(0, 1)), "Deep.0[0] at byte 0x0");
    fills(&Bound(rows(1, 1)), ROW, &Bound(rows(0, 0)));
}

#[test]
fn what_cannot_be_out_of_date_may_be_named() {
    formats! {
        struct Plain<T>(#[until(|row| row.kind == Kind::End && row.kind as u8 == 1)] Vec<Row<T>>);
        struct Counted<T>(#[until(|row| row.data.is_empty() && row.head.data.is_empty())] Vec<Row<T>>);
        struct Boxed<T>(Box<Row<T>>, #[magic(_0.kind as u8)] ());
        #[tag_type(u8)]
        enum Item<T> { #[tag(0)] End, #[tag(1)] Row(Row<T>) }
        struct Ended<T>(#[terminator(Item::End)] Vec<Item<T>>);
        struct Matched<T>(#[until(|item| matches!(item, Item::Row(_)))] Vec<Item<T>>);
        struct Cached<T>(T, #[skip] u8);
        struct Skipping<T>(#[until(|_| true)] Vec<Cached<T>>);
    }
    let row = || rows(1, 1).remove(0);
    writes(&Plain(rows(1, 1)), ROW);
    writes(&Counted(rows(1, 1)), ROW);
    writes(&Boxed(row().into(), ()), &[1, 0, 0, 1]);
    writes(&Ended(vec![Item::Row(row())]), &[1, 1, 0, 0, 0]);
    writes(&Matched(vec![Item::Row(row())]), &[1, 1, 0, 0]);
    writes(&Skipping(vec![Cached(7_u8, 1)]), &[7]);
}

#[test]
fn a_type_that_only_writes_reads_back_what_it_can() {
    #[derive(BinWrite)]
    struct Readable(Block, #[count(_0.clone().len)] Vec<u8>);
    #[derive(BinWrite)]
    struct Summed(u8, #[checksum(Sum8, _0)] u8);
    #[derive(BinWrite)]
    struct Sums([Summed; 1], #[magic(_0.iter().map(|own| own.1).sum::<u8>())] ());

    writes(&Readable(block(0, &[7]), vec![8]), &[1, 7, 8]);
    writes(&Sums([Summed(7, 7)], ()), &[7, 7, 7]);
    unseen(&Sums([Summed(7, 0)], ()), "Sums.0 at byte 0x0");
}

#[test]
fn the_rows_of_a_table_that_is_filled_in_must_be_up_to_date_where_they_are_named() {
    formats! {
        struct Entry { size: u8, #[auto] len: u8, #[count(len)] name: Vec<u8> }
        struct Table {
            #[auto(rows[..].size)] rows: [Entry; 1],
            #[each(index = i, size(rows[i].size), pad_after(rows[i].len))] data: [Vec<u8>; 1],
        }
    }
    let table = |len| Table { rows: [Entry { size: 0, len, name: vec![7] }], data: [vec![8]] };
    writes(&table(1), &[1, 1, 7, 8, 0]);
    unseen(&table(0), "Table.rows at byte 0x0");
}

#[test]
fn a_target_in_a_pool_is_seen_as_written() {
    formats! {
        struct Pooled {
            #[auto] #[len_prefix(u8)] pool: Vec<u8>,
            #[auto] at: u8,
            #[at(at, from = pool)] head: Block,
            #[count(head.len)] more: Vec<u8>,
        }
    }
    let value = Pooled { pool: vec![], at: 0, head: block(0, &[7]), more: vec![8] };
    writes(&value, &[2, 1, 7, 0, 8]);
}

#[test]
fn a_header_that_is_filled_in_and_used_whole_is_seen_as_written() {
    formats! {
        struct Head { n: u8, name: Block }
        #[params(head: &Head)]
        struct Tail(#[count(head.name.len)] Vec<u8>);
        struct File {
            #[auto(head.n)] head: Head,
            #[count(head.n)] data: Vec<u8>,
            #[args(head = &head)] tail: Tail,
        }
    }
    let file = |n, len| File {
        head: Head { n, name: block(len, &[7]) },
        data: vec![8],
        tail: Tail(vec![9]),
    };
    fills(&file(0, 0), &[1, 1, 7, 8, 9], &file(1, 1));
}
