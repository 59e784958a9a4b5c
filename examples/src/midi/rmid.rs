//! RMID: a MIDI file as the `data` chunk of a RIFF file.

use binform::{BinRead, BinWrite};

use super::Smf;
use crate::common::riff::{Chunk, Riff};

const RIFF_HEADER: u64 = 12;
const CHUNK_HEADER: u64 = 8;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Rmid<'a> {
    #[check(&riff.form.form_type == b"RMID", "the RIFF file's form type is not RMID")]
    #[check(song(&riff).is_some(), "there is no data chunk")]
    pub riff: Riff<RmidBody<'a>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 4])]
pub enum RmidBody<'a> {
    #[tag(b"data")]
    Data(Smf<'a>),
    #[other]
    Unknown([u8; 4], #[rest] &'a [u8]),
}

impl<'a> Rmid<'a> {
    /// The MIDI file inside, which every `Rmid` that was read has.
    pub fn song(&self) -> Option<&Smf<'a>> {
        song(&self.riff)
    }

    /// Where the MIDI file began in the bytes that were read.
    pub fn song_offset(&self) -> usize {
        let form = &self.riff.form;
        let before = form.chunks.iter().take_while(|chunk| &chunk.id != b"data");
        let padded =
            |Chunk { size, pad, .. }: &Chunk<_>| size.get() + pad.0.map_or(0, |_| size.get() % 2);
        let sizes = form.ds64.iter().map(|sizes| sizes.size()).chain(before.map(padded));
        (sizes.map(|size| CHUNK_HEADER + size).sum::<u64>() + RIFF_HEADER + CHUNK_HEADER) as usize
    }

    pub fn song_mut(&mut self) -> Option<&mut Smf<'a>> {
        self.riff.form.chunks.iter_mut().find_map(|chunk| match &mut chunk.body {
            RmidBody::Data(song) => Some(song),
            RmidBody::Unknown(..) => None,
        })
    }
}

fn song<'r, 'a>(riff: &'r Riff<RmidBody<'a>>) -> Option<&'r Smf<'a>> {
    riff.bodies().find_map(|body| match body {
        RmidBody::Data(song) => Some(song),
        RmidBody::Unknown(..) => None,
    })
}
