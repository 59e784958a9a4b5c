//! Running status: a channel message may leave out a status byte that repeats the last one.

use std::cell::Cell;

use binform::{Error, ReadCodec, Reader, Result, Source, WriteCodec, WriteVariant, Writer};

use super::{Event, Message};
use crate::common::end_of_list;

/// The codec of a track's events, which carries the status from one to the next.
///
/// The specification has meta and system-exclusive events cancel the status. Files rely on its
/// lasting, so here it does.
#[derive(Default)]
pub(super) struct RunningStatus {
    last: Cell<Option<u8>>,
    /// End of Track has been read, so what is not an event is junk and no error.
    ended: bool,
}

impl<'de: 'a, 'a> ReadCodec<'de, Event<'a>> for RunningStatus {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Event<'a>> {
        let event = reader.read_with::<Event<'a>>(&self.last);
        self.ended |= event.as_ref().is_ok_and(|event| event.message.is_end_of_track());
        event.map_err(|error| if self.ended { end_of_list() } else { error })
    }
}

impl WriteCodec<Event<'_>> for RunningStatus {
    #[inline]
    fn write(&mut self, event: &Event<'_>, writer: &mut Writer<'_>) -> Result<()> {
        writer.write_with(event, &self.last)
    }
}

/// The codec of one message, whose status byte may be left out.
pub(super) struct Status<'s> {
    pub running: bool,
    pub last: &'s Cell<Option<u8>>,
}

impl Status<'_> {
    #[inline]
    fn note(&self, status: u8) {
        if status < 0xF0 {
            self.last.set(Some(status));
        }
    }
}

impl<'de: 'a, 'a> ReadCodec<'de, Message<'a>> for Status<'_> {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Message<'a>> {
        let status = match self.last.get() {
            _ if !self.running => reader.read()?,
            Some(status) => status,
            None => return Err(Error::custom("no status byte, and no running status to repeat")),
        };
        self.note(status);
        reader.read_variant(status)
    }
}

impl WriteCodec<Message<'_>> for Status<'_> {
    #[inline]
    fn write(&mut self, message: &Message<'_>, writer: &mut Writer<'_>) -> Result<()> {
        let status = message.variant_tag()?;
        if !self.running || self.last.get() != Some(status) {
            writer.write(&status)?;
        }
        self.note(status);
        writer.write_variant(message)
    }
}
