//! The algorithms that need no feature.

use super::Checksum;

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

/// The sum of big-endian 32-bit words, modulo 2³², as in TrueType. Zeros fill the last word.
#[derive(Clone, Copy, Debug, Default)]
pub struct WordSum;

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

            #[cfg_attr(not(debug_assertions), inline(always))]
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

macro_rules! byte_sums {
    ($($name:ident $ty:ident)*) => {$(
        #[doc = concat!("The sum of the bytes, as a `", stringify!($ty), "` that wraps around.")]
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name;

        algorithm!($name -> $ty, $ty = 0,
            |sum, bytes| *sum = bytes.iter().fold(*sum, |sum, &byte| sum.wrapping_add(byte.into())),
            |sum| sum);
    )*};
}

byte_sums!(Sum8 u8 Sum16 u16 Sum32 u32 Sum64 u64);

algorithm!(WordSum -> u32, (u32, usize) = (0, 0),
    |state, bytes| add_long_words(state, bytes), |(sum, _)| sum);

algorithm!(Xor8 -> u8, u8 = 0,
    |sum, bytes| *sum = bytes.iter().fold(*sum, |sum, byte| sum ^ byte), |sum| sum);

algorithm!(Internet -> u16, (u64, bool) = (0, false),
    |state, bytes| add_words(state, bytes), |(sum, _)| !fold(sum).swap_bytes(),
    #[inline]
    fn verify(&self, computed: &u16, stored: &u16) -> bool {
        computed == stored || (*computed, *stored) == (0, 0xFFFF)
    }
);

/// Adds to a one's-complement sum of little-endian words, which only swaps the halves of the
/// result. `odd` says that the next byte is the second of a word.
#[cfg_attr(not(debug_assertions), inline(always))]
fn add_words((sum, odd): &mut (u64, bool), bytes: &[u8]) {
    let (words, rest) = bytes.as_chunks();
    let (pairs, last) = rest.as_chunks();
    let mut total = last.first().map_or(0, |&byte| u64::from(byte));
    for pair in pairs.iter().take(3) {
        total += u64::from(u16::from_le_bytes(*pair));
    }
    let total = words.iter().map(|word| u64::from_le_bytes(*word)).fold(total, add_around);
    // Moving a piece by one byte swaps the halves of its sum.
    *sum = add_around(*sum, if *odd { total.rotate_left(8) } else { total });
    *odd ^= bytes.len() % 2 == 1;
}

#[inline]
fn add_around(sum: u64, word: u64) -> u64 {
    let (sum, carry) = sum.overflowing_add(word);
    sum + u64::from(carry)
}

/// Adding a number to itself with its halves swapped leaves their sum, with the carry, at the top.
#[inline]
fn fold(sum: u64) -> u16 {
    let half = (sum.wrapping_add(sum.rotate_left(32)) >> 32) as u32;
    (half.wrapping_add(half.rotate_left(16)) >> 16) as u16
}

/// `phase` is the place of the next byte in its word.
#[inline]
fn add_long_words((sum, phase): &mut (u32, usize), bytes: &[u8]) {
    let (head, rest) = bytes.split_at(bytes.len().min((4 - *phase) % 4));
    let (words, tail) = rest.as_chunks();
    *sum = words.iter().fold(*sum, |sum, word| sum.wrapping_add(u32::from_be_bytes(*word)));
    for &byte in head.iter().chain(tail) {
        *sum = sum.wrapping_add(u32::from(byte) << (24 - 8 * *phase));
        *phase = (*phase + 1) % 4;
    }
}
