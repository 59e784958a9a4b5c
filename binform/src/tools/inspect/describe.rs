//! Values as the tree shows them.

use alloc::{format, string::String, vec::Vec};
use core::fmt::{self, Debug, Write};

use crate::{Endian, base::show::Bytes, layer::run::Plain};

const MAX_CHARS: usize = 120;
const MAX_NUMBERS: usize = 8;
const SHORT_STRUCT: usize = 32;

/// The formatted value, cut short without formatting the rest of it.
pub(super) fn value(text: fmt::Arguments<'_>) -> String {
    struct Short(String, usize);

    impl Write for Short {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for character in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(character);
            }
            Ok(())
        }
    }

    let mut short = Short(String::new(), MAX_CHARS);
    if short.write_fmt(text).is_err() {
        short.0.push_str("...");
    }
    short.0
}

/// Whether it is a struct as `Debug` shows it, and too long to say more than its fields' nodes do.
pub(super) fn is_long_struct(value: &str) -> bool {
    value.len() > SHORT_STRUCT && value.starts_with(char::is_alphabetic) && value.contains(" { ")
}

/// A number of type `ty`, or a list of them, the first of which `head` holds. Only bytes can be of
/// `[u8]`.
pub(super) fn numbers(
    ty: &str,
    head: &[u8],
    endian: Endian,
    listed: Option<usize>,
) -> Option<String> {
    fn list<T: Plain + Debug>(head: &[u8], endian: Endian, listed: Option<usize>) -> String {
        let count = listed.unwrap_or(1);
        let shown = head.chunks_exact(size_of::<T>()).take(count.min(MAX_NUMBERS));
        let shown: Vec<_> = shown.map(|bytes| format!("{:?}", T::get(bytes, 0, endian))).collect();
        match listed {
            None => shown.concat(),
            _ if shown.len() == count => format!("[{}]", shown.join(", ")),
            _ => format!("[{}, ...] ({count} items)", shown.join(", ")),
        }
    }

    let count = listed.unwrap_or(1);
    macro_rules! by_name {
        ($($ty:ident)*) => {
            match ty {
                "[u8]" if count <= 16 => Some(format!("{}", Bytes(head.get(..count)?))),
                "[u8]" => Some(format!("{} ... ({count} bytes)", Bytes(head.get(..16)?))),
                $(stringify!($ty) => Some(list::<$ty>(head, endian, listed)),)*
                _ => None,
            }
        };
    }
    by_name!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64)
}
