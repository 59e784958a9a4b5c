use super::{super::fixtures::*, Dump, WIDTH};
use crate::inspect::{Role, facts::Open};
use alloc::{format, string::ToString, vec::Vec};
use core::fmt::Display;

/// `expected` starts with a newline so that its columns line up in the source.
#[track_caller]
fn check(dump: impl Display, expected: &str) {
    let actual = format!("\n{dump}");
    assert!(actual == expected, "got:{actual}\n\nexpected:{expected}");
}

fn list(len: u64, failing: Option<u64>) -> Open {
    field("", "Vec<T>", 0..len)
        .holding((0..len).map(|i| Open { failed: failing == Some(i), ..item(i, "T", i..i + 1) }))
}

#[test]
fn every_role_and_bit_fields() {
    let root = field("", "Song", 0..19).holding([
        unnamed(Role::Magic, "", 0..4).showing("\"SONG\""),
        field("key", "u8", 4..5).in_bits(0..7).showing("34"),
        field("minor", "bool", 4..5).in_bits(7..8).showing("true"),
        unnamed(Role::Padding, "", 5..7),
        field("title", "String", 7..19).showing("\"Greensleeve\"").holding([unnamed(
            Role::Prefix,
            "u8",
            7..8,
        )
        .showing("11")]),
        unnamed(Role::Unclaimed, "", 19..20),
    ]);
    check(
        parsed(b"SONG\x45\0\0\x0bGreensleeve\xff", root),
        r#"
00000000                            Song
00000000  53 4f 4e 47                 (magic) = "SONG"
00000004  0100010.                    key: u8 (bits 0..7) = 34
00000004  .......1                    minor: bool (bits 7..8) = true
00000005  00 00                       (padding)
00000007                              title: String = "Greensleeve"
00000007  0b                            (prefix): u8 = 11
00000008  47 72 65 65 6e 73 6c 65       (content)
00000010  65 76 65
00000013  ff                          (unclaimed)"#,
    );
}

#[test]
fn a_long_list_keeps_its_ends_and_its_failure() {
    let input: Vec<u8> = (0..100).collect();
    let dump = failed(&input, list(100, Some(50)), "bad item");
    let error = crate::Error::custom("bad item");
    let expected = "
00000000                          ! Vec<T>
00000000  00                          [0]: T
00000001  01                          [1]: T
00000002  02                          [2]: T
00000003  03                          [3]: T
00000004  04                          [4]: T
00000005  05                          [5]: T
00000006  06                          [6]: T
00000007  07                          [7]: T
                                      … 41 more items
00000031  31                          [49]: T
00000032  32                      !   [50]: T  <- failed here
00000033  33                          [51]: T
                                      … 46 more items
00000062  62                          [98]: T
00000063  63                          [99]: T";
    check(dump, &format!("{expected}\n\nerror: {error}"));
}

#[test]
fn no_place_in_a_list_hides_the_failure() {
    for i in 0..40 {
        let dump = parsed(&[0; 40], list(40, Some(i))).to_string();
        assert!(dump.contains(&format!("[{i}]: T  <- failed here")));
    }
}

#[test]
fn short_lists_and_the_alternate_form_are_whole() {
    let dump = |len| parsed(&[0; 17], list(len, None));
    assert_eq!(dump(16).to_string().lines().count(), 17);
    assert_eq!(dump(17).to_string().lines().count(), 12);
    assert_eq!(format!("{:#}", dump(17)).lines().count(), 18);
}

#[test]
fn a_long_blob_is_folded() {
    let input: Vec<u8> = (0..33).collect();
    let dump = parsed(&input, field("data", "Vec<u8>", 0..33));
    let start = "
00000000  00 01 02 03 04 05 06 07   data: Vec<u8>
00000008  08 09 0a 0b 0c 0d 0e 0f
00000010  10 11 12 13 14 15 16 17";
    check(&dump, &format!("{start}\n          … 9 more bytes"));
    check(
        format!("{dump:#}"),
        &format!("{start}\n00000018  18 19 1a 1b 1c 1d 1e 1f\n00000020  20"),
    );
}

#[test]
fn decoded_bytes_that_were_not_kept_are_counted() {
    let inspection = parsed(b"xyz", field("body", "Body", 0..3).decoding(b"ab", 100));
    let expected = "
00000000  78 79 7a                  body: Body
~0000000  61 62                       (decoded)
          … 98 more bytes";
    check(&inspection, expected);
    check(format!("{inspection:#}"), expected);
}

#[test]
fn places_beyond_32_bits_are_kept() {
    let (index, bytes) = (0x1_2345_6789, 0x9_8765_4321..0xA_0000_0000);
    let inspection = parsed(b"", item(index, "T", bytes.clone()));
    assert_eq!((inspection.root().index(), inspection.root().bytes()), (Some(index), bytes));
}

#[test]
fn text_is_escaped_and_cut_to_the_line() {
    let root = field("s", "S", 0..0).showing("\x1b[2J\n\u{202e}");
    check(
        parsed(b"", root),
        r"
00000000                            s: S = \u{1b}[2J\n\u{202e}",
    );
    for (c, kept) in [("é", 66), ("語", 33)] {
        let root = field("s", "S", 0..0).showing(&c.repeat(200));
        let expected = format!("\n00000000{:28}s: S = {}…", "", c.repeat(kept));
        check(parsed(b"", root), &expected);
    }
    let dump = failed(b"", field("", "S", 0..0), "\x1b[2J").to_string();
    assert!(!dump.contains('\x1b'));
}

#[test]
fn colour_wraps_each_part() {
    let inspection = parsed(b"\x07", field("n", "u8", 0..1).showing("7"));
    let start = "\n\x1b[2m00000000\x1b[0m  07";
    let end = "\x1b[1mn\x1b[0m: \x1b[36mu8\x1b[0m = \x1b[32m7\x1b[0m";
    let expected = format!("{start}{:24}{end}", "");
    check(Dump::new(&inspection, true), &expected);
}

#[test]
fn a_deep_tree_keeps_to_the_width() {
    let leaf = field("end", "u8", 0..1).failing();
    let nest = |inner, _| field("next", "Box<Link>", 0..1).holding([inner]);
    let dump = parsed(b"a", (0..1000).fold(leaf, nest)).to_string();
    assert!(dump.lines().all(|line| line.len() <= WIDTH));
    assert!(dump.ends_with(" <1000> end: u8  <- failed here"));
}

#[test]
fn no_range_panics() {
    let offsets = [0, 1, 39, 40, 41, 1 << 53, u64::MAX];
    let ranges = || offsets.iter().flat_map(|&a| offsets.map(|b| a..b));
    for outer in ranges() {
        for inner in ranges() {
            let root = field("a", "A", outer.clone()).showing("v");
            let inspection = parsed(&[0; 40], root.holding([field("b", "B", inner)]));
            assert!(inspection.to_string().contains("a: A"));
            assert!(format!("{inspection:#}").contains("b: B"));
            assert!(inspection.to_html().ends_with("</html>\n"));
        }
    }
}
