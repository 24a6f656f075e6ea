//! Associative Quickhull: Figure 2 of Atwah, Baker and Akl, for both chains.
//!
//! Of triangles with equal area the paper takes the one with the largest angle prq, whose apex is
//! a middle point and no vertex. We take an end.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

use hullkit_geom::{Collinear, Coord, cmp_xy, cross_sign};

use crate::{Cell, Machine, Run, Stream};

/// The hull by associative Quickhull, in 8h − 6 steps and O(nh) time.
///
/// ```
/// use hullkit_assoc::{Collinear, Machine, quickhull};
///
/// let machine = Machine::new(&[[0, 0], [4, 0], [1, 1], [0, 4]])?;
/// assert_eq!(quickhull(&machine, Collinear::Drop).steps(), 8 * 3 - 6);
/// # Ok::<(), hullkit_assoc::Error>(())
/// ```
pub fn quickhull<T: Coord>(machine: &Machine<T>, collinear: Collinear) -> Run<T> {
    Run::on_one_stream(machine, collinear, |stream| {
        // Steps 1 to 5.
        let (mut list, edges) = List::start(stream)?;
        let mut queue = VecDeque::from(edges);
        // Step 6.
        while let Some(edge) = queue.pop_front() {
            if let Some(r) = apex(stream, edge) {
                queue.extend(list.split(edge, r));
            }
        }
        Some(list.into_ring())
    })
}

/// The paper's pq. The hull runs counter-clockwise, so what is beyond an edge is on its right.
pub(crate) type Edge<T> = [Cell<T>; 2];

/// Steps 6b to 6e: the cell beyond the edge that makes the largest triangle with it.
pub(crate) fn apex<T: Coord>(stream: &mut Stream<'_, T>, edge: Edge<T>) -> Option<Cell<T>> {
    stream.activate_all();
    let [p, q] = stream.broadcast(edge.map(|cell| cell.point()));
    stream.restrict_left_of(q, p);
    stream.max_by(|a, b| cross_sign(p, q, a, b).then_with(|| cmp_xy(a, b)))
}

/// The paper's linked list L: for each vertex's address, its `pointer` to the next, as a position in `cells`.
pub(crate) struct List<T> {
    cells: Vec<Cell<T>>,
    pointers: BTreeMap<usize, usize>,
}

impl<T: Coord> List<T> {
    /// The list of the two extreme points w and e, and the edges between them.
    pub fn start(stream: &mut Stream<'_, T>) -> Option<(Self, [Edge<T>; 2])> {
        let (west, east) = (stream.min_by(cmp_xy)?, stream.max_by(cmp_xy)?);
        let mut pointers = BTreeMap::new();
        pointers.insert(west.address(), 1);
        pointers.insert(east.address(), 0);
        Some((Self { cells: alloc::vec![west, east], pointers }, [[west, east], [east, west]]))
    }

    /// Links `r` in between an edge's ends, and returns the two new edges.
    pub fn split(&mut self, [p, q]: Edge<T>, r: Cell<T>) -> [Edge<T>; 2] {
        let next = self.pointers.insert(p.address(), self.cells.len());
        self.pointers.insert(r.address(), next.unwrap_or(0));
        self.cells.push(r);
        [[p, r], [r, q]]
    }

    pub fn into_ring(self) -> Vec<Cell<T>> {
        let walk = core::iter::successors(Some(self.cells[0]), |cell| {
            Some(self.cells[*self.pointers.get(&cell.address())?])
        });
        walk.take(self.pointers.len()).collect()
    }
}
