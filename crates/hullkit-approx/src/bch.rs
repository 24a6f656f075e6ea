//! BCH, section 3 of Kavan, Kolingerová and Žára: keep only each sector's extreme point aᵢ,
//! and take the ACH of those. It takes O(n + k²).

use crate::sectors::{Finder, dot};
use crate::{Table, ach};

/// A sector's aᵢ, relative to the centre, and its dot product with the sector's normal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extreme {
    pub offset: [f64; 2],
    pub reach: f64,
}

/// Step 3: the offsets of the sectors' extremes.
pub(crate) fn offsets_of_extremes(normals: &[[f64; 2]], extremes: &[Extreme]) -> Table<f64> {
    ach::offsets(
        normals,
        extremes.iter().filter(|extreme| extreme.reach > 0.0).map(|extreme| extreme.offset),
    )
}

/// The paper's o′ᵢ, for points given relative to the centre.
pub(crate) fn offsets(normals: &[[f64; 2]], points: impl Iterator<Item = [f64; 2]>) -> Table<f64> {
    offsets_of_extremes(normals, &extremes(normals, points))
}

/// Steps 1 and 2.
pub(crate) fn extremes(
    normals: &[[f64; 2]],
    points: impl Iterator<Item = [f64; 2]>,
) -> Table<Extreme> {
    let (table, mut extremes) =
        (Finder::new(normals.len()), Table::from_elem(Extreme::default(), normals.len()));
    let (sector_of, slots) = (table.finder(), &mut extremes[..]);
    for offset in points {
        let sector = sector_of(offset);
        let reach = dot(normals[sector], offset);
        if reach > slots[sector].reach {
            slots[sector] = Extreme { offset, reach };
        }
    }
    extremes
}
