//! What the oracle and the generators need of a coordinate type.

use std::str::FromStr;

use fastrand::Rng;
use hullkit_geom::Coord;
use num_traits::float::FloatCore;

/// A coordinate type under test.
pub trait Scalar: Coord + FromStr<Err: std::fmt::Debug> {
    /// The smallest finite value.
    const LOWEST: Self;
    /// The largest finite value.
    const HIGHEST: Self;
    /// Whether the type is `f64` or `f32`.
    const FLOAT: bool;

    /// The nearest finite value.
    fn nearest(value: f64) -> Self;
    /// The value `steps` representable values higher, stopping at the ends of the finite range.
    fn step(self, steps: i32) -> Self;
    /// A finite value with random bits.
    fn any(rng: &mut Rng) -> Self;
    /// `(m, e)` with the value exactly m·2^e.
    fn exact(self) -> (i128, i32);
}

macro_rules! floats {
    ($($t:ident)*) => {$(
        impl Scalar for $t {
            const LOWEST: Self = $t::MIN;
            const HIGHEST: Self = $t::MAX;
            const FLOAT: bool = true;

            fn nearest(value: f64) -> Self {
                (value as $t).clamp($t::MIN, $t::MAX)
            }

            fn step(self, steps: i32) -> Self {
                let next = if steps < 0 { $t::next_down } else { $t::next_up };
                (0..steps.abs()).fold(self, |value, _| next(value)).clamp($t::MIN, $t::MAX)
            }

            fn any(rng: &mut Rng) -> Self {
                let value = $t::from_bits(rng.u64(..) as _);
                if value.is_finite() { value } else { Self::any(rng) }
            }

            fn exact(self) -> (i128, i32) {
                let (mantissa, exponent, sign) = FloatCore::integer_decode(self);
                (i128::from(mantissa) * i128::from(sign), exponent.into())
            }
        }
    )*};
}

macro_rules! integers {
    ($($t:ident)*) => {$(
        impl Scalar for $t {
            const LOWEST: Self = $t::MIN;
            const HIGHEST: Self = $t::MAX;
            const FLOAT: bool = false;

            fn nearest(value: f64) -> Self {
                value.round() as $t
            }

            fn step(self, steps: i32) -> Self {
                (i128::from(self) + i128::from(steps)).clamp($t::MIN.into(), $t::MAX.into()) as $t
            }

            fn any(rng: &mut Rng) -> Self {
                rng.$t(..)
            }

            fn exact(self) -> (i128, i32) {
                (self.into(), 0)
            }
        }
    )*};
}

floats!(f64 f32);
integers!(i64 i32 i16 u32 u16);
