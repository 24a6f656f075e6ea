//! The second stage: exact arithmetic on unevaluated sums of floats, after Dekker (1971) and
//! Shewchuk (1997). It is exact only where no product overflows or underflows.

use core::cmp::Ordering;

/// Factors between 2^-400 and 2^400 have products, and product errors (multiples of 2^-904),
/// well inside the normal range.
const SMALLEST_FACTOR: f64 = f64::from_bits((1023 - 400) << 52);
const LARGEST_FACTOR: f64 = f64::from_bits((1023 + 400) << 52);

/// The first-order estimate leaves out, or rounds away, less than 20u² of the products'
/// magnitudes, for u = 2^-53. This is 64u².
const FIRST_ORDER_ERROR: f64 = 16.0 * f64::EPSILON * f64::EPSILON;

/// A value as `head + tail` exactly, where `head` is the value rounded.
#[derive(Clone, Copy)]
struct Pair {
    head: f64,
    tail: f64,
}

impl Pair {
    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let head = a + b;
        let b_part = head - a;
        Self { head, tail: (a - (head - b_part)) + (b - b_part) }
    }

    #[inline(always)]
    fn product(a: f64, b: f64) -> Self {
        let halves = |value: f64| {
            let scaled = value * ((1 << 27) + 1) as f64;
            let high = scaled - (scaled - value);
            (high, value - high)
        };
        let ((a_high, a_low), (b_high, b_low), head) = (halves(a), halves(b), a * b);
        let tail = a_high * b_high - head + a_high * b_low + a_low * b_high + a_low * b_low;
        Self { head, tail }
    }

    /// Whether both parts are safe factors. NaN, from an overflow, is not.
    #[inline(always)]
    fn in_range(self) -> bool {
        let large_enough = |part: f64| (part == 0.0) | (part.abs() >= SMALLEST_FACTOR);
        (self.head.abs() <= LARGEST_FACTOR) & large_enough(self.head) & large_enough(self.tail)
    }
}

/// A sum of non-zero floats whose bits do not overlap, ascending in magnitude.
#[derive(Default)]
struct Expansion {
    parts: [f64; 16],
    len: usize,
}

impl Expansion {
    /// Adds one float, and so at most one part.
    fn add(&mut self, mut carry: f64) {
        let mut kept = 0;
        for i in 0..self.len {
            let sum = Pair::sum(carry, self.parts[i]);
            self.parts[kept] = sum.tail;
            kept += usize::from(sum.tail != 0.0);
            carry = sum.head;
        }
        self.parts[kept] = carry;
        self.len = kept + usize::from(carry != 0.0);
    }

    fn sign(&self) -> Ordering {
        self.parts[..self.len].last().map_or(Ordering::Equal, |largest| largest.total_cmp(&0.0))
    }
}

/// The exact difference of each pair, unless the exponents are too extreme for expansions.
#[inline(always)]
fn spans([a, b, c, d]: [[f64; 2]; 4]) -> ([Pair; 4], bool) {
    let [a, b, c, d] = [
        Pair::sum(a[1], -a[0]),
        Pair::sum(b[1], -b[0]),
        Pair::sum(c[1], -c[0]),
        Pair::sum(d[1], -d[0]),
    ];
    ([a, b, c, d], a.in_range() & b.in_range() & c.in_range() & d.in_range())
}

/// A value with the sign of ab − cd, and whether that is sure. Twice the working precision decides nearly
/// every case but a tie on a slanted line. It has no branch, so that it vectorises.
#[inline(always)]
fn first_order([a, b, c, d]: [Pair; 4]) -> (f64, bool) {
    let (left, right) = (Pair::product(a.head, b.head), Pair::product(c.head, d.head));
    let left_rest = left.tail + (a.head * b.tail + a.tail * b.head);
    let right_rest = right.tail + (c.head * d.tail + c.tail * d.head);
    let (heads, size) = (left.head - right.head, left.head.abs() + right.head.abs());
    // On a grid the differences are exact, and along an axis both products are zero. So the pairs are exact too.
    let is_exact =
        (a.tail == 0.0) & (b.tail == 0.0) & (c.tail == 0.0) & (d.tail == 0.0) | (size == 0.0);
    let value = if is_exact & (heads != 0.0) { heads } else { heads + (left_rest - right_rest) };
    (value, is_exact | (value.abs() > size * FIRST_ORDER_ERROR))
}

/// The second stage of [`orient`](crate::orient) as far as it is free of branches: a value with the sign of the
/// turn, or NaN if that is still unsure.
#[inline(always)]
pub fn refine_turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    let (spans, in_range) = spans([[a[0], b[0]], [a[1], c[1]], [a[1], b[1]], [a[0], c[0]]]);
    let (value, is_sure) = first_order(spans);
    if in_range & is_sure { value } else { f64::NAN }
}

/// Compares (a₁ − a₀)(b₁ − b₀) with (c₁ − c₀)(d₁ − d₀), or gives `None` if the exponents are
/// too extreme for expansions.
#[inline]
pub(super) fn cmp_products(a: [f64; 2], b: [f64; 2], c: [f64; 2], d: [f64; 2]) -> Option<Ordering> {
    let ([a, b, c, d], true) = spans([a, b, c, d]) else { return None };
    if let (value, true) = first_order([a, b, c, d]) {
        return value.partial_cmp(&0.0);
    }

    // All sixteen terms, less those that cancel in pairs, as most do in a tie.
    let mut sum = Expansion::default();
    for (a, c) in [(a.head, c.head), (a.tail, c.tail)] {
        for (b, d) in [(b.head, d.head), (b.tail, d.tail)] {
            let (left, right) = (Pair::product(a, b), Pair::product(c, d));
            if (left.head != right.head) | (left.tail != right.tail) {
                for term in [left.head, -right.head, left.tail, -right.tail] {
                    sum.add(term);
                }
            }
        }
    }
    Some(sum.sign())
}
