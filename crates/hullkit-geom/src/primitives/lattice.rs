//! A fast way to exact sums of products. Nearly all coordinates of an input are whole multiples of one power of two,
//! and small enough multiples for `i128` to hold the sum exactly.

use crate::Coord;

/// The multiples of a unit that have at most `BITS` bits, which is 62 or fewer.
#[derive(Clone, Copy, Debug)]
pub struct Lattice<const BITS: u64 = 60> {
    pub(crate) unit: f64,
    /// These round a value to its multiple of 2^32 units, and the rest to one of a unit. Added to it, each
    /// leaves that multiple in its own low bits.
    rounders: [f64; 2],
    limit: f64,
}

impl<const BITS: u64> Lattice<BITS> {
    /// The finest lattice that reaches `largest`. There is none where a product of two units might not be a normal
    /// float, or for integers that `f64` rounds.
    #[inline(always)]
    pub fn up_to<T: Coord>(largest: f64) -> Option<Self> {
        let limit = if T::IS_INTEGER { (1_u64 << 53) as f64 } else { 1e100 };
        (1e-100..limit).contains(&largest).then(|| {
            // `largest` is under 2^BITS units.
            let unit = (largest.to_bits() >> 52) + 1 - BITS;
            let units = |bits: u64| f64::from_bits((unit + bits) << 52);
            Self {
                unit: units(0),
                rounders: [1.5 * units(84), 1.5 * units(52)],
                limit: units(BITS),
            }
        })
    }

    /// The value in units, and whether that is exact. It has no conversion and no branch, so that it vectorises.
    #[inline(always)]
    pub fn steps(self, value: f64) -> (i64, bool) {
        let [coarse, fine] = self.rounders;
        let high = value + coarse;
        let rest = value - (high - coarse);
        let low = rest + fine;
        let steps = (high.to_bits() << 32).wrapping_add(low.to_bits()).wrapping_sub(fine.to_bits());
        (steps as i64, (low - fine == rest) & (value.abs() < self.limit))
    }
}

/// The greatest magnitude among finite values.
#[inline(always)]
pub(crate) fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}

/// `value`, rounded to the nearest `f64`, ties to even. The library's conversion is a slow call.
#[inline(always)]
pub(crate) fn rounded(value: i128) -> f64 {
    let magnitude = value.unsigned_abs();
    // The leading 63 bits, with the lowest set if any later one is, round as the whole does.
    let dropped = 65_u32.saturating_sub(magnitude.leading_zeros());
    let leading = (magnitude >> dropped) as i64 | i64::from(magnitude.trailing_zeros() < dropped);
    let size = leading as f64 * f64::from_bits(u64::from(1023 + dropped) << 52);
    if value < 0 { -size } else { size }
}
