//! Lists long enough to take the fast paths give the bytes and the errors of the ordinary one.

use binform::{BinRead, BinWrite, ErrorKind, Limit, Limits, Reader, Writer};
use binform_tests::{both, fails, fills, formats, unreadable, unwritable, writes};

formats! {
    #[endian(big)]
    struct List<T> {
        #[len_prefix(u16)]
        items: Vec<T>,
    }

    #[endian(big)]
    struct Rest<T>(#[rest] Vec<T>);

    #[tag_type(u8)]
    enum Step {
        #[tag(0)]
        Stop,
        #[tag(1)]
        Move(u16),
        #[tag(2)]
        Wide([u8; 100]),
    }

    struct Head {
        kind: u8,
        size: u8,
    }

    #[tag_type(u8)]
    enum Body {
        #[tag(7)]
        Number(u16),
        #[tag(8)]
        Text(#[rest] String),
    }

    struct Letter {
        #[auto(head.kind, head.size)]
        head: Head,
        #[size(head.size)]
        #[tag_from(head.kind)]
        body: Body,
    }

    struct Row {
        #[len_prefix(u8)]
        cells: Vec<u16>,
    }
}

/// `count` steps, of which one in the middle is longer than the fast path's margin.
fn steps(count: u16) -> (Vec<Step>, Vec<u8>) {
    let step = |index: u16| match index % 3 {
        _ if index == count / 2 => (Step::Wide([9; 100]), [&[2][..], &[9; 100]].concat()),
        0 => (Step::Stop, vec![0]),
        _ => (Step::Move(index), [&[1][..], &index.to_be_bytes()].concat()),
    };
    let (items, bytes): (Vec<_>, Vec<_>) = (0..count).map(step).unzip();
    (items, bytes.concat())
}

#[test]
fn simple_items_have_their_bytes() {
    for count in [30, 61, 40_000] {
        let (items, bytes) = steps(count);
        both(&List { items: items.clone() }, &[&count.to_be_bytes()[..], &bytes].concat());
        both(&Rest(items), &bytes);
    }
}

#[test]
fn a_count_stops_the_simple_items() {
    let (list, rest) =
        List::<Step>::from_prefix(&[0, 3, 0, 0, 0, 0].repeat(40).leak()[..]).unwrap();
    assert_eq!((list.items, rest.len()), (vec![Step::Stop; 3], 235));
}

#[test]
fn an_invalid_simple_item_is_named() {
    let mut bytes = vec![0; 300];
    bytes[100] = 5;
    let line = "Rest.0[100] at byte 0x64: no variant of Step has the tag 5";
    unreadable::<Rest<Step>>(&bytes, ErrorKind::UnknownTag, line);
}

fn letter(kind: u8, size: u8, body: Body) -> Letter {
    Letter { head: Head { kind, size }, body }
}

#[test]
fn brief_items_are_filled_in() {
    let (mut stale, mut fresh, mut bytes) = (Vec::new(), Vec::new(), Vec::new());
    for len in (0..=255).cycle().take(1000) {
        let text = "x".repeat(len.into());
        bytes.extend([&[8, len], text.as_bytes(), &[7, 2, 1, len]].concat());
        for (kind, size, body) in
            [(8, len, Body::Text(text)), (7, 2, Body::Number(256 + u16::from(len)))]
        {
            stale.push(letter(0, 0, body.clone()));
            fresh.push(letter(kind, size, body));
        }
    }
    fills(&Rest(stale), &bytes, &Rest(fresh));
}

#[test]
fn an_invalid_brief_item_is_named() {
    let mut letters = vec![letter(7, 2, Body::Number(0)); 100];
    letters[50].body = Body::Text("x".repeat(256));
    let line = "Rest.0[50].body at byte 0xca: 256 does not fit in `head.size`, a u8";
    unwritable(&Rest(letters), ErrorKind::DoesNotFit, line);
}

#[test]
fn expressions_see_that_a_brief_item_was_stale() {
    formats! {
        struct Outer {
            list: List<Letter>,
            #[count(list.items[5].head.size)]
            more: Vec<u8>,
        }
    }
    let mut items = vec![letter(8, 0, Body::Text(String::new())); 100];
    items[5].body = Body::Text("a".into());
    let bytes = [&[0, 100][..], &[8, 0].repeat(5), b"\x08\x01a", &[8, 0].repeat(94), &[3]].concat();
    let outer = Outer { list: List { items }, more: vec![3] };
    writes(&outer, &bytes);
    let mut roomy = [0; 1024];
    assert_eq!(outer.to_slice(&mut roomy).unwrap(), bytes.len());
    assert_eq!(roomy[..bytes.len()], bytes);
}

#[test]
fn a_brief_item_that_takes_the_rest_must_be_last() {
    let mut items = vec![Body::Number(1); 100];
    items[50] = Body::Text("x".into());
    let error = List { items }.to_bytes().unwrap_err();
    assert_eq!(
        (error.kind(), error.path().to_string(), error.offset()),
        (ErrorKind::Inconsistent, "List.items[51]".into(), 154)
    );
}

#[test]
fn lists_of_lists_have_their_bytes_and_errors() {
    let rows = vec![Row { cells: vec![0x0102] }; 20];
    both(&Rest(rows.clone()), &[1, 1, 2].repeat(20));
    both(&List { items: rows }, &[&[0, 20][..], &[1, 1, 2].repeat(20)].concat());

    let line = "List.items[1].cells[0] at byte 0x4: needs 2 bytes, but the input has 1 left";
    unreadable::<List<Row>>(&[0xFF, 0xFF, 0, 1, 2], ErrorKind::UnexpectedEnd, line);
    let rows = vec![Row { cells: vec![] }, Row { cells: vec![0; 256] }];
    let line = "Rest.0[1].cells at byte 0x1: a length of 256 does not fit its u8 prefix";
    unwritable(&Rest(rows), ErrorKind::DoesNotFit, line);
}

#[test]
fn lists_of_lists_keep_to_the_limits() {
    formats! {
        struct Empty(#[count(0)] Vec<Step>);
        struct Many(#[len_prefix(u32)] Vec<Empty>);
        struct Tree(#[len_prefix(u8)] Vec<Tree>);
    }
    assert_eq!(Many::from_bytes(&[0xFF; 4]).unwrap_err().kind(), ErrorKind::Limit(Limit::Work));
    let line = "Rest.0[0] at byte 0x0: the item takes no bytes, so the list would never end";
    fails(Rest::<Empty>::from_bytes(&[0]), ErrorKind::InvalidValue, line);

    let (bytes, limits) = ([1, 1, 1, 0], Limits::new().depth(3));
    let error = Reader::new(&bytes).with_limits(limits).read::<Tree>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Depth));
    let tree = Tree::from_bytes(&bytes).unwrap();
    let error = Writer::new().with_limits(limits).write(&tree).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Depth));
}
