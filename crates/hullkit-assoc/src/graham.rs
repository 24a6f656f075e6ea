//! An associative Graham scan. Table 2 of Atwah, Baker and Akl times one that the paper does not
//! describe, so **this design is ours**.
//!
//! There is no sort: the next point by angle about the pivot is an associative minimum, and the
//! instruction stream keeps the stack. Alone, that would take a step for every point. So after each
//! push, one search retires all cells in the triangle of the pivot, the top of the stack and the
//! cell furthest from the line through those two.

use alloc::vec;
use alloc::vec::Vec;

use hullkit_geom::{Collinear, Coord, Orientation, cmp_xy, cross_sign, orient};

use crate::{Cell, Machine, Run, Stream};

/// The hull by an associative Graham scan of our own design. It takes O(n) steps at worst, and
/// about O(√n) on uniform points.
///
/// ```
/// use hullkit_assoc::{Collinear, Machine, graham};
///
/// let machine = Machine::new(&[[0, 0], [4, 0], [1, 1], [0, 4]])?;
/// assert_eq!(graham(&machine, Collinear::Drop).hull().indices(), [0, 1, 3]);
/// # Ok::<(), hullkit_assoc::Error>(())
/// ```
pub fn graham<T: Coord>(machine: &Machine<T>, collinear: Collinear) -> Run<T> {
    Run::on_one_stream(machine, collinear, scan)
}

fn scan<T: Coord>(stream: &mut Stream<'_, T>) -> Option<Vec<Cell<T>>> {
    let mut stack = vec![stream.min_by(cmp_xy)?];
    let pivot = stream.broadcast(stack[0].point());
    stream.restrict(|point| point != pivot);

    // The least angle, and on that ray the furthest.
    while let Some(next) =
        stream.max_by(|a, b| cross_sign(pivot, a, pivot, b).then_with(|| cmp_xy(a, b)))
    {
        while let [.., a, b] = stack[..]
            && orient(a.point(), b.point(), next.point()) != Orientation::CounterClockwise
        {
            stack.pop();
        }
        stack.push(next);

        let top = stream.broadcast(next.point());
        stream.restrict_left_of(pivot, top);
        if let Some(far) = stream.max_by(|a, b| cross_sign(pivot, top, b, a)) {
            let far = stream.broadcast(far.point());
            stream.restrict(|point| {
                let left_of = |from, to| orient(from, to, point) == Orientation::CounterClockwise;
                !(left_of(top, far) && left_of(far, pivot))
            });
        }
    }
    Some(stack)
}
