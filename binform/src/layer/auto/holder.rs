//! A header or table of which some members are known only after what they describe.

#[cfg(feature = "alloc")]
use crate::cursor::writer::{Optional, owner::Owner};
use crate::{
    Endian, Result, Writer,
    base::{shape::Shape, trace::Site},
    cursor::writer::{Hole, rewrite::Provisional},
    layer::field::in_field,
};

/// The place of a holder that is yet to be written.
pub enum Reserved {
    Nothing,
    Hole(Hole),
    Provisional(Provisional),
}

/// The length of a value that depends on nothing around it, if that is fixed. Else zero.
pub const fn stride(shape: Shape) -> usize {
    shape.stride()
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_now<'a>(
    writer: &mut Writer<'a>,
    endian: Endian,
    write: impl FnOnce(&mut Writer<'a>, Endian) -> Result<()>,
) -> Result<()> {
    write(writer, endian)
}

/// A record that has a holder which is written twice.
pub struct Owning(#[cfg(feature = "alloc")] Optional<Owner>);

#[cfg(feature = "alloc")]
impl Owning {
    pub const NEW: Self = Self(Optional::NONE);

    /// Says whether the record has to be written.
    pub fn begin(&mut self, writer: &mut Writer<'_>) -> Result<bool> {
        Ok(writer.begin_owner()?.map(|owner| self.0.get_or_insert_with(|| owner)).is_some())
    }

    pub fn end(&mut self, writer: &mut Writer<'_>) -> Result<()> {
        self.0.as_mut().map_or(Ok(()), |owner| writer.end_owner(owner))
    }
}

/// Without an allocator nothing is noted.
#[cfg(not(feature = "alloc"))]
impl Owning {
    pub const NEW: Self = Self();

    #[inline]
    pub fn begin(&mut self, _: &mut Writer<'_>) -> Result<bool> {
        Ok(true)
    }

    #[inline]
    pub fn end(&mut self, _: &mut Writer<'_>) -> Result<()> {
        Ok(())
    }
}

/// Writes a holder, or if it `waits` leaves room for it: `len` bytes, unless that is zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reserve_holder<'a>(
    writer: &mut Writer<'a>,
    endian: Endian,
    site: Site,
    waits: bool,
    len: usize,
    write: impl FnOnce(&mut Writer<'a>, Endian) -> Result<()>,
) -> Result<Reserved> {
    if waits && len > 0 {
        return in_field(site, writer.position(), writer.open_hole(len, false, endian))
            .map(Reserved::Hole);
    }
    let start = waits.then(|| writer.begin_provisional(endian));
    let result = write(writer, endian);
    let reserved = start
        .map_or(Reserved::Nothing, |start| Reserved::Provisional(writer.end_provisional(start)));
    result.map(|()| reserved)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fill_holder(
    writer: &mut Writer<'_>,
    reserved: Reserved,
    site: Site,
    write: impl FnMut(&mut Writer<'_>, Endian) -> Result<()>,
) -> Result<()> {
    match reserved {
        Reserved::Nothing => Ok(()),
        Reserved::Hole(hole) => writer.fill_aside(hole, write),
        Reserved::Provisional(first) => writer.rewrite(first, site, write),
    }
}
