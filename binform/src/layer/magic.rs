//! `#[magic]`.

use crate::{
    Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::{shape::Shape, show::Bytes, trace::Label},
};

/// A constant that can stand in `#[magic]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a magic",
    note = "use bytes, as in `b\"RIFF\"`, or an integer with its type, as in `0xCAFE_u16`"
)]
pub trait Magic {
    const LEN: Option<usize> = None;
    const IS_NUMBER: bool = false;

    fn bytes(&self, endian: Endian) -> impl AsRef<[u8]>;
}

impl<const N: usize> Magic for [u8; N] {
    const LEN: Option<usize> = Some(N);

    #[inline]
    fn bytes(&self, _: Endian) -> impl AsRef<[u8]> {
        self
    }
}

impl Magic for [u8] {
    #[inline]
    fn bytes(&self, _: Endian) -> impl AsRef<[u8]> {
        self
    }
}

impl Magic for str {
    #[inline]
    fn bytes(&self, _: Endian) -> impl AsRef<[u8]> {
        self
    }
}

impl<M: Magic + ?Sized> Magic for &M {
    const LEN: Option<usize> = M::LEN;
    const IS_NUMBER: bool = M::IS_NUMBER;

    #[inline]
    fn bytes(&self, endian: Endian) -> impl AsRef<[u8]> {
        M::bytes(self, endian)
    }
}

macro_rules! numbers {
    ($($ty:ty)*) => {$(
        impl Magic for $ty {
            const LEN: Option<usize> = Some(size_of::<Self>());
            const IS_NUMBER: bool = true;

            #[inline]
            fn bytes(&self, endian: Endian) -> impl AsRef<[u8]> {
                match endian {
                    Endian::Little => self.to_le_bytes(),
                    Endian::Big => self.to_be_bytes(),
                }
            }
        }
    )*};
}

numbers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);

pub const fn magic_shape<M: Magic>(_: &M) -> Shape {
    match M::LEN {
        Some(len) => Shape::total(len).checked(),
        None => Shape::VARIABLE,
    }
}

#[inline]
pub fn read_magic<S: Source, M: Magic>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    magic: &M,
) -> Result<()> {
    let magic = magic.bytes(endian);
    let magic = magic.as_ref();
    reader.part(
        Label::Magic,
        #[inline]
        |reader| {
            // Waiting a byte at a time lets a stream fail at the first wrong one, and take no more.
            while S::STREAMS && reader.available().len() < magic.len() {
                let found = reader.available().len();
                reader.promise(magic.len() as u64);
                if !magic.starts_with(reader.available()) || !reader.fill(found + 1)? {
                    break;
                }
            }
            reader.note_numbers("[u8]", magic.len(), endian);
            let found = reader.available();
            if found.starts_with(magic) {
                reader.consume(magic.len());
                Ok(())
            } else if magic.starts_with(found) {
                Err(reader.shortage(magic.len() as u64))
            } else {
                Err(mismatch(magic, found, M::IS_NUMBER.then_some(endian)))
            }
        },
    )
}

/// `number` has the byte order if the magic was given as a number.
#[cold]
#[inline(never)]
fn mismatch(magic: &[u8], found: &[u8], number: Option<Endian>) -> Error {
    let found = found.get(..magic.len()).unwrap_or(found);
    let Some(endian) = number.filter(|_| found.len() == magic.len()) else {
        let text = format_args!("expected magic {}, found {}", Bytes(magic), Bytes(found));
        return Error::new(ErrorKind::BadMagic, text);
    };
    let value = |bytes: &[u8]| match endian {
        Endian::Big => bytes.iter().fold(0, |sum, &byte| sum << 8 | u128::from(byte)),
        Endian::Little => bytes.iter().rfold(0, |sum, &byte| sum << 8 | u128::from(byte)),
    };
    let text = format_args!("expected magic {:#x}, found {:#x}", value(magic), value(found));
    Error::new(ErrorKind::BadMagic, text)
}

#[inline]
pub fn write_magic(writer: &mut Writer<'_>, endian: Endian, magic: &impl Magic) -> Result<()> {
    writer.put(magic.bytes(endian).as_ref())
}
