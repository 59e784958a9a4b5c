//! What is sloppy about a tag that could be read.

use super::{
    AudioStart, Content, Dialect, ExtendedFields, File, Flaw, Frame, SizeForm, Tag, TextEncoding,
};
use crate::common::Plural;

impl File<'_> {
    /// A sentence for each way in which the tags depart from the specification.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<_> =
            self.v2.iter().chain(&self.appended).flat_map(Tag::warnings).collect();
        if let zeros @ 1.. = self.lead.len() {
            warnings.push(format!("the tag follows {}", Plural(zeros, "zero byte")));
        }
        if self.audio_start == AudioStart::Tag && self.audio.stored_len() > Some(0) {
            warnings.push("a second ID3v2 tag follows the first, and is left as it is".into());
        }
        if self.v1.as_ref().is_some_and(|tag| tag.year.len() < 4) {
            warnings.push("the ID3v1 tag is shorter than 128 bytes".into());
        }
        warnings
    }
}

impl Tag<'_> {
    /// A sentence for each way in which the tag departs from the specification.
    pub fn warnings(&self) -> Vec<String> {
        let (dialect, body) = (self.dialect(), &self.body);
        let fields = body.extended_header.as_ref().map(|header| &header.fields);
        let faults = [
            (self.size.get() < self.size.stated(), "the tag is shorter than its size says"),
            (self.flags.reserved != 0, "the tag has undefined flags"),
            (self.version == 2 && self.flags.extended_header, "the tag is flagged as compressed"),
            (dialect.extended && fields.is_none(), "an extended header is flagged but absent"),
            (
                matches!(fields, Some(ExtendedFields::Undecoded(_))),
                "the extended header is malformed",
            ),
            (self.flags.footer && self.footer.is_none(), "a footer is flagged but absent"),
        ];
        let mut warnings = holding(faults).map(String::from).collect();
        check_list((&body.frames, &body.padding), "", dialect, &mut warnings);
        warnings
    }
}

fn check_list(
    (frames, padding): (&[Frame<'_>], &[u8]),
    parent: &str,
    dialect: Dialect,
    warnings: &mut Vec<String>,
) {
    let mut text_ids = std::collections::HashSet::new();
    for (index, frame) in frames.iter().enumerate() {
        let name = format!("{parent}frames[{index}] ({})", frame.id);
        let is_text = matches!(frame.content(), Some(Content::Text { .. }));
        let repeat = (is_text && !text_ids.insert(frame.id.modern())).then_some("is repeated");
        let faults = faults(frame, dialect).chain(repeat);
        warnings.extend(faults.map(|fault| format!("{name} {fault}")));
        if let Some(embedded) = frame.content().and_then(Content::embedded_frames) {
            check_list(
                (&embedded.frames, &embedded.padding),
                &format!("{name}."),
                dialect,
                warnings,
            );
        }
    }
    if let junk @ 1.. = padding.iter().filter(|&&byte| byte != 0).count() {
        warnings.push(format!("{parent}padding has {} of junk", Plural(junk, "byte")));
    }
}

fn faults(frame: &Frame<'_>, dialect: Dialect) -> impl Iterator<Item = &'static str> {
    let Frame { size, id, flags, .. } = *frame;
    let encrypted = flags.format(dialect).encrypted;
    let texts = frame.content().map(Content::texts).unwrap_or_default();
    let has_flaw = |flaw| texts.iter().flatten().any(|text| text.flaw == Some(flaw));
    let (encoding, lacks_text) = match frame.content() {
        Some(
            Content::Text { encoding, text, .. }
            | Content::UserText { encoding, text, .. }
            | Content::Comment { encoding, text, .. },
        ) => (Some(encoding), text.is_none()),
        Some(Content::UserLink { encoding, url, .. }) => (Some(encoding), url.is_none()),
        Some(Content::Picture { encoding, .. }) => (Some(encoding), false),
        _ => (None, false),
    };
    let is_new_encoding = matches!(encoding, Some(TextEncoding::Utf16Be | TextEncoding::Utf8));
    holding([
        (!id.is_valid(), "has a garbled id"),
        (dialect.version > 2 && matches!(id.1, 0 | b' '), "has an id of version 2.2"),
        (
            dialect.version == 4 && size.form != SizeForm::Syncsafe,
            "has a size that is not syncsafe",
        ),
        (
            dialect.version == 3 && size.form == SizeForm::Syncsafe,
            "has a syncsafe size, as in version 2.4",
        ),
        (size.missing > 0, "runs past the end of the tag"),
        (size.len == 0, "is empty"),
        (
            frame.content().is_none() && size.len > 0 && !encrypted,
            "cannot be decoded, and is kept as bytes",
        ),
        (lacks_text, "has no text, or lacks a terminator before it"),
        (is_new_encoding && dialect.version < 4, "has an encoding of version 2.4"),
        (has_flaw(Flaw::NoByteOrderMark), "has UTF-16 with no byte-order mark"),
        (has_flaw(Flaw::OddLength), "has UTF-16 of an odd length"),
    ])
}

fn holding<const N: usize>(faults: [(bool, &str); N]) -> impl Iterator<Item = &str> {
    faults.into_iter().filter_map(|(holds, fault)| holds.then_some(fault))
}
