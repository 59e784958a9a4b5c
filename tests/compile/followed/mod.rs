//! The advice in each message, followed. These declarations only have to compile.

#![allow(dead_code)]

use std::{borrow::Cow, collections::BTreeMap, ffi::CString, fs};

use binform::{
    BinRead, BinWrite, Endian, ExpGolomb, Kept, Layout, Lazy, ReadCodec, Reader, Result, Source,
    U24, Vlq, WriteCodec, Writer,
    checksum::{Crc32, Sum8},
    transform::{Xor, Zlib},
};

/// Pairs parts of messages with declarations that do as they say.
macro_rules! followed {
    ($($($message:literal)|+ => { $($item:item)+ })*) => {
        use super::*;

        pub(super) const MESSAGES: &[&str] = &[$($($message),+),*];

        $(const _: () = { $(#[derive(BinRead, BinWrite)] $item)+ };)*
    };
}

mod bits;
mod lengths;
mod numbers;
mod places;
mod types;
mod usage;

#[derive(BinRead, BinWrite, Clone, Default, PartialEq)]
struct Head {
    len: u8,
    is_last: bool,
}

struct Codec;

impl<'de> ReadCodec<'de, u8> for Codec {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<u8> {
        reader.read()
    }
}

impl WriteCodec<u8> for Codec {
    fn write(&mut self, value: &u8, writer: &mut Writer<'_>) -> Result<()> {
        writer.write(value)
    }
}

/// How the compiler's own messages start.
const THEIRS: [&str; 5] =
    ["cannot add", "cannot find", "implementation of", "the trait bound", "can't compare"];

/// The first line of an error, unless the compiler chose its words.
fn our_message(line: &str) -> Option<&str> {
    let (level, message) = line.split_once(": ")?;
    let may_be_ours = matches!(level, "error" | "error[E0277]" | "error[E0080]");
    (may_be_ours && !THEIRS.iter().any(|start| message.starts_with(start))).then_some(message)
}

#[test]
fn the_advice_in_every_message_is_followed() {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/compile/refused")).unwrap();
    let snapshots: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "stderr"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let messages: Vec<_> =
        snapshots.iter().flat_map(|text| text.lines().filter_map(our_message)).collect();
    let parts = [
        bits::MESSAGES,
        lengths::MESSAGES,
        numbers::MESSAGES,
        places::MESSAGES,
        types::MESSAGES,
        usage::MESSAGES,
    ]
    .concat();

    let unfollowed: Vec<_> =
        messages.iter().filter(|own| !parts.iter().any(|part| own.contains(part))).collect();
    let unused: Vec<_> =
        parts.iter().filter(|part| !messages.iter().any(|own| own.contains(*part))).collect();
    assert!(
        unfollowed.is_empty() && unused.is_empty(),
        "not followed: {unfollowed:#?}\nin no message: {unused:#?}"
    );
}
