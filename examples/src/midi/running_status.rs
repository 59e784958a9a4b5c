//! Running status: a channel message may leave out a status byte that repeats the last one.

use binform::{BinRead, BinWrite, Error, ReadCodec, Reader, Result, Source, WriteCodec, Writer};

use super::{Event, Message, Quantity};

/// The codec of a track's events, which carries the status from one to the next.
///
/// The specification has meta and system-exclusive events cancel the status. Files rely on its
/// lasting, so here it does.
#[derive(Default)]
pub(super) struct RunningStatus(pub Option<u8>);

impl<'de: 'a, 'a> ReadCodec<'de, Event<'a>> for RunningStatus {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Event<'a>> {
        let delta = reader.field("delta", Quantity::read_from)?;
        reader.field("message", |reader| {
            let (running_status, status) = match (reader.peek()?, self.0) {
                (0xF0..=0xFF_u8, _) => {
                    let message = Message::System(reader.read()?);
                    return Ok(Event { delta, running_status: false, message });
                }
                (0x80.., _) => (false, reader.read()?),
                (_, Some(status)) => (true, status),
                (_, None) => {
                    return Err(Error::custom("no status byte, and no running status to repeat"));
                }
            };
            self.0 = Some(status);
            Ok(Event {
                delta,
                running_status,
                message: Message::Channel(reader.read_variant(status)?),
            })
        })
    }
}

impl WriteCodec<Event<'_>> for RunningStatus {
    #[inline]
    fn write(&mut self, event: &Event<'_>, writer: &mut Writer<'_>) -> Result<()> {
        event.delta.write_to(writer)?;
        let message = match &event.message {
            Message::Channel(message) => message,
            Message::System(message) => return writer.write(message),
        };
        // This matches the variant once, where `variant_tag` and `write_variant` would each do so.
        let mut bytes = [0; 3];
        let (len, [status, first, second]) = (message.to_slice(&mut bytes)?, bytes);
        if self.0.replace(status) != Some(status) || !event.running_status {
            writer.write(&status)?;
        }
        if len == 2 {
            writer.write(&first)
        } else {
            writer.write_be(&u16::from_be_bytes([first, second]))
        }
    }
}
