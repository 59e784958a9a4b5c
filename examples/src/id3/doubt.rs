//! What stands in the way of an edit: bytes that were not understood, and sizes that may be wrong.

use binform::Kept;

use super::{
    Body, EditError, ExtendedFields, Field, Frame, Tag, TagV1, mpeg, recovery::first_frame, unsync,
};

impl Tag<'_> {
    /// Refuses to replace the frames of `fields` if that might lose or damage anything else.
    pub(super) fn allow(&self, fields: &[Field]) -> Result<(), EditError> {
        let of_frame = |(index, frame): (usize, &Frame<'_>)| {
            fields.iter().find(|field| field.id() == frame.id.modern())?;
            Some(format!("frames[{index}] ({}) {}", frame.id, self.doubt_about_frame(index)?))
        };
        let doubt = self.doubt().map(String::from);
        let doubt = doubt.or_else(|| self.body.frames.iter().enumerate().find_map(of_frame));
        doubt.map_or(Ok(()), |doubt| Err(EditError::InDoubt(doubt)))
    }

    pub(super) fn has_junk(&self) -> bool {
        self.body.padding.iter().any(|&byte| byte != 0)
    }

    fn doubt(&self) -> Option<&'static str> {
        let stored = Kept::bytes(&self.body).unwrap_or_default();
        let fields = self.body.extended_header.as_ref().map(|header| &header.fields);
        Some(if self.version == 2 && self.flags.extended_header {
            "the ID3v2.2 tag is compressed, in a way that was never defined"
        } else if self.version < 4 && self.flags.unsynchronised && unsync::is_ambiguous(stored) {
            "the tag is unsynchronised only in part"
        } else if matches!(fields, Some(ExtendedFields::Undecoded(_))) {
            "the extended header is malformed, and may hold a CRC"
        } else if self.size.stated() != self.size.get() && mpeg::holds_audio(&self.body.padding) {
            "the tag's size is wrong, and takes in audio"
        } else {
            return None;
        })
    }

    fn doubt_about_frame(&self, index: usize) -> Option<&'static str> {
        let frame = &self.body.frames[index];
        let (stored, next) =
            (Kept::bytes(&frame.body).unwrap_or_default(), self.body.frames.get(index + 1));
        // A size that is too large leaves the rest of the next frame as junk.
        let junk = if next.is_none() { &self.body.padding[..] } else { &[] };
        Some(if frame.size.missing > 0 {
            "runs past the end of the tag"
        } else if next.is_some_and(|next| !next.id.is_valid()) {
            "is followed by a garbled id, so its size may be wrong"
        } else if first_frame(&[stored, junk].concat(), self.version)
            .is_some_and(|start| start < stored.len() as u64)
        {
            "seems to hold other frames, so its size may be wrong"
        } else if matches!(&*frame.body, Body::Undecoded(bytes) if !bytes.is_empty()) {
            "cannot be decoded, and would be lost"
        } else {
            return None;
        })
    }
}

impl TagV1 {
    /// Refuses to change bytes that may only happen to begin with `TAG`.
    pub(super) fn allow(&self) -> Result<(), EditError> {
        let texts = [self.title, self.artist, self.album].map(|field| field.text());
        let is_text =
            |text: &String| !text.contains(|character: char| character.is_ascii_control());
        if texts.iter().all(is_text) && self.year().bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(());
        }
        Err(EditError::InDoubt("what follows \"TAG\" at the end may not be an ID3v1 tag".into()))
    }
}
