//! `#[auto]` fields, and the agreement between an expression and what it describes.

pub(crate) mod computed;
mod holder;
mod last;
pub(crate) mod table;
mod unknown;

pub use self::{
    computed::{agree_computed, miscomputed, number_for},
    holder::*,
    last::flag_last,
    table::{Column, Table, Untracked, each_ahead, name_items},
    unknown::{AllBits, SomeBits, Unknown},
};
use crate::{
    BinWrite, Endian, Error, ErrorKind, Result, Writer,
    base::{num::Num, show::Plural},
    cursor::writer::{Hole, Stale, draft::Restart},
};

/// A copy of an `#[auto]` field, which one write fills in.
pub struct Auto<T> {
    pub value: T,
    /// It is not stored, and so reads back as it is whatever its users need.
    pub is_fixed: bool,
    /// It may differ from the value that the field holds.
    pub is_stale: bool,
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
    pub fn new(held: &T) -> Self {
        Self { value: held.clone(), is_fixed: false, is_stale: false }
    }

    #[inline]
    pub fn force(&mut self, differs: bool, value: T) {
        *self = Self { value, is_fixed: true, is_stale: self.is_stale || differs };
    }
}

/// The count or size that is stored beside an `#[at_prefix]`.
#[inline]
pub fn beside(actual: Num) -> u64 {
    actual.narrow().unwrap_or(0)
}

/// Tells the values around this one whether a field may read back as another value than it holds.
#[inline]
pub fn note_stale(writer: &mut Writer<'_>, is_stale: bool) {
    writer.seen.stale |= Stale::PERHAPS.only_if(is_stale);
}

/// The same for fields that are filled in, which surely do. It comes after all other fields.
#[inline]
pub fn note_filled(writer: &mut Writer<'_>, is_stale: bool) {
    writer.seen.stale.end_record(is_stale);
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
#[inline]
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
/// A wrong guess moves the window. Deep down that would happen at every level, and a window that
/// has asked for its position cannot move, so there a draft guesses.
#[inline]
pub fn with_widths(
    writer: &mut Writer<'_>,
    may_vary: bool,
    mut body: impl FnMut(&mut Writer<'_>, &mut [u64; 2]) -> Result<()>,
) -> Result<()> {
    let (again, holds) = (Restart::here(writer), writer.holds);
    if !may_vary || writer.nesting.level() <= 8 && !writer.seen.positional {
        if may_vary {
            writer.pass_undrafted();
        }
        let result = body(writer, &mut [0; 2]);
        if !may_vary || !writer.seen.is_pinned {
            return result;
        }
        (writer.seen.is_pinned, writer.holds) = (false, holds);
        again.apply(writer)?;
    }
    writer.drafted(&mut { body })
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
