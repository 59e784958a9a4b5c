//! Where a `Lazy` lies, and how it is read from there.

use core::{any::Any, fmt};
use std::{
    boxed::Box,
    sync::{Arc, OnceLock},
};

use super::manner::{Key, Manner};
use crate::{
    Endian, Error, ErrorKind, Result,
    base::{end::Reach, layout::Unmeasured, show::Plural, span::Span},
    cursor::reader::span::{SpanReader, Terms},
};

/// Reads the content.
pub(super) type Load<T> = fn(&mut SpanReader, &Stored) -> Result<Box<T>>;

pub(super) fn load<T, M: Manner<T>>(reader: &mut SpanReader, stored: &Stored) -> Result<Box<T>> {
    let Some(manner) = stored.manner::<M>() else { unreachable!("they are made together") };
    let opened = reader.open_value(stored.type_name, false)?;
    reader.abide_by(&stored.terms);
    let result = reader.boxed(|reader| manner.read(reader, stored.endian, stored.reach));
    reader.close_value(opened, result)
}

pub(crate) struct Stored<K: ?Sized = dyn Key> {
    /// If it is open, all that the content may take.
    pub(super) span: Span,
    pub(super) reach: Reach,
    pub(super) terms: Arc<Terms>,
    pub(super) endian: Endian,
    /// What an open one has turned out to take.
    pub(super) len: OnceLock<u64>,
    /// Whether content with no window would take bytes that followed it.
    pub(super) is_greedy: OnceLock<bool>,
    pub(super) type_name: &'static str,
    /// Reads the content and drops it.
    pub(super) skim: Load<()>,
    pub(super) manner: K,
}

impl Stored {
    pub(super) fn load<T>(&self, load: Load<T>) -> Result<Box<T>> {
        self.read(load).map_err(|error| match self.span.path() {
            Some(path) => error.in_file(path),
            None => error,
        })
    }

    /// As `load`, for an error that goes on into another value's path.
    pub(super) fn read<T>(&self, load: Load<T>) -> Result<Box<T>> {
        let mut reader = self.reader(0).map_err(|error| self.blame(error, self.span.start))?;
        let value = load(&mut reader, self).and_then(|value| {
            self.close(reader.position())?;
            Ok(value)
        });
        value.map_err(|error| self.blame(error, reader.position()))
    }

    fn reader(&self, extra: u64) -> Result<SpanReader> {
        Ok(SpanReader::of_span(&self.span, extra, &self.terms)?.with_endian(self.endian))
    }

    pub(super) fn manner<M: Any>(&self) -> Option<&M> {
        (&self.manner as &dyn Any).downcast_ref()
    }

    fn close(&self, end: u64) -> Result<()> {
        let (len, room) = (end - self.span.start, self.span.len());
        if self.reach != Reach::Open && len < room {
            let left = Plural(room - len, "byte");
            let text = format_args!("{left} left over in a window of {room}");
            return Err(Error::new(ErrorKind::TrailingBytes, text));
        }
        if self.known_len().is_none() {
            self.terms.charge(len, self.span.end)?;
            if len < room {
                self.is_greedy.get_or_init(|| false);
            }
            self.len.get_or_init(|| len);
        }
        Ok(())
    }

    #[cold]
    fn blame(&self, error: Error, position: u64) -> Error {
        let error = error.in_value(self.type_name, position);
        if self.terms.is_decoded { error.out_of_transform() } else { error }
    }

    pub(super) fn known_len(&self) -> Option<u64> {
        if self.reach == Reach::Open { self.len.get().copied() } else { Some(self.span.len()) }
    }

    /// The bytes of the content. An open one is read to find them.
    pub(super) fn bytes(&self) -> Result<Span> {
        if self.known_len().is_none() {
            self.read(self.skim)?;
        }
        Ok(self.span.with(self.span.start..self.span.start + self.known_len().unwrap_or(0)))
    }

    /// For content with no window, whose `bytes` are known. If it ended where the input did, one byte
    /// more shows why.
    pub(super) fn takes_the_rest(&self) -> bool {
        let ends_itself = |mut reader: SpanReader| {
            (self.skim)(&mut reader, self).is_ok() && reader.position() == self.span.end
        };
        *self.is_greedy.get_or_init(|| !self.reader(1).is_ok_and(ends_itself))
    }

    pub(super) fn is_read_as(&self, endian: Endian, manner: &dyn Any) -> bool {
        self.endian == endian && self.manner.equals(manner)
    }

    /// Whether the two have the same bytes, and read them alike.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let bytes = |stored: &Self| stored.bytes().unwrap_or_else(|_| stored.span.clone());
        self.is_read_as(other.endian, &other.manner)
            && bytes(self).into_blob().has_bytes_of(&bytes(other).into_blob())
    }
}

impl fmt::Debug for Stored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.known_len() {
            Some(len) => write!(f, "Lazy({} at {:#x})", Plural(len, "byte"), self.span.start),
            None => write!(f, "Lazy(at {:#x})", self.span.start),
        }
    }
}

impl<K: Key> Unmeasured for Stored<K> {
    fn end(&self) -> Option<u64> {
        (self as &Stored).bytes().ok().map(|bytes| bytes.end)
    }
}
