//! The last stage: a fixed-point integer wide enough for any sum of products of coordinates.

use core::cmp::Ordering;

use super::dyadic::Dyadic;

/// The exponent of the lowest bit: that of the smallest subnormal, squared.
const LOWEST_EXPONENT: i32 = -2 * 1074;

/// A product starts at bit 2·972 + 2·1074 = 4,092 at most, in digit 63, and spans three digits.
/// One more takes the carries.
const DIGITS: usize = 67;

/// An exact sum of up to 2^62 products.
///
/// Digit `i` weighs 2^(64i − 2148). Digits are signed and twice as wide as their spacing, so
/// that carries wait until the sum is read.
#[derive(Clone, Debug)]
pub(crate) struct ExactSum {
    digits: [i128; DIGITS],
    /// Digits outside `low..high` are zero.
    low: usize,
    high: usize,
}

impl ExactSum {
    /// Zero.
    #[inline]
    pub fn new() -> Self {
        Self { digits: [0; DIGITS], low: DIGITS, high: 0 }
    }

    /// (a₁ − a₀)(b₁ − b₀) − (c₁ − c₀)(d₁ − d₀), multiplied out so that no difference is rounded.
    pub fn of_products<T: Dyadic>(a: [T; 2], b: [T; 2], c: [T; 2], d: [T; 2]) -> Self {
        let mut sum = Self::new();
        for (p, q) in [(a[1], b[1]), (a[0], b[0]), (c[1], d[0]), (c[0], d[1])] {
            sum.add_product(p, q);
        }
        for (p, q) in [(a[1], b[0]), (a[0], b[1]), (c[1], d[1]), (c[0], d[0])] {
            sum.sub_product(p, q);
        }
        sum
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_product<A: Dyadic, B: Dyadic>(&mut self, a: A, b: B) {
        let ((a, a_exponent), (b, b_exponent)) = (a.dyadic(), b.dyadic());
        self.add(i128::from(a) * i128::from(b), a_exponent + b_exponent);
    }

    /// Subtracts `a * b`.
    #[inline]
    pub fn sub_product<A: Dyadic, B: Dyadic>(&mut self, a: A, b: B) {
        let ((a, a_exponent), (b, b_exponent)) = (a.dyadic(), b.dyadic());
        self.add(-(i128::from(a) * i128::from(b)), a_exponent + b_exponent);
    }

    /// Adds `value`·2^`exponent`.
    #[inline]
    fn add(&mut self, value: i128, exponent: i32) {
        if value == 0 {
            return;
        }
        let position = (exponent - LOWEST_EXPONENT) as usize;
        let (digit, shift) = (position / 64, position % 64);
        let above = value >> (64 - shift);
        self.digits[digit] += i128::from((value as u64) << shift);
        self.digits[digit + 1] += i128::from(above as u64);
        self.digits[digit + 2] += above >> 64;
        self.low = self.low.min(digit);
        self.high = self.high.max(digit + 3);
    }

    /// Carries until every digit in `low..high` is in 0..2^64, and returns the carry out, whose
    /// sign is that of a non-zero sum.
    fn carry(&mut self) -> i128 {
        let mut carry = 0;
        for digit in self.digits.iter_mut().take(self.high).skip(self.low) {
            let total = *digit + carry;
            (*digit, carry) = (i128::from(total as u64), total >> 64);
        }
        carry
    }

    /// The sum compared with zero.
    pub fn sign(mut self) -> Ordering {
        let carry = self.carry();
        let mut digits = self.digits.iter().take(self.high).skip(self.low);
        carry.cmp(&0).then_with(|| digits.any(|&digit| digit != 0).cmp(&false))
    }

    /// The sum times 2^`scale`, rounded to the nearest `f64`, ties to even.
    pub fn round(self, scale: i32) -> f64 {
        let (negative, bits, exponent) = self.leading_bits();
        // `bits` has its top bit set, so the value is in [2^top, 2^(top + 1)).
        let top = exponent + scale + 63;
        let dropped = 11 + (-1022 - top).max(0);
        let magnitude = if bits == 0 || dropped > 64 {
            0.0
        } else {
            let bits = u128::from(bits);
            let odd = (bits >> dropped) & 1;
            let rounded = (bits + (1 << (dropped - 1)) - 1 + odd) >> dropped;
            libm::scalbn(rounded as u64 as f64, exponent + scale + dropped)
        };
        if negative { -magnitude } else { magnitude }
    }

    /// The sum as `(negative, bits, e)`, with magnitude about `bits`·2^e. `bits` is zero, or the
    /// leading 64 bits with the lowest set if any later bit is, which is all that rounding needs.
    pub fn leading_bits(mut self) -> (bool, u64, i32) {
        self.digits[self.high] = self.carry();
        let negative = self.digits[self.high] < 0;
        self.high += 1;
        if negative {
            self.digits[self.low..self.high].iter_mut().for_each(|digit| *digit = -*digit);
            self.carry();
        }
        let Some(top) = (self.low..self.high).rfind(|&i| self.digits[i] != 0) else {
            return (false, 0, 0);
        };
        let next = if top > 0 { self.digits[top - 1] } else { 0 };
        let window = (self.digits[top] as u128) << 64 | next as u128;
        let shift = window.leading_zeros();
        let window = window << shift;
        let inexact =
            window as u64 != 0 || (self.low..top.saturating_sub(1)).any(|i| self.digits[i] != 0);
        let exponent = LOWEST_EXPONENT + 64 * top as i32 - shift as i32;
        (negative, (window >> 64) as u64 | u64::from(inexact), exponent)
    }
}
