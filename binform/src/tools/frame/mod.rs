//! The `tokio_util` codec.

mod arriving;
// The targets are those for which the manifest asks for `corosensei`.
#[cfg_attr(
    not(any(
        all(
            unix,
            any(
                target_arch = "x86_64",
                target_arch = "x86",
                target_arch = "aarch64",
                target_arch = "riscv64",
                all(target_arch = "arm", target_os = "linux")
            )
        ),
        all(windows, any(target_arch = "x86_64", target_arch = "x86"))
    )),
    path = "no_lane.rs"
)]
mod lane;
mod worker;

use std::{any::type_name, fmt};

use arriving::Progress;
use bytes::{Buf, BytesMut};
use tokio_util::codec::{Decoder, Encoder};
use worker::Worker;

use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Limit, Limits, Reader, Result, Writer,
    cursor::reader::items,
    traits::top::{Held, Top},
};

/// A frame may be parsed anew for this many bytes, and four times its length, before it gets a
/// stack of its own.
const REPARSE_ALLOWANCE: u64 = 256 << 10;

/// A `tokio_util::codec` decoder and encoder whose frames are values of `T`, with nothing between
/// them.
///
/// ```
/// use binform::{BinRead, BinWrite, FrameCodec};
/// use bytes::BytesMut;
/// use tokio_util::codec::Decoder;
///
/// #[derive(BinRead, BinWrite)]
/// struct Line(#[len_prefix(u8)] String);
///
/// // With a socket: `tokio_util::codec::Framed::new(socket, FrameCodec::<Line>::new())`.
/// let mut codec = FrameCodec::<Line>::new();
/// let mut received = BytesMut::from(&b"\x02h"[..]);
/// assert!(codec.decode(&mut received)?.is_none());
/// received.extend_from_slice(b"i");
/// assert_eq!(codec.decode(&mut received)?.unwrap().0, "hi");
/// # Ok::<(), binform::Error>(())
/// ```
///
/// A frame costs time in proportion to its length, however small the pieces that it arrives in.
/// Where sizes and counts tell how much is missing, the codec waits for that much. Where they do
/// not, as in a long list of strings, and starting over has grown costly, the parse gets a stack of
/// its own, on which it sleeps between pieces. All such parses in the process share four threads,
/// which end when none is left.
///
/// A frame that ends with `#[rest]` must be the last of its stream or have a datagram to itself.
/// Encoding another behind it is an error.
///
/// Offsets in errors count from the start of the frame.
pub struct FrameCodec<T> {
    settings: Settings,
    /// The length below which the frame at hand is sure to be incomplete.
    needed: u64,
    /// The bytes that earlier tries at this frame have covered.
    reparsed: u64,
    /// Those that the last try covered, with what it decoded or read twice.
    last_cost: u64,
    worker: Option<Worker<T>>,
    /// The address at which the last frame encoded ends, if it would take what follows it.
    greedy_end: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Settings {
    max_frame_size: u64,
    limits: Limits,
    endian: Endian,
}

impl<T> FrameCodec<T> {
    /// A codec with the default limits, for frames of up to 8 MiB.
    pub fn new() -> Self {
        let settings =
            Settings { max_frame_size: 8 << 20, limits: Limits::new(), endian: Endian::Little };
        Self { settings, needed: 0, reparsed: 0, last_cost: 0, worker: None, greedy_end: None }
    }

    /// Sets the length above which a frame is an error, in either direction. A frame that declares
    /// a greater length fails at once.
    #[must_use]
    pub fn with_max_frame_size(mut self, bytes: usize) -> Self {
        self.settings.max_frame_size = (bytes as u64).min(i64::MAX as u64);
        self
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// Sets the byte order of all that does not state its own. It starts as little-endian.
    #[must_use]
    pub fn with_endian(mut self, endian: Endian) -> Self {
        self.settings.endian = endian;
        self
    }

    fn too_large(&self) -> Error {
        Limit::FrameSize.exceeded(self.settings.max_frame_size).in_value(type_name::<T>(), 0)
    }

    fn deliver(&mut self, parsed: Result<(T, u64)>, input: &mut BytesMut) -> Result<Option<T>> {
        (self.needed, self.reparsed, self.worker) = (0, 0, None);
        match parsed? {
            (_, 0) => Err(items::endless().in_value(type_name::<T>(), 0)),
            (_, len) if len > self.settings.max_frame_size => Err(self.too_large()),
            (value, len) => {
                input.advance(len as usize);
                Ok(Some(value))
            }
        }
    }
}

impl<T> Default for FrameCodec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for FrameCodec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameCodec").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl<T: BinRead<'static> + Send + 'static> Decoder for FrameCodec<T> {
    type Item = T;
    type Error = Error;

