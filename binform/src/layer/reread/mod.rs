//! Showing expressions a nested value as it is written, and not as it is held.
//!
//! The two differ if a field in it is filled in or skipped. If an expression could tell, the value
//! is read back from the output, by code that the reader's derive supplies.

mod doubt;
#[cfg(feature = "alloc")]
mod keys;

use core::{cell::Cell, marker::PhantomData, mem::replace};

pub use doubt::*;
#[cfg(feature = "alloc")]
pub use keys::with_distinct;

use crate::{
    BinRead, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    cursor::{reader::Window, writer::Stale},
};

/// Whether expressions look at a part of a value that writing may change.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Never,
    Maybe,
    /// They name a field that is filled in.
    Surely,
    /// They ask for the `stored_len` of a `Lazy`.
    Stored,
}

impl Look {
    pub const fn is_never(self) -> bool {
        matches!(self, Self::Never)
    }

    /// For expressions that name these fields. `members` has a type's fields, each between spaces:
    /// after `=` if it is written as held, and after `!` if it is filled in.
    pub const fn at(members: &str, names: &[&str]) -> Self {
        let (mut look, mut index) = (Self::Never, 0);
        while index < names.len() {
            match mark(members.as_bytes(), names[index].as_bytes()) {
                b'!' => return Self::Surely,
                b'=' => {}
                _ => look = Self::Maybe,
            }
            index += 1;
        }
        look
    }

    /// The same for a value that a view names too, which is read only in a proof.
    #[inline]
    pub fn with_views(self, writer: &Writer<'_>) -> Self {
        #[cfg(feature = "alloc")]
        if self == Self::Never && writer.is_proving() {
            return Self::Maybe;
        }
        let _ = writer;
        self
    }
}

/// The byte before `name` in `members`, or zero.
const fn mark(mut members: &[u8], name: &[u8]) -> u8 {
    while let [first, rest @ ..] = members {
        let mut same = 0;
        while same < name.len() && same < rest.len() && rest[same] == name[same] {
            same += 1;
        }
        if matches!(first, b'=' | b'!')
            && same == name.len()
            && same < rest.len()
            && rest[same] == b' '
        {
            return *first;
        }
        members = rest;
    }
    0
}

/// A value that is being written, and may have to be read back.
pub struct Watch {
    look: Look,
    pub(super) start: u64,
    /// Where the next target was to go.
    heap: Option<u64>,
    #[cfg(feature = "alloc")]
    loose: usize,
    /// What had come up before it, and once it has ended what came up in it.
    stale: Cell<Stale>,
    /// A value before it ended by trial.
    trial: bool,
}

impl Watch {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(writer: &Writer<'_>, look: Look, stale: Stale, trial: bool) -> Self {
        Self {
            look,
            start: writer.position(),
            heap: writer.heap(),
            #[cfg(feature = "alloc")]
            loose: if look == Look::Never { 0 } else { writer.loose_count() },
            stale: Cell::new(stale),
            trial,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(writer: &mut Writer<'_>, look: Look) -> Self {
        if look == Look::Never {
            return Self::new(writer, look, Stale::NONE, false);
        }
        let earlier = replace(&mut writer.seen.stale, Stale::WATCHED);
        writer.hold();
        Self::new(writer, look, earlier, false)
    }

    /// Says whether the value must be read back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&self, writer: &mut Writer<'_>) -> bool {
        let seen = Stale::ANY.and(Stale::ENCODED.only_if(self.look == Look::Stored));
        self.close(writer).has(seen) && self.has_bytes(writer)
    }

    /// The same for a value that cannot be. Working out the `doubt` searches text, so it is put off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_blind(&self, writer: &mut Writer<'_>, doubt: impl FnOnce() -> Doubt) -> Result<()> {
        if self.look == Look::Never {
            return Ok(());
        }
        let stale = self.close(writer).only_if(!writer.draft);
        // Counting cannot tell whether a checksum is out of date.
        if writer.output.counts() {
            writer.seen.unchecked |= stale.has(Stale::ANY);
        } else if stale.has(Stale::ANY) {
            return doubt().judge(stale, self.look == Look::Surely);
        }
        Ok(())
    }

