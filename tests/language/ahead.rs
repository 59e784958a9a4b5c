//! What is decided by looking ahead, and lists with two ends.

use std::io::{self, Cursor, Read};

use binform::{Ahead, BinRead, ErrorKind::*, Reader};
use binform_tests::{both, formats, unreadable, unwritable, writes};

fn before_tag(ahead: Ahead<'_>) -> u64 {
    let start = ahead.len().saturating_sub(2);
    if ahead.skip(start).is_some_and(|tag| tag.starts_with(b"T")) { start } else { ahead.len() }
}

formats! {
    struct Song {
        #[when(ahead = |ahead| ahead.starts_with(b"ID"))] #[magic(b"ID")] first: Option<u8>,
        #[size(ahead = before_tag)] audio: Vec<u8>,
        #[rest] #[magic(b"T")] last: Option<u8>,
    }
    struct Below {
        limit: u8,
        #[while_valid(ahead = |ahead| ahead.first() < Some([limit]))] flags: Vec<bool>,
        #[rest] rest: Vec<u8>,
    }
    struct Track {
        #[until(|word| *word == 0)] #[while_valid] words: Vec<u16>,
        #[rest] rest: Vec<u8>,
    }
}

#[test]
fn a_value_and_a_window_are_found_ahead() {
    both(&Song { first: Some(1), audio: vec![2, 3], last: Some(4) }, b"ID\x01\x02\x03T\x04");
    both(&Song { first: None, audio: b"Ixy".into(), last: None }, b"Ixy");
    both(&Song { first: None, audio: vec![], last: None }, b"");
    assert_eq!(Song::from_bytes(b"ID").unwrap_err().path().to_string(), "Song.first");
}

#[test]
fn a_list_goes_on_while_an_item_lies_ahead_and_reports_its_errors() {
    both(&Below { limit: 5, flags: vec![true, false], rest: vec![5, 1] }, &[5, 1, 0, 5, 1]);
    both(&Below { limit: 5, flags: vec![true], rest: vec![] }, &[5, 1]);
    unreadable::<Below>(
        &[5, 1, 2],
        InvalidValue,
        "Below.flags[1] at byte 0x2: 2 is not a valid bool",
    );
}

#[test]
fn a_list_ends_at_its_last_item_or_where_items_do() {
    both(&Track { words: vec![1, 0], rest: vec![2, 0] }, &[1, 0, 0, 0, 2, 0]);
    both(&Track { words: vec![1], rest: vec![2] }, &[1, 0, 2]);
    writes(&Track { words: vec![], rest: vec![] }, &[]);
    unwritable(
        &Track { words: vec![0, 1], rest: vec![] },
        Inconsistent,
        "Track.words[1] at byte 0x2: the item follows one that matches `#[until]`, which ends the list",
    );
}

#[test]
fn a_skipped_field_is_found_ahead_and_is_held_for_writing() {
    formats! {
        struct Padded {
            #[skip(ahead = |ahead| ahead.len() % 2 == 1)] is_odd: bool,
            #[when(is_odd)] first: Option<u8>,
            #[rest] words: Vec<u16>,
        }
    }
    both(&Padded { is_odd: true, first: Some(7), words: vec![1] }, &[7, 1, 0]);
    both(&Padded { is_odd: false, first: None, words: vec![1] }, &[1, 0]);
}

#[test]
fn a_window_bounds_what_is_seen() {
    fn look(ahead: Ahead<'_>) -> (u64, Option<[u8; 2]>, bool, bool) {
        (ahead.len(), ahead.first(), ahead.starts_with(b"abc"), ahead.skip(u64::MAX).is_some())
    }
    let expected = (2, Some(*b"ab"), false, false);
    assert_eq!(Reader::new(b"abc").sub_reader(2, |r| r.ahead(look)).unwrap(), expected);
    let mut stream = Reader::from_stream(&b"abc"[..]);
    assert_eq!(stream.sub_reader(2, |r| r.ahead(look)).unwrap(), expected);
}

#[test]
fn a_file_loads_only_what_is_looked_at() {
    let mut bytes = vec![1; 1 << 20];
    bytes.extend(b"T!");
    let mut reader = Reader::from_seekable(Cursor::new(bytes)).unwrap();
    assert_eq!(reader.ahead(before_tag).unwrap(), 1 << 20);
    assert_eq!(reader.read::<u8>().unwrap(), 1);
    assert!(reader.into_inner().1.len() <= 64 << 10);
}

#[test]
fn a_stream_is_asked_for_no_more_than_decides_and_its_error_is_returned() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let mut reader = Reader::from_stream(b"ab".chain(Broken));
    assert!(!reader.ahead(|ahead| ahead.starts_with(b"ax and more")).unwrap());
    let error = reader.ahead(|ahead| ahead.starts_with(b"abc")).unwrap_err();
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::TimedOut);
    assert_eq!(reader.read::<[u8; 2]>().unwrap(), *b"ab");
}

#[test]
fn auto_leaves_a_number_that_holds_its_spelling() {
    formats! {
        struct Spelt { value: u8, style: u8 }
        struct Name { #[auto] len: Spelt, #[size(len)] text: String }
    }
    impl binform::Integer for Spelt {
        const HOLDS_SPELLING: bool = true;

        fn to_i128(&self) -> Option<i128> {
            Some(self.value.into())
        }

        fn from_i128(value: i128) -> Option<Self> {
            Some(Self { value: value.try_into().ok()?, style: 0 })
        }
    }
    let len = Spelt { value: 1, style: 9 };
    both(&Name { len: len.clone(), text: "a".into() }, b"\x01\x09a");
    writes(&Name { len, text: "ab".into() }, b"\x02\0ab");
}
