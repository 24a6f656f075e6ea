//! The ids of a chunk's rows.

use hullkit_geom::Error;
use hullkit_geom::internal::invalid_argument;

/// The ids of a chunk's rows. A `u64` converts to the first form, and a slice to the second.
///
/// There are no other cases, so this enum can be matched exhaustively.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ids<'a> {
    /// Consecutive ids, from this one.
    From(u64),
    /// An id for each row.
    Each(&'a [u64]),
}

impl From<u64> for Ids<'_> {
    fn from(first: u64) -> Self {
        Self::From(first)
    }
}

impl<'a> From<&'a [u64]> for Ids<'a> {
    fn from(ids: &'a [u64]) -> Self {
        Self::Each(ids)
    }
}

impl Ids<'_> {
    /// The id of the row at this position in its chunk.
    ///
    /// # Panics
    /// May panic if there is no such id.
    #[inline(always)]
    #[doc(hidden)]
    pub fn get(self, row: usize) -> u64 {
        match self {
            Self::From(first) => first + row as u64,
            Self::Each(ids) => ids[row],
        }
    }

    /// Fails unless there is an id for each of so many points.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a slice of another length, or if an id would pass `u64::MAX`.
    #[doc(hidden)]
    pub fn check(self, points: usize) -> Result<(), Error> {
        match self {
            Self::Each(ids) if ids.len() != points => {
                Err(invalid_argument("ids", "one for each point"))
            }
            Self::From(first) if first.checked_add(points.saturating_sub(1) as u64).is_none() => {
                Err(invalid_argument("first_id", "small enough for the last id to fit u64"))
            }
            _ => Ok(()),
        }
    }
}
