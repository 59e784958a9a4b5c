//! The blocks by hand, through a 64-bit accumulator.

use super::{Block, Blocks, Code, fold, unfold};
use crate::Invalid;

/// The top `count` bits of `word` are the next.
struct Input<'a> {
    bytes: &'a [u8],
    word: u64,
    count: u32,
}

impl Input<'_> {
    /// Leaves at least 56 bits, or all that there are.
    #[inline]
    fn refill(&mut self) {
        if let Some(next) = self.bytes.first_chunk() {
            self.word |= u64::from_be_bytes(*next) >> self.count;
            self.bytes = &self.bytes[(63 - self.count as usize) / 8..];
            self.count |= 56;
        } else {
            while let (..56, [byte, rest @ ..]) = (self.count, self.bytes) {
                self.word |= u64::from(*byte) << (56 - self.count);
                (self.bytes, self.count) = (rest, self.count + 8);
            }
        }
    }

    #[inline]
    fn bits(&mut self, width: u32) -> Result<u64, Invalid> {
        if self.count < width {
            self.refill();
            if self.count < width {
                return Err(Invalid);
            }
        }
        let number = self.word >> 1 >> (63 - width);
        (self.word, self.count) = (self.word << width, self.count - width);
        Ok(number)
    }

    #[inline]
    fn zeros(&mut self) -> Result<u64, Invalid> {
        let mut total = 0;
        loop {
            let zeros = self.word.leading_zeros();
            if zeros < self.count {
                (self.word, self.count) = (self.word << zeros << 1, self.count - zeros - 1);
                return Ok(total + u64::from(zeros));
            }
            total += u64::from(self.count);
            (self.word, self.count) = (0, 0);
            self.refill();
            if self.count == 0 || total > u32::MAX.into() {
                return Err(Invalid);
            }
        }
    }

    #[inline]
    fn value(&mut self, code: Code, parameter: u32) -> Result<i32, Invalid> {
        let value = match code {
            Code::Width => {
                (self.bits(parameter)? << 1 << (63 - parameter)) as i64 >> 1 >> (63 - parameter)
            }
            Code::Golomb => match self.zeros()? {
                zeros @ ..=32 => -unfold((1 << zeros) - 1 + self.bits(zeros as u32)?),
                _ => return Err(Invalid),
            },
            Code::Rice => unfold(self.zeros()? << parameter | self.bits(parameter)?),
        };
        value.try_into().map_err(|_| Invalid)
    }
}

pub fn read<B: Block>(bytes: &[u8]) -> Result<Blocks<B>, Invalid> {
    let mut input = Input { bytes, word: 0, count: 0 };
    let count = input.bits(16)?;
    let mut blocks = Vec::with_capacity(count as usize);
    for _ in 0..count {
        let (parameter, len) = (input.bits(5)?, input.bits(10)?);
        let mut values = Vec::with_capacity(len as usize);
        for _ in 0..len {
            values.push(input.value(B::CODE, parameter as u32)?);
        }
        blocks.push(B::new(parameter as u8, values));
    }
    if input.count < 8 && input.bytes.is_empty() { Ok(Blocks(blocks)) } else { Err(Invalid) }
}

/// The low `count` bits of `word`, fewer than 32, are yet to be stored.
struct Output {
    bytes: Vec<u8>,
    word: u64,
    count: u32,
}

impl Output {
    #[inline]
    fn bits(&mut self, number: u64, width: u32) {
        (self.word, self.count) = (self.word << width | number, self.count + width);
        if self.count >= 32 {
            self.count -= 32;
            self.bytes.extend_from_slice(&((self.word >> self.count) as u32).to_be_bytes());
        }
    }

    #[inline]
    fn checked(&mut self, number: u64, width: u32) -> Result<(), Invalid> {
        (number >> width == 0).then(|| self.bits(number, width)).ok_or(Invalid)
    }

    /// So many zeros, a one, and `width` low bits of a number.
    #[inline]
    fn code(&mut self, zeros: u64, number: u64, width: u32) {
        let low = number & ((1 << width) - 1);
        if zeros + u64::from(width) < 32 {
            return self.bits(1 << width | low, zeros as u32 + 1 + width);
        }
        (0..zeros / 32).for_each(|_| self.bits(0, 32));
        self.bits(1, zeros as u32 % 32 + 1);
        self.bits(low, width);
    }

    #[inline]
    fn value(&mut self, code: Code, parameter: u32, value: i64) -> Result<(), Invalid> {
        match code {
            Code::Width if (value + (1 << parameter >> 1)) >> parameter != 0 => {
                return Err(Invalid);
            }
            Code::Width => self.bits(value as u64 & ((1 << parameter) - 1), parameter),
            Code::Golomb => {
                let number = fold(-value) + 1;
                self.code(number.ilog2().into(), number, number.ilog2());
            }
            Code::Rice => self.code(fold(value) >> parameter, fold(value), parameter),
        }
        Ok(())
    }
}

pub fn write<B: Block>(Blocks(blocks): &Blocks<B>, room: usize) -> Result<Vec<u8>, Invalid> {
    let mut output = Output { bytes: Vec::with_capacity(room), word: 0, count: 0 };
    output.checked(blocks.len() as u64, 16)?;
    for (parameter, values) in blocks.iter().map(B::parts) {
        output.checked(parameter.into(), 5)?;
        output.checked(values.len() as u64, 10)?;
        for &value in values {
            output.value(B::CODE, parameter.into(), value.into())?;
        }
    }
    let last = ((output.word << (32 - output.count)) as u32).to_be_bytes();
    output.bytes.extend_from_slice(&last[..output.count.div_ceil(8) as usize]);
    Ok(output.bytes)
}
