//! `#[auto]` fields, and the agreement between an expression and what it describes.

use core::any::type_name;

use crate::{
    BinWrite, Endian, Error, ErrorKind, Integer, Result, Writer,
    base::{
        num::Num,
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
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Held,
    /// Large enough for the padded windows so far.
    AtLeast,
    Exact,
}

/// An expression that is linear in an `#[auto]` field: its values for 0 and for 1.
#[derive(Clone, Copy)]
pub struct Line(pub Num, pub Num, pub &'static str);

impl Line {
    pub(crate) fn is_identity(self) -> bool {
        (self.0, self.1) == (Num::new(0), Num::new(1))
    }

    /// The least value from `floor` on that a rising line takes for a field that is not negative.
    pub(crate) fn round_up(self, floor: u64) -> u64 {
        let distance = Num::of(&floor).minus(self.0).max(Num::new(0));
        distance.next_multiple_of(self.1.minus(self.0)).plus(self.0).narrow().unwrap_or(floor)
    }
}

impl<T> core::ops::Deref for Auto<T> {
    type Target = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Clone> Auto<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(held: &T, name: &'static str) -> Self {
        Self { value: held.clone(), name, state: State::Held }
    }

    /// For a field that is not stored, and so reads back as `value` whatever its users need.
    #[inline]
    pub fn force(&mut self, value: T) {
        (self.value, self.state) = (value, State::Exact);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, value: T) {
        if self.state != State::Exact {
            (self.value, self.state) = (value, State::Exact);
        }
    }
}

impl<T: Clone + Integer> Auto<T> {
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
            Some(value) if exact => self.set(value),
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
        self.value =
            value.ok_or_else(|| unsolvable(self.name, type_name::<T>(), line.2, actual))?;
        self.state = State::AtLeast;
        Ok(())
    }

    /// For `when(field & mask != 0)`: sets or clears the mask and keeps the other bits.
    #[inline]
    pub fn flag(&mut self, mask: Num, on: bool) -> Result<()> {
        let held = Num::of(&self.value);
        if self.state != State::Exact && (held.and(mask) != Num::new(0)) != on {
            let value = if on { held.or(mask) } else { held.xor(held.and(mask)) };
            self.value = value.to(self.name)?;
        }
        Ok(())
    }

    /// For `when(field != 0)`: zero, or a value that another user may yet replace.
    #[inline]
    pub fn nonzero(&mut self, on: bool) -> Result<()> {
        if self.state != State::Exact && (Num::of(&self.value) != Num::new(0)) != on {
            self.value = Num::of(&on).to(self.name)?;
        }
        Ok(())
    }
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
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn agree(
    writer: &Writer<'_>,
    stated: Num,
    actual: u64,
    unit: &'static str,
    text: &'static str,
    advice: &'static str,
) -> Result<()> {
    if stated == Num::of(&actual) || writer.provisional {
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

/// Leaves room for a field that later ones decide. Only one that `may_grow` can vary in width.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn open_hole<T: BinWrite>(
    writer: &mut Writer<'_>,
    endian: Endian,
    may_grow: bool,
) -> Result<Option<Hole>> {
    if T::BYTE_LEN.is_none() && !may_grow {
        let text = "an `#[auto]` offset or a checksum needs a type of fixed size";
        return Err(Error::of(ErrorKind::Unsupported, text));
    }
    writer.open_hole(T::BYTE_LEN, endian).map(Some)
}

/// Fills the room of an `#[auto]` size or offset, if the field was present.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fill_number(
    writer: &mut Writer<'_>,
    hole: Option<Hole>,
    site: crate::base::trace::Site,
    write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
) -> Result<()> {
    let Some(hole) = hole else { return Ok(()) };
    writer
        .fill_with_number(hole, write)
        .map_err(|error| error.unplaced().in_field(site, hole.position))
}

/// Fills the room of a checksum or of a run of bit fields, if it was present.
#[cfg_attr(not(debug_assertions), inline(always))]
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
