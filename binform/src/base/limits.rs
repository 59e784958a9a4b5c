//! The bounds that keep hostile input cheap.

use super::show::{Decimal, Text};
use crate::{Error, ErrorKind, Result};

/// Bounds on what one top-level value may cost.
///
/// Give them to [`Reader::with_limits`](crate::Reader::with_limits) or
/// [`Writer::with_limits`](crate::Writer::with_limits).
///
/// ```
/// use binform::{Limits, Reader};
///
/// let limits = Limits::new().depth(32).transform_output(1 << 20);
/// let mut reader = Reader::new(&[7]).with_limits(limits);
/// assert_eq!(reader.read::<u8>()?, 7);
/// # Ok::<(), binform::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) depth: u32,
    pub(crate) stack: usize,
    pub(crate) work: u64,
    pub(crate) transform_output: u64,
    pub(crate) memory: u64,
    pub(crate) fill: u64,
}

impl Limits {
    /// The defaults.
    #[inline]
    pub const fn new() -> Self {
        Self {
            depth: 256,
            stack: 768 << 10,
            work: 16,
            transform_output: 256 << 20,
            memory: 1 << 30,
            fill: 256 << 20,
        }
    }

    /// How deeply values may nest, on reading and on writing. Default: 256.
    ///
    /// A level is a `Box`, a list whose items vary in size, or a `read` or `write` call from
    /// hand-written code.
    pub const fn depth(mut self, levels: u32) -> Self {
        self.depth = levels;
        self
    }

    /// How many bytes of stack the nesting may take. Default: 768 KiB, which suits a thread of
    /// 1 MiB.
    ///
    /// It stops types with large frames before [`depth`](Self::depth) would, and a boxed value or
    /// list item that is too large to be built on the stack.
    pub const fn stack(mut self, bytes: usize) -> Self {
        self.stack = bytes;
        self
    }

    /// How much work that does not advance the cursor each byte of input pays for. Default: 16.
    ///
    /// A byte read through `#[at]` costs one unit, four bytes given back by an `#[untagged]`
    /// variant cost one, and an item of no width costs its size in memory. Every value is credited
    /// with 16 KiB of input beyond what it has read, and may then read 2 MiB of shared targets
    /// for each unit of this setting.
    pub const fn work(mut self, units_per_byte: u64) -> Self {
        self.work = units_per_byte;
        self
    }

    /// How many bytes all the transforms in a value may produce on reading. Default: 256 MiB.
    pub const fn transform_output(mut self, bytes: u64) -> Self {
        self.transform_output = bytes;
        self
    }

    /// How much memory may go to what the size of the input does not bound. Default: 1 GiB.
    ///
    /// That is what transforms decode and all that is built from it, what is built from shared
    /// targets once the input no longer pays for their [`work`](Self::work), and the tree of an
    /// inspection. Spare capacity and the allocator's overhead count too.
    pub const fn memory(mut self, bytes: u64) -> Self {
        self.memory = bytes;
        self
    }

    /// How many bytes of padding and of gaps before `#[at]` targets a value may write.
    /// Default: 256 MiB.
    pub const fn fill(mut self, bytes: u64) -> Self {
        self.fill = bytes;
        self
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// Which limit was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::depth`].
    Depth,
    /// [`Limits::stack`].
    Stack,
    /// [`Limits::work`].
    Work,
    /// [`Limits::transform_output`].
    TransformOutput,
    /// [`Limits::fill`].
    Fill,
    /// The maximum frame size of the async codec.
    FrameSize,
    /// [`Limits::memory`].
    Memory,
}

impl Limit {
    #[cold]
    pub(crate) fn exceeded(self, value: u64) -> Error {
        let (what, unit, setting) = match self {
            Self::Depth => ("nesting depth", "levels", "Limits::depth"),
            Self::Stack => ("stack use of the nesting", "bytes", "Limits::stack"),
            Self::Work => (
                "work spent on offsets, retries and empty items",
                "units per byte of input",
                "Limits::work",
            ),
            Self::TransformOutput => ("transform output", "bytes", "Limits::transform_output"),
            Self::Memory => ("memory use", "bytes", "Limits::memory"),
            Self::Fill => ("padding", "bytes", "Limits::fill"),
            Self::FrameSize => ("frame size", "bytes", "FrameCodec::with_max_frame_size"),
        };
        let (what, value, unit, setting) = (Text(what), Decimal(value), Text(unit), Text(setting));
        Error::new(
            ErrorKind::Limit(self),
            format_args!("{what} exceeds the limit of {value} {unit}; raise it with `{setting}`"),
        )
    }
}

/// How far into a top-level value a cursor is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nesting {
    depth: u32,
    /// The addresses that the stack may reach: `stack_span` of them from `stack_low` on, which is
    /// the limit to either side of the top-level value.
    stack_low: usize,
    stack_span: usize,
}

impl Nesting {
    pub(crate) const TOP: Self = Self { depth: 0, stack_low: 0, stack_span: 0 };

    #[inline]
    pub(crate) fn is_top(&self) -> bool {
        self.depth == 0
    }

    #[inline]
    pub(crate) fn level(&self) -> u32 {
        self.depth
    }

    /// Whether it is in the top-level value itself.
    #[inline]
    pub(crate) fn is_in_top(&self) -> bool {
        self.depth == 1
    }

    /// Goes one level down. The top-level value itself is free.
    #[inline]
    pub(crate) fn descend(&mut self, limits: &Limits) -> Result<()> {
        if !self.try_descend(limits) {
            if !self.is_top() {
                return Err(self.refusal(limits));
            }
            self.leave_top(limits);
        }
        Ok(())
    }

    /// Goes down from inside a value, if the limits allow it.
    #[inline]
    pub(crate) fn try_descend(&mut self, limits: &Limits) -> bool {
        let allowed = self.depth.wrapping_sub(1) < limits.depth
            && stack_address().wrapping_sub(self.stack_low) <= self.stack_span;
        if allowed {
            self.depth += 1;
        }
        allowed
    }

    /// Goes into the top-level value.
    #[inline]
    pub(crate) fn leave_top(&mut self, limits: &Limits) {
        let stack_low = stack_address().wrapping_sub(limits.stack);
        *self = Self { depth: 1, stack_low, stack_span: limits.stack.saturating_mul(2) };
    }

    /// Why `try_descend` failed inside a value.
    #[inline]
    pub(crate) fn refusal(&self, limits: &Limits) -> Error {
        if self.depth > limits.depth {
            Limit::Depth.exceeded(limits.depth.into())
        } else {
            Limit::Stack.exceeded(limits.stack as u64)
        }
    }

    /// Fails unless `bytes` more of the stack are within the limit.
    #[inline]
    pub(crate) fn require_stack(&self, bytes: usize, limits: &Limits) -> Result<()> {
        let used = stack_address().abs_diff(self.stack_low.wrapping_add(limits.stack));
        if self.is_top() || used.saturating_add(bytes) <= limits.stack {
            return Ok(());
        }
        Err(Limit::Stack.exceeded(limits.stack as u64))
    }

    #[inline]
    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }
}

#[inline]
fn stack_address() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    (&raw const marker).addr()
}
