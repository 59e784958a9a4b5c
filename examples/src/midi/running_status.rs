//! Running status: a channel message may leave out a status byte that repeats the last one.

use binform::{Error, ReadCodec, Reader, Result, Source, WriteCodec, WriteVariant, Writer};

use super::{Event, Message};
use crate::common::end_of_list;

/// The codec of a track's events, which carries the status from one to the next.
///
/// The specification has meta and system-exclusive events cancel the status. Files rely on its
/// lasting, so here it does.
#[derive(Default)]
pub(super) struct RunningStatus {
    last: Option<u8>,
    /// End of Track has been read, so what is not an event is junk and no error.
    ended: bool,
}

impl RunningStatus {
    #[inline]
    fn note(&mut self, message: &Message<'_>) -> Result<()> {
        match message.variant_tag()? {
            status @ ..0xF0 => self.last = Some(status),
            _ => self.ended |= message.is_end_of_track(),
        }
        Ok(())
    }
}

impl<'de: 'a, 'a> ReadCodec<'de, Event<'a>> for RunningStatus {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Event<'a>> {
        match reader.read_with::<Event<'a>>(self.last) {
            Ok(event) => self.note(&event.message).map(|()| event),
            Err(_) if self.ended => Err(end_of_list()),
            Err(error) => Err(error),
        }
    }
}

impl WriteCodec<Event<'_>> for RunningStatus {
    #[inline]
    fn write(&mut self, event: &Event<'_>, writer: &mut Writer<'_>) -> Result<()> {
        writer.write_with(event, self.last)?;
        self.note(&event.message)
    }
}

/// The codec of one message, whose status byte may be left out.
pub(super) struct Status {
    pub running: bool,
    pub last: Option<u8>,
}

impl<'de: 'a, 'a> ReadCodec<'de, Message<'a>> for Status {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Message<'a>> {
        let status = match self.last {
            _ if !self.running => reader.read()?,
            Some(status) => status,
            None => return Err(Error::custom("no status byte, and no running status to repeat")),
        };
        reader.read_variant(status)
    }
}

impl WriteCodec<Message<'_>> for Status {
    #[inline]
    fn write(&mut self, message: &Message<'_>, writer: &mut Writer<'_>) -> Result<()> {
        let status = message.variant_tag()?;
        if !self.running || self.last != Some(status) {
            writer.write(&status)?;
        }
        writer.write_variant(message)
    }
}
