//! The choice of instruction set, and the two memory primitives that go with it.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};

/// An instruction set that this processor can run, or plain scalar code.
#[derive(Clone, Copy, Debug)]
pub struct Backend(Option<Level>);

impl Backend {
    /// The widest available: detected at run time with `std`, and the compiler's target without.
    #[inline]
    pub fn best() -> Self {
        #[cfg(feature = "std")]
        return Self(Some(Level::new()));
        #[cfg(not(feature = "std"))]
        return Self(Some(Level::baseline()));
    }

    /// Every back end that can run here, narrowest first.
    pub fn all() -> Vec<Self> {
        let best = Self::best().level();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
            best.as_avx512().map(Level::Avx512),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let levels = [Some(best)];
        core::iter::once(None).chain(levels.into_iter().flatten().map(Some)).map(Self).collect()
    }

    /// The name of the instruction set.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Some(Level::Sse2(_)) => "SSE2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Some(Level::Sse4_2(_)) => "SSE4.2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Some(Level::Avx2(_)) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Some(Level::Avx512(_)) => "AVX-512",
            #[cfg(target_arch = "aarch64")]
            Some(Level::Neon(_)) => "NEON",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Some(Level::WasmSimd128(_)) => "SIMD128",
            _ => "scalar",
        }
    }

    /// Whether kernels should use their scalar form.
    #[inline]
    pub fn is_scalar(self) -> bool {
        self.0.is_none()
    }

    /// The level to `dispatch!` on. For the scalar back end, it is the compiler's target.
    #[inline]
    pub fn level(self) -> Level {
        self.0.unwrap_or(Level::baseline())
    }
}

/// Asks the processor to start loading the cache line at `address`, which may be anything.
#[inline(always)]
pub fn prefetch(address: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    #[expect(unsafe_code, reason = "stable Rust has no portable prefetch")]
    // SAFETY: the `cfg` above proves SSE, and a prefetch neither faults nor changes memory.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    let _ = address;
}

/// The XOR of all bytes, as fast as we can read them: the yardstick of every speed claim.
pub fn read_once(bytes: &[u8]) -> u8 {
    const AHEAD: usize = 2048;
    let (lines, rest) = bytes.as_chunks::<64>();
    let folded = dispatch!(Backend::best().level(), simd => {
        let mut folded = u8x64::splat(simd, 0);
        for line in lines {
            prefetch(line.as_ptr().wrapping_add(AHEAD));
            folded ^= u8x64::from_slice(simd, line);
        }
        folded.to_array()
    });
    folded.iter().chain(rest).fold(0, |all, byte| all ^ byte)
}
