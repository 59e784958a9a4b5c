//! The record with strings for deku, which needs a field for the length.

use deku::ctx::Endian;
use deku::prelude::*;

#[deku_derive(DekuRead)]
#[derive(Debug)]
#[deku(ctx = "endian: Endian", endian = "endian")]
pub struct Song {
    pub id: u32,
    #[deku(temp)]
    title_len: u8,
    #[deku(count = "title_len", map = "text")]
    pub title: String,
    #[deku(until = "|byte: &u8| *byte == 0", map = "terminated_text")]
    pub artist: String,
    pub year: u16,
}

fn text(bytes: Vec<u8>) -> Result<String, DekuError> {
    String::from_utf8(bytes).map_err(|_| DekuError::Parse("invalid UTF-8".into()))
}

fn terminated_text(mut bytes: Vec<u8>) -> Result<String, DekuError> {
    bytes.pop();
    text(bytes)
}
