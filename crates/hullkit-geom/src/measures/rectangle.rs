//! The smallest enclosing rectangles. One of their sides lies along an edge of the hull
//! (Freeman and Shapira 1975), so the calipers visit every candidate.

use core::f64::consts::FRAC_PI_2;
use core::ops::{Add, Mul};

use super::calipers::{Calipers, caliper_positions};
use super::shortlist::shortlist;
use crate::Coord;
use crate::hull::{Hull, Ring, Scratch};
use crate::primitives::scaled::{Scaled, dot, moved, offset};

/// A rectangle at any angle.
///
/// Of its four sides, taken counter-clockwise, the *first* is the one whose direction is in
/// [0, π/2) from the x axis. That fixes its angle, its first corner and the order of its sizes.
/// A value that passes `f64::MAX` is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    corners: [[f64; 2]; 4],
    centre: [f64; 2],
    size: [f64; 2],
    angle: f64,
    area: f64,
}

impl Rectangle {
    /// The corners, counter-clockwise from the start of the first side.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        self.corners
    }

    /// The point where its diagonals cross.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// The lengths of the first side and the second.
    pub fn size(&self) -> [f64; 2] {
        self.size
    }

    /// The direction of the first side: radians counter-clockwise from the x axis, in [0, π/2).
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// The product of its sizes.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Twice the sum of its sizes.
    pub fn perimeter(&self) -> f64 {
        2.0 * (self.size[0] + self.size[1])
    }

    fn from_calipers<T: Coord>(calipers: Calipers<T>) -> Self {
        let (Calipers { a, b, ahead, behind, .. }, length) = (calipers, calipers.edge_length());
        let [along, across] = calipers.extents();
        let [ux, uy] = offset(a, b).map(|component| component / length);
        let at = |forward: Scaled, up: Scaled| {
            moved(a, [forward * ux + -(up * uy), forward * uy + up * ux])
        };
        let ([back, front], half) =
            ([behind, ahead].map(|vertex| dot(a, b, a, vertex) / length), Scaled::from(0.5));
        let mut corners =
            [at(back, Scaled::ZERO), at(front, Scaled::ZERO), at(front, across), at(back, across)];
        let centre = at((back + front) * half, across * half);

        // Each side points a quarter turn further than the one before.
        let (x, y) = (ux.to_f64().abs(), uy.to_f64().abs());
        let first = match () {
            () if a[0] < b[0] && a[1] <= b[1] => 0,
            () if a[1] > b[1] && a[0] <= b[0] => 1,
            () if a[0] > b[0] && a[1] >= b[1] => 2,
            () => 3,
        };
        corners.rotate_left(first);
        let (size, angle) = match first % 2 {
            0 => ([along, across], libm::atan2(y, x)),
            _ => ([across, along], libm::atan2(x, y)),
        };
        let (size, area) = (size.map(Scaled::to_f64), (along * across).to_f64());
        Self { corners, centre, size, angle: angle.min(FRAC_PI_2.next_down()), area }
    }
}

impl<T: Coord, I> Hull<T, I> {
    /// An enclosing rectangle of least area, in O(h). `None` if the hull is empty. A segment or a
    /// point gives a rectangle with one or both sizes zero.
    ///
    /// Its sizes and area have relative error under 1e-14, however thin the hull. Its corners are
    /// within 1e-14 of the hull's diameter, plus their own rounding.
    pub fn min_area_rectangle(&self) -> Option<Rectangle> {
        self.ring().min_area_rectangle(&mut Scratch::default())
    }

    /// An enclosing rectangle of least perimeter. Otherwise as [`Self::min_area_rectangle`].
    pub fn min_perimeter_rectangle(&self) -> Option<Rectangle> {
        self.ring().min_perimeter_rectangle(&mut Scratch::default())
    }

    /// An enclosing rectangle whose shorter side is the hull's [`width`](Self::width). Otherwise as
    /// [`Self::min_area_rectangle`].
    pub fn min_width_rectangle(&self) -> Option<Rectangle> {
        self.ring().min_width_rectangle(&mut Scratch::default())
    }
}

/// What a rectangle is to have least of.
#[derive(Clone, Copy)]
enum Cost {
    Area,
    Perimeter,
    Width,
}

impl Cost {
    fn of<V: Add<Output = V> + Mul<Output = V>>(self, [along, across]: [V; 2]) -> V {
        match self {
            Self::Area => along * across,
            Self::Perimeter => along + across,
            Self::Width => across,
        }
    }
}

impl<T: Coord> Ring<'_, T> {
    pub fn min_area_rectangle(self, scratch: &mut Scratch<T>) -> Option<Rectangle> {
        self.min_rectangle(scratch, Cost::Area)
    }

    pub fn min_perimeter_rectangle(self, scratch: &mut Scratch<T>) -> Option<Rectangle> {
        self.min_rectangle(scratch, Cost::Perimeter)
    }

    pub fn min_width_rectangle(self, scratch: &mut Scratch<T>) -> Option<Rectangle> {
        self.min_rectangle(scratch, Cost::Width)
    }

    fn min_rectangle(self, scratch: &mut Scratch<T>, cost: Cost) -> Option<Rectangle> {
        let corners = self.corners(scratch);
        let point = corners.first()?.map(T::to_f64);
        let positions = caliper_positions(corners, shortlist(corners, |sizes| cost.of(sizes)));
        let mut best: Option<(Scaled, Calipers<T>)> = None;
        for calipers in positions {
            let cost = cost.of(calipers.extents());
            if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, calipers));
            }
        }
        Some(match best {
            Some((_, calipers)) => Rectangle::from_calipers(calipers),
            None => Rectangle {
                corners: [point; 4],
                centre: point,
                size: [0.0; 2],
                angle: 0.0,
                area: 0.0,
            },
        })
    }
}
