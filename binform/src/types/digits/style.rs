//! How numbers are spelt.

/// How a new number is spelt. It cannot be implemented outside this crate.
pub trait Style: Copy + sealed::HasForm {}

mod sealed {
    pub trait HasForm {
        const FORM: Form;
    }

    #[derive(Clone, Copy)]
    pub struct Form {
        pub(super) fill: u8,
        pub(super) is_left: bool,
        pub(super) is_upper: bool,
        /// What follows the digits.
        pub(crate) end: &'static [u8],
        /// A first byte with its top bit set starts a big-endian number in two's complement.
        pub(super) has_base_256: bool,
    }
}
use sealed::Form;

const PLAIN: Form =
    Form { fill: b'0', is_left: false, is_upper: false, end: b"", has_base_256: false };

macro_rules! styles {
    ($($(#[$doc:meta])* $name:ident $form:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl Style for $name {}

        impl sealed::HasForm for $name {
            const FORM: Form = $form;
        }
    )*};
}

styles! {
    /// Zeros in front, as in cpio: `"002a"`.
    Zeros PLAIN;
    /// The same in capitals: `"002A"`.
    ZerosUpper Form { is_upper: true, ..PLAIN };
    /// Spaces behind, as in ar: `"42  "`.
    Left Form { fill: b' ', is_left: true, ..PLAIN };
    /// Spaces in front: `"  42"`.
    Right Form { fill: b' ', ..PLAIN };
    /// Zeros in front and a NUL behind: `"052\0"`. A number that is negative or too large for that
    /// is stored in base 256, as GNU tar does.
    Tar Form { end: b"\0", has_base_256: true, ..PLAIN };
    /// Zeros in front, and a NUL and a space behind: `"000052\0 "`.
    TarChecksum Form { end: b"\0 ", ..PLAIN };
}

impl Form {
    pub(super) fn parse(self, text: &[u8], radix: u32) -> Option<i128> {
        if let ([first @ (0x80 | 0xFF), rest @ ..], true) = (text, self.has_base_256) {
            let push = |value: i128, &byte: &u8| value.checked_mul(256)?.checked_add(byte.into());
            return rest.iter().try_fold(-i128::from(*first == 0xFF), push);
        }
        let mut digits = text.split(|&byte| byte == 0).next()?;
        while let [b' ', rest @ ..] | [rest @ .., b' '] = digits {
            digits = rest;
        }
        digits.iter().try_fold(0, |value: i128, &digit| {
            value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
        })
    }

    pub(super) fn spell(self, value: i128, radix: u32, text: &mut [u8]) -> Option<()> {
        self.in_digits(value, radix, text).or_else(|| self.in_base_256(value, text))
    }

    fn in_digits(self, value: i128, radix: u32, text: &mut [u8]) -> Option<()> {
        let (mut left, radix128) = (u128::try_from(value).ok()?, u128::from(radix));
        let (room, end) = text.split_at_mut(text.len() - self.end.len());
        let len = left.checked_ilog(radix128).map_or(1, |log| log as usize + 1);
        let spare = room.len().checked_sub(len)?;
        room.fill(self.fill);
        end.copy_from_slice(self.end);
        for slot in room[if self.is_left { 0 } else { spare }..][..len].iter_mut().rev() {
            let digit = char::from_digit((left % radix128) as u32, radix)? as u8;
            *slot = if self.is_upper { digit.to_ascii_uppercase() } else { digit };
            left /= radix128;
        }
        Some(())
    }

    fn in_base_256(self, mut value: i128, text: &mut [u8]) -> Option<()> {
        let (first, rest) = text.split_first_mut().filter(|_| self.has_base_256)?;
        for byte in rest.iter_mut().rev() {
            (*byte, value) = (value as u8, value >> 8);
        }
        *first = if value < 0 { 0xFF } else { 0x80 };
        matches!(value, -1 | 0).then_some(())
    }
}
