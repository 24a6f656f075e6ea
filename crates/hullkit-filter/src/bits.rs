//! Reading survivors out of a sparse bitmap.

use hullkit_geom::internal::set_bits;

/// Calls `visit` with the position of each set bit, in order, counting from the
/// first byte's lowest bit. The bytes must come in whole words of eight.
#[inline(always)]
pub(crate) fn for_each_bit(bytes: &[u8], mut visit: impl FnMut(usize)) {
    for (start, words) in (0..).step_by(64).zip(bytes.as_chunks::<8>().0.chunks(64)) {
        // Most words are empty, and a test of each would be mispredicted.
        let occupied =
            words.iter().rev().fold(0_u64, |bits, word| bits << 1 | u64::from(*word != [0; 8]));
        for at in set_bits(occupied) {
            for bit in set_bits(u64::from_le_bytes(words[at])) {
                visit((start + at) * 64 + bit);
            }
        }
    }
}
