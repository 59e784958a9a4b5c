//! Setting a field, and leaving all else as it is.

use binform::{
    Writer,
    checksum::{Checksum, Crc32},
};

use super::{
    Content, Dialect, ExtendedFields, Field, File, Frame, Id, Padded, SizeForm, Tag, TagBody,
    TagV1, TextEncoding,
};

/// The format flag of an unsynchronised frame in version 2.4.
const UNSYNCHRONISED: u8 = 0x02;

/// The signatures, with their offsets, of formats that a tag in front would break.
const CONTAINERS: [(usize, &[u8]); 10] = [
    (0, b"RIFF"),
    (0, b"RIFX"),
    (0, b"RF64"),
    (0, b"BW64"),
    (0, b"FORM"),
    (0, b"OggS"),
    (0, b"fLaC"),
    (0, b"MThd"),
    (0, b"\x89PNG"),
    (4, b"ftyp"),
];

/// Why a field cannot be set.
#[derive(Debug, thiserror::Error)]
pub enum EditError {
    #[error("an ID3v1 field holds at most 30 characters, all of them Latin-1")]
    DoesNotFitV1,
    #[error("an ID3v1 track is a number from 1 to 255")]
    NotATrackNumber,
    #[error("the ID3v1 comment fills the place of the track number")]
    CommentInTheWay,
    #[error("the ID3v2.2 tag is compressed, in a way that was never defined")]
    Compressed,
    #[error("the file is in a format that an ID3 tag at its start would break")]
    Container,
    #[error(transparent)]
    Write(#[from] binform::Error),
}

impl File<'_> {
    /// Sets a field of the [`primary`](Self::primary) tag, or removes it if `text` is empty.
    /// Audio with no tag gets one of version 2.4.
    pub fn set(&mut self, field: Field, text: &str) -> Result<(), EditError> {
        let has_signature = |(offset, signature): &(usize, &[u8])| {
            self.audio.get(*offset..).is_some_and(|bytes| bytes.starts_with(signature))
        };
        match (&mut self.v2, &mut self.v1, &mut self.appended) {
            (Some(tag), ..) | (None, None, Some(tag)) => tag.set(field, text),
            (None, Some(tag), _) => tag.set(field, text),
            _ if text.is_empty() => Ok(()),
            _ if CONTAINERS.iter().any(has_signature) => Err(EditError::Container),
            (v2, ..) => {
                self.has_v2 = true;
                v2.insert(Tag::new(4)).set(field, text)
            }
        }
    }
}

impl Tag<'_> {
    /// Replaces the field's frames with one, or with none if `text` is empty.
    pub fn set(&mut self, field: Field, text: &str) -> Result<(), EditError> {
        if self.version == 2 && self.flags.extended_header {
            return Err(EditError::Compressed);
        }
        // The header is written anew, so it may as well be true.
        self.flags.extended_header = self.body.content.is_extended;
        self.flags.footer = self.has_footer;
        self.missing = 0;

        let dialect = Dialect::new(self.version, self.flags);
        let frames = &mut self.body.content.list.frames;
        let is_old = |frame: &Frame<'_>| frame.id.modern() == field.id();
        // A new frame goes first, where no damaged frame can hide it.
        let place = frames.iter().position(is_old).unwrap_or(0);
        frames.retain(|frame| !is_old(frame));
        if !text.is_empty() {
            let frame = text_frame(field, text, dialect, frames);
            frames.insert(place, frame);
        }
        Ok(self.body.content.update_crc(dialect)?)
    }
}

fn text_frame<'a>(field: Field, text: &str, dialect: Dialect, others: &[Frame<'_>]) -> Frame<'a> {
    let (id, version) = (field.id(), dialect.version);
    let encoding = TextEncoding::for_text(text, version);
    let content = Content::Text { id, encoding, text: Some(text.into()) };
    let mut frame = Frame::new(version, Id::new(id, version), content);
    // Other readers take all the sizes of a tag to be syncsafe, or none.
    if others.iter().any(|other| other.sizing.form == SizeForm::FourBytes) {
        frame.sizing.form = SizeForm::FourBytes;
    }
    if version == 4 && dialect.unsynchronised {
        frame.flags.format = UNSYNCHRONISED;
    }
    frame
}

impl TagBody<'_> {
    /// Brings the extended header's CRC up to date, if there is one.
    fn update_crc(&mut self, dialect: Dialect) -> binform::Result<()> {
        let Some(header) = &mut self.extended_header else { return Ok(()) };
        let mut writer = Writer::new();
        writer.write_with(&self.list, dialect)?;
        let bytes = writer.into_bytes()?;
        match &mut header.fields {
            ExtendedFields::V3 { crc: Some(crc), .. } => {
                *crc = crc32(&bytes[..bytes.len() - self.list.padding.len()]);
            }
            ExtendedFields::V4 { crc: Some(groups), .. } => {
                let crc = crc32(&bytes);
                *groups = [28, 21, 14, 7, 0].map(|shift| (crc >> shift) as u8 & 0x7F);
            }
            _ => {}
        }
        Ok(())
    }
}

fn crc32(bytes: &[u8]) -> u32 {
    let mut state = Crc32.start();
    Crc32.update(&mut state, bytes);
    Crc32.finish(state)
}

impl TagV1 {
    /// Sets a field, or clears it if `text` is empty. Text that does not fit is refused, not cut.
    pub fn set(&mut self, field: Field, text: &str) -> Result<(), EditError> {
        let slot = match field {
            Field::Title => &mut self.title,
            Field::Artist => &mut self.artist,
            Field::Album => &mut self.album,
            Field::Track => return self.set_track(text),
        };
        *slot = Padded::new(text).ok_or(EditError::DoesNotFitV1)?;
        Ok(())
    }

    fn set_track(&mut self, text: &str) -> Result<(), EditError> {
        let track = match text.parse() {
            _ if text.is_empty() && self.track().is_none() => return Ok(()),
            _ if text.is_empty() => 0,
            Ok(track @ 1..) => track,
            _ => return Err(EditError::NotATrackNumber),
        };
        let mut comment = self.comment;
        comment.0[28..].copy_from_slice(&[0, track]);
        if comment.text() != self.comment.text() {
            return Err(EditError::CommentInTheWay);
        }
        self.comment = comment;
        Ok(())
    }
}
