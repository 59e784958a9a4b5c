//! Algorithms for `#[checksum]`.
//!
//! With the `crc` feature, every algorithm in the catalogue of the `crc` crate is one too:
//! `#[checksum(binform::crc::CRC_16_MODBUS, first..=last)]`. That form works a bit at a time and
//! links no table. For speed, name a `static` of the type `crc::Crc`.

mod algorithms;
#[cfg(feature = "crc")]
mod catalogue;

pub use algorithms::{Adler32, Crc32, Internet, Sum8, Sum16, Sum32, Sum64, WordSum, Xor8};

/// A checksum algorithm. The first argument of `#[checksum]` is a value of such a type, so it can
/// carry a seed or other fields of the record.
///
/// ```
/// use binform::{BinRead, BinWrite, checksum::Checksum};
///
/// /// The byte that makes the sum of all zero, as in Intel HEX.
/// struct Complement;
///
/// impl Checksum for Complement {
///     type State = u8;
///     type Value = u8;
///
///     fn start(&self) -> u8 {
///         0
///     }
///
///     fn update(&self, sum: &mut u8, bytes: &[u8]) {
///         *sum = bytes.iter().fold(*sum, |sum, byte| sum.wrapping_add(*byte));
///     }
///
///     fn finish(&self, sum: u8) -> u8 {
///         sum.wrapping_neg()
///     }
/// }
///
/// #[derive(BinRead, BinWrite)]
/// struct Record {
///     data: [u8; 2],
///     #[checksum(Complement, data..=data)]
///     check: u8,
/// }
///
/// assert_eq!(Record { data: [1, 2], check: 0 }.to_bytes()?, [1, 2, 0xFD]);
/// # Ok::<(), binform::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a checksum algorithm",
    note = "use one from `binform::checksum`, or implement `binform::checksum::Checksum`"
)]
pub trait Checksum {
    /// What is carried from one piece of the input to the next.
    type State;

    /// The result: a number, or an array of bytes. The field has this type, or one that converts
    /// to and from it.
    type Value: PartialEq + core::fmt::Debug;

    /// The state before any bytes.
    fn start(&self) -> Self::State;

    /// Takes in the next piece. Pieces may be cut anywhere.
    fn update(&self, state: &mut Self::State, bytes: &[u8]);

    /// The checksum of all the pieces.
    fn finish(&self, state: Self::State) -> Self::Value;

    /// Whether reading accepts `stored` for bytes whose checksum is `computed`. By default the two
    /// must be equal.
    #[inline]
    fn verify(&self, computed: &Self::Value, stored: &Self::Value) -> bool {
        computed == stored
    }
}

/// An algorithm whose result passes through `function`, as in `map(Crc32, |crc| crc as u16)`.
///
/// Reading accepts only that very result.
pub fn map<C: Checksum, V: PartialEq + core::fmt::Debug>(
    algorithm: C,
    function: impl Fn(C::Value) -> V,
) -> impl Checksum<Value = V> {
    Mapped(algorithm, function)
}

struct Mapped<C, F>(C, F);

impl<C: Checksum, V: PartialEq + core::fmt::Debug, F: Fn(C::Value) -> V> Checksum for Mapped<C, F> {
    type State = C::State;
    type Value = V;

    #[inline]
    fn start(&self) -> C::State {
        self.0.start()
    }

    #[inline]
    fn update(&self, state: &mut C::State, bytes: &[u8]) {
        self.0.update(state, bytes);
    }

    #[inline]
    fn finish(&self, state: C::State) -> V {
        self.1(self.0.finish(state))
    }
}
