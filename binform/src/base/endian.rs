//! Byte order.

/// The order of a number's bytes.
///
/// Where nothing states an order, it is [`Little`](Self::Little).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Endian {
    /// Least significant byte first.
    #[default]
    Little,
    /// Most significant byte first, as in network protocols.
    Big,
}

impl Endian {
    /// The order of the machine that the program is built for.
    pub const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };
}
