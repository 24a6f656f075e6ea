//! Lets code that is generic over all coordinates call the methods that take only integers.

use crate::coord::Arithmetic;
use crate::{Error, Points};

/// Integer points of any type, seen as `i64`.
#[derive(Debug)]
pub struct Integers<'a, P: ?Sized>(&'a P);

impl<'a, P: Points + ?Sized> Integers<'a, P> {
    /// Fails for floats, in the name of `method`.
    pub fn new(points: &'a P, method: &'static str) -> Result<Self, Error> {
        if P::Coord::IS_INTEGER { Ok(Self(points)) } else { Err(Error::NeedsIntegers { method }) }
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
