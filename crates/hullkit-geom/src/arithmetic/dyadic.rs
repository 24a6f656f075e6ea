//! Every coordinate is an integer times a power of two.

/// A value that exact sums can take.
pub trait Dyadic: Copy {
    /// `(m, e)` with `self` = m·2^e exactly. For an integer, e is 0. For a float, |m| < 2^53 and
    /// -1074 ≤ e ≤ 972.
    fn dyadic(self) -> (i64, i32);
}

impl Dyadic for f64 {
    #[inline]
    fn dyadic(self) -> (i64, i32) {
        let bits = self.to_bits();
        let biased = (bits >> 52) as i32 & 0x7ff;
        let magnitude = (bits & ((1 << 52) - 1)) as i64 | i64::from(biased != 0) << 52;
        (if self < 0.0 { -magnitude } else { magnitude }, biased.max(1) - 1075)
    }
}

impl Dyadic for f32 {
    #[inline]
    fn dyadic(self) -> (i64, i32) {
        f64::from(self).dyadic()
    }
}

macro_rules! impl_for_integers {
    ($($t:ident)*) => {$(
        impl Dyadic for $t {
            #[inline]
            fn dyadic(self) -> (i64, i32) {
                (self.into(), 0)
            }
        }
    )*};
}

impl_for_integers!(i64 i32 i16 u32 u16);
