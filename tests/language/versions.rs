//! `#[version]`, `#[since]` and `#[removed_in]`.

use binform::{BinRead, ErrorKind::*, Vlq};
use binform_tests::{both, fills, formats, reads, unwritable, writes};

formats! {
    #[magic(b"S")]
    #[endian(big)]
    #[version(i16, min = 1, current = 3)]
    struct Settings {
        always: u8,
        #[since(2)] added: u8,
        #[since(3, default = always + 1)] latest: u8,
        #[removed_in(2)] dropped: u8,
        #[since(2)] #[removed_in(3, default = 9)] brief: u8,
    }
}

fn settings([always, added, latest, dropped, brief]: [u8; 5]) -> Settings {
    Settings { always, added, latest, dropped, brief }
}

#[test]
fn fields_that_a_version_lacks_take_their_defaults() {
    reads(b"S\0\x01\x01\x04", &settings([1, 0, 2, 4, 9]));
    reads(b"S\0\x02\x01\x02\x05", &settings([1, 2, 2, 0, 5]));
}

#[test]
fn the_current_version_is_written() {
    fills(&settings([1, 2, 3, 4, 5]), b"S\0\x03\x01\x02\x03", &settings([1, 2, 3, 0, 9]));
}

#[test]
fn a_version_outside_the_range_is_its_own_kind() {
    for (bytes, version) in [(b"S\0\0", 0), (b"S\0\x04", 4), (b"S\xFF\xFF", -1)] {
        let error = Settings::from_bytes(bytes).unwrap_err();
        let UnsupportedVersion { found, min, current, .. } = error.kind() else {
            panic!("{error}")
        };
        assert_eq!((found, min, current), (version, 1, 3));
        let message = format!("unsupported version {version}; supported are 1 to 3");
        assert_eq!(error.to_string(), format!("Settings.version at byte 0x1: {message}"));
    }
}

#[test]
fn a_single_version_is_named_as_such() {
    formats! { #[version(Vlq, min = 200, current = 200)] struct Only; }
    both(&Only, &[0x81, 0x48]);
    let message = "unsupported version 1; only 200 is supported";
    assert_eq!(Only::from_bytes(&[1]).unwrap_err().message(), message);
}

#[test]
fn expressions_see_the_version_and_bounds_may_be_constants() {
    const FIRST: u8 = 1;
    const WIDE: u8 = 2;
    formats! {
        #[version(u8, min = FIRST, current = WIDE)]
        struct Grown { #[count(version)] items: Vec<u8>, #[since(WIDE)] last: u8, #[skip(version)] was: u8 }
    }
    reads(&[1, 7], &Grown { items: vec![7], last: 0, was: 1 });
    both(&Grown { items: vec![7, 8], last: 9, was: 2 }, &[2, 7, 8, 9]);
}

#[test]
fn an_option_tells_whether_the_version_has_the_field() {
    formats! {
        #[version(u8, min = 1, current = 2)]
        struct Opt { #[since(2)] plain: Option<u8>, #[since(2)] #[presence_prefix(bool)] flagged: Option<u8> }
    }
    reads(&[1], &Opt { plain: None, flagged: None });
    both(&Opt { plain: Some(7), flagged: None }, &[2, 7, 0]);
    unwritable(
        &Opt { plain: None, flagged: None },
        Inconsistent,
        "Opt.plain at byte 0x1: the field is stored here, so it cannot be `None`; \
         add `#[presence_prefix(bool)]`",
    );
}

#[test]
fn an_enum_has_its_version_before_its_tag() {
    formats! {
        #[version(u8, min = 1, current = 2)] #[tag_type(u8)]
        enum Message { #[tag(7)] Hello(u8, #[since(2)] u8) }
    }
    both(&Message::Hello(3, 4), &[2, 7, 3, 4]);
    reads(&[1, 7, 3], &Message::Hello(3, 0));
}

#[test]
fn a_field_or_parameter_named_version_serves_too() {
    formats! {
        #[params(version: u8)] struct Item(#[since(2)] u8);
        struct File { version: u8, #[since(2)] own: u8, #[args(version)] item: Item }
    }
    both(&File { version: 1, own: 0, item: Item(0) }, &[1]);
    both(&File { version: 2, own: 7, item: Item(8) }, &[2, 7, 8]);
}

#[test]
fn a_removed_count_leaves_its_removed_list_out() {
    formats! {
        #[version(u8, min = 1, current = 2)]
        struct Old { #[auto] #[removed_in(2)] n: u8, #[removed_in(2)] #[count(n)] items: Vec<u8> }
    }
    let old = Old { n: 1, items: vec![7] };
    reads(&[1, 1, 7], &old);
    writes(&old, &[2]);
}
