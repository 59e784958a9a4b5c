//! Tags, `#[other]`, `#[tag_from]` and `#[untagged]`.

use binform::{BinRead, ErrorKind::*, Vlq};
use binform_tests::{both, fills, formats, unreadable, unwritable};

#[test]
fn a_repr_and_discriminants_need_nothing_more() {
    const BASE: i16 = 0x10;
    formats! {
        #[repr(i16)] enum Level { Low = -1, Zero, High = 0x100, Top }
        #[repr(i16)] enum Computed { First = BASE << 1, Second }
        #[repr(u8)] enum Carrying { Empty = 4, Full(u8) }
    }
    both(&[Level::Low, Level::Zero, Level::High, Level::Top], &[0xFF, 0xFF, 0, 0, 0, 1, 1, 1]);
    both(&[Computed::First, Computed::Second], &[0x20, 0, 0x21, 0]);
    both(&[Carrying::Empty, Carrying::Full(7)], &[4, 5, 7]);
    unreadable::<Level>(
        &[2, 0],
        UnknownTag,
        "Level at byte 0x0: no variant of Level has the tag 2",
    );
}

#[test]
fn a_tag_type_overrides_the_repr() {
    formats! {
        #[repr(u32)] #[tag_type(u8)] enum Narrow { One = 1 }
        #[tag_type(Vlq)] enum Long { Far = 200 }
    }
    both(&(Narrow::One, Long::Far), &[1, 0x81, 0x48]);
}

