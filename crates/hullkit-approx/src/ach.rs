//! ACH, section 2 of Kavan, Kolingerová and Žára: each half-plane's offset is the greatest dot
//! product of its normal with any point.
//!
//! Offsets start at zero, so that the centre is always enclosed.

use crate::Table;

/// Points to one pass over the offsets, which then vectorises with few stores.
const AT_ONCE: usize = 4;

/// The paper's oᵢ, for points given relative to the centre.
pub(crate) fn offsets(
    normals: &[[f64; 2]],
    mut points: impl Iterator<Item = [f64; 2]>,
) -> Table<f64> {
    let (xs, ys): (Table<f64>, Table<f64>) = normals.iter().map(|&[x, y]| (x, y)).unzip();
    let mut offsets = Table::from_elem(0.0, normals.len());
    while let Some(first) = points.next() {
        let mut group = [first; AT_ONCE];
        group[1..].iter_mut().zip(&mut points).for_each(|(slot, point)| *slot = point);
        for (offset, (&x, &y)) in offsets.iter_mut().zip(xs.iter().zip(&ys)) {
            let dots = group.map(|point| crate::sectors::dot([x, y], point));
            *offset =
                dots.into_iter().fold(*offset, |most, dot| if dot > most { dot } else { most });
        }
    }
    offsets
}
