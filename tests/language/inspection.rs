//! The tree that `inspect` returns.

use binform::{
    BinRead, ErrorKind, Reader, Result, Source, Vlq,
    inspect::{Node, Role},
    transform::Zlib,
};
use binform_tests::formats;

/// Asserts the tree, given as a line for each node: `name: type @bytes/bits = value`.
///
/// Nodes that are no field show their role, `~` marks transformed bytes, and `!` a failure.
#[track_caller]
fn tree<'de, T: BinRead<'de>>(bytes: &'de [u8], expected: &[&str]) {
    let mut lines = Vec::new();
    outline(binform::inspect::<T>(bytes).root(), 0, &mut lines);
    assert!(lines == expected, "found:\n{}\nexpected:\n{}", lines.join("\n"), expected.join("\n"));
}

fn outline(node: &Node, depth: usize, lines: &mut Vec<String>) {
    let label = match (node.role(), node.index()) {
        (Role::Field, _) => node.name().to_owned(),
        (Role::Item, Some(index)) => format!("[{index}]"),
        (Role::Prefix, _) => format!("<{}>", node.name()),
        (role, _) => format!("<{role:?}>"),
    };
    let parts = [
        Some(format!("{}{label}", "  ".repeat(depth))),
        Some(format!(": {}", node.type_name())).filter(|_| !node.type_name().is_empty()),
        Some(format!(" {}{:?}", if node.is_transformed() { '~' } else { '@' }, node.bytes())),
        node.bits().map(|bits| format!("/{bits:?}")),
        node.value().map(|value| format!(" = {value}")),
        node.is_failed().then(|| " !".to_owned()),
    ];
    lines.push(parts.into_iter().flatten().collect());
    node.children().iter().for_each(|child| outline(child, depth + 1, lines));
}

