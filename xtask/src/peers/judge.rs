//! Whether a peer's ring is the hull. Its direction, its start and a closing repeat do not matter.

use hullkit::{Hull, convex_hull};

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Right,
    /// The right shape, with points on its edges or repeats.
    Loose,
    Wrong,
    Crashed,
    TimedOut,
}

impl Outcome {
    pub fn is_right(self) -> bool {
        self <= Self::Loose
    }

    pub fn remark(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Loose => "extra points",
            Self::Wrong => "wrong",
            Self::Crashed => "crashed",
            Self::TimedOut => "timed out",
        }
    }
}

pub fn judge(mut ring: Vec<[f64; 2]>, expected: &Hull<f64>) -> Outcome {
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    let extra = ring.len() > expected.len();
    ring.dedup();
    let is_convex = |ring: &mut Vec<[f64; 2]>| {
        ring.reverse();
        let first = ring.iter().position(|vertex| Some(vertex) == expected.vertices().first());
        ring.rotate_left(first.unwrap_or(0));
        Hull::try_from_parts(ring.clone(), vec![(); ring.len()]).is_ok()
    };
    let in_order = expected.len() <= 2 || is_convex(&mut ring) || is_convex(&mut ring);
    let same_corners = ring == expected.vertices()
        || convex_hull(&ring).is_ok_and(|hull| hull.vertices() == expected.vertices());
    match (in_order && same_corners, extra) {
        (false, _) => Outcome::Wrong,
        (true, true) => Outcome::Loose,
        (true, false) => Outcome::Right,
    }
}
