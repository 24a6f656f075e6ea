//! A. Melkman, "On-line construction of the convex hull of a simple polyline", Information
//! Processing Letters 25(1), 1987. The hull is a deque with its newest vertex at both ends. A
//! simple polyline can leave it only across the two edges at that vertex, so two tests discard
//! most points, and the rest pop what they see from each end. A point takes O(1) amortised time.
//!
//! As usually given it needs the first three points to make a triangle. Here the hull stays a
//! segment until a point leaves its line, and a repeated point changes nothing.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::construction::contract::start_at_smallest;
use crate::primitives::site::Site;
use crate::{Coord, Orientation, cross_sign, orient};

/// The strict hull of the finite points of a simple polyline so far.
#[derive(Clone, Debug, Default)]
pub struct MelkmanDeque<T> {
    /// The other vertices, counter-clockwise from the newest. Until there is a newest, the ends of
    /// a segment in ascending order.
    deque: VecDeque<Site<T>>,
    /// The paper keeps it at both ends of the deque. Most points only replace it.
    newest: Option<Site<T>>,
}

impl<T: Coord> MelkmanDeque<T> {
    /// The hull's vertices for a whole chain, with their positions in it as ids.
    pub fn of_chain(chain: &[[T; 2]]) -> Vec<Site<T>> {
        let mut deque = Self::default();
        (0..).zip(chain).for_each(|(id, &xy)| deque.push(Site { xy, id }));
        deque.vertices()
    }

    /// Takes the polyline's next point.
    #[inline(always)]
    pub fn push(&mut self, site: Site<T>) {
        match self.newest {
            Some(newest) => self.add(newest, site),
            None => self.start(site),
        }
    }

    /// The vertices, counter-clockwise from the smallest.
    pub fn vertices(&self) -> Vec<Site<T>> {
        let mut ring: Vec<_> = self.deque.iter().chain(&self.newest).copied().collect();
        start_at_smallest(&mut ring);
        ring
    }

    #[cold]
    fn start(&mut self, site: Site<T>) {
        let (Some(&low), Some(&high)) = (self.deque.front(), self.deque.back()) else {
            return self.deque.push_back(site);
        };
        let (ends, newest) = match orient(low.xy, high.xy, site.xy) {
            Orientation::CounterClockwise => ([low, high], Some(site)),
            Orientation::Clockwise => ([high, low], Some(site)),
            Orientation::Collinear if site.xy < low.xy => ([site, high], None),
            Orientation::Collinear if site.xy > high.xy => ([low, site], None),
            Orientation::Collinear => return,
        };
        self.deque.clear();
        self.deque.extend(ends);
        self.newest = newest;
    }

    #[inline(always)]
    fn add(&mut self, newest: Site<T>, site: Site<T>) {
        let deque = &mut self.deque;
        let side = |from: &Site<T>, to: &Site<T>| cross_sign(from.xy, to.xy, from.xy, site.xy);
        let (top, bottom) = (side(&deque[deque.len() - 1], &newest), side(&newest, &deque[0]));
        if top.is_ge() && bottom.is_ge() {
            return;
        }
        // The newest vertex stays if one of its two edges does.
        if top.is_gt() {
            deque.push_back(newest);
        } else if bottom.is_gt() {
            deque.push_front(newest);
        }
        // An edge that is only lengthened leaves the turn before it as it was.
        while top.is_lt()
            && deque.len() > 2
            && side(&deque[deque.len() - 2], &deque[deque.len() - 1]).is_le()
        {
            deque.pop_back();
        }
        while bottom.is_lt() && deque.len() > 2 && side(&deque[0], &deque[1]).is_le() {
            deque.pop_front();
        }
        self.newest = Some(site);
    }
}
