//! Asking for memory ahead of its use.

/// Starts to load the cache line at `address`, where the processor has an instruction for that.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse", not(debug_assertions)))]
    // SAFETY: the target has SSE, and the instruction takes any address and reads nothing that a program can see.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}
