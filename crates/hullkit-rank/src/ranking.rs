//! The ranking functions of sections 4 and 7, and their inverses.
//!
//! Each orders the cells along one direction and breaks ties along another, so joining any points
//! in rank order gives a chain that never crosses itself (Lemmas 1 and 2).

use hullkit_geom::internal::invalid_argument;
use hullkit_geom::{BoundingBox, Error, Integer};

/// The error for a point beyond bounds that the caller gave.
pub const OUTSIDE_BOUNDS: Error = invalid_argument("every point", "within the given bounds");

/// The order in which a box's cells are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ranking {
    /// The paper's f₁: by x, then y.
    #[default]
    Columns,
    /// The paper's f₂: by y, then x.
    Rows,
    /// Cantor's pairing: by x + y, then y. It also counts cells beyond the box, up to the diagonal
    /// through its far corner, so it needs at least twice the ranks.
    Diagonals,
}

/// A [`Ranking`] of one box. Ranks start at 1, as in the paper.
///
/// ```
/// use hullkit_rank::{BoundingBox, Ranker, Ranking};
///
/// let ranker = Ranker::new(BoundingBox::new([1, 1], [4, 3])?, Ranking::Columns)?;
/// assert_eq!(ranker.max_rank(), 12);
/// assert_eq!(ranker.rank([2, 3]), Some(6));
/// assert_eq!(ranker.point(6), Some([2, 3]));
/// # Ok::<(), hullkit_rank::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Ranker<T> {
    bounds: BoundingBox<T>,
    ranking: Ranking,
    sides: [u64; 2],
    max_rank: u64,
}

impl<T: Integer> Ranker<T> {
    /// Ranks the cells of `bounds`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the ranks would not fit `u64`.
    pub fn new(bounds: BoundingBox<T>, ranking: Ranking) -> Result<Self, Error> {
        let too_many = invalid_argument("the box", "small enough for 64-bit ranks");
        let max_rank = u64::try_from(max_rank(bounds, ranking)).map_err(|_| too_many)?;
        // Neither side has more cells than there are ranks.
        Ok(Self { bounds, ranking, sides: sides(bounds).map(|side| side as u64), max_rank })
    }

    /// The paper's m: the rank of the box's far corner.
    pub fn max_rank(&self) -> u64 {
        self.max_rank
    }

    /// The rank of a point, in O(1), or `None` if it is outside the box.
    #[inline(always)]
    pub fn rank(&self, point: [T; 2]) -> Option<u64> {
        if !self.bounds.contains(point) {
            return None;
        }
        let (i, j) =
            (distance(self.bounds.min()[0], point[0]), distance(self.bounds.min()[1], point[1]));
        Some(
            1 + match self.ranking {
                Ranking::Columns => i * self.sides[1] + j,
                Ranking::Rows => j * self.sides[0] + i,
                Ranking::Diagonals => triangle((i + j).into()) as u64 + j,
            },
        )
    }

    /// The point with a rank, in O(1), or `None` if no cell of the box has it.
    #[inline(always)]
    pub fn point(&self, rank: u64) -> Option<[T; 2]> {
        let before = rank.checked_sub(1)?;
        let [i, j] = match self.ranking {
            Ranking::Columns => [before / self.sides[1], before % self.sides[1]],
            Ranking::Rows => [before % self.sides[0], before / self.sides[0]],
            Ranking::Diagonals => {
                let diagonal = ((8 * u128::from(before) + 1).isqrt() - 1) / 2;
                let j = before - triangle(diagonal) as u64;
                [diagonal as u64 - j, j]
            }
        };
        let along = |axis: usize, steps: u64| {
            let low: i64 = self.bounds.min()[axis].into();
            T::try_from(low.wrapping_add_unsigned(steps)).ok().filter(|_| steps < self.sides[axis])
        };
        Some([along(0, i)?, along(1, j)?])
    }
}

/// `to - from`, for `from` ≤ `to`.
#[inline(always)]
pub(crate) fn distance<T: Integer>(from: T, to: T) -> u64 {
    to.into().wrapping_sub(from.into()) as u64
}

/// The cells along each side, which can be 2^64.
pub fn sides<T: Integer>(bounds: BoundingBox<T>) -> [u128; 2] {
    [0, 1].map(|axis| u128::from(distance(bounds.min()[axis], bounds.max()[axis])) + 1)
}

/// The highest rank in `bounds`, or a value past `u64` if it is.
pub(crate) fn max_rank<T: Integer>(bounds: BoundingBox<T>, ranking: Ranking) -> u128 {
    let [columns, rows] = sides(bounds);
    match ranking {
        Ranking::Columns | Ranking::Rows => columns.saturating_mul(rows),
        Ranking::Diagonals => triangle(columns + rows - 2) + rows,
    }
}

/// The cells before a diagonal.
#[inline]
fn triangle(diagonal: u128) -> u128 {
    diagonal.saturating_mul(diagonal + 1) / 2
}
