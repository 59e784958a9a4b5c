//! All that generated code names. None of it is public interface: the derive's version is pinned
//! to this crate's.

pub use core::{
    clone::Clone,
    cmp::{Ordering, PartialEq},
    convert::{From, Into, TryFrom, TryInto},
    default::Default,
    marker::PhantomData,
    ops::Range,
    option::Option::{self, None, Some},
    primitive::{bool, i64, i128, str, u8, u32, u64, u128, usize},
    result::Result::{Err, Ok},
};

pub use crate::{
    BinRead, BinReadWith, BinWrite, BinWriteWith, BitOrder, Encoding, Endian, ErrorKind, Integer,
    ReadSequence, ReadVariant, Reader, Result, Source, WriteSequence, WriteVariant, Writer,
    base::{
        encoding::Text,
        end::{End, Reach},
        num::{Line, Num},
        shape::Shape,
        show::{Cause, Printed, Shown},
    },
    cursor::{
        reader::items::read_array,
        writer::{Hole, draft::Gauge, items::write_array, target::Target},
    },
    layer::{
        ahead::*,
        auto::*,
        bit_stream::{code::Rice, outer::*, prefix::BitField, private as bit_stream},
        bits::*,
        boxed::*,
        convert::*,
        digest::*,
        ending::*,
        escape::*,
        expr::{
            capitalized,
            closure::{Completes, Flow, Halts, Key, Searches, StandIn, early, manner, untaken},
            fault::Fault,
            halting::outcome,
            operator::Operands,
            stored::{input_origin, output_origin, spanned, unclaimed},
        },
        field::*,
        lazy::Named,
        leave::*,
        list::*,
        magic::*,
        need,
        offset::*,
        optional::*,
        padding::*,
        prefix::*,
        reread::*,
        run::*,
        untagged::*,
        variant::*,
        window::*,
    },
    traits::{
        names::*,
        offer::*,
        sequence::{Items, ReadFill, Sealed, WriteFill},
    },
    types::{
        list::pushed::{read_pushed, write_pushed},
        text::types::read_pushed_text,
    },
};
#[cfg(feature = "alloc")]
pub use crate::{
    layer::{kept::*, transform::*},
    traits::sequence::Collect,
    types::map::Entries,
};

/// Traits whose methods generated code calls through auto-reference.
pub mod probe {
    pub use core::iter::ExactSizeIterator as _;

    pub use crate::{
        base::show::{ShowBytes as _, ShowCause as _, ShowDebug as _, ShowNothing as _},
        layer::{
            auto::{
                computed::{NumberFor as _, ValueFor as _},
                table::{Resizable as _, Rigid as _},
            },
            digest::{HoldsNoSpelling as _, HoldsSpelling as _},
            expr::probe::*,
            lazy::{OtherLazy as _, OurLazy as _},
            need::{Coerced as _, ComputedFor as _, Misfit as _},
            offset::{
                CanProve as _, CannotProve as _, ComparableView as _, DefaultView as _,
                OtherView as _, WritableView as _,
            },
            reread::{
                CanReadAlone as _, CanReread as _, CannotReread as _, Cloneable as _,
                CountedStep as _, StepWithParams as _, Uncloneable as _, UnknownStep as _,
                WrittenStep as _,
            },
            untagged::{ReadsAll as _, ReadsConcrete as _, ReadsNone as _, ReadsOutlines as _},
        },
    };
}

/// The sum of guesses at lengths.
#[inline]
pub fn hint(parts: &[usize]) -> usize {
    parts.iter().fold(0, |sum, part| sum.saturating_add(*part))
}

/// A guess at the length of a prefix or tag.
pub const fn prefix_hint<P: BinWrite>() -> usize {
    match P::BYTE_LEN {
        Some(len) => len,
        None => 10,
    }
}

/// Gives an expression a scope in which `?` works.
#[inline]
pub fn scope<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}
