//! Moving every note up or down.

use binform::BinWrite;

use super::{Chunk, Rmid, Smf, Track};

/// Why a file is not transposed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum TransposeError {
    #[error(transparent)]
    OutOfRange(OutOfRange),
    #[error("cannot transpose: {0}")]
    InDoubt(String),
}

/// A note that [`Smf::transpose`] cannot move.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "Smf.chunks[{chunk}].events[{event}] at byte {offset:#x}: \
     moving key {key} by {semitones} leaves the range 0 to 127"
)]
pub struct OutOfRange {
    pub chunk: usize,
    pub event: usize,
    /// Where the event begins, from the start of the file.
    pub offset: usize,
    pub key: u8,
    pub semitones: i32,
}

impl Smf<'_> {
    /// Moves every note-on, note-off and key-pressure event, on every channel, percussion included.
    /// If one would leave the range of keys, or there is a [`doubt`](Self::doubt), nothing changes.
    pub fn transpose(&mut self, semitones: i32) -> Result<(), TransposeError> {
        if semitones == 0 {
            return Ok(());
        }
        if let Some(doubt) = self.doubt() {
            return Err(TransposeError::InDoubt(doubt));
        }
        let moved = |key: u8| {
            let moved = u8::try_from(i32::from(key).checked_add(semitones)?).ok()?;
            (key < 128 && moved < 128).then_some(moved)
        };
        let stuck =
            self.keys().map(|(place, key)| (place, *key)).find(|(_, key)| moved(*key).is_none());
        if let Some(((chunk, event), key)) = stuck {
            let offset = self.offset_of(chunk, event);
            let note = OutOfRange { chunk, event, offset, key, semitones };
            return Err(TransposeError::OutOfRange(note));
        }
        self.keys().for_each(|(_, key)| *key = moved(*key).unwrap_or(*key));
        Ok(())
    }

    /// Every key, with the indices of its chunk and event.
    fn keys(&mut self) -> impl Iterator<Item = ((usize, usize), &mut u8)> {
        self.chunks.iter_mut().enumerate().flat_map(|(chunk, body)| {
            let events = match body {
                Chunk::Track { track, .. } => &mut track.events[..],
                Chunk::Unknown { .. } => &mut [],
            };
            let events = events.iter_mut().enumerate();
            events
                .filter_map(move |(index, event)| Some(((chunk, index), event.message.key_mut()?)))
        })
    }

    /// The length of the file up to an event.
    fn offset_of(&self, chunk: usize, event: usize) -> usize {
        let mut chunks = self.chunks[..chunk].to_vec();
        if let Chunk::Track { track, .. } = &self.chunks[chunk] {
            chunks.push(Track { events: track.events[..event].to_vec(), leftover: &[] }.into());
        }
        Smf { header: self.header.clone(), chunks, trailing: &[] }.byte_len().unwrap_or(0)
    }
}

impl Rmid<'_> {
    /// Transposes the MIDI file inside.
    pub fn transpose(&mut self, semitones: i32) -> Result<(), TransposeError> {
        let (start, has_stray_bytes) =
            (self.song_offset(), self.riff.form.trailing.stored_len() > Some(0));
        let Some(song) = self.song_mut() else { return Ok(()) };
        let whole_tracks = song.tracks().filter(|track| track.is_closed()).count();
        if semitones != 0 && has_stray_bytes && whole_tracks < song.header.track_count.into() {
            return Err(TransposeError::InDoubt("the song may go on past its data chunk".into()));
        }
        song.transpose(semitones).map_err(|error| match error {
            TransposeError::OutOfRange(note) => {
                TransposeError::OutOfRange(OutOfRange { offset: start + note.offset, ..note })
            }
            error => error,
        })
    }
}
