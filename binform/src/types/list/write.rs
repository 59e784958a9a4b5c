//! Writing lists and blobs.

use super::no_code_unit;
use crate::{
    BinWrite, Encoding, Endian, Result, WriteSequence, Writer,
    base::end::End,
    layer::{
        list,
        terminator::{Terminator, holds_terminator},
    },
    traits::{bulk, long},
};

impl<T: BinWrite> WriteSequence for [T] {
    #[inline]
    fn __write_seq_bits(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        _: Encoding,
    ) -> Result<()> {
        crate::layer::bit_stream::sequence::write_items(self, self.iter(), writer, endian, end)
    }

    #[inline]
    fn __count(&self, _: Encoding) -> Result<u64> {
        Ok(self.len() as u64)
    }

    // A blob is written in place, so that a writer can dissolve.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write_seq(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        _: Encoding,
    ) -> Result<()> {
        if const { T::__WRITE_SHAPE.is_byte() }
            && let End::Count(_) | End::Rest = end
        {
            T::__write_slice(self, writer, endian)?;
            end_fixed(writer, end, 1);
            return Ok(());
        }
        write_items(self, writer, endian, end)
    }

    #[inline]
    fn __as_bytes(&self) -> Option<&[u8]> {
        T::__slice_bytes(self)
    }

    #[inline]
    fn __seq_hint(&self, depth: u8) -> usize {
        match T::BYTE_LEN {
            Some(len) => self.len().saturating_mul(len),
            None => list::sample(&self, self.len(), depth),
        }
    }
}

#[inline]
fn write_items<T: BinWrite>(
    items: &[T],
    writer: &mut Writer<'_>,
    endian: Endian,
    end: End,
) -> Result<()> {
    if const { T::__WRITE_SHAPE.stride() == 0 } {
        if let End::Unit { .. } = end {
            return Err(no_code_unit());
        }
        let uncounted = !matches!(end, End::Count(_));
        let result = if const { T::__WRITE_SHAPE.is_long() } {
            long::write_items(&items, items.len(), writer, endian, uncounted)
        } else {
            bulk::write_each(items, 0, writer, endian, uncounted)
        };
        if uncounted && result.is_ok() {
            writer.take_the_rest(0);
        }
        return result;
    }
    let width = const { T::__WRITE_SHAPE.stride() };
    if let End::Unit { value, optional } = end {
        let write = |writer: &mut Writer<'_>| T::__write_slice(items, writer, endian);
        return write_terminated(writer, Terminator { value, width, endian }, optional, write);
    }
    T::__write_slice(items, writer, endian)?;
    end_fixed(writer, end, width);
    Ok(())
}

/// Follows items of `width` bytes that have no terminator.
#[inline]
pub(super) fn end_fixed(writer: &mut Writer<'_>, end: End, width: usize) {
    match end {
        End::Rest => writer.take_the_rest(0),
        End::Padded(_) => writer.take_the_rest(width as u64 - 1),
        End::Count(_) | End::Unit { .. } => {}
    }
}

pub(super) fn write_terminated(
    writer: &mut Writer<'_>,
    terminator: Terminator,
    optional: bool,
    items: impl FnOnce(&mut Writer<'_>) -> Result<()>,
) -> Result<()> {
    let start = writer.position();
    writer.hold();
    items(writer)?;
    writer.release();
    writer.seen.unchecked |= writer.output.counts();
    let end = writer.position();
    match writer.output.written(start, end).and_then(
        #[inline]
        |bytes| terminator.find(bytes),
    ) {
        Some(offset) => Err(holds_terminator(terminator.value, offset)),
        None => terminator.write(writer, optional),
    }
}