#[test]
fn fields_have_names_types_ranges_and_values() {
    formats! {
        struct Point(i8, f32);
        #[endian(big)]
        struct Shape { r#type: u16, on: bool, at: Point, id: [u8; 2], #[wire(Vlq)] area: u32, #[skip] hits: u8 }
    }
    tree::<Shape>(
        b"\0\x07\x01\xFF\x3F\xC0\0\0ID\x81\0",
        &[
            ": Shape @0..12",
            "  type: u16 @0..2 = 7",
            "  on: bool @2..3 = true",
            "  at: Point @3..8",
            "    0: i8 @3..4 = -1",
            "    1: f32 @4..8 = 1.5",
            "  id: [u8; 2] @8..10 = \"ID\"",
            "  area: u32 @10..12 = 128",
        ],
    );
}

#[test]
fn magics_prefixes_and_padding_are_nodes() {
    formats! {
        #[magic(b"M")] #[version(u8, min = 1, current = 1)]
        struct File {
            #[pad_before(1)] #[presence_prefix(bool)] #[len_prefix(u8)] name: Option<String>,
            #[size(3, pad = 0)] slot: u8,
        }
    }
    tree::<File>(
        b"M\x01\0\x01\x01a\x07\0\0",
        &[
            ": File @0..9",
            "  <Magic> @0..1 = \"M\"",
            "  <version>: u8 @1..2 = 1",
            "  name: Option<String> @2..6 = \"a\"",
            "    <Padding> @2..3",
            "    <present>: bool @3..4 = true",
            "    <length>: u8 @4..5 = 1",
            "  slot: u8 @6..9 = 7",
            "    <Padding> @7..9",
        ],
    );
}

#[test]
fn items_have_indices_and_enums_their_variant() {
    formats! {
        #[tag_type(u8)] enum Event { #[tag(0)] End, #[tag(1)] Note { key: u8 } }
        struct Track { #[count(2)] levels: Vec<u16>, #[size_prefix(u8)] events: Vec<Event> }
    }
    tree::<Track>(
        &[1, 0, 2, 0, 3, 1, 60, 0],
        &[
            ": Track @0..8",
            "  levels: Vec<u16> @0..4 = [1, 2]",
            "  events: Vec<Event> @4..8",
            "    <size>: u8 @4..5 = 3",
            "    [0]: Event @5..7 = Note",
            "      <tag>: u8 @5..6 = 1",
            "      key: u8 @6..7 = 60",
            "    [1]: Event @7..8 = End",
            "      <tag>: u8 @7..8 = 0",
        ],
    );
}

#[test]
fn a_list_of_one_number_shows_as_a_list() {
    formats! { struct Levels(#[rest] Vec<u16>); }
    tree::<Levels>(&[1, 0], &[": Levels @0..2", "  0: Vec<u16> @0..2 = [1]"]);
}

#[test]
fn fixed_size_items_show_their_fields() {
    formats! {
        struct Pixel { level: u8 }
        struct Row(#[rest] Vec<Pixel>);
    }
    tree::<Row>(
        &[7, 8],
        &[
            ": Row @0..2",
            "  0: Vec<Pixel> @0..2",
            "    [0]: Pixel @0..1",
            "      level: u8 @0..1 = 7",
            "    [1]: Pixel @1..2",
            "      level: u8 @1..2 = 8",
        ],
    );
}

#[test]
fn bit_fields_have_bit_ranges() {
    formats! {
        #[repr(u8)] enum Mode { Mono = 3 }
        struct Header { #[bits(10)] sync: u16, #[bits(2)] mode: Mode, #[bits(3)] gain: i8, #[bits(1)] on: bool }
    }
    tree::<Header>(
        &[0xFF, 0xFD],
        &[
            ": Header @0..2",
            "  sync: u16 @0..2/0..10 = 1023",
            "  mode: Mode @1..2/2..4 = 3",
            "  gain: i8 @1..2/4..7 = -2",
            "  on: bool @1..2/7..8 = true",
        ],
    );
}

#[test]
fn a_target_has_its_own_range_and_gaps_are_unclaimed() {
    formats! { struct Pointer { offset: u8, #[at(offset)] target: u8, next: u8 } }
    tree::<Pointer>(
        &[4, 9, 0, 0, 7],
        &[
            ": Pointer @0..5",
            "  offset: u8 @0..1 = 4",
            "  target: u8 @4..5 = 7",
            "  next: u8 @1..2 = 9",
            "  <Unclaimed> @2..4",
        ],
    );
}

#[test]
fn the_content_of_a_transform_counts_its_own_bytes() {
    formats! {
        struct Inner { letter: u8 }
        struct Packed(u8, #[rest] #[transform(Zlib)] Inner);
    }
    tree::<Packed>(
        b"\x09\x78\x9C\x4B\x04\0\0\x62\0\x62",
        &[": Packed @0..10", "  0: u8 @0..1 = 9", "  1: Inner @1..10", "    letter: u8 ~0..1 = 97"],
    );
}

#[test]
fn only_the_untagged_variant_that_matched_remains() {
    formats! { #[untagged] enum Value { Flag(u8, bool), Word(u16) } }
    tree::<Value>(&[1, 2], &[": Value @0..2 = Word", "  0: u16 @0..2 = 513"]);
}

#[test]
fn a_failure_keeps_all_that_was_read() {
    formats! {
        struct Item { id: u8, on: bool }
        struct List(#[count(3)] Vec<Item>);
    }
    let bytes = [1, 1, 2, 5, 3, 0];
    tree::<List>(
        &bytes,
        &[
            ": List @0..4 !",
            "  0: Vec<Item> @0..4 !",
            "    [0]: Item @0..2",
            "      id: u8 @0..1 = 1",
            "      on: bool @1..2 = true",
            "    [1]: Item @2..4 !",
            "      id: u8 @2..3 = 2",
            "      on: bool @3..4 !",
            "  <Unclaimed> @4..6",
        ],
    );
    let inspection = binform::inspect::<List>(&bytes);
    assert_eq!(inspection.error().map(binform::Error::kind), Some(ErrorKind::InvalidValue));
}

#[test]
fn a_field_that_fails_its_checksum_or_check_shows_its_value() {
    formats! { struct Summed(u8, #[checksum(binform::checksum::Sum8, _0)] u8); }
    tree::<Summed>(&[1, 2], &[": Summed @0..2 !", "  0: u8 @0..1 = 1", "  1: u8 @1..2 = 2 !"]);
}

#[test]
fn a_reader_inspects_from_its_cursor_in_its_byte_order() {
    let mut reader = Reader::new(&[9, 0, 7]).with_endian(binform::Endian::Big);
    reader.skip(1).unwrap();
    let inspection = reader.inspect::<u16>();
    assert_eq!((inspection.root().bytes(), inspection.root().value()), (1..3, Some("7")));
    assert_eq!(reader.position(), 1);
}

#[test]
fn hand_written_code_shows_what_it_read() {
    struct Manual;
    impl<'de> BinRead<'de> for Manual {
        fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
            if reader.read::<u16>()? == 0 {
                reader.read::<u8>()?;
            }
            Ok(Self)
        }
    }
    tree::<Manual>(&[7, 0], &[": Manual @0..2 = 7"]);
    tree::<Manual>(&[0, 0, 8], &[": Manual @0..3", "  : u16 @0..2 = 0", "  : u8 @2..3 = 8"]);
}

#[test]
fn a_map_shows_keys_and_values() {
    formats! { struct Table(#[count(1)] #[each(key(nul_terminated))] std::collections::BTreeMap<String, u8>); }
    tree::<Table>(
        b"a\0\x07",
        &[
            ": Table @0..3",
            "  0: std::collections::BTreeMap<String, u8> @0..3",
            "    [0]: (alloc::string::String, u8) @0..3",
            "      key: String @0..2 = \"a\"",
            "      value: u8 @2..3 = 7",
        ],
    );
}
