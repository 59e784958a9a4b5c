//! The bytes that the contestants work on, the same in every run.

pub mod capture;
pub mod id3;
pub mod items;
mod midi;
mod msgpack;
mod text;

use anyhow::Result;
use fastrand::Rng;
use formats::hand;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Records,
    /// [`Records`](Self::Records), in a file.
    RecordFile,
    Headers,
    Commands,
    OwnedSongs,
    BorrowedSongs,
    BigArray,
    LittleArray,
    Groups,
    /// Small messages, one after another with no count.
    Messages,
    /// A table of offsets to strings.
    Names,
    /// [`Names`](Self::Names), in a file.
    NameFile,
    /// Messages whose kind and size lie in a header struct.
    Envelopes,
    /// Strings behind a table of their sizes.
    Packs,
    MessagePack,
    /// A pcap file.
    Capture,
    Midi,
    /// ID3 tags of text frames.
    Id3,
    /// ID3 tags that also hold a picture.
    Id3Cover,
}

/// An input of `scale` times the usual size.
pub fn generate(format: Format, scale: usize) -> Result<Vec<u8>> {
    Ok(match format {
        Format::Records | Format::RecordFile => hand::records::write(&items::records(scale))?,
        Format::Headers => hand::headers::write(&items::headers(scale))?,
        Format::Commands => hand::commands::write(&items::commands(scale))?,
        Format::OwnedSongs | Format::BorrowedSongs => hand::songs::write(&items::songs(scale))?,
        Format::BigArray => hand::arrays::write(&items::numbers(scale), u32::to_be_bytes)?,
        Format::LittleArray => hand::arrays::write(&items::numbers(scale), u32::to_le_bytes)?,
        Format::Groups => hand::groups::write(&items::groups(scale))?,
        Format::Messages => messages(scale)?,
        Format::Names | Format::NameFile => hand::names::write(&items::names(scale))?,
        Format::Envelopes => hand::envelopes::write(&items::envelopes(scale))?,
        Format::Packs => hand::packs::write(&items::packs(scale))?,
        Format::MessagePack => msgpack::document(scale)?,
        Format::Capture => capture::file(scale)?,
        Format::Midi => midi::file(scale)?,
        Format::Id3 => id3::text_tags(scale)?,
        Format::Id3Cover => id3::cover_tags(scale)?,
    })
}

fn messages(scale: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for message in items::messages(scale) {
        let mut buffer = [0; 26];
        let len = hand::messages::write(&message, &mut buffer)?;
        bytes.extend_from_slice(&buffer[..len]);
    }
    Ok(bytes)
}

/// Makes `count` items from a fixed seed.
pub fn seeded<T>(count: usize, mut make: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(|_| make(&mut rng)).collect()
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
