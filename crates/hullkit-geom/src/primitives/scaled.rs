//! Floats with an exponent that cannot overflow, and accurate products of vectors in them.
//! The measures compute in these, so that they hold from subnormals to `f64::MAX`.

use core::cmp::Ordering;
use core::ops::{Add, Div, Mul, Neg, Range};

use super::lattice::{Lattice, largest, rounded};
use crate::Coord;
use crate::arithmetic::{ExactSum, estimate_difference};

/// An estimate is used if its error bound is under this share of it. A few such values make a
/// measure, which then keeps its promise of 1e-14.
const TRUSTED: f64 = 1.0 / (1_u64 << 49) as f64;

/// Within this range, the product or quotient of two values is a normal float.
const PLAIN: Range<f64> = 1e-150..1e150;

/// `value`·2^`exponent`, with `value` zero or of a size in `PLAIN`.
///
/// The exponent stays zero until a value leaves that range, so ordinary hulls are measured in plain
/// floats. Scaling by a power of two is exact, so the results do not depend on when it happens.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    value: f64,
    exponent: i32,
}

impl Scaled {
    pub const ZERO: Self = Self { value: 0.0, exponent: 0 };

    #[inline]
    fn new(value: f64, exponent: i32) -> Self {
        if PLAIN.contains(&value.abs()) {
            Self { value, exponent }
        } else if value == 0.0 {
            Self::ZERO
        } else {
            Self { value, exponent }.normalised()
        }
    }

    /// The same number with a value in [0.5, 1), or zero with an exponent below all others.
    #[cold]
    fn normalised(self) -> Self {
        let (value, more) = libm::frexp(self.value);
        Self { value, exponent: if value == 0.0 { i32::MIN / 4 } else { self.exponent + more } }
    }

    /// The values of both, and an exponent that they share.
    #[inline]
    fn aligned(self, other: Self) -> (f64, f64, i32) {
        if self.exponent == other.exponent {
            return (self.value, other.value, self.exponent);
        }
        let (a, b) = (self.normalised(), other.normalised());
        let exponent = a.exponent.max(b.exponent);
        let in_units = |part: Self| libm::scalbn(part.value, part.exponent - exponent);
        (in_units(a), in_units(b), exponent)
    }

    #[inline]
    pub fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::new(libm::sqrt(self.value * f64::from(1 + odd)), self.exponent >> 1)
    }

    #[inline]
    pub fn abs(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }

    /// The power of two just above its magnitude. Dividing by it is exact.
    pub fn unit(self) -> Self {
        let exponent = if self.value == 0.0 { 0 } else { self.normalised().exponent };
        if exponent.abs() < 400 {
            libm::scalbn(1.0, exponent).into()
        } else {
            Self::new(1.0, exponent)
        }
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        if self.exponent == 0 { self.value } else { libm::scalbn(self.value, self.exponent) }
    }
}

impl PartialEq for Scaled {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Scaled {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (a, b, _) = self.aligned(*other);
        a.partial_cmp(&b)
    }
}

impl From<f64> for Scaled {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Add for Scaled {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(other);
        Self::new(a + b, exponent)
    }
}

impl Neg for Scaled {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Mul for Scaled {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.value * other.value, self.exponent.saturating_add(other.exponent))
    }
}

impl Div for Scaled {
    type Output = Self;

    /// `other` must not be zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.value / other.value, self.exponent.saturating_sub(other.exponent))
    }
}

/// The vector from `a` to `b`, rounded once.
#[inline]
pub(crate) fn offset<T: Coord>(a: [T; 2], b: [T; 2]) -> [Scaled; 2] {
    [0, 1].map(|axis| match b[axis].minus(a[axis]) {
        difference if difference.is_finite() => difference.into(),
        _ => Scaled::from(b[axis].to_f64()) + -Scaled::from(a[axis].to_f64()),
    })
}

/// (`b` − `a`) × (`d` − `c`), within 2^-49 of itself.
pub(crate) fn cross<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Scaled {
    products([a[0], b[0]], [c[1], d[1]], [a[1], b[1]], [c[0], d[0]])
}

/// (`b` − `a`) · (`d` − `c`), within 2^-49 of itself.
pub(crate) fn dot<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Scaled {
    products([a[0], b[0]], [c[0], d[0]], [b[1], a[1]], [c[1], d[1]])
}

/// (a₁ − a₀)(b₁ − b₀) − (c₁ − c₀)(d₁ − d₀).
#[inline]
fn products<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Scaled {
    let span = |[from, to]: [T; 2]| to.minus(from);
    let (value, bound) = estimate_difference(span(a) * span(b), span(c) * span(d));
    if value.abs() * TRUSTED > bound {
        return value.into();
    }
    exact_products(a, b, c, d)
}

/// [`products`], rounded once.
#[inline(never)]
fn exact_products<T: Coord>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Scaled {
    let ends = [a, b, c, d].map(|[from, to]| [from.to_f64(), to.to_f64()]);
    if let Some(lattice) = <Lattice>::up_to::<T>(largest(ends.as_flattened().iter().copied())) {
        let mut is_exact = true;
        let mut span = |[from, to]: [f64; 2]| {
            let ((from, from_fits), (to, to_fits)) = (lattice.steps(from), lattice.steps(to));
            is_exact &= from_fits & to_fits;
            i128::from(to - from)
        };
        let value = span(ends[0]) * span(ends[1]) - span(ends[2]) * span(ends[3]);
        if is_exact {
            return (rounded(value) * (lattice.unit * lattice.unit)).into();
        }
    }
    let (negative, bits, exponent) = ExactSum::of_products(a, b, c, d).leading_bits();
    Scaled::new(if negative { -(bits as f64) } else { bits as f64 }, exponent)
}

/// The point `by` away from `from`, rounded once even where `from` is no `f64`.
pub(crate) fn moved<T: Coord>(from: [T; 2], by: [Scaled; 2]) -> [f64; 2] {
    [0, 1].map(|axis| {
        let (near, (whole, _)) = (from[axis].to_f64(), from[axis].dyadic());
        let rest = if T::IS_INTEGER { (i128::from(whole) - near as i128) as f64 } else { 0.0 };
        (Scaled::from(near) + (Scaled::from(rest) + by[axis])).to_f64()
    })
}

/// The foot of the perpendicular from a point on the line through two distinct others. It is reached
/// from the nearest of the three, since its error is a share of the way.
pub(crate) fn foot<T: Coord>([a, b]: [[T; 2]; 2], point: [T; 2]) -> [f64; 2] {
    let ([x, y], square) = (offset(a, b), dot(a, b, a, b));
    let along = |end| (end, dot(a, b, end, point), [x, y]);
    let ways = [along(a), along(b), (point, cross(a, b, a, point), [y, -x])];
    let (from, steps, step) = ways
        .into_iter()
        .fold(ways[0], |best, way| if way.1.abs() < best.1.abs() { way } else { best });
    let found = moved(from, step.map(|step| step * steps / square));
    // On an upright or level edge, both coordinates are given.
    [0, 1].map(|axis| match () {
        () if a[axis] == b[axis] => a[axis].to_f64(),
        () if a[1 - axis] == b[1 - axis] => point[axis].to_f64(),
        () => found[axis],
    })
}
