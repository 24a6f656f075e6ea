//! What a piece of code allocates. The binary must install [`ALLOCATOR`] as its global allocator.

pub use peak_alloc::PeakAlloc as Allocator;

/// The counting allocator.
pub const ALLOCATOR: Allocator = Allocator;

/// Runs `work`, and returns its result and the most heap bytes in use beyond those at its start.
/// Other threads' allocations count too.
pub fn peak<R>(work: impl FnOnce() -> R) -> (R, usize) {
    ALLOCATOR.reset_peak_usage();
    let before = ALLOCATOR.current_usage();
    let result = work();
    (result, ALLOCATOR.peak_usage().saturating_sub(before))
}
