//! The record with strings for binrw, which needs a field for the length.

use binrw::{NullString, binrw};

#[binrw]
#[derive(Debug)]
pub struct Song {
    pub id: u32,
    #[bw(try_calc = u8::try_from(title.len()))]
    title_len: u8,
    #[br(count = title_len, try_map = String::from_utf8)]
    #[bw(map = String::as_bytes)]
    pub title: String,
    #[br(try_map = |text: NullString| String::from_utf8(text.0))]
    #[bw(map = |text| (text.as_bytes(), 0u8))]
    pub artist: String,
    pub year: u16,
}
