#![doc = include_str!("overview.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
// Without an allocator an error cannot be boxed, and nothing listens to a reader's reports.
#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err, dead_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Each imports only from those above it.
mod base;

mod cursor;

mod traits;

#[allow(missing_docs)]
mod layer;

#[allow(missing_docs)]
mod types;

mod tools;

#[cfg(any(doc, doctest))]
pub mod guide;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

/// The attributes are described in [`guide::attributes`].
///
pub use binform_derive::{BinRead, BinWrite};
#[cfg(feature = "crc")]
pub use crc;
#[cfg(feature = "encoding_rs")]
pub use encoding_rs;

#[cfg(feature = "tokio")]
pub use crate::tools::frame::FrameCodec;
pub use crate::{
    base::{
        bit_order::BitOrder,
        encoding::Encoding,
        endian::Endian,
        error::{Error, ErrorKind, FieldPath, Result},
        integer::Integer,
        limits::{Limit, Limits},
    },
    cursor::{
        reader::{Reader, Slice, Source, ahead::Ahead},
        writer::Writer,
    },
    tools::by_hand::{extent::Extent, slot::Slot},
    traits::{
        checksum,
        codec::{ReadCodec, WriteCodec},
        collection,
        read::{BinRead, BinReadWith, ReadVariant},
        sequence::{ReadSequence, WriteSequence},
        write::{BinWrite, BinWriteWith, WriteVariant},
    },
    types::codes::{ExpGolomb, SignedExpGolomb, Unary},
    types::digits,
    types::wire::{I24, I48, Leb128, Sleb128, Syncsafe, U24, U48, Vlq, ZigZag},
};
#[cfg(feature = "alloc")]
pub use crate::{
    base::{kept::Kept, layout::Layout},
    tools::inspect::{self, inspect},
    traits::transform,
    types::follow::{Anchor, Follow},
};
#[cfg(feature = "std")]
pub use crate::{cursor::reader::Stream, types::lazy::Lazy};
