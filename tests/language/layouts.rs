//! `#[layout]`.

use binform::{BinRead, BinWrite, ErrorKind, Layout};
use binform_tests::{both, fails, formats, unwritable, writes};

formats! {
    struct Entry { #[auto] at: u8, #[at(at)] #[nul_terminated] text: String }
    struct File { #[layout] layout: Layout, #[len_prefix(u8)] entries: Vec<Entry> }
}

/// Backwards, with junk between and after, one shared target, and one that is another's end.
const BYTES: &[u8] = b"\x04\x0B\x06\x06\x07?abc\0?d\0!!";

fn edited(edit: impl FnOnce(&mut File)) -> File {
    let mut file = File::from_bytes(BYTES).unwrap();
    edit(&mut file);
    file
}

#[test]
fn an_unchanged_value_writes_back_the_same_and_the_default_packs() {
    both(&edited(|_| {}), BYTES);
    writes(
        &edited(|file| file.layout = Layout::default()),
        b"\x04\x05\x07\x0B\x0Fd\0abc\0abc\0bc\0",
    );
}

#[test]
fn only_a_target_that_no_longer_fits_moves() {
    writes(&edited(|file| file.entries[0].text.clear()), b"\x04\x0B\x06\x06\x07?abc\0?\0\0!!");
    writes(
        &edited(|file| file.entries[0].text.push('e')),
        b"\x04\x0F\x06\x06\x07?abc\0?\0\0!!de\0",
    );
    writes(
        &edited(|file| file.entries[1].text = "xyz".into()),
        b"\x04\x0B\x0F\x06\x07?abc\0?d\0!!xyz\0",
    );
    writes(&edited(|file| drop(file.entries.remove(0))), b"\x03\x06\x06\x07\0?abc\0?\0\0!!");
}

#[test]
fn unclaimed_bytes_are_never_overwritten() {
    fails(
        edited(|file| file.entries.push(Entry { at: 0, text: "new".into() })).to_bytes(),
        ErrorKind::Inconsistent,
        "File at byte 0x0: the fields now reach over the bytes from offset 0x5 on, which nothing claims and \
         the `#[layout]` keeps; declare those, or drop them with `Layout::default()`",
    );
}

#[test]
fn targets_without_an_offset_field_are_known_by_content_and_order() {
    formats! {
        struct List(#[len_prefix(u8)] #[each(at_prefix(u8), nul_terminated)] Vec<String>);
        struct Root(#[at_prefix(u8)] List, #[layout] Layout);
    }
    let bytes = b"\x06b\0?a\0\x02\x04\x01";
    let mut root = Root::from_bytes(bytes).unwrap();
    writes(&root, bytes);
    root.0.0[1] = "c".into();
    writes(&root, b"\x06c\0?a\0\x02\x04\x01");
    root.0.0.insert(0, "n".into());
    writes(&root, b"\x06c\0?a\0\x03\x0A\x04\x01n\0");
}

#[test]
fn what_comes_last_stays_last_with_the_bytes_after_it() {
    formats! {
        #[magic(b"E")]
        struct Trailer { at: u8 }
        struct Archive {
            #[layout] layout: Layout,
            #[auto(trailer.at)] #[at(2..=9, from = end)] trailer: Trailer,
            #[at(trailer.at, last)] index: Entry,
        }
    }
    let bytes = b"?a\0?\x01E\x04!";
    let mut archive = Archive::from_bytes(bytes).unwrap();
    writes(&archive, bytes);
    archive.index.text.push('b');
    writes(&archive, b"?\0\0?ab\0\x04E\x07!");
}

#[test]
fn a_target_counted_from_the_end_may_cover_its_own_offset() {
    formats! {
        struct Tail { #[layout] layout: Layout, id: u8, #[auto] at: u8, #[at(at, from = end)] seen: [u8; 2], last: u8 }
    }
    writes(&Tail::from_bytes(b"\x07\x03\x09").unwrap(), b"\x07\x03\x09");
}

#[test]
fn a_layout_keeps_the_rest_only_of_a_window_that_it_has_to_itself() {
    formats! {
        struct Three(#[size_prefix(u8)] File, File, File);
    }
    let bytes = b"\x02\0!\x01\x03?\0\0";
    writes(&Three::from_bytes(bytes).unwrap(), bytes);
}

#[test]
fn nested_layouts_do_not_multiply_the_passes() {
    formats! {
        struct Nest(#[layout] Layout, #[at_prefix(u8, null = 0, last)] Option<Box<Nest>>);
    }
    let bytes = [b"\x02?".repeat(40), vec![0]].concat();
    writes(&Nest::from_bytes(&bytes).unwrap(), &bytes);
}

#[test]
fn equal_targets_that_lay_apart_stay_apart() {
    formats! { struct Pair(#[each(at_prefix(u8, share))] [u8; 2], #[layout] Layout); }
    writes(&Pair::from_bytes(b"\x02\x03\x07\x07").unwrap(), b"\x02\x03\x07\x07");
}

#[test]
fn a_gap_that_no_target_follows_any_more_is_dropped() {
    formats! { struct Maybe(#[layout] Layout, #[at_prefix(u8, null = 0)] Option<u8>); }
    let mut pair = <(Maybe, u8)>::from_bytes(b"\x02?\x07\x09").unwrap();
    pair.0.1 = None;
    writes(&pair, b"\0\x09");
}

#[test]
fn a_target_that_points_back_may_lie_over_its_own_offset() {
    formats! {
        struct Echo(#[nul_terminated] String, #[auto] u16, #[layout] Layout, #[at(_1, back)] #[nul_terminated] String);
    }
    writes(&Echo::from_bytes(b"a\0\x02\0").unwrap(), b"a\0\x02\0");
}

#[test]
fn a_checksum_finds_a_target_that_points_back() {
    formats! {
        struct Echo(#[auto] u8, #[nul_terminated] String, #[at(_0, back)] #[nul_terminated] String, #[checksum(binform::checksum::Sum8, _1..=_2)] u8);
    }
    writes(&Echo(0, "aa".into(), "a".into(), 0), b"\x02aa\0\x23");
}

#[test]
fn a_kept_target_may_point_back_at_fields_that_are_written_after_it() {
    formats! {
        struct Name { #[auto] at: u8, #[at(at, back)] #[count(1)] text: String }
        struct File { #[layout] layout: Layout, #[auto] at: u8, #[at(at)] name: Name, letter: u8 }
    }
    let bytes = b"\x02a\x01";
    writes(&File::from_bytes(bytes).unwrap(), bytes);
}

#[test]
fn a_target_that_fits_its_place_only_while_it_lies_elsewhere_moves() {
    formats! {
        struct Outer { #[len_prefix(u8)] before: Vec<u8>, inner: Inner }
        struct Inner {
            #[layout] layout: Layout,
            #[at_prefix(u8)] #[align_after(4)] padded: u8,
            #[at_prefix(u8)] plain: u8,
        }
    }
    let mut outer = Outer::from_bytes(b"\0\x02\x03\x07\x09").unwrap();
    // In its place it would take three bytes now, and at the end it takes one.
    outer.before = vec![1, 1];
    writes(&outer, b"\x02\x01\x01\x04\x03\0\x09\x07");
}

#[test]
fn a_trailing_option_may_be_empty_before_bytes_that_are_kept() {
    formats! {
        struct Items { #[layout] layout: Layout, n: u8, #[rest] items: Option<Counted> }
        struct Counted(#[count(0)] Vec<u8>);
        struct Far { #[layout] layout: Layout, #[at_prefix(u8)] #[rest] mark: Option<()> }
        struct Grown { #[layout] layout: Layout, #[len_prefix(u8)] data: Vec<u8>, #[rest] mark: Option<()> }
        struct Framed(#[size_prefix(binform::Vlq)] Items, u8);
        struct Sized(#[size(3)] Items, u8);
    }
    let items = Items::from_bytes(b"\x07??").unwrap();
    assert_eq!(items.items, Some(Counted(vec![])));
    both(&items, b"\x07??");
    both(&Framed(items.clone(), 9), b"\x03\x07??\x09");
    both(&Sized(items.clone(), 9), b"\x07??\x09");
    let far = Far::from_bytes(b"\x02!?").unwrap();
    assert_eq!(far.mark, Some(()));
    both(&far, b"\x02!?");

    let lost = "the value takes no bytes, so it would be read back as `None`";
    let packed = Items { layout: Layout::default(), ..items };
    unwritable(&packed, ErrorKind::Inconsistent, &format!("Items.items at byte 0x1: {lost}"));
    let mut grown = Grown::from_bytes(&[0, 0, 0]).unwrap();
    grown.data.push(5);
    both(&grown, &[1, 5, 0]);
    grown.data.push(6);
    unwritable(&grown, ErrorKind::Inconsistent, &format!("Grown.mark at byte 0x3: {lost}"));
}

#[test]
fn so_may_one_in_an_origin_inside_the_layout() {
    formats! {
        #[origin] struct Inner(u8, #[rest] Option<()>);
        struct Outer(#[layout] Layout, #[len_prefix(u8)] Vec<u8>, Inner);
    }
    let mut outer = Outer::from_bytes(&[0, 7, 0]).unwrap();
    assert_eq!(outer.2, Inner(7, Some(())));
    both(&outer, &[0, 7, 0]);
    outer.1.push(5);
    let line =
        "Outer.2.1 at byte 0x3: the value takes no bytes, so it would be read back as `None`";
    unwritable(&outer, ErrorKind::Inconsistent, line);
}
