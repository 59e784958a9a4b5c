//! Records with strings, through std's search and validation.

use super::list::{self, narrow, take};
use crate::Invalid;
use crate::model::Song;

/// The id, the title's length, the artist's terminator and the year.
const FIXED_SIZE: usize = 8;

pub fn read<'a, S: From<&'a str>>(bytes: &'a [u8]) -> Result<Vec<Song<S>>, Invalid> {
    let text = |bytes| str::from_utf8(bytes).map(S::from).map_err(|_| Invalid);
    list::read(bytes, |input| {
        let [id @ .., title_len] = take::<5>(input)?;
        let (title, rest) = input.split_at_checked(title_len.into()).ok_or(Invalid)?;
        let title = text(title)?;
        let nul = rest.iter().position(|&byte| byte == 0).ok_or(Invalid)?;
        *input = &rest[nul + 1..];
        Ok(Song {
            id: u32::from_be_bytes(id),
            title,
            artist: text(&rest[..nul])?,
            year: u16::from_be_bytes(take(input)?),
        })
    })
}

pub fn write(songs: &[Song<String>]) -> Result<Vec<u8>, Invalid> {
    let size = |song: &Song<String>| FIXED_SIZE + song.title.len() + song.artist.len();
    list::write(songs, songs.iter().map(size).sum(), |song, out| {
        if song.artist.as_bytes().contains(&0) {
            return Err(Invalid);
        }
        out.extend_from_slice(&song.id.to_be_bytes());
        out.push(narrow(song.title.len())?);
        out.extend_from_slice(song.title.as_bytes());
        out.extend_from_slice(song.artist.as_bytes());
        let [high, low] = song.year.to_be_bytes();
        out.extend_from_slice(&[0, high, low]);
        Ok(())
    })
}
