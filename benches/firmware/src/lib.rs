//! Reads a packet, counts the hop and writes it again.
//!
//! It is a shared library, so that it holds nothing else and the benchmark can still run it.

#![no_std]

#[cfg_attr(feature = "binform", path = "binform.rs")]
#[cfg_attr(feature = "deku", path = "deku.rs")]
mod packet;

/// The size of the library's error type.
#[unsafe(no_mangle)]
pub static ERROR_SIZE: usize = size_of::<packet::Error>();

/// Gives the length of the output, or -1.
///
/// # Safety
///
/// Each pointer and its length must make a slice, and the two must not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn relay(
    input: *const u8,
    input_len: usize,
    output: *mut u8,
    output_len: usize,
) -> isize {
    // SAFETY: the caller promises both slices.
    let input = unsafe { core::slice::from_raw_parts(input, input_len) };
    let output = unsafe { core::slice::from_raw_parts_mut(output, output_len) };
    match packet::relay(input, output) {
        Ok(len) => len.cast_signed(),
        Err(error) => {
            // As if it were reported, or the optimiser would drop the code that makes it.
            core::hint::black_box(&error);
            -1
        }
    }
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

// The host's `core` is built for unwinding, and names this. Nothing calls it.
core::arch::global_asm!(".globl rust_eh_personality", ".set rust_eh_personality, 0");
