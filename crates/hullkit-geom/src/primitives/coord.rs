//! The seven coordinate types and the arithmetic that hullkit needs of each.

use core::cmp::Ordering;
use core::fmt::{Debug, Display};

use crate::arithmetic::dyadic::Dyadic;
use crate::arithmetic::{float, integer};

/// A coordinate type: `f64`, `f32`, `i64`, `i32`, `i16`, `u32` or `u16`.
///
/// Every finite value of each is valid input. The trait is sealed, and what its hidden supertrait
/// holds is no part of the API.
pub trait Coord:
    Arithmetic + Copy + Default + PartialOrd + Debug + Display + Send + Sync + 'static
{
    /// The type's name in Rust, such as `"f64"`.
    const NAME: &'static str;

    /// The nearest `f64`: exact, except for an `i64` beyond 2^53.
    fn to_f64(self) -> f64;
}

/// An integer [`Coord`]. Methods that index a table by coordinate accept only these.
pub trait Integer: Coord + Ord + Into<i64> + TryFrom<i64> {}

/// Seals [`Coord`], and holds what differs between the types.
pub trait Arithmetic: Dyadic {
    /// False for `f64` and `f32`.
    const IS_INTEGER: bool;

    /// False for NaN and the infinities.
    fn finite(self) -> bool;

    /// A value near `value`, as `as` converts it.
    fn nearest_f64(value: f64) -> Self;

    /// `self - other`, rounded once. Only an `f64` difference can overflow.
    fn minus(self, other: Self) -> f64;

    /// A key that orders as the value does, with `-0.0` equal to `0.0`.
    fn order_key(self) -> u64;

    /// The value's bits, zero- or sign-extended.
    fn to_raw(self) -> u64;

    /// The inverse of `to_raw`, ignoring bits beyond the type's width.
    fn from_raw(raw: u64) -> Self;

    /// Compares (a₁ − a₀)(b₁ − b₀) with (c₁ − c₀)(d₁ − d₀), exactly.
    fn cmp_products(a: [Self; 2], b: [Self; 2], c: [Self; 2], d: [Self; 2]) -> Ordering;
}

const SIGN_BIT: u64 = 1 << 63;

macro_rules! impl_coord {
    ($($t:ident)*) => {$(
        impl Coord for $t {
            const NAME: &'static str = stringify!($t);

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}

macro_rules! impl_float {
    ($($t:ident)*) => {$(
        impl Arithmetic for $t {
            const IS_INTEGER: bool = false;

            #[inline(always)]
            fn finite(self) -> bool {
                self.abs() <= $t::MAX
            }

            #[inline(always)]
            fn nearest_f64(value: f64) -> Self {
                value as $t
            }

            #[inline(always)]
            fn minus(self, other: Self) -> f64 {
                f64::from(self) - f64::from(other)
            }

            #[inline(always)]
            fn order_key(self) -> u64 {
                // Adding zero turns -0.0 into 0.0.
                let bits = (f64::from(self) + 0.0).to_bits();
                bits ^ (((bits as i64) >> 63) as u64 | SIGN_BIT)
            }

            #[inline(always)]
            fn to_raw(self) -> u64 {
                self.to_bits().into()
            }

            #[inline(always)]
            fn from_raw(raw: u64) -> Self {
                $t::from_bits(raw as _)
            }

            #[inline(always)]
            fn cmp_products(a: [Self; 2], b: [Self; 2], c: [Self; 2], d: [Self; 2]) -> Ordering {
                let widen = |[from, to]: [Self; 2]| [f64::from(from), f64::from(to)];
                float::cmp_products(widen(a), widen(b), widen(c), widen(d))
            }
        }
    )*};
}

/// `$wide` holds any difference of two values.
macro_rules! impl_integer {
    ($($t:ident: $wide:ident, $cmp:ident;)*) => {$(
        impl Integer for $t {}

        impl Arithmetic for $t {
            const IS_INTEGER: bool = true;

            #[inline(always)]
            fn finite(self) -> bool {
                true
            }

            #[inline(always)]
            fn nearest_f64(value: f64) -> Self {
                value as $t
            }

            #[inline(always)]
            fn minus(self, other: Self) -> f64 {
                match i64::from(self).checked_sub(other.into()) {
                    Some(difference) => difference as f64,
                    None => ($wide::from(self) - $wide::from(other)) as f64,
                }
            }

            #[inline(always)]
            fn order_key(self) -> u64 {
                i64::from(self) as u64 ^ SIGN_BIT
            }

            #[inline(always)]
            fn to_raw(self) -> u64 {
                i64::from(self) as u64
            }

            #[inline(always)]
            fn from_raw(raw: u64) -> Self {
                raw as $t
            }

            #[inline(always)]
            fn cmp_products(a: [Self; 2], b: [Self; 2], c: [Self; 2], d: [Self; 2]) -> Ordering {
                let widen = |[from, to]: [Self; 2]| [i64::from(from), i64::from(to)];
                integer::$cmp(widen(a), widen(b), widen(c), widen(d))
            }
        }
    )*};
}

impl_coord!(f64 f32 i64 i32 i16 u32 u16);
impl_float!(f64 f32);
impl_integer! {
    i64: i128, cmp_products_64;
    i32: i64, cmp_products_32;
    u32: i64, cmp_products_32;
    i16: i64, cmp_products_32;
    u16: i64, cmp_products_32;
}