    fn decode(&mut self, input: &mut BytesMut) -> Result<Option<T>> {
        let len = input.len() as u64;
        if len < self.needed.max(1) {
            return Ok(None);
        }
        if self.worker.is_none() && self.reparsed > REPARSE_ALLOWANCE + len * 4 {
            self.worker = Worker::spawn(self.settings, self.last_cost);
        }
        let progress = self.worker.as_mut().and_then(|worker| worker.feed(input));
        let progress = progress.unwrap_or_else(|| {
            let (progress, extra) = arriving::parse(&input[..], self.settings);
            self.last_cost = len.saturating_add(extra);
            (self.reparsed, self.worker) = (self.reparsed.saturating_add(self.last_cost), None);
            progress
        });
        match progress {
            Progress::Needs(needed) if needed <= self.settings.max_frame_size => {
                self.needed = needed;
                Ok(None)
            }
            Progress::Needs(_) => self.deliver(Err(self.too_large()), input),
            Progress::Done(parsed) => self.deliver(parsed, input),
        }
    }

    /// A frame that is cut off is an error, and one that ends with `#[rest]` ends here. After an
    /// error the rest of `input` is dropped, so that a bad datagram does not block the next.
    fn decode_eof(&mut self, input: &mut BytesMut) -> Result<Option<T>> {
        self.decode_last(input).inspect_err(|_| input.clear())
    }
}

impl<T: BinRead<'static> + Send + 'static> FrameCodec<T> {
    fn decode_last(&mut self, input: &mut BytesMut) -> Result<Option<T>> {
        if let Some(value) = self.decode(input)? {
            return Ok(Some(value));
        }
        if input.is_empty() {
            return Ok(None);
        }
        let mut reader = Reader::over(crate::cursor::reader::Chunk(input), &[])
            .with_limits(self.settings.limits);
        let parsed =
            reader.read_value(self.settings.endian).map(|value| (value, reader.position()));
        self.deliver(parsed, input)
    }
}

impl<T: BinWrite> Encoder<T> for FrameCodec<T> {
    type Error = Error;

    fn encode(&mut self, value: T, output: &mut BytesMut) -> Result<()> {
        // A datagram's buffer is cleared when it has been sent. A stream's is consumed from the
        // front, so it still ends where the last frame did.
        if self.greedy_end == Some(output.as_ptr_range().end.addr()) {
            return Err(swallowed().in_value(type_name::<T>(), 0));
        }
        let mut writer = Writer::with_capacity(value.__size_hint(crate::traits::write::HINT_DEPTH))
            .with_limits(self.settings.limits);
        writer.set_endian(self.settings.endian);
        Top::new(&Held(&value)).write(&mut writer)?;
        let is_greedy = writer.is_greedy();
        let bytes = writer.into_bytes()?;
        if bytes.len() as u64 > self.settings.max_frame_size {
            return Err(self.too_large());
        }
        output.extend_from_slice(&bytes);
        let end = output.as_ptr_range().end.addr();
        self.greedy_end = (is_greedy && !bytes.is_empty()).then_some(end);
        Ok(())
    }
}

#[cold]
fn swallowed() -> Error {
    let text = "the frame before ends with a `#[rest]` or `#[untagged]` value, which would take this \
        one on reading; give that a window with `#[size_prefix]` or `#[size]`";
    Error::of(ErrorKind::Inconsistent, text)
}
