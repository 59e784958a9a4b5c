//! Telling frames from padding, and how their sizes are meant.

use std::fmt;

use binform::{Ahead, Error, ReadCodec, Reader, Result, Source, Syncsafe, U24, WriteCodec, Writer};

use crate::{
    common::search::{ends_with, find},
    id3::Id,
};

/// A frame's size, how it is stored, and how true it is.
#[derive(Clone, Copy, PartialEq)]
pub struct FrameSize {
    /// The length of the body.
    pub len: u32,
    /// By how much more a last frame claims to overrun the tag.
    pub missing: u32,
    pub form: SizeForm,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SizeForm {
    /// Version 2.2.
    ThreeBytes,
    /// Version 2.3, and version 2.4 as early iTunes wrote it.
    FourBytes,
    /// Version 2.4, and version 2.3 as a few taggers write it.
    Syncsafe,
}

impl SizeForm {
    /// The form that the specification gives a version.
    #[inline]
    pub fn of(version: u8) -> Self {
        match version {
            2 => Self::ThreeBytes,
            3 => Self::FourBytes,
            _ => Self::Syncsafe,
        }
    }
}

impl FrameSize {
    /// The size of a new frame, whose length is filled in when it is written.
    pub fn new(version: u8) -> Self {
        Self { len: 0, missing: 0, form: SizeForm::of(version) }
    }

    /// The number in the file.
    pub fn stated(self) -> u32 {
        self.len.saturating_add(self.missing)
    }

    /// Interprets the `plain` number that stands before a `body`.
    #[inline]
    fn of(plain: u32, body: Ahead<'_>, version: u8) -> Self {
        let (form, size) = match syncsafe(plain) {
            Some(size) if size == plain || version == 2 => (SizeForm::of(version), plain),
            Some(size) if is_syncsafe(size, plain, body, version) => (SizeForm::Syncsafe, size),
            _ => (SizeForm::of(version.min(3)), plain),
        };
        let len = body.len().min(size.into()) as u32;
        Self { len, missing: size - len, form }
    }
}

impl fmt::Debug for FrameSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stated().fmt(f)
    }
}

#[inline]
fn syncsafe(plain: u32) -> Option<u32> {
    let groups = plain.to_be_bytes();
    groups.is_ascii().then(|| groups.iter().fold(0, |size, &group| size << 7 | u32::from(group)))
}

/// Chooses between two readings of a size. The version's own stands unless only the other leads on.
fn is_syncsafe(syncsafe: u32, plain: u32, body: Ahead<'_>, version: u8) -> bool {
    let leads_to_frame =
        |size: u32| body.skip(size.into()).is_some_and(|after| is_sound_frame(after, version));
    let leads_to_padding = |size: u32| {
        let is_zero = |offset| body.skip(offset).and_then(Ahead::first).is_none_or(|[b]| b == 0);
        let end = u64::from(size);
        body.skip(end).is_some() && !ends_with(body, end, &[0; 8]) && (end..end + 8).all(is_zero)
    };
    let plain_leads_on = || leads_to_frame(plain) || leads_to_padding(plain);
    match version {
        4 => leads_to_frame(syncsafe) || !plain_leads_on(),
        _ => (leads_to_frame(syncsafe) || body.len() == u64::from(syncsafe)) && !plain_leads_on(),
    }
}

/// The codec of a frame's size, in a tag of some version.
pub(in super::super) struct SizeIn(pub u8);

impl<'de> ReadCodec<'de, FrameSize> for SizeIn {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<FrameSize> {
        let version = self.0;
        let (plain, flags_len) =
            if version == 2 { (reader.read::<U24>()?.get(), 0) } else { (reader.read()?, 2) };
        reader.ahead(|ahead| FrameSize::of(plain, ahead.skip(flags_len).unwrap_or(ahead), version))
    }
}

impl WriteCodec<FrameSize> for SizeIn {
    #[inline]
    fn write(&mut self, size: &FrameSize, writer: &mut Writer<'_>) -> Result<()> {
        let too_large = || Error::custom("the frame is too large for this version");
        let stated = size.stated();
        match size.form {
            SizeForm::ThreeBytes => writer.write(&U24::new(stated).ok_or_else(too_large)?),
            SizeForm::FourBytes => writer.write(&stated),
            SizeForm::Syncsafe => writer.write(&Syncsafe::new(stated).ok_or_else(too_large)?),
        }
    }
}

/// What may be a frame.
struct Candidate<'a> {
    id: Id,
    /// As a plain number.
    size: u32,
    body: Ahead<'a>,
}

impl<'a> Candidate<'a> {
    #[inline]
    fn at(ahead: Ahead<'a>, version: u8) -> Option<Self> {
        let (id, size, header_len) = if version == 2 {
            let [a, b, c, high, middle, low] = ahead.first()?;
            (Id([a, b, c], 0), [0, high, middle, low], 6)
        } else {
            let [a, b, c, d, size @ ..] = ahead.first::<8>()?;
            (Id([a, b, c], d), size, 10)
        };
        Some(Self { id, size: u32::from_be_bytes(size), body: ahead.skip(header_len)? })
    }

    /// Whether the id is valid, and some reading of the size can be satisfied.
    fn is_sound(&self, version: u8) -> bool {
        let least = syncsafe(self.size).filter(|_| version > 2).unwrap_or(self.size);
        self.id.is_valid() && self.body.skip(least.into()).is_some()
    }
}

fn is_sound_frame(ahead: Ahead<'_>, version: u8) -> bool {
    Candidate::at(ahead, version).is_some_and(|frame| frame.is_sound(version))
}

/// Whether a frame lies ahead. One with a garbled id counts if a sound one follows it.
#[inline]
pub(in super::super) fn is_frame(ahead: Ahead<'_>, version: u8) -> bool {
    Candidate::at(ahead, version).is_some_and(|Candidate { id, size, body }| {
        let after = || body.skip(FrameSize::of(size, body, version).stated().into());
        id.is_valid()
            || id != Id([0; 3], 0) && after().is_some_and(|after| is_sound_frame(after, version))
    })
}

/// Where in `bytes` the first sound frame begins that is not empty.
pub(in super::super) fn first_frame(bytes: &[u8], version: u8) -> Option<u64> {
    let begins = |ahead: Ahead<'_>| {
        Candidate::at(ahead, version).is_some_and(|frame| frame.size > 0 && frame.is_sound(version))
    };
    find(bytes.into(), begins)
}
