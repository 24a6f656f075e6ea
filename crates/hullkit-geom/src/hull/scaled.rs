//! Floats with an exponent that cannot overflow, and accurate products of vectors in them.
//! The measures compute in these, so that they hold from subnormals to `f64::MAX`.

use core::ops::{Add, Div, Mul, Neg};

use crate::Coord;
use crate::predicates::{ExactSum, estimate_difference};

/// An estimate is used if its error bound is under this share of it. A few such values make a
/// measure, which then keeps its promise of 1e-14.
const TRUSTED: f64 = 1.0 / (1_u64 << 49) as f64;

/// `fraction`·2^`exponent`, with |`fraction`| in [0.5, 1) or zero. Values that are not negative
/// compare as their fields do.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Scaled {
    exponent: i32,
    fraction: f64,
}

impl Scaled {
    pub const ZERO: Self = Self { exponent: i32::MIN / 4, fraction: 0.0 };

    fn new(value: f64, exponent: i32) -> Self {
        let (fraction, more) = libm::frexp(value);
        if value == 0.0 { Self::ZERO } else { Self { exponent: exponent + more, fraction } }
    }

    pub fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::new(libm::sqrt(self.fraction * f64::from(1 + odd)), self.exponent >> 1)
    }

    /// The power of two just above its magnitude. Dividing by it is exact.
    pub fn unit(self) -> Self {
        Self::new(1.0, self.exponent)
    }

    pub fn to_f64(self) -> f64 {
        self.in_units(0)
    }

    /// The value over 2^`exponent`.
    fn in_units(self, exponent: i32) -> f64 {
        libm::scalbn(self.fraction, self.exponent - exponent)
    }
}

impl From<f64> for Scaled {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Add for Scaled {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new(self.in_units(exponent) + other.in_units(exponent), exponent)
    }
}

impl Neg for Scaled {
    type Output = Self;

    fn neg(self) -> Self {
        Self { fraction: -self.fraction, ..self }
    }
}

impl Mul for Scaled {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction, self.exponent.saturating_add(other.exponent))
    }
}

impl Div for Scaled {
    type Output = Self;

    /// `other` must not be zero.
    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction, self.exponent.saturating_sub(other.exponent))
    }
}

/// The vector from `a` to `b`, rounded once.
pub(super) fn offset<T: Coord>(a: [T; 2], b: [T; 2]) -> [Scaled; 2] {
    [0, 1].map(|axis| match b[axis].minus(a[axis]) {
        difference if difference.is_finite() => difference.into(),
        _ => Scaled::from(b[axis].to_f64()) + -Scaled::from(a[axis].to_f64()),
    })
}

/// (`b` − `a`) × (`d` − `c`), within 2^-49 of itself.
pub(super) fn cross<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Scaled {
    products([a[0], b[0]], [c[1], d[1]], [a[1], b[1]], [c[0], d[0]])
}

/// (`b` − `a`) · (`d` − `c`), within 2^-49 of itself.
pub(super) fn dot<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Scaled {
    products([a[0], b[0]], [c[0], d[0]], [b[1], a[1]], [c[1], d[1]])
}

/// (a₁ − a₀)(b₁ − b₀) − (c₁ − c₀)(d₁ − d₀).
fn products<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Scaled {
    let span = |[from, to]: [T; 2]| to.minus(from);
    let (value, bound) = estimate_difference(span(a) * span(b), span(c) * span(d));
    if value.abs() * TRUSTED > bound {
        return value.into();
    }
    let (negative, bits, exponent) = ExactSum::of_products(a, b, c, d).leading_bits();
    Scaled::new(if negative { -(bits as f64) } else { bits as f64 }, exponent)
}

/// The point `by` away from `from`, rounded once even where `from` is no `f64`.
pub(super) fn moved<T: Coord>(from: [T; 2], by: [Scaled; 2]) -> [f64; 2] {
    [0, 1].map(|axis| {
        let (near, (whole, _)) = (from[axis].to_f64(), from[axis].dyadic());
        let rest = if T::IS_INTEGER { (i128::from(whole) - near as i128) as f64 } else { 0.0 };
        (Scaled::from(near) + (Scaled::from(rest) + by[axis])).to_f64()
    })
}
