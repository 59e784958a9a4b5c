//! Holding views, and trailers that are searched for, to the finished bytes of their origin.
//!
//! Both are read by code that the reader's derive supplies. That takes an allocator, and without one
//! they are refused.

#[cfg(feature = "alloc")]
use super::search_from_end;
use crate::{Endian, Error, ErrorKind, Result, Writer, base::num::Num, layer::reread::Again};
#[cfg(feature = "alloc")]
use crate::{
    Reader, Source,
    cursor::writer::proof::{Finding, Proof},
    layer::reread::{Reread, unreadable},
};

#[cfg(not(feature = "alloc"))]
pub struct Proof<'p>(core::marker::PhantomData<&'p ()>);

/// Runs `check` once the origin is finished.
#[inline]
pub fn prove(
    writer: &mut Writer<'_>,
    check: impl FnOnce(&mut Proof<'_>) -> Result<()>,
) -> Result<()> {
    #[cfg(feature = "alloc")]
    {
        let mut check = Some(check);
        writer.prove(&mut |proof| check.take().map_or(Ok(()), |check| check(proof)))
    }
    #[cfg(not(feature = "alloc"))]
    {
        let _ = (writer, check);
        let text = "writing a view or a trailer needs the `alloc` feature, to check it";
        Err(Error::of(ErrorKind::Unsupported, text))
    }
}

/// What the derive knows of a value that is to be read from the finished bytes.
#[derive(Clone, Copy)]
pub struct Sought {
    pub endian: Endian,
    pub borrows: bool,
    /// It may have a reader that the writer's bounds do not tell of.
    pub is_generic: bool,
}

/// Where a trailer lies, and where it is searched for, as distances from the end.
#[derive(Clone, Copy)]
pub struct Search {
    pub distance: Num,
    pub len: u64,
    pub least: u64,
    pub most: u64,
}

impl Search {
    /// Whether a search would try any other place.
    #[inline]
    pub fn has_rivals(&self) -> bool {
        self.distance != Num::of(&self.least) || self.len != self.least
    }
}

/// `(&Again::<..>::NEW).method(..)` resolves to this if the type is sure to have a reader, and else
/// to [`CannotProve`].
pub trait CanProve<'de, C, T> {
    /// A view as it reads back.
    fn read_view(&self, proof: &'de mut Proof<'_>, sought: Sought, context: C)
    -> Result<Option<T>>;

    /// Fails unless a search finds the trailer where it lies.
    fn find_trailer(
        &self,
        proof: &'de mut Proof<'_>,
        sought: Sought,
        search: Search,
        context: &dyn Fn() -> C,
    ) -> Result<()>;
}

#[cfg(feature = "alloc")]
impl<'de, O: Reread<'de, N, C, T>, const N: usize, C, T> CanProve<'de, C, T>
    for Again<O, N, C, T, false>
{
    fn read_view(
        &self,
        proof: &'de mut Proof<'_>,
        Sought { endian, borrows, .. }: Sought,
        context: C,
    ) -> Result<Option<T>> {
        let may_go_on = proof.may_go_on();
        let read = match proof.reader(borrows)? {
            Finding::Slice(mut reader) => O::reread(&mut reader, endian, context),
            #[cfg(feature = "std")]
            Finding::Stream(mut reader) => O::reread(&mut reader, endian, context),
        };
        match read {
            Err(error) if may_go_on && error.kind() == ErrorKind::WindowEnd => {
                let text = "the view reaches beyond its origin or its window, so it cannot be \
                            checked; declare it further out, or use `#[origin(shared)]`";
                Err(Error::of(ErrorKind::Inconsistent, text))
            }
            Ok(None) => {
                let text = "writing must read the view back to check it; give the parameters that \
                            it names `Clone`";
                Err(Error::of(ErrorKind::Unsupported, text))
            }
            read => read.map_err(|error| unreadable(Some(error))),
        }
    }

    fn find_trailer(
        &self,
        proof: &'de mut Proof<'_>,
        Sought { endian, borrows, .. }: Sought,
        search: Search,
        context: &dyn Fn() -> C,
    ) -> Result<()> {
        let end = proof.len();
        match proof.reader(borrows)? {
            Finding::Slice(mut reader) => {
                search.run(&mut reader, end, |reader| O::reread(reader, endian, context()))
            }
            #[cfg(feature = "std")]
            Finding::Stream(mut reader) => {
                search.run(&mut reader, end, |reader| O::reread(reader, endian, context()))
            }
        }
    }
}

#[cfg(feature = "alloc")]
impl Search {
    fn run<'de, S: Source, T>(
        self,
        reader: &mut Reader<'de, S>,
        end: u64,
        read: impl Fn(&mut Reader<'de, S>) -> Result<Option<T>>,
    ) -> Result<()> {
        let (own, mut found) = (self.distance.narrow::<u64>().unwrap_or(0), 0);
        // The last place that is tried is the one that is found.
        let searched = search_from_end(reader, self.least..=self.most, |reader| {
            found = end - reader.position();
            if found == own {
                return reader.pass(self.len);
            }
            read(reader)?.map(drop).ok_or_else(|| Error::of(ErrorKind::BadMagic, ""))
        });
        searched.map_err(|error| unreadable(Some(error)))?;
        if found == own {
            return Ok(());
        }
        let text = format_args!(
            "it starts {own} bytes before the end, but a search would take the bytes {found} \
             before the end for it"
        );
        Err(Error::new(ErrorKind::Inconsistent, text))
    }
}

pub trait CannotProve<C, T> {
    fn read_view(&self, _: &mut Proof<'_>, sought: Sought, _: C) -> Result<Option<T>> {
        without_reader(sought.is_generic).map(|()| None)
    }

    fn find_trailer(
        &self,
        _: &mut Proof<'_>,
        sought: Sought,
        _: Search,
        _: &dyn Fn() -> C,
    ) -> Result<()> {
        without_reader(sought.is_generic)
    }
}

impl<O, const N: usize, C, T> CannotProve<C, T> for &Again<O, N, C, T, false> {}

/// A type that only writes has no reader to disagree with.
fn without_reader(is_needed: bool) -> Result<()> {
    let text = "writing must read this back to check it; declare the type's parameters as \
                `T: for<'de> BinRead<'de>`";
    if is_needed { Err(Error::of(ErrorKind::Unsupported, text)) } else { Ok(()) }
}
