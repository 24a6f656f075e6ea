//! A hull and what it cost.

use alloc::vec::Vec;

use hullkit_geom::internal::canonical_hull;
use hullkit_geom::{Collinear, Coord, Hull};

use crate::{Cell, Machine, Stream};

/// The result of an algorithm on a [`Machine`].
///
/// Only the paper's algorithm is counted. The host answers for points on one line, in no steps,
/// and adds the points of [`Collinear::Keep`].
#[derive(Clone, Debug, PartialEq)]
pub struct Run<T> {
    hull: Hull<T>,
    cost: Cost,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Cost {
    pub steps: u64,
    pub critical_path: u64,
}

impl<T: Coord> Run<T> {
    /// Runs `algorithm`, which gives the corners counter-clockwise, if the points span an area.
    pub(crate) fn counting(
        machine: &Machine<T>,
        collinear: Collinear,
        algorithm: impl FnOnce(&mut Cost) -> Option<Vec<Cell<T>>>,
    ) -> Self {
        let mut cost = Cost::default();
        let hull = canonical_hull(machine, collinear, || {
            algorithm(&mut cost).into_iter().flatten().map(|cell| cell.0).collect()
        });
        Self { hull, cost }
    }

    /// [`Self::counting`] for an algorithm with one instruction stream.
    pub(crate) fn on_one_stream(
        machine: &Machine<T>,
        collinear: Collinear,
        algorithm: fn(&mut Stream<'_, T>) -> Option<Vec<Cell<T>>>,
    ) -> Self {
        Self::counting(machine, collinear, |cost| {
            let mut stream = Stream::new(machine);
            let corners = algorithm(&mut stream);
            *cost = Cost { steps: stream.steps(), critical_path: stream.steps() };
            corners
        })
    }

    /// The hull.
    pub fn hull(&self) -> &Hull<T> {
        &self.hull
    }

    /// The hull, by value.
    pub fn into_hull(self) -> Hull<T> {
        self.hull
    }

    /// The steps of all instruction streams together.
    pub fn steps(&self) -> u64 {
        self.cost.steps
    }

    /// The steps from start to finish, with the streams running side by side.
    pub fn critical_path(&self) -> u64 {
        self.cost.critical_path
    }
}
