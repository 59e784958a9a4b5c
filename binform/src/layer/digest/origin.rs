//! A checksum of a whole origin. The cursor runs it when that ends.

use core::ops::Range;

use super::{Running, verify_checksum};
use crate::{
    BinRead, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::trace::Site,
    checksum::Checksum,
    cursor::{
        reader::origin_sum::{Check, OriginSum, Whole},
        writer::{Hole, origin_sum::Fill},
    },
    layer::{field::blame, offset::cannot_seek},
};

const MAX_LEN: usize = 64;

/// Notes a checksum that lies at `own`, to be checked if it `verifies`.
pub fn expect_origin_sum<S: Source>(
    reader: &mut Reader<'_, S>,
    own: &Range<u64>,
    endian: Endian,
    check: Check,
    verifies: bool,
) -> Result<()> {
    if verifies && reader.input_len().is_none() {
        return Err(cannot_seek());
    }
    let sum =
        OriginSum { start: own.start, end: own.end, endian, check: verifies.then_some(check) };
    match reader.origin.sum.replace(sum) {
        Some(other) if other.start != own.start => Err(second(ErrorKind::InvalidValue)),
        _ => Ok(()),
    }
}

pub fn verify_origin_sum<C: Checksum, T>(
    mut running: Running<'_, C>,
    whole: Whole<'_>,
) -> Result<()>
where
    T: for<'de> BinRead<'de> + Clone + TryInto<C::Value>,
{
    let Whole { range, sum, reread } = whole;
    let (mut own, mut len) = ([0; MAX_LEN], 0);
    reread(sum.own(), &mut |bytes| {
        own.iter_mut().skip(len).zip(bytes).for_each(|(slot, byte)| *slot = *byte);
        len += bytes.len();
    })?;
    let own = own.get(..len).ok_or_else(too_long)?;
    let stored = T::__read(&mut Reader::new(own), sum.endian).map_err(Error::unplaced)?;
    running.around(&range, &sum.own(), |running, range| {
        reread(range, &mut |bytes| running.update(bytes))
    })?;
    verify_checksum(running.algorithm, running.finish(), &stored)
}

/// Has `fill` called once the origin is laid out.
pub fn defer_origin_sum(
    writer: &mut Writer<'_>,
    hole: Option<Hole>,
    site: Site,
    fill: Fill,
) -> Result<()> {
    let Some(hole) = hole else { return Ok(()) };
    blame(site, hole.position, || match hole.len {
        ..=MAX_LEN if writer.defer_sum(hole, fill) => Ok(()),
        ..=MAX_LEN => Err(second(ErrorKind::Inconsistent)),
        _ => Err(too_long()),
    })
}

#[cold]
fn second(kind: ErrorKind) -> Error {
    Error::of(kind, "the origin has a checksum already, and two would cover each other")
}

#[cold]
fn too_long() -> Error {
    Error::of(ErrorKind::Unsupported, "the checksum of an origin takes at most 64 bytes")
}
