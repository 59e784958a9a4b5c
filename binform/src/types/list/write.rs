//! Writing lists and blobs.

use super::no_code_unit;
use crate::{
    BinWrite, Encoding, Endian, Result, WriteSequence, Writer,
    base::end::End,
    layer::{
        list,
        terminator::{Terminator, holds_terminator},
        window,
    },
};

impl<T: BinWrite> WriteSequence for [T] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __count(&self, _: Encoding) -> Result<u64> {
        Ok(self.len() as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write_seq(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        _: Encoding,
    ) -> Result<()> {
        if const { T::__WRITE_SHAPE.stride() == 0 } {
            return match end {
                End::Unit { .. } => Err(no_code_unit()),
                _ => list::write_list(
                    self,
                    writer,
                    end,
                    #[inline]
                    |item, writer| item.__write(writer, endian),
                ),
            };
        }
        let width = const { T::__WRITE_SHAPE.stride() };
        if let End::Unit { value, optional } = end {
            return write_terminated(self, writer, Terminator { value, width, endian }, optional);
        }
        T::__write_slice(self, writer, endian)?;
        match end {
            End::Rest => window::take_the_rest(writer, 0),
            End::Padded(_) => window::take_the_rest(writer, width as u64 - 1),
            End::Count(_) | End::Unit { .. } => {}
        }
        Ok(())
    }

    #[inline]
    fn __seq_hint(&self, depth: u8) -> usize {
        match T::BYTE_LEN {
            Some(len) => self.len().saturating_mul(len),
            None => list::sample(self, depth, T::__size_hint),
        }
    }
}

fn write_terminated<T: BinWrite>(
    items: &[T],
    writer: &mut Writer<'_>,
    terminator: Terminator,
    optional: bool,
) -> Result<()> {
    let start = writer.position();
    writer.holds += 1;
    T::__write_slice(items, writer, terminator.endian)?;
    writer.holds -= 1;
    let end = writer.position();
    match writer.output.written(start, end).and_then(
        #[inline]
        |bytes| terminator.find(bytes),
    ) {
        Some(offset) => Err(holds_terminator(terminator.value, offset)),
        None => terminator.write(writer, optional),
    }
}
