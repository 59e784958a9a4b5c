#![doc = include_str!("overview.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
// Without an allocator an error cannot be boxed, and nothing listens to a reader's reports.
#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err, dead_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod checksum;
mod codec;
mod endian;
mod error;
mod extent;
#[cfg(feature = "std")]
mod file;
#[cfg(feature = "tokio")]
mod frame;
#[cfg(any(doc, doctest))]
pub mod guide;
#[cfg(feature = "alloc")]
pub mod inspect;
mod integer;
#[allow(missing_docs)]
mod layer;
mod limits;
#[allow(missing_docs)]
mod names;
#[allow(missing_docs)]
mod num;
#[allow(missing_docs)]
mod operator;
mod read;
mod reader;
#[allow(missing_docs)]
mod sequence;
mod shape;
#[allow(missing_docs)]
mod show;
mod simd;
#[allow(missing_docs)]
mod text;
mod trace;
#[cfg(feature = "alloc")]
pub mod transform;
#[allow(missing_docs)]
mod types;
mod write;
mod writer;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

/// The attributes are described in [`guide::attributes`].
///
pub use binform_derive::{BinRead, BinWrite};
#[cfg(feature = "encoding_rs")]
pub use encoding_rs;

#[cfg(feature = "tokio")]
pub use crate::frame::FrameCodec;
#[cfg(feature = "alloc")]
pub use crate::inspect::inspect;
#[cfg(feature = "std")]
pub use crate::reader::Stream;
pub use crate::{
    codec::{ReadCodec, WriteCodec},
    endian::Endian,
    error::{Error, ErrorKind, FieldPath, Result},
    extent::Extent,
    integer::Integer,
    limits::{Limit, Limits},
    read::{BinRead, BinReadWith, ReadVariant},
    reader::{Reader, Slice, Source},
    sequence::{ReadSequence, WriteSequence},
    text::Encoding,
    types::wire::{I24, I48, Leb128, Sleb128, Syncsafe, U24, U48, Vlq, ZigZag},
    write::{BinWrite, BinWriteWith, WriteVariant},
    writer::{Slot, Writer},
};
