//! A fast way to exact sums of products. The coordinates of a small hull are nearly always whole
//! multiples of one power of two, at most 2^60 of it. `i128` then holds the sum exactly.

use crate::Coord;

/// The whole multiples of `unit`.
#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    pub unit: f64,
    scale: f64,
}

impl Lattice {
    /// The finest lattice on which no value up to `largest` has over 60 bits. There is none where a
    /// product of two units might not be a normal float, or for integers that `f64` rounds.
    #[inline(always)]
    pub fn up_to<T: Coord>(largest: f64) -> Option<Self> {
        let limit = if T::IS_INTEGER { (1_u64 << 53) as f64 } else { 1e100 };
        (1e-100..limit).contains(&largest).then(|| {
            // `largest` is under 2^(biased − 1022), which is 2^60 units.
            let unit = (largest.to_bits() >> 52) - 59;
            Self { unit: f64::from_bits(unit << 52), scale: f64::from_bits((2046 - unit) << 52) }
        })
    }

    /// The value in units, and whether that is exact.
    #[inline(always)]
    pub fn steps(self, value: f64) -> (i64, bool) {
        let steps = (value * self.scale) as i64;
        (steps, steps as f64 * self.unit == value)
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
