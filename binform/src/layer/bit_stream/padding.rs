//! Padding and alignment, in bits.

use crate::{
    Reader, Result, Source, Writer,
    base::{num::gap, trace::Label},
    cursor::reader::bits::STEP,
};

#[inline]
pub fn skip<S: Source>(reader: &mut Reader<'_, S>, bits: u64) -> Result<()> {
    if S::TRACES && bits == 0 {
        return Ok(());
    }
    reader.enter(Label::Padding);
    let result = match bits <= STEP.into() {
        true => reader.require_bits(bits as u32).map(|()| reader.consume_bits(bits as u32)),
        false => skip_far(reader, bits),
    };
    reader.leave(result.is_ok());
    result
}

fn skip_far<S: Source>(reader: &mut Reader<'_, S>, bits: u64) -> Result<()> {
    // It stops short by a byte, so that the cursor's own byte is never missing for long.
    reader.pass(bits / 8 - 1)?;
    let left = bits as u32 % 8 + 8;
    reader.require_bits(left).map(|()| reader.consume_bits(left))
}

#[inline]
pub fn skip_to_boundary<S: Source>(reader: &mut Reader<'_, S>, boundary: u64) -> Result<()> {
    skip(reader, input_gap(reader, boundary)?)
}

/// The bits from here to the next multiple of `boundary`.
#[inline]
pub fn input_gap<S: Source>(reader: &Reader<'_, S>, boundary: u64) -> Result<u64> {
    distance(reader.position(), reader.bits.offset, reader.window.start, boundary)
}

#[inline]
pub fn pad(writer: &mut Writer<'_>, bits: u64, fill: u8) -> Result<()> {
    match fill {
        0 if bits <= 64 => writer.put_bits(0, bits as u32),
        _ => writer.pad_bits(bits, fill),
    }
}

#[inline]
pub fn pad_to_boundary(writer: &mut Writer<'_>, boundary: u64, fill: u8) -> Result<()> {
    let gap = output_gap(writer, boundary)?;
    pad(writer, gap, fill)
}

#[inline]
pub fn output_gap(writer: &mut Writer<'_>, boundary: u64) -> Result<u64> {
    writer.note_boundary(boundary >> boundary.trailing_zeros().min(3));
    let (byte, bit) = writer.bit_position();
    distance(byte, bit, writer.window.start, boundary)
}

#[inline]
fn distance(byte: u64, bit: u8, window_start: u64, boundary: u64) -> Result<u64> {
    gap(byte.wrapping_sub(window_start).wrapping_mul(8) | u64::from(bit), 0, boundary)
}
