//! RMID: a MIDI file as the `data` chunk of a RIFF file.

use binform::{BinRead, BinWrite};

use super::Smf;
use crate::common::riff::{Chunk, Riff};

const RIFF_HEADER: usize = 12;
const CHUNK_HEADER: usize = 8;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Rmid<'a> {
    #[check(&riff.form.form_type == b"RMID", "the RIFF file's form type is not RMID")]
    #[check(song(&riff).is_some(), "there is no data chunk")]
    pub riff: Riff<'a, RmidBody<'a>>,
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
        let before = self.riff.form.chunks.iter().take_while(|chunk| &chunk.id != b"data");
        let padded = |chunk: &Chunk<_>| match chunk.body_len() as usize {
            len if chunk.lacks_pad => len,
            len => len.next_multiple_of(2),
        };
        before.map(|chunk| CHUNK_HEADER + padded(chunk)).sum::<usize>() + RIFF_HEADER + CHUNK_HEADER
    }

    pub fn song_mut(&mut self) -> Option<&mut Smf<'a>> {
        self.riff.form.chunks.iter_mut().find_map(|chunk| match &mut chunk.body {
            RmidBody::Data(song) => Some(song),
            RmidBody::Unknown(..) => None,
        })
    }
}

fn song<'r, 'a>(riff: &'r Riff<'a, RmidBody<'a>>) -> Option<&'r Smf<'a>> {
    riff.bodies().find_map(|body| match body {
        RmidBody::Data(song) => Some(song),
        RmidBody::Unknown(..) => None,
    })
}
