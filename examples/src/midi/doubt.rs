//! Whether the events that were read are surely the file's events, and all of them.

use binform::{ReadCodec, Reader, WriteVariant};

use super::{Channel, Chunk, Smf, Track, recovery::END_OF_TRACK, running_status::RunningStatus};
use crate::common::search::find;

impl Smf<'_> {
    /// Why an edit of every note might miss some, or change bytes that are none.
    pub fn doubt(&self) -> Option<String> {
        let lacks_tracks = self.tracks().count() < self.header.track_count.into();
        let of_chunk = |(index, chunk): (usize, &Chunk<'_>)| {
            let doubt = match chunk {
                Chunk::Track { track, .. } => track.doubt()?,
                Chunk::Unknown { data, .. } if lacks_tracks && has_end_of_track(data) => {
                    " is no track, but may hold one that is missing".into()
                }
                Chunk::Unknown { .. } => return None,
            };
            Some(format!("chunks[{index}]{doubt}"))
        };
        self.chunks.iter().enumerate().find_map(of_chunk).or_else(|| {
            let is_open = self.tracks().last().is_some_and(|track| !track.is_closed());
            let is_doubtful = !is_filler(self.trailing)
                && (is_open || may_hold_notes(self.trailing, RunningStatus(None)));
            is_doubtful.then(|| "the bytes after the last chunk may hold notes".into())
        })
    }
}

impl Track<'_> {
    /// Whether it has its End of Track.
    pub fn is_closed(&self) -> bool {
        self.events.last().is_some_and(|event| event.message.is_end_of_track())
    }

    fn doubt(&self) -> Option<String> {
        let mut messages = self.events.iter().map(|event| event.message.channel());
        let status = messages.clone().rev().find_map(|message| message?.variant_tag().ok());
        if let Some(index) =
            messages.position(|message| message.is_some_and(Channel::has_status_as_data))
        {
            Some(format!(".events[{index}] has a data byte above 127, which may begin an event"))
        } else if !is_filler(self.leftover) && may_hold_notes(self.leftover, RunningStatus(status))
        {
            Some(" ends with bytes that may hold notes".into())
        } else {
            None
        }
    }
}

/// Nothing, or one byte over and over.
fn is_filler(bytes: &[u8]) -> bool {
    bytes.windows(2).all(|pair| pair[0] == pair[1])
}

/// Whether the bytes read as events with a note among them, or hold the end of some track.
fn may_hold_notes(bytes: &[u8], mut status: RunningStatus) -> bool {
    let mut reader = Reader::new(bytes);
    let mut events = std::iter::from_fn(|| status.read(&mut reader).ok());
    // An End of Track that is only repeated has no room for a note before it.
    events.any(|mut event| event.message.key_mut().is_some())
        || bytes.get(2..).is_some_and(has_end_of_track)
}

fn has_end_of_track(bytes: &[u8]) -> bool {
    find(bytes.into(), |ahead| ahead.starts_with(END_OF_TRACK)).is_some()
}
