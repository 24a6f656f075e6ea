//! Lets code that is generic over all coordinates call the methods that take only integers.

use hullkit_geom::internal::Arithmetic;

use crate::Points;

/// Integer points of any type, seen as `i64`.
pub(crate) struct Integers<'a, P: ?Sized>(&'a P);

impl<'a, P: Points + ?Sized> Integers<'a, P> {
    /// The caller must read it only `if const { P::Coord::IS_INTEGER }`, which also keeps the
    /// integer methods from being compiled for floats.
    pub fn new(points: &'a P) -> Self {
        Self(points)
    }
}

impl<P: Points + ?Sized> Points for Integers<'_, P> {
    type Coord = i64;

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn point(&self, index: usize) -> [i64; 2] {
        self.0.point(index).map(|value| value.to_raw() as i64)
    }
}
