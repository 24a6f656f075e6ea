//! A point with its identity: the element that the algorithms sort and scan.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::{Coord, Point, Points, cmp_xy};

/// A point and its input index, or its id in a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Site<T> {
    /// The coordinates.
    pub xy: [T; 2],
    /// The index or id. Of equal points, the lowest wins.
    pub id: u64,
}

impl<T: Coord> Site<T> {
    /// The point at `index`.
    #[inline(always)]
    pub fn at<P: Points<Coord = T> + ?Sized>(points: &P, index: usize) -> Self {
        Self { xy: points.point(index), id: index as u64 }
    }

    /// Orders finite sites by x, then y, then id.
    #[inline(always)]
    pub fn order(&self, other: &Self) -> Ordering {
        cmp_xy(self.xy, other.xy).then(self.id.cmp(&other.id))
    }

    /// Copies all points out with their indices.
    pub fn all<P: Points<Coord = T> + ?Sized>(points: &P) -> Vec<Self> {
        (0..points.len()).map(|index| Self::at(points, index)).collect()
    }

    /// The sites in (x, then y) order, each with its position in `sites` as its id.
    pub fn sorted_positions(sites: &[Self]) -> Vec<Self> {
        let mut sorted: Vec<_> = (0..).zip(sites).map(|(id, site)| Site { id, ..*site }).collect();
        sorted.sort_unstable_by(Site::order);
        sorted
    }
}

impl<T: Coord> Point for Site<T> {
    type Coord = T;

    #[inline(always)]
    fn to_xy(&self) -> [T; 2] {
        self.xy
    }
}
