//! What can be checked only in the finished bytes: trailers that are searched for, and views.

use binform::{BinRead, BinWrite, ErrorKind::*, Layout, Lazy, transform::Xor};
use binform_tests::{both, fills, formats, unwritable, writes};

formats! {
    #[magic(b"END")]
    struct Trailer { #[len_prefix(u8)] comment: Vec<u8> }
    struct Archive { first: u8, #[at(4..=40, from = end)] trailer: Trailer }
}

fn archive(comment: &[u8]) -> Archive {
    Archive { first: 7, trailer: Trailer { comment: comment.into() } }
}

#[test]
fn a_trailer_must_not_hold_a_nearer_one() {
    let line = "Archive.trailer at byte 0x1: it starts 9 bytes before the end, but a search would \
                take the bytes 4 before the end for it";
    unwritable(&archive(b"!END\0"), Inconsistent, line);
    // These do not read, or do not reach the end.
    both(&archive(b"END\x09"), b"\x07END\x04END\x09");
    both(&archive(b"END\0!"), b"\x07END\x05END\0!");
    both(&archive(b""), b"\x07END\0");
}

#[test]
fn a_trailer_that_stops_short_of_the_end_has_more_rivals() {
    formats! {
        struct Signed {
            head: [u8; 4],
            #[at(4, from = end)] signature: [u8; 4],
            #[at(4..=40, from = end)] trailer: Trailer,
        }
    }
    let signed = |head: &[u8; 4], signature: &[u8; 4]| Signed {
        head: *head,
        signature: *signature,
        trailer: Trailer { comment: vec![] },
    };
    both(&signed(b"END\0", b"sign"), b"END\0END\0sign");
    let line = |found| {
        format!(
            "Signed.trailer at byte 0x4: it starts 8 bytes before the end, but a search would take \
             the bytes {found} before the end for it"
        )
    };
    unwritable(&signed(b"head", b"END\0"), Inconsistent, &line(4));
    unwritable(&signed(b"END\x08", b"sign"), Inconsistent, &line(12));
}

#[test]
fn a_trailer_is_searched_for_with_its_context_and_in_its_own_origin() {
    formats! {
        struct Marked { mark: u8, #[at(2..=9, from = end)] #[magic(mark)] #[len_prefix(u8)] note: Vec<u8> }
        struct Hidden(u8, #[size_prefix(u8)] #[transform(Xor([1]))] Archive);
    }
    both(&Marked { mark: 9, note: vec![8, 0] }, &[9, 9, 2, 8, 0]);
    let error = Marked { mark: 8, note: vec![8, 0] }.to_bytes().unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (Inconsistent, "Marked.note".into()));
    both(&Hidden(5, archive(b"!")), b"\x05\x06\x06DOE\0 ");
    let error = Hidden(5, archive(b"END\0")).to_bytes().unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (Inconsistent, "Hidden.1.trailer".into()));
}

#[test]
fn a_search_sees_bytes_that_stay_in_their_source() {
    formats! {
        #[magic(b"END")]
        struct Tail(#[size_prefix(u16)] Lazy<Vec<u8>>);
        struct File { #[layout] layout: Layout, #[at(5..=999, from = end)] tail: Tail }
        struct Bare(#[size_prefix(u16)] Lazy<Vec<u8>>);
    }
    let bytes = [&b"END\x31\x01"[..], &[0; 300], b"END\x01\0"].concat();
    let mut file = File::from_bytes(&bytes).unwrap();
    writes(&file, &bytes);
    file.tail.0 = Bare::from_bytes(&[&b"\x31\x01"[..], &[0; 300], b"END\0\0"].concat()).unwrap().0;
    let line = "File.tail at byte 0x0: it starts 310 bytes before the end, but a search would take \
                the bytes 5 before the end for it";
    unwritable(&file, Inconsistent, line);
}

#[test]
fn a_generic_trailer_needs_a_bound_that_lets_it_be_read() {
    formats! {
        struct Unbound<T>(#[at(4..=40, from = end)] T);
        struct Bound<T: for<'any> BinRead<'any>>(#[at(4..=40, from = end)] T);
    }
    let trailer = |comment| archive(comment).trailer;
    both(&Unbound(trailer(b"")), b"END\0");
    assert_eq!(Unbound(trailer(b"!")).to_bytes().unwrap_err().kind(), Unsupported);
    both(&Bound(trailer(b"!")), b"END\x01!");
    assert_eq!(Bound(trailer(b"END\0")).to_bytes().unwrap_err().kind(), Inconsistent);
}

const EDITED: &str = "the view differs from the bytes that it looks at, and is not written; edit \
                      the field that owns them, and reset the view to its default or mark it \
                      `#[auto]`";

#[test]
fn a_view_must_hold_what_it_looks_at_or_its_default() {
    formats! {
        struct Word { #[auto] at: u8, #[at(at, view)] word: u16, #[at(at)] bytes: [u8; 2] }
        struct Items(u8, #[len_prefix(u8)] #[each(index = i, at(i, view))] Vec<u8>);
    }
    let word = |at, word| Word { at, word, bytes: [1, 2] };
    fills(&word(0, 0x201), &[1, 1, 2], &word(1, 0x201));
    fills(&word(0, 0), &[1, 1, 2], &word(1, 0x201));
    unwritable(&word(1, 0x202), Inconsistent, &format!("Word.word at byte 0x1: {EDITED}"));
    both(&Items(7, vec![7, 2]), &[7, 2]);
    unwritable(&Items(7, vec![7, 3]), Inconsistent, &format!("Items.1[1] at byte 0x2: {EDITED}"));
}

#[test]
fn an_auto_view_follows_the_bytes_but_must_read() {
    formats! {
        struct Flag { byte: u8, #[auto] #[at(0, view)] flag: bool }
    }
    fills(&Flag { byte: 0, flag: true }, &[0], &Flag { byte: 0, flag: false });
    let error = Flag { byte: 2, flag: true }.to_bytes().unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (Inconsistent, "Flag.flag".into()));
}

#[test]
fn a_view_that_later_fields_name_must_be_right() {
    formats! {
        struct Peek { #[at(1, view)] n: u8, #[count(n)] data: Vec<u8>, #[rest] rest: Vec<u8> }
    }
    both(&Peek { n: 2, data: vec![7, 2], rest: vec![] }, &[7, 2]);
    let line = "Peek.n at byte 0x0: the view differs from the bytes that it looks at, and later \
                fields depend on it";
    unwritable(&Peek { n: 0, data: vec![], rest: vec![7, 2] }, Inconsistent, line);
}

#[test]
fn a_view_sees_nested_offsets_as_written_and_may_borrow() {
    formats! {
        struct Name<'a> { #[auto] at: u8, #[at(at)] #[count(2)] text: &'a str }
        struct File<'a> { name: Name<'a>, #[at(name.at, view)] #[count(1)] initial: &'a str }
    }
    let file = |at, initial| File { name: Name { at, text: "hi" }, initial };
    fills(&file(0, "h"), b"\x01hi", &file(1, "h"));
    unwritable(&file(0, "i"), Inconsistent, &format!("File.initial at byte 0x1: {EDITED}"));
}

#[test]
fn a_view_beyond_its_origin_is_written_only_if_that_is_shared() {
    formats! {
        #[origin] struct Exact(#[at(0, view)] u8);
        #[origin] struct Free(#[auto] #[at(0, view)] u8);
        #[origin(shared)] struct Shared(#[auto] #[at(0, view)] u8);
    }
    assert_eq!((Exact(7), 7_u8).to_bytes().unwrap_err().kind(), Inconsistent);
    assert_eq!((Free(7), 7_u8).to_bytes().unwrap_err().kind(), Inconsistent);
    fills(&(1_u8, Shared(1), 7_u8), &[1, 7], &(1, Shared(7), 7));
    assert_eq!((1_u8, Shared(1)).to_bytes().unwrap_err().kind(), Inconsistent);
}

#[test]
fn a_view_with_no_partial_eq_is_compared_by_its_bytes() {
    #[derive(BinRead, BinWrite, Default)]
    struct Pair(u8, u8);
    #[derive(BinRead, BinWrite)]
    struct One([u8; 2], #[at(0, view)] Pair);
    #[derive(BinRead, BinWrite)]
    struct List(
        [u8; 2],
        #[at(0, view)]
        #[count(1)]
        Vec<Pair>,
    );
    writes(&One([1, 2], Pair(1, 2)), &[1, 2]);
    writes(&One([1, 2], Pair::default()), &[1, 2]);
    unwritable(&One([1, 2], Pair(1, 3)), Inconsistent, &format!("One.1 at byte 0x2: {EDITED}"));
    writes(&List([1, 2], vec![Pair(1, 2)]), &[1, 2]);
    let line = format!("List.1 at byte 0x2: {EDITED}");
    unwritable(&List([1, 2], vec![Pair(1, 3)]), Inconsistent, &line);
}

#[test]
fn a_view_that_cannot_be_checked_is_refused_with_the_fix() {
    #[derive(BinRead)]
    struct OnlyRead(u8);
    #[derive(BinRead, BinWrite)]
    struct Byte(u8);
    #[derive(BinRead, BinWrite)]
    struct Held(u8, #[at(0, view)] OnlyRead);
    #[derive(BinRead, BinWrite)]
    struct Free(
        u8,
        #[auto]
        #[at(0, view)]
        OnlyRead,
    );
    #[derive(BinRead, BinWrite)]
    struct Named(u8, #[at(0, view)] Byte, #[count(_1.0)] Vec<u8>);
    #[derive(BinRead, BinWrite)]
    struct Pinned<T: 'static>(T, #[at(0, view)] u8);

    let line = "Held.1 at byte 0x1: the view cannot be compared with the bytes that it looks at; \
                give its type `PartialEq`, or mark it `#[auto]`";
    unwritable(&Held(1, OnlyRead(1)), Unsupported, line);
    writes(&Free(1, OnlyRead(2)), &[1]);
    assert_eq!(Free::from_bytes(&[1]).unwrap().1.0, 1);
    let line = "Named.1 at byte 0x1: later fields depend on the view, so it must be compared; give \
                its type `PartialEq`";
    unwritable(&Named(0, Byte(0), vec![]), Unsupported, line);
    let line = "Pinned.1 at byte 0x1: writing must read the view back to check it; keep `'static` \
                out of its type, and lifetimes out of the bounds";
    unwritable(&Pinned(1_u8, 2), Unsupported, line);
}
