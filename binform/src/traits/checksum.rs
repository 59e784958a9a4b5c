//! Algorithms for `#[checksum]`.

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

/// The CRC-32 of ISO 3309, as in PNG and Ethernet, as a `u32`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crc32;

/// The Adler-32 of zlib, as a `u32`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Adler32;

/// The checksum of IPv4, ICMP, UDP and TCP (RFC 1071), as a `u16` for a big-endian field.
///
/// Where it is 0, reading also accepts `0xFFFF`, the other zero of one's complement.
#[derive(Clone, Copy, Debug, Default)]
pub struct Internet;

/// The sum of the bytes, modulo 256.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum8;

/// The exclusive or of the bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Xor8;

mod state {
    /// Keeps how an algorithm works out of the public interface.
    pub struct State<T>(pub(super) T);
}
use state::State;

macro_rules! algorithm {
    (
        $name:ident -> $value:ty, $state:ty = $start:expr,
        |$running:ident, $bytes:ident| $update:expr, |$end:pat_param| $finish:expr
        $(, $verify:item)?
    ) => {
        impl Checksum for $name {
            type State = State<$state>;
            type Value = $value;

            #[inline]
            fn start(&self) -> Self::State {
                State($start)
            }

            #[inline]
            fn update(&self, State($running): &mut Self::State, $bytes: &[u8]) {
                $update;
            }

            #[inline]
            fn finish(&self, State($end): Self::State) -> $value {
                $finish
            }

            $($verify)?
        }
    };
}

algorithm!(Crc32 -> u32, crc32fast::Hasher = crc32fast::Hasher::new(),
    |crc, bytes| crc.update(bytes), |crc| crc.finalize());

algorithm!(Adler32 -> u32, adler2::Adler32 = adler2::Adler32::new(),
    |sums, bytes| sums.write_slice(bytes), |sums| sums.checksum());

algorithm!(Sum8 -> u8, u8 = 0,
    |sum, bytes| *sum = bytes.iter().fold(*sum, |sum, byte| sum.wrapping_add(*byte)), |sum| sum);

algorithm!(Xor8 -> u8, u8 = 0,
    |sum, bytes| *sum = bytes.iter().fold(*sum, |sum, byte| sum ^ byte), |sum| sum);

algorithm!(Internet -> u16, (u16, bool) = (0, false),
    |state, bytes| add_words(state, bytes), |(sum, _)| !sum,
    #[inline]
    fn verify(&self, computed: &u16, stored: &u16) -> bool {
        computed == stored || (*computed, *stored) == (0, 0xFFFF)
    }
);

/// Adds to a one's-complement sum. `odd` says that the next byte is the low half of a word.
#[inline]
fn add_words((sum, odd): &mut (u16, bool), bytes: &[u8]) {
    let (words, last) = bytes.as_chunks::<2>();
    let last = last.first().map_or(0, |&byte| u64::from(byte) << 8);
    let mut total =
        words.iter().fold(last, |total, word| total + u64::from(u16::from_be_bytes(*word)));
    // Moving a piece by one byte swaps the halves of its sum, which is a multiplication by 256.
    total = fold(total) << if *odd { 8 } else { 0 };
    *sum = fold(total + u64::from(*sum)) as u16;
    *odd ^= bytes.len() % 2 == 1;
}

#[inline]
fn fold(mut total: u64) -> u64 {
    while total > 0xFFFF {
        total = (total & 0xFFFF) + (total >> 16);
    }
    total
}
