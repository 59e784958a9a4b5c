//! `#[auto]` fields, and the agreement between an expression and what it describes.

use core::any::type_name;

use crate::{
    BinWrite, Endian, Error, ErrorKind, Integer, Result, Writer,
    base::{
        num::{Line, Num},
        show::{Plural, ShortName},
    },
    cursor::writer::Hole,
};

/// An `#[auto]` field during one write. It keeps the value that the field holds until a user of
/// the field gives it another. Later users are then checked against that.
pub struct Auto<T> {
    value: T,
    name: &'static str,
    state: State,
    /// It may differ from the value that the field holds.
    pub is_stale: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Held,
    /// Large enough for the padded windows so far.
    AtLeast,
    Exact,
}

impl<T> core::ops::Deref for Auto<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Clone> Auto<T> {
    #[inline]
    pub fn new(held: &T, name: &'static str) -> Self {
        Self { value: held.clone(), name, state: State::Held, is_stale: false }
    }

    /// For a field that is not stored, and so reads back as `value` whatever its users need.
    #[inline]
    pub fn force(&mut self, value: T) {
        (self.value, self.state, self.is_stale) = (value, State::Exact, true);
    }

    /// For a field that holds a tag, of whatever type.
    #[inline]
    pub fn set_tag<Tag: Clone + PartialEq + TryFrom<T>>(&mut self, tag: &Tag) -> Result<()>
    where
        T: TryFrom<Tag>,
    {
        let value = super::variant::convert_tag(tag)?;
        if self.state != State::Exact {
            let held = core::mem::replace(&mut self.value, value);
            self.is_stale |= !Tag::try_from(held).is_ok_and(|held| held == *tag);
            self.state = State::Exact;
        }
        Ok(())
    }
}

impl<T: Clone + Integer> Auto<T> {
    #[inline]
    fn replace(&mut self, value: T, state: State) {
        if T::__HOLDS_SPELLING && Num::of(&self.value) == Num::of(&value) {
            return self.state = state;
        }
        self.is_stale |= Num::of(&self.value) != Num::of(&value);
        (self.value, self.state) = (value, state);
    }

    /// Makes `line` equal `actual`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn solve(&mut self, line: Line, actual: Num) -> Result<()> {
        let slope = line.1.minus(line.0);
        if self.state == State::Exact || slope == Num::new(0) {
            return Ok(());
        }
        let distance = actual.minus(line.0);
        let exact = distance.modulo(slope) == Num::new(0);
        match distance.over(slope).narrow() {
            Some(value) if exact => self.replace(value, State::Exact),
            _ => return Err(unsolvable(self.name, type_name::<T>(), line.2, actual)),
        }
        Ok(())
    }

    /// Makes `line` the least that is no less than `actual`, here and for the users before.
    #[inline]
    pub fn cover(&mut self, line: Line, actual: Num) -> Result<()> {
        let slope = line.1.minus(line.0).value(line.2)?;
        let distance = actual.minus(line.0).value(line.2)?;
        let now = Num::of(&self.value).times(Num::new(slope)).0;
        let enough = self.state == State::AtLeast && now.is_some_and(|now| now >= distance);
        if self.state == State::Exact || slope == 0 || enough {
            return Ok(());
        }
        let (quotient, short) =
            (distance.checked_div_euclid(slope), distance.checked_rem_euclid(slope));
        let step = if short == Some(0) { 0 } else { slope.signum() };
        let least = Num(quotient).plus(Num::new(step));
        let floor = if slope > 0 { least.max(Num::new(0)) } else { least };
        let value = least.narrow().or_else(|| floor.narrow());
        let value = value.ok_or_else(|| unsolvable(self.name, type_name::<T>(), line.2, actual))?;
        self.replace(value, State::AtLeast);
        Ok(())
    }

    /// Turns a `when` condition that `holds` or not into one that is `on`. It sets or clears
    /// `mask`, or without one makes the number 1 or 0. A condition that is right changes nothing.
    #[inline]
    pub fn flag(&mut self, holds: bool, on: bool, mask: Option<Num>) -> Result<()> {
        if self.state != State::Exact && holds != on {
            let held = Num::of(&self.value);
            let value = match mask {
                Some(mask) if on => held.or(mask),
                Some(mask) => held.xor(held.and(mask)),
                None => Num::of(&on),
            };
            self.replace(value.to(self.name)?, self.state);
        }
        Ok(())
    }

    /// For `when(field == 1)`, which leaves no choice if it is `on`.
    #[inline]
    pub fn one(&mut self, on: bool) -> Result<()> {
        self.flag(Num::of(&self.value) == Num::new(1), on, None)?;
        if on {
            self.state = State::Exact;
        }
        Ok(())
    }
}

