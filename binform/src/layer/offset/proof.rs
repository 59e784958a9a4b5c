//! Holding views, and trailers that are searched for, to the finished bytes of their origin.
//!
//! Both are read by code that the reader's derive supplies. That takes an allocator.

#[cfg(feature = "alloc")]
use super::search_from_end;
use crate::{
    Endian, Error, ErrorKind, Result, Writer,
    base::num::Num,
    layer::{expr::operator::Operands, reread::Again},
};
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
        Ok(())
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
    /// A view as it reads back. One that `is_free` to differ may look beyond its origin.
    fn read_view(
        &self,
        proof: &'de mut Proof<'_>,
        sought: Sought,
        is_free: bool,
        context: C,
    ) -> Result<Option<T>>;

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
        is_free: bool,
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
                            compared; mark it `#[auto]`";
                if is_free { Ok(None) } else { Err(Error::of(ErrorKind::Inconsistent, text)) }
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
    fn read_view(
        &self,
        _: &mut Proof<'_>,
        sought: Sought,
        is_free: bool,
        _: C,
    ) -> Result<Option<T>> {
        without_reader(sought.is_generic && !is_free).map(|()| None)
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

/// Fails for a view that `differs` from what is read back. Expressions see one that `is_named`.
#[inline]
pub fn agree_view(differs: bool, is_named: bool) -> Result<()> {
    let text = match is_named {
        _ if !differs => return Ok(()),
        true => "the view differs from the bytes that it looks at, and later fields depend on it",
        false => {
            "the view differs from the bytes that it looks at, and is not written; edit the field \
             that owns them, and reset the view to its default or mark it `#[auto]`"
        }
    };
    Err(Error::of(ErrorKind::Inconsistent, text))
}

/// A view and what it reads back as. Values that cannot be compared do not differ.
pub trait ComparableView {
    fn __is_edited(&self) -> bool;
}

impl<T: PartialEq> ComparableView for Operands<'_, T, T> {
    #[inline]
    fn __is_edited(&self) -> bool {
        // A value with a NaN in it equals nothing.
        self.0 != self.1 && (T::eq(self.0, self.0) || T::eq(self.1, self.1))
    }
}

pub trait DefaultView {
    fn __is_blank(&self) -> bool;
}

impl<T: PartialEq + Default> DefaultView for Operands<'_, T, ()> {
    #[inline]
    fn __is_blank(&self) -> bool {
        *self.0 == T::default()
    }
}

pub trait OtherView {
    #[inline]
    fn __is_edited(&self) -> bool {
        false
    }

    #[inline]
    fn __is_blank(&self) -> bool {
        false
    }
}

impl<L, R> OtherView for &Operands<'_, L, R> {}
