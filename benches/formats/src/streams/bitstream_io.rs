//! The blocks with bitstream-io, whose widths are checked once for each block.

use std::io::{self, ErrorKind};

use bitstream_io::{BigEndian, BitCount, BitRead, BitReader, BitWrite, BitWriter};

use super::{Block, Blocks, Code, fold, unfold};

fn invalid<E>(_: E) -> io::Error {
    ErrorKind::InvalidData.into()
}

pub fn read<B: Block>(bytes: &[u8]) -> io::Result<Blocks<B>> {
    let mut input = BitReader::endian(bytes, BigEndian);
    let count = input.read::<16, u16>()?;
    let mut blocks = Vec::with_capacity(count.into());
    for _ in 0..count {
        let (width, len) = (input.read_count::<31>()?, input.read::<10, u16>()?);
        let parameter = u32::from(width);
        let mut values = Vec::with_capacity(len.into());
        for _ in 0..len {
            let value = match B::CODE {
                Code::Width => input.read_signed_counted::<31, i32>(width)?.into(),
                Code::Golomb => {
                    let zeros =
                        BitCount::<32>::try_from(input.read_unary::<1>()?).map_err(invalid)?;
                    -unfold((1 << u32::from(zeros)) - 1 + input.read_counted::<32, u64>(zeros)?)
                }
                Code::Rice => {
                    let high = u64::from(input.read_unary::<1>()?) << parameter;
                    unfold(high | u64::from(input.read_counted::<31, u32>(width)?))
                }
            };
            values.push(value.try_into().map_err(invalid)?);
        }
        blocks.push(B::new(parameter as u8, values));
    }
    Ok(Blocks(blocks))
}

pub fn write<B: Block>(Blocks(blocks): &Blocks<B>, room: usize) -> io::Result<Vec<u8>> {
    let mut output = BitWriter::endian(Vec::with_capacity(room), BigEndian);
    output.write::<16, u32>(blocks.len() as u32)?;
    for (parameter, values) in blocks.iter().map(B::parts) {
        let width = BitCount::<31>::try_from(u32::from(parameter)).map_err(invalid)?;
        output.write_count(width)?;
        output.write::<10, u32>(values.len() as u32)?;
        for &value in values {
            match B::CODE {
                Code::Width => output.write_signed_counted(width, value)?,
                Code::Golomb => {
                    let number = fold(-i64::from(value)) + 1;
                    output.write_var(2 * number.ilog2() + 1, number)?;
                }
                Code::Rice => {
                    let number = fold(value.into()) as u32;
                    output.write_unary::<1>(number >> parameter)?;
                    output.write_counted(width, number & ((1 << parameter) - 1))?;
                }
            }
        }
    }
    output.byte_align()?;
    Ok(output.into_writer())
}