#[test]
fn a_discriminant_may_take_all_128_bits() {
    formats! { #[repr(u128)] enum Huge { Last = u128::MAX } }
    both(&Huge::Last, &[0xFF; 16]);
}

formats! {
    #[tag_type(u8)]
    enum Event {
        #[tag(0)] End,
        #[tag(0x85)] Special,
        #[tag(0x80..=0x8F)] Note { status: u8, on: bool },
        #[tag(1 | 3)] Odd(u8),
        #[other] Unknown(u8, u8),
    }
}

#[test]
fn a_range_alternatives_and_other_keep_the_tag_in_the_first_field() {
    both(&[Event::End, Event::Special], &[0, 0x85]);
    both(&Event::Note { status: 0x8F, on: true }, &[0x8F, 1]);
    both(&Event::Odd(3), &[3]);
    both(&Event::Unknown(2, 7), &[2, 7]);
}

#[test]
fn a_matched_variant_that_fails_does_not_fall_through() {
    let line = "Event.Note.on at byte 0x1: 2 is not a valid bool";
    unreadable::<Event>(&[0x80, 2], InvalidValue, line);
}

#[test]
fn a_held_tag_must_belong_to_its_variant() {
    let strays = [
        (Event::Odd(2), 2, "Odd"),
        (Event::Note { status: 0x85, on: true }, 133, "Note"),
        (Event::Unknown(0x81, 0), 129, "Unknown"),
    ];
    for (event, tag, name) in strays {
        let message = format!("the tag {tag} would not be read back as the variant {name}");
        unwritable(&event, Inconsistent, &format!("Event at byte 0x0: {message}"));
    }
}

#[test]
#[expect(unreachable_patterns)]
fn a_tag_that_an_earlier_range_of_constants_takes_is_not_written() {
    const FIRST: u8 = 1;
    formats! { #[tag_type(u8)] enum Hidden { #[tag(FIRST..=9)] Any(u8), #[tag(5)] Five } }
    let line = "Hidden at byte 0x0: the tag 5 would not be read back as the variant Five";
    unwritable(&Hidden::Five, Inconsistent, line);
}

#[test]
fn tags_may_be_bytes_constants_flags_tuples_and_other_enums() {
    const DATA: [u8; 2] = *b"DA";
    const LAST: u8 = 9;
    formats! {
        #[tag_type([u8; 2])]
        enum Chunk { #[tag(b"HD")] Head, #[tag(DATA)] Data, #[tag(b"T1" | b"T2")] Text([u8; 2]), #[tag([b'X', _])] Private([u8; 2]) }
        #[tag_type(u8)] enum Letter { #[tag(b'a')] A, #[tag(1..LAST)] Low(u8), #[tag(0xF0..)] High(u8) }
        #[tag_type(bool)] enum Switch { #[tag(false)] Off, #[tag(true)] On(u8) }
        #[tag_type((u8, u8))] enum Command { #[tag((1, 2))] Reset }
        #[repr(u8)] enum Kind { Dot = 5, Line }
        #[tag_type(Kind)] enum Shape { #[tag(Kind::Dot)] Dot, #[tag(Kind::Line)] Line(u8) }
    }
    both(&[Chunk::Head, Chunk::Data, Chunk::Text(*b"T2"), Chunk::Private(*b"Xy")], b"HDDAT2Xy");
    unreadable::<Chunk>(
        b"??",
        UnknownTag,
        r#"Chunk at byte 0x0: no variant of Chunk has the tag "??""#,
    );
    both(&[Letter::A, Letter::Low(8), Letter::High(0xFF)], b"a\x08\xFF");
    both(&(Switch::Off, Switch::On(7), Command::Reset), &[0, 1, 7, 1, 2]);
    both(&[Shape::Dot, Shape::Line(7)], &[5, 6, 7]);
}

#[test]
fn a_wire_integer_tag_takes_constants_and_is_held_as_any_integer() {
    const PING: u64 = 200;
    const LOW: u64 = 5;
    formats! {
        #[tag_type(Vlq)]
        enum Op { #[tag(PING)] Ping, #[tag(1..=4)] Small(u8), #[tag(LOW..=9)] Low(u8), #[other] Other(Vlq) }
    }
    both(&[Op::Ping, Op::Small(2), Op::Low(6), Op::Other(0u8.into())], &[0x81, 0x48, 2, 6, 0]);
}

#[test]
fn later_fields_see_the_held_tag() {
    formats! { #[tag_type(u8)] enum Packed { #[tag(0xA0..=0xBF)] Text(u8, #[count(_0 & 0x1F)] String) } }
    both(&Packed::Text(0xA2, "ab".into()), b"\xA2ab");
}

#[test]
fn other_may_come_first_and_beside_discriminants() {
    formats! { #[repr(u8)] enum Protocol { #[other] Other(u8) = 0xFF, Tcp = 6, Udp = 17 } }
    both(&[Protocol::Tcp, Protocol::Udp, Protocol::Other(0xFF)], &[6, 17, 0xFF]);
}

#[test]
fn a_tag_may_be_stored_elsewhere() {
    formats! { struct Apart { kind: u8, gap: u8, #[tag_from(kind)] event: Event } }
    let apart = |kind, event| Apart { kind, gap: 9, event };
    both(&apart(0, Event::End), &[0, 9]);
    both(&apart(0x81, Event::Note { status: 0x81, on: true }), &[0x81, 9, 1]);
    unwritable(
        &apart(1, Event::End),
        Inconsistent,
        "Apart.event at byte 0x2: `kind` is 1, but the variant's tag is 0; \
         mark `kind` with `#[auto]` to have it filled in",
    );
}

#[test]
fn one_tag_serves_a_list_an_option_and_a_box() {
    formats! {
        #[tag_type(u8)] enum Number { #[tag(1)] Byte(u8), #[tag(2)] Word(u16) }
        struct Column {
            #[auto] #[bits(4)] kind: u8,
            #[bits(4)] shifted: u8,
            #[tag_from(kind)] #[len_prefix(u8)] items: Vec<Number>,
            #[tag_from(shifted >> 1)] #[presence_prefix(bool)] fill: Option<Box<Number>>,
        }
    }
    let column =
        |kind, items| Column { kind, shifted: 2, items, fill: Some(Box::new(Number::Byte(9))) };
    let words = vec![Number::Word(7), Number::Word(8)];
    fills(&column(0, words.clone()), &[0x22, 2, 7, 0, 8, 0, 1, 9], &column(2, words));
    unwritable(
        &column(0, vec![Number::Word(7), Number::Byte(8)]),
        Inconsistent,
        "Column.items[1] at byte 0x4: `kind` is 2, but the variant's tag is 1; \
         `kind` is `#[auto]`, so all the fields that name it must agree",
    );
    let line = "Column.items[0] at byte 0x2: no variant of Number has the tag 3";
    unreadable::<Column>(&[0x32, 1, 7], UnknownTag, line);
}

formats! {
    #[untagged]
    enum Image {
        #[magic(b"BM")] Bitmap(u8, bool),
        Small(#[check(_0 < 10)] u8, bool),
    }
}

#[test]
fn untagged_variants_are_tried_in_order() {
    formats! { #[untagged] enum Number { Wide(u16), Narrow(u8), Absent } }
    both(&[Image::Bitmap(1, true), Image::Small(2, false)], b"BM\x01\x01\x02\0");
    both(&Number::Wide(1), &[1, 0]);
    both(&Number::Narrow(1), &[1]);
    both(&Number::Absent, &[]);
}

#[test]
fn the_failure_that_got_furthest_is_reported() {
    let line = "Image.Bitmap.1 at byte 0x3: 5 is not a valid bool";
    unreadable::<Image>(b"BM\x01\x05", InvalidValue, line);
    let line = "Image.Small.1 at byte 0x1: 5 is not a valid bool";
    unreadable::<Image>(b"\x01\x05", InvalidValue, line);
    assert!(Image::from_bytes(b"B").unwrap_err().is_incomplete());
}

#[test]
fn an_untagged_variant_must_not_be_claimed_with_the_bytes_after_it() {
    formats! { #[untagged] enum Number { Wide(u16), Narrow(u8) } }
    let written = binform::BinWrite::to_bytes(&(Number::Narrow(1), 2u8));
    assert_eq!(written.unwrap_err().kind(), Inconsistent);
}