    /// What came up in the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&self, writer: &mut Writer<'_>) -> Stale {
        if self.look == Look::Never {
            return Stale::NONE;
        }
        let own = writer.seen.stale.without(Stale::WATCHED);
        writer.seen.stale = own.and(self.stale.replace(own));
        writer.release();
        own
    }

    /// As `begin`, for the content of a padded window, which might take the padding for its own.
    #[inline]
    pub fn begin_padded(writer: &mut Writer<'_>) -> Self {
        let earlier = core::mem::take(&mut writer.seen.trial);
        writer.hold();
        Self::new(writer, Look::Maybe, Stale::NONE, earlier)
    }

    /// Says whether content of `len` bytes must be read back with the padding after it.
    #[inline]
    pub fn end_padded(&self, writer: &mut Writer<'_>, len: u64) -> bool {
        let by_trial = replace(&mut writer.seen.trial, self.trial);
        writer.release();
        by_trial && writer.position() > self.start + len && self.has_bytes(writer)
    }

    /// A draft has no need of the truth, and counting has no bytes to find it in.
    fn has_bytes(&self, writer: &mut Writer<'_>) -> bool {
        writer.seen.unchecked |= writer.output.counts() && !writer.draft;
        #[cfg(feature = "std")]
        if !writer.draft {
            match self.heap == writer.heap() {
                true => writer.output.gather(self.start, writer.position()),
                false => writer.output.gather(0, u64::MAX),
            }
        }
        #[cfg(feature = "alloc")]
        if !writer.draft && writer.has_loose_clash(self.loose) {
            return false;
        }
        #[cfg(not(feature = "alloc"))]
        if writer.finished().is_some() {
            return !writer.draft;
        }
        !writer.output.counts() && !writer.draft
    }

    pub fn start(&self) -> u64 {
        self.start
    }

    /// The output as it stands. `content` is the length of the value in a padded window.
    pub fn view<'de>(
        &self,
        writer: &'de Writer<'_>,
        room: &'de mut Room,
        content: Option<u64>,
    ) -> View<'de> {
        let (bytes, base) = match self.merge(writer, room) {
            Some(base) => (room.bytes(), base),
            #[cfg(feature = "alloc")]
            None => writer.output.all().unwrap_or_default(),
            #[cfg(not(feature = "alloc"))]
            None => writer.finished().or(writer.output.all()).unwrap_or_default(),
        };
        self.over(bytes, base, writer, content)
    }

    /// A copy of the output, for a value that borrows from it while writing goes on.
    pub fn copy<'de>(&self, writer: &Writer<'_>, room: &'de mut Room) -> View<'de> {
        let base = self.merge(writer, room).unwrap_or_else(|| {
            let (bytes, base) = match self.heap == writer.heap() {
                true => (writer.output.since(self.start), self.start),
                false => writer.output.all().unwrap_or_default(),
            };
            room.fill(bytes);
            base
        });
        self.over(room.bytes(), base, writer, None)
    }

    /// Puts the value together in `room` if the output lacks its targets, and says where that starts.
    fn merge(&self, writer: &Writer<'_>, room: &mut Room) -> Option<u64> {
        #[cfg(feature = "alloc")]
        if let Some((bytes, base)) =
            writer.with_loose(writer.output.since(self.start), self.start, self.loose)
        {
            room.0 = bytes;
            return Some(base);
        }
        let _ = (writer, room);
        None
    }

    fn over<'de>(
        &self,
        bytes: &'de [u8],
        base: u64,
        writer: &Writer<'_>,
        content: Option<u64>,
    ) -> View<'de> {
        let local = |position: u64| position.wrapping_sub(base);
        let (start, end) = (local(self.start), local(writer.position()));
        // The value was written within the limits, and bytes that are no input need no others.
        let limits = writer.limits.work(u64::MAX).transform_output(u64::MAX);
        let mut reader = Reader::new(bytes).with_limits(limits);
        reader.budget.nesting = writer.nesting;
        reader.consume(start as usize);
        reader.swap_window(Window {
            start: if content.is_some() { start } else { local(writer.window.start) },
            end,
        });
        let origin = writer.origin_start().filter(|origin| origin.0 >= base);
        reader.origin.start = local(writer.origin_at);
        reader.origin.floor = reader.origin.start;
        if let Some((origin, window_start)) = origin {
            (reader.origin.floor, reader.origin.window.start) =
                (local(origin), local(window_start));
        }
        View {
            reader,
            look: self.look,
            stale: self.stale.get(),
            end: content.map_or(end, |len| start + len),
            is_whole: end <= bytes.len() as u64,
        }
    }
}

/// Holds a copy of bytes that were written.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub struct Room(alloc::vec::Vec<u8>);

#[cfg(feature = "alloc")]
impl Room {
    fn fill(&mut self, bytes: &[u8]) {
        self.0 = bytes.to_vec();
    }

    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

/// Without an allocator, it stays empty if given more than a few.
#[cfg(not(feature = "alloc"))]
#[derive(Default)]
pub struct Room(Option<([u8; 256], usize)>);

#[cfg(not(feature = "alloc"))]
impl Room {
    fn fill(&mut self, bytes: &[u8]) {
        let mut room = [0; 256];
        let copied = room.get_mut(..bytes.len()).map(|room| room.copy_from_slice(bytes));
        self.0 = copied.map(|()| (room, bytes.len()));
    }

    fn bytes(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |(room, len)| &room[..*len])
    }
}

