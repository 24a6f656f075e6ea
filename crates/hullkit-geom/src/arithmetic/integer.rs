//! The predicate for integers: widen until nothing can overflow.

use core::cmp::Ordering;

/// For values of at most 32 bits, whose differences fit `i64`.
#[inline(always)]
pub(crate) fn cmp_products_32(a: [i64; 2], b: [i64; 2], c: [i64; 2], d: [i64; 2]) -> Ordering {
    let span = |[from, to]: [i64; 2]| i128::from(to - from);
    (span(a) * span(b)).cmp(&(span(c) * span(d)))
}

/// For any `i64`. A product of two 65-bit differences passes `i128`, but its magnitude fits `u128`.
#[inline(always)]
pub(crate) fn cmp_products_64(a: [i64; 2], b: [i64; 2], c: [i64; 2], d: [i64; 2]) -> Ordering {
    // The product in two's complement over 129 bits: (is not negative, the low 128 bits).
    let product = |u: [i64; 2], v: [i64; 2]| {
        let magnitude = u128::from(u[1].abs_diff(u[0])) * u128::from(v[1].abs_diff(v[0]));
        let negative = ((u[1] < u[0]) != (v[1] < v[0])) & (magnitude != 0);
        (!negative, if negative { magnitude.wrapping_neg() } else { magnitude })
    };
    product(a, b).cmp(&product(c, d))
}
