//! Run-time CPU dispatch: the only `unsafe` in the crate.
//!
//! Swapping the bytes of an array reaches the speed of a copy only with AVX2, which a default build
//! may not assume. So such loops are compiled twice from the same safe source, and this module
//! picks one.

/// Runs `work`, compiled for AVX2 if the CPU has it and `bytes` is enough to repay the check.
///
/// Mark the closure `#[inline(always)]`, or it is compiled once, without AVX2.
#[inline(always)]
pub(crate) fn dispatch(bytes: usize, work: impl FnOnce()) {
    #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
    {
        #[target_feature(enable = "avx2")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }

        if bytes >= WORTHWHILE && std::arch::is_x86_feature_detected!("avx2") {
            // SAFETY: `with_avx2` asks only that the CPU has AVX2, which was just detected.
            #[allow(unsafe_code)]
            return unsafe { with_avx2(work) };
        }
    }
    let _ = (bytes, WORTHWHILE);
    work();
}

/// Shorter arrays take the portable loop on every CPU, which is also how tests reach it.
const WORTHWHILE: usize = 128;
