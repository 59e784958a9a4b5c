//! ID3 tags like a music library's, end to end: versions 2.3 (UTF-16) and 2.4 (UTF-8), padded.

use std::iter;

use anyhow::Result;
use fastrand::Rng;
use id3::frame::{Comment, ExtendedText, Picture, PictureType};
use id3::{Encoder, Tag, TagLike, Version};

use super::text::phrase;
use super::{pick, seeded};

const HEADER_LEN: usize = 10;
const PADDING: usize = 512;

pub fn text_tags(scale: usize) -> Result<Vec<u8>> {
    Ok(encode(&seeded(200 * scale, text_tag))?)
}

pub fn cover_tags(scale: usize) -> Result<Vec<u8>> {
    Ok(encode(&seeded(20 * scale, cover_tag))?)
}

pub fn encode(tags: &[Tag]) -> id3::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for tag in tags {
        let encoder = Encoder::new().version(tag.version()).padding(PADDING);
        encoder.encode(tag, &mut bytes)?;
    }
    Ok(bytes)
}

/// The bytes of each tag.
pub fn split(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let syncsafe = bytes.get(6..HEADER_LEN)?.iter();
        let size = syncsafe.fold(0, |size, &byte| size << 7 | usize::from(byte));
        bytes.split_off(..HEADER_LEN + size)
    })
}

fn text_tag(rng: &mut Rng) -> Tag {
    let mut tag = Tag::with_version(pick(rng, &[Version::Id3v23, Version::Id3v24]));
    for id in ["TIT2", "TPE1", "TPE2", "TALB", "TCOM", "TCON", "TPUB"] {
        tag.set_text(id, phrase(rng, 1..=5));
    }
    tag.set_text("TRCK", format!("{}/14", rng.u8(1..=14)));
    tag.set_text("TLEN", rng.u32(90_000..600_000).to_string());
    tag.add_frame(Comment {
        lang: "eng".into(),
        description: String::new(),
        text: phrase(rng, 5..=20),
    });
    for description in ["replaygain_track_gain", "replaygain_album_gain"] {
        tag.add_frame(ExtendedText {
            description: description.into(),
            value: format!("-{:.2} dB", 10.0 * rng.f32()),
        });
    }
    tag
}

fn cover_tag(rng: &mut Rng) -> Tag {
    let mut tag = text_tag(rng);
    let mut data = vec![0; rng.usize(20_000..80_000)];
    rng.fill(&mut data);
    tag.add_frame(Picture {
        mime_type: "image/jpeg".into(),
        picture_type: PictureType::CoverFront,
        description: "Cover".into(),
        data,
    });
    tag
}
