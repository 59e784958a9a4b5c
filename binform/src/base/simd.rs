//! Run-time CPU dispatch: the only `unsafe` in the crate.
//!
//! Swapping the bytes of an array reaches the speed of a copy only with AVX2, which a default build
//! may not assume. So such loops are compiled twice from the same safe source, and this module
//! picks one.

/// Runs `$work`, compiled for AVX2 if the CPU has it and `$bytes` is enough to repay the check.
///
/// The source is expanded twice so that each copy has iterator types of its own. Then every
/// function in the loop has one caller and is inlined into it, which is what gives it AVX2.
macro_rules! dispatch {
    ($bytes:expr, $work:expr) => {
        if $bytes < $crate::base::simd::WORTHWHILE
            || !$crate::base::simd::try_avx2(
                #[inline(always)]
                || $work,
            )
        {
            $work
        }
    };
}
pub(crate) use dispatch;

/// Runs `work` with AVX2 enabled and returns true, or returns false if the CPU lacks it.
#[inline(always)]
pub(crate) fn try_avx2(work: impl FnOnce()) -> bool {
    #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }

        // SAFETY: `with_avx2` asks only that the CPU has AVX2, which was just detected.
        #[allow(unsafe_code)]
        unsafe {
            with_avx2(work);
        }
        return true;
    }
    let _ = &work;
    false
}

/// Shorter arrays take the portable loop on every CPU, which is also how tests reach it.
pub(crate) const WORTHWHILE: usize = 128;
