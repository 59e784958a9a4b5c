//! The algorithms of the `crc` crate.
//!
//! Its own running state borrows from the algorithm, so the state here is the bare register.

use crc::{Algorithm, Crc, Table};

use super::Checksum;

macro_rules! widths {
    ($($ty:ident)*) => {$(
        impl Checksum for Algorithm<$ty> {
            type State = $ty;
            type Value = $ty;

            fn start(&self) -> $ty {
                self.init
            }

            // `Crc` takes only an algorithm that is `'static`, which `self` need not be.
            fn update(&self, register: &mut $ty, bytes: &[u8]) {
                let spare = $ty::BITS.saturating_sub(self.width.into());
                let (poly, mut top) = (self.poly.unbounded_shl(spare), register.unbounded_shl(spare));
                for &byte in bytes {
                    let byte = if self.refin { byte.reverse_bits() } else { byte };
                    top ^= $ty::from(byte) << ($ty::BITS - 8);
                    for _ in 0..8 {
                        top = top << 1 ^ poly * (top >> ($ty::BITS - 1));
                    }
                }
                *register = top.unbounded_shr(spare);
            }

            fn finish(&self, register: $ty) -> $ty {
                reflected!(self, register, $ty) ^ self.xorout
            }
        }

        tables!($ty 0 1 16);
    )*};
}

/// Turns a register into the order of the output, or back.
macro_rules! reflected {
    ($algorithm:expr, $register:expr, $ty:ident) => {{
        let spare = $ty::BITS.saturating_sub($algorithm.width.into());
        if $algorithm.refout { $register.reverse_bits().unbounded_shr(spare) } else { $register }
    }};
}

macro_rules! tables {
    ($ty:ident $($lanes:literal)*) => {$(
        impl Checksum for Crc<$ty, Table<$lanes>> {
            type State = $ty;
            type Value = $ty;

            #[inline]
            fn start(&self) -> $ty {
                self.algorithm.init
            }

            #[inline]
            fn update(&self, register: &mut $ty, bytes: &[u8]) {
                let mut digest = self.digest_with_initial(*register);
                digest.update(bytes);
                let output = digest.finalize() ^ self.algorithm.xorout;
                *register = reflected!(self.algorithm, output, $ty);
            }

            #[inline]
            fn finish(&self, register: $ty) -> $ty {
                self.algorithm.finish(register)
            }
        }
    )*};
}

widths!(u8 u16 u32 u64 u128);