/// Tells the values around this one whether a field reads back as another value than it holds.
#[inline]
pub fn note_stale(writer: &mut Writer<'_>, is_stale: bool) {
    writer.seen.stale |= is_stale;
}

#[cold]
fn unsolvable(name: &str, ty: &str, text: &str, actual: Num) -> Error {
    let (kind, ty) = (ErrorKind::DoesNotFit, ShortName(ty));
    if name == text {
        Error::new(kind, format_args!("{actual} does not fit in `{name}`, a {ty}"))
    } else {
        Error::new(kind, format_args!("no {ty} in `{name}` makes `{text}` equal {actual}"))
    }
}

/// Holds the expression `text` to the real number of items or bytes.
#[inline]
pub fn agree(
    writer: &Writer<'_>,
    stated: Num,
    actual: u64,
    unit: &'static str,
    text: &'static str,
    advice: &'static str,
) -> Result<()> {
    if stated == Num::of(&actual) || writer.draft {
        return Ok(());
    }
    Err(disagreement(stated, Plural(actual, unit), text, advice))
}

#[cold]
fn disagreement(stated: Num, actual: Plural, text: &'static str, advice: &str) -> Error {
    let kind = ErrorKind::Inconsistent;
    if text.parse::<u64>().is_ok() {
        Error::new(kind, format_args!("the value has {actual}, but must have {stated}"))
    } else {
        Error::new(kind, format_args!("`{text}` is {stated}, but the value has {actual}{advice}"))
    }
}

/// Leaves room for a field that later ones decide.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn open_hole<T: BinWrite>(writer: &mut Writer<'_>, endian: Endian) -> Result<Option<Hole>> {
    match T::BYTE_LEN {
        Some(len) => writer.open_hole(len, false, endian).map(Some),
        None => {
            let text = "an `#[auto]` offset or a checksum needs a type of fixed size";
            Err(Error::of(ErrorKind::Unsupported, text))
        }
    }
}

/// The same for a size whose width may vary. `width` is a guess, or zero.
#[inline]
pub fn open_size<T: BinWrite>(writer: &mut Writer<'_>, endian: Endian, width: u64) -> Result<Hole> {
    writer.open_hole(T::BYTE_LEN.unwrap_or(width.max(1) as usize), T::BYTE_LEN.is_none(), endian)
}

/// Writes sizes that `may_vary` in width, with their windows. `body` gets a guess at the widths.
///
/// A wrong guess moves the window. Deep down that would happen at every level, so a draft guesses.
#[inline]
pub fn with_widths(
    writer: &mut Writer<'_>,
    may_vary: bool,
    mut body: impl FnMut(&mut Writer<'_>, &mut [u64; 2]) -> Result<()>,
) -> Result<()> {
    if may_vary && writer.nesting.level() > 8 {
        writer.drafted(&mut { body })
    } else {
        body(writer, &mut [0; 2])
    }
}

/// Fills the room of an `#[auto]` size or offset, if the field was present, and gives its width.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fill_number(
    writer: &mut Writer<'_>,
    hole: Option<Hole>,
    site: crate::base::trace::Site,
    write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
) -> Result<u64> {
    let Some(hole) = hole else { return Ok(0) };
    match writer.fill_with_number(hole, write) {
        Ok(width) => Ok(width as u64),
        Err(error) => Err(error.unplaced().in_field(site, hole.position)),
    }
}

/// Fills the room of a checksum or of a run of bit fields, if it was present.
#[inline]
pub fn fill_hole(
    writer: &mut Writer<'_>,
    hole: Option<Hole>,
    site: Option<crate::base::trace::Site>,
    write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
) -> Result<()> {
    let Some(hole) = hole else { return Ok(()) };
    match (writer.fill_hole(hole, write), site) {
        (Err(error), Some(site)) => Err(error.in_field(site, hole.position)),
        (result, _) => result,
    }
}
