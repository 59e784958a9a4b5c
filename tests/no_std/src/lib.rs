//! Uses both derives with no standard library, and without the `alloc` feature with no allocator.
//!
//! `cargo build` proves that it links so. `cargo test` runs the same configuration of binform.

#![no_std]
// Without an allocator an error cannot be boxed.
#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err))]

#[cfg(feature = "alloc")]
extern crate alloc;

mod bits;
mod bounded;
#[cfg(test)]
mod checks;
#[cfg(test)]
mod errors;
#[path = "../../../examples/gallery/modbus.rs"]
#[expect(dead_code, reason = "a device has no use for all that the gallery does")]
mod modbus;
#[cfg(feature = "alloc")]
mod owned;
#[cfg(test)]
mod tests;

use binform::{BinRead, BinWrite, Leb128, Result, checksum::Crc32};

#[cfg(not(test))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[magic(b"RF")]
#[version(u8, min = 1, current = 2)]
#[endian(big)]
struct Packet<'a, T> {
    #[bits(3)]
    channel: u8,
    #[bits(5)]
    #[auto]
    kind: u8,
    #[auto]
    size: Leb128,
    #[size(size)]
    #[tag_from(kind)]
    body: Body<'a>,
    #[since(2)]
    #[presence_prefix(bool)]
    extra: Option<T>,
    #[auto]
    sender_at: u8,
    #[at(sender_at)]
    #[nul_terminated]
    sender: &'a str,
    #[checksum(Crc32, channel..=sender)]
    crc: u32,
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[tag_type(u8)]
enum Body<'a> {
    #[tag(1)]
    Samples([Sample; 2]),
    #[other]
    Unknown(u8, #[rest] &'a [u8]),
}

#[derive(BinRead, BinWrite, Debug, PartialEq)]
#[untagged]
enum Sample {
    #[magic(0xFF_u8)]
    Missing,
    Level(#[check(_0 < 100)] u8),
}

/// Reads a packet and writes it again.
fn relay(input: &[u8], output: &mut [u8]) -> Result<usize> {
    Packet::<i16>::from_bytes(input)?.to_slice(output)
}

/// Nothing is exported, so this is what makes the compiler generate the code.
#[used]
static RELAY: fn(&[u8], &mut [u8]) -> Result<usize> = relay;
