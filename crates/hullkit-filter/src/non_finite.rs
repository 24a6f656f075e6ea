//! NaN and infinity. The fast paths read out of order, so they only notice one, and this finds it.

use hullkit_geom::internal::{Site, check_finite, invalid_argument, is_finite};
use hullkit_geom::{Coord, Error, Points};

/// Some point is NaN or infinite.
#[derive(Clone, Copy, Debug)]
pub struct NotFinite;

impl NotFinite {
    /// Checks sites without a branch on each.
    #[inline]
    pub fn check<T: Coord>(sites: &[Site<T>]) -> Result<(), Self> {
        if sites.iter().fold(true, |all, site| all & is_finite(site.xy)) {
            Ok(())
        } else {
            Err(Self)
        }
    }

    /// The error for points known to hold NaN or infinity.
    #[cold]
    pub fn error<P: Points + ?Sized>(points: &P) -> Error {
        let changed = invalid_argument("points", "unchanged while they are read");
        check_finite(points).err().unwrap_or(changed)
    }
}