/// A reader at the start of a value that was written.
pub struct View<'de> {
    pub(super) reader: Reader<'de>,
    look: Look,
    stale: Stale,
    end: u64,
    /// It has all the value's bytes.
    pub(super) is_whole: bool,
}

impl View<'_> {
    /// For a value that cannot be read back.
    fn blind<T>(&self, doubt: Doubt) -> Result<Option<T>> {
        doubt.judge(self.stale, self.look == Look::Surely).map(|()| None)
    }

    fn conclude<T>(&self, read: Result<Option<T>>, doubt: Doubt) -> Result<Option<T>> {
        match read {
            Ok(Some(value)) if self.reader.position() == self.end => Ok(Some(value)),
            Ok(None) => self.blind(doubt),
            _ if !self.is_whole => self.blind(doubt),
            outcome => Err(unreadable(outcome.err())),
        }
    }
}

/// Reads part `N` of a type, a `T`, given the fields and parameters `C` that it names.
///
/// It gives `None` if it lacks a parameter, which could not be cloned.
#[diagnostic::on_unimplemented(
    message = "`{Self}` must be readable, to tell whether the bytes of its `Kept` still hold",
    note = "add `#[derive(BinRead)]`, or remove `Kept`"
)]
pub trait Reread<'de, const N: usize, C, T> {
    fn reread<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        context: C,
    ) -> Result<Option<T>>;
}

/// `(&&Again::<..>::NEW).read_back(..)` resolves to [`CanReread`] if the type `O` is sure to have a
/// reader, else to [`CanReadAlone`] if a `PLAIN` value has one of its own, else to [`CannotReread`].
pub struct Again<O, const N: usize, C, T, const PLAIN: bool>(PhantomData<(O, C, T)>);

impl<O, const N: usize, C, T, const PLAIN: bool> Again<O, N, C, T, PLAIN> {
    pub const NEW: Self = Self(PhantomData);
}

pub trait CanReread<'de, C, T> {
    fn read_back(&self, view: View<'de>, _: Doubt, _: Endian, context: C) -> Result<Option<T>>;
}

impl<'de, O: Reread<'de, N, C, T>, const N: usize, C, T, const PLAIN: bool> CanReread<'de, C, T>
    for &Again<O, N, C, T, PLAIN>
{
    #[cold]
    fn read_back(
        &self,
        mut view: View<'de>,
        doubt: Doubt,
        endian: Endian,
        context: C,
    ) -> Result<Option<T>> {
        let read = O::reread(&mut view.reader, endian, context);
        view.conclude(read, doubt)
    }
}

pub trait CanReadAlone<C, T> {
    fn read_back(&self, view: View<'_>, _: Doubt, _: Endian, _: C) -> Result<Option<T>>;
}

impl<O, const N: usize, C, T: for<'de> BinRead<'de>> CanReadAlone<C, T>
    for &&Again<O, N, C, T, true>
{
    #[cold]
    fn read_back(
        &self,
        mut view: View<'_>,
        doubt: Doubt,
        endian: Endian,
        _: C,
    ) -> Result<Option<T>> {
        let read = T::__read(&mut view.reader, endian).map(Some);
        view.conclude(read, doubt)
    }
}

pub trait CannotReread<C, T> {
    fn read_back(&self, view: View<'_>, doubt: Doubt, _: Endian, _: C) -> Result<Option<T>> {
        view.blind(doubt)
    }
}

impl<O, const N: usize, C, T, const PLAIN: bool> CannotReread<C, T> for Again<O, N, C, T, PLAIN> {}

#[cold]
pub(crate) fn unreadable(cause: Option<Error>) -> Error {
    match cause {
        Some(cause) if matches!(cause.kind(), ErrorKind::CheckFailed | ErrorKind::Limit(_)) => {
            cause.unplaced()
        }
        Some(cause) => {
            let text = format_args!("the value would not read back: {}", cause.message());
            Error::new(ErrorKind::Inconsistent, text)
        }
        None => Error::of(ErrorKind::Inconsistent, "padding would be read back as content"),
    }
}

/// `(&Spare(&value)).__spare()` is a clone of a parameter, if it has one.
pub struct Spare<'a, T>(pub &'a T);

pub trait Cloneable<T> {
    fn __spare(&self) -> Option<T>;
}

impl<T: Clone> Cloneable<T> for Spare<'_, T> {
    #[inline]
    fn __spare(&self) -> Option<T> {
        Some(self.0.clone())
    }
}

pub trait Uncloneable<T> {
    #[inline]
    fn __spare(&self) -> Option<T> {
        None
    }
}

impl<T> Uncloneable<T> for &Spare<'_, T> {}

/// Gives a closure the type of its argument.
#[inline]
pub fn holds_for<T>(value: &T, condition: impl FnOnce(&T) -> bool) -> bool {
    condition(value)
}
