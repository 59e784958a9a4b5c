//! ID3v1 and ID3v1.1: the last 128 bytes of a file.

use binform::{BinRead, BinWrite};

use super::recovery;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"TAG")]
pub struct TagV1 {
    pub title: Padded<30>,
    pub artist: Padded<30>,
    pub album: Padded<30>,
    #[size(ahead = recovery::year_len)]
    pub year: Vec<u8>,
    /// In version 1.1 it ends with a zero and the track number.
    pub comment: Padded<30>,
    pub genre: u8,
}

/// Latin-1 text, padded with zeros or spaces. Junk after a zero is kept.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct Padded<const N: usize>(pub [u8; N]);

impl<const N: usize> Padded<N> {
    /// `None` if the text is too long or is not Latin-1.
    pub fn new(text: &str) -> Option<Self> {
        let mut bytes = [0; N];
        for (index, character) in text.chars().enumerate() {
            *bytes.get_mut(index)? = character.try_into().ok()?;
        }
        Some(Self(bytes))
    }

    pub fn text(&self) -> String {
        unpad(&self.0)
    }
}

impl TagV1 {
    pub fn year(&self) -> String {
        unpad(&self.year)
    }

    pub fn track(&self) -> Option<u8> {
        match self.comment.0 {
            [.., 0, track @ 1..=255] => Some(track),
            _ => None,
        }
    }
}

fn unpad(bytes: &[u8]) -> String {
    let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    text.trim_ascii().iter().copied().map(char::from).collect()
}
