//! Associative Jarvis march: Figure 1 of Atwah, Baker and Akl, for both chains.
//!
//! Slopes are compared by exact cross products, not by division. "Greater x" becomes "later in
//! (x, y) order", which covers vertical edges, and of equal slopes the furthest point wins.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::{Collinear, Coord, cmp_xy, cross_sign};

use crate::{Cell, Machine, Run, Stream};

/// The hull by the associative Jarvis march, in 3h + 4 steps and O(nh) time.
///
/// ```
/// use hullkit_assoc::{Collinear, Machine, jarvis};
///
/// let machine = Machine::new(&[[0, 0], [4, 0], [1, 1], [0, 4]])?;
/// assert_eq!(jarvis(&machine, Collinear::Drop).steps(), 3 * 3 + 4);
/// # Ok::<(), hullkit_assoc::Error>(())
/// ```
pub fn jarvis<T: Coord>(machine: &Machine<T>, collinear: Collinear) -> Run<T> {
    Run::on_one_stream(machine, collinear, march)
}

fn march<T: Coord>(stream: &mut Stream<'_, T>) -> Option<Vec<Cell<T>>> {
    // Steps 2 and 3.
    let (west, east) = (stream.min_by(cmp_xy)?, stream.max_by(cmp_xy)?);
    let (mut list, mut current) = (vec![], west);

    // Step 4, eastwards along the lower chain and then back along the upper.
    for (end, eastwards) in [(east, true), (west, false)] {
        let onwards = |a, b| if eastwards { cmp_xy(a, b) } else { cmp_xy(b, a) };
        stream.activate_all();
        while current != end {
            list.push(current);
            let from = stream.broadcast(current.point());
            // (b) The cells still ahead.
            stream.restrict(|[x, y]| {
                let (later, earlier) = (
                    (x > from[0]) | (x == from[0]) & (y > from[1]),
                    (x < from[0]) | (x == from[0]) & (y < from[1]),
                );
                if eastwards { later } else { earlier }
            });
            // (c), (d) The one with the extreme slope.
            current =
                stream.max_by(|a, b| cross_sign(from, a, from, b).then_with(|| onwards(a, b)))?;
        }
    }
    Some(list)
}
