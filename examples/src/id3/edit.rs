//! Setting fields, and leaving all else as it is.
//!
//! An edit never changes or drops a byte that was not understood. Where the structure is in doubt,
//! it is refused with the cause.

use binform::{
    BinRead, BinWrite, Writer,
    checksum::{Checksum, Crc32},
};

use super::{
    AudioStart, Content, Dialect, ExtendedFields, Field, File, Frame, Id, Padded, SizeForm, Tag,
    TagBody, TagV1, TextEncoding,
};
use crate::common::Size;

/// The format flag of an unsynchronised frame in version 2.4.
const UNSYNCHRONISED: u8 = 0x02;

/// A field and its new text. Empty text removes it.
pub type Change<'t> = (Field, &'t str);

/// Why a field cannot be set.
#[derive(Debug, thiserror::Error)]
pub enum EditError {
    #[error("an ID3v1 field holds at most 30 characters, all of them Latin-1")]
    DoesNotFitV1,
    #[error("an ID3v1 track is a number from 1 to 255")]
    NotATrackNumber,
    #[error("the ID3v1 comment fills the place of the track number")]
    CommentInTheWay,
    #[error("the file does not begin with MPEG audio, so a tag in front might break it")]
    NotMpegAudio,
    #[error("{0}")]
    InDoubt(String),
    #[error(transparent)]
    Write(#[from] binform::Error),
}

impl File<'_> {
    /// Makes the changes in every ID3 tag. Audio with no tag gets one of version 2.4, and a tag
    /// that loses its last frame is removed.
    ///
    /// It is an error if the [`primary`](Self::primary) tag cannot take them, and the value should
    /// then be discarded. For what other tags cannot take, it returns warnings.
    pub fn set(&mut self, changes: &[Change<'_>]) -> Result<Vec<String>, EditError> {
        if self.primary().is_none() && changes.iter().any(|(_, text)| !text.is_empty()) {
            if self.audio_start != AudioStart::Frame {
                return Err(EditError::NotMpegAudio);
            }
            self.v2 = Some(Tag::new(4));
        }
        let (mut warnings, mut has_primary) = (Vec::new(), self.v2.is_some());
        let mut excuse = |what: &str, result, is_secondary: bool| match result {
            Err(error) if is_secondary => {
                warnings.push(format!("{what} is left as it is: {error}"));
                Ok(())
            }
            result => result,
        };
        set_or_remove(&mut self.v2, changes)?;
        if let Some(tag) = &mut self.v1 {
            for &(field, text) in changes {
                excuse(&format!("the ID3v1 {}", field.name()), tag.set(field, text), has_primary)?;
            }
            has_primary = true;
        }
        let mut appended = self.appended.clone();
        let result = set_or_remove(&mut appended, changes).map(|()| self.appended = appended);
        excuse("the appended tag", result, has_primary)?;
        if self.foreign_tags.stored_len() > Some(0) {
            warnings.push("APE and Lyrics3 tags are not edited, and may keep the old text".into());
        }
        Ok(warnings)
    }
}

fn set_or_remove(slot: &mut Option<Tag<'_>>, changes: &[Change<'_>]) -> Result<(), EditError> {
    let Some(tag) = slot else { return Ok(()) };
    let had_frames = !tag.body.frames.is_empty();
    tag.set(changes)?;
    if had_frames && tag.body.frames.is_empty() {
        if tag.has_junk() {
            let doubt = "the tag would have no frame, and cannot be removed with its junk";
            return Err(EditError::InDoubt(doubt.into()));
        }
        *slot = None;
    }
    Ok(())
}

impl Tag<'_> {
    /// Replaces each field's frames with one, or with none.
    pub fn set(&mut self, changes: &[Change<'_>]) -> Result<(), EditError> {
        self.allow(&changes.iter().map(|(field, _)| *field).collect::<Vec<_>>())?;
        // The header is written anew, so it may as well be true.
        self.flags.extended_header = self.body.extended_header.is_some();
        self.flags.footer = self.footer.is_some();
        self.size = Size::default();

        let dialect = self.dialect();
        changes.iter().for_each(|&change| self.body.set(change, dialect));
        self.body.update_crc(dialect)?;

        // Damaged frames are recognised by their neighbours, which may have changed.
        let written = Tag::from_reader(&self.to_bytes()?[..])?;
        let [new, old] =
            [&written, &*self].map(|tag| tag.body.frames.iter().map(|frame| &frame.body));
        if !new.eq(old) || written.body.padding != self.body.padding {
            return Err(EditError::InDoubt("the other frames would no longer be read".into()));
        }
        *self = written;
        Ok(())
    }
}

fn text_frame<'a>((field, text): Change<'_>, dialect: Dialect, others: &[Frame<'_>]) -> Frame<'a> {
    let (id, version) = (field.id(), dialect.version);
    let encoding = TextEncoding::for_text(text, version);
    let content = Content::Text { id, encoding, text: Some(text.into()) };
    let mut frame = Frame::new(version, Id::new(id, version), content);
    // Other readers take all the sizes of a tag to be syncsafe, or none.
    if others.iter().any(|other| other.size.form == SizeForm::FourBytes) {
        frame.size.form = SizeForm::FourBytes;
    }
    if version == 4 && dialect.unsynchronised {
        frame.flags.format = UNSYNCHRONISED;
    }
    frame
}

impl TagBody<'_> {
    fn set(&mut self, change @ (field, text): Change<'_>, dialect: Dialect) {
        let is_old = |frame: &Frame<'_>| frame.id.modern() == field.id();
        // A new frame goes first, where no damaged frame can hide it.
        let place = self.frames.iter().position(is_old).unwrap_or(0);
        self.frames.retain(|frame| !is_old(frame));
        if !text.is_empty() {
            self.frames.insert(place, text_frame(change, dialect, &self.frames));
        }
    }

    /// Brings the extended header's CRC up to date, if there is one.
    fn update_crc(&mut self, dialect: Dialect) -> binform::Result<()> {
        let Some(header) = &mut self.extended_header else { return Ok(()) };
        let mut writer = Writer::new();
        self.frames.iter().try_for_each(|frame| writer.write_with(frame, dialect))?;
        let mut state = Crc32.start();
        Crc32.update(&mut state, &writer.into_bytes()?);
        match &mut header.fields {
            ExtendedFields::V3(fields) => fields.crc = fields.crc.map(|_| Crc32.finish(state)),
            ExtendedFields::V4(fields) => {
                Crc32.update(&mut state, &self.padding);
                let crc = Crc32.finish(state);
                let groups = [28, 21, 14, 7, 0].map(|shift| (crc >> shift) as u8 & 0x7F);
                fields.crc = fields.crc.and(Some(groups));
            }
            ExtendedFields::Undecoded(_) => {}
        }
        Ok(())
    }
}

impl TagV1 {
    /// Sets a field, or clears it if `text` is empty. Text that does not fit is refused, not cut.
    pub fn set(&mut self, field: Field, text: &str) -> Result<(), EditError> {
        self.allow()?;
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
