//! The array of cells (section 2).

use alloc::vec::Vec;

use hullkit_geom::internal::{Site, check_finite, invalid_argument};
use hullkit_geom::{Coord, Error, Points};

/// An array of cells, each holding one point. [`Stream`](crate::Stream)s give it instructions.
#[derive(Clone, Debug)]
pub struct Machine<T> {
    pub(crate) x: Vec<T>,
    pub(crate) y: Vec<T>,
    /// How many cells each processor stands in for, and so the steps in one instruction.
    pub(crate) virtual_cells: u64,
}

impl<T: Coord> Machine<T> {
    /// Loads a copy of the points, with a processor for each. A cell's address is its point's
    /// index.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity.
    pub fn new<P: Points<Coord = T> + ?Sized>(points: &P) -> Result<Self, Error> {
        check_finite(points)?;
        let (x, y) = (0..points.len()).map(|index| <(T, T)>::from(points.point(index))).unzip();
        Ok(Self { x, y, virtual_cells: 1 })
    }

    /// Limits the machine to this many processors. Each then serves ⌈n / `processors`⌉ virtual
    /// cells, and every instruction to the cells takes that many steps.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for zero.
    pub fn with_processors(self, processors: usize) -> Result<Self, Error> {
        if processors == 0 {
            return Err(invalid_argument("processors", "at least 1"));
        }
        Ok(Self { virtual_cells: self.x.len().div_ceil(processors).max(1) as u64, ..self })
    }

    #[inline]
    pub(crate) fn cell(&self, address: usize) -> Cell<T> {
        Cell(Site::at(self, address))
    }
}

impl<T: Coord> Points for Machine<T> {
    type Coord = T;

    fn len(&self) -> usize {
        self.x.len()
    }

    #[inline]
    fn point(&self, index: usize) -> [T; 2] {
        [self.x[index], self.y[index]]
    }
}

/// One cell's address and point, as an instruction stream has read them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell<T>(pub(crate) Site<T>);

impl<T: Coord> Cell<T> {
    /// Its address.
    pub fn address(&self) -> usize {
        self.0.id as usize
    }

    /// Its point.
    pub fn point(&self) -> [T; 2] {
        self.0.xy
    }
}
