//! The cheapest cycle of at most k lines, by a shortest path of few steps from each line in turn.

use alloc::vec;
use alloc::vec::Vec;

use super::sides::Sides;

/// The corners of the least polygon with at most `most` sides, all but one of them along these `edges`.
/// For m edges it takes O(km³).
pub(super) fn best_corners(sides: &Sides<'_>, edges: &[usize], most: usize) -> Vec<[f64; 2]> {
    let len = edges.len();
    let edge = |position: usize| edges[position % len];
    // The cost from each line to each of those after it that it meets.
    let steps = Vec::from_iter((0..len).map(|from| {
        let costs = (from + 1..from + len).map(|to| sides.flush_cost(edge(from), edge(to)));
        Vec::from_iter(costs.take_while(|cost| cost.is_finite()))
    }));

    let (mut least, mut corners) = (f64::INFINITY, Vec::new());
    // The least cost from the start to each later line, and back to itself, in each number of steps.
    let mut costs = vec![vec![f64::INFINITY; len + 1]; most + 1];
    costs[0][0] = 0.0;
    for start in 0..len {
        let steps_from = |at: usize| &steps[(start + at) % len];
        for count in 1..=most {
            let [before, after] = costs.get_disjoint_mut([count - 1, count]).expect("two rows");
            after.copy_from_slice(before);
            for (at, &so_far) in before.iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                for (cost, step) in after[at + 1..].iter_mut().zip(steps_from(at)) {
                    *cost = if so_far + step < *cost { so_far + step } else { *cost };
                }
            }
        }
        // The corners of a cheapest path, last first.
        let path = |mut count: usize, mut to: usize| {
            let mut corners = Vec::new();
            while to > 0 {
                count -= 1;
                let by_way_of = |at: usize| {
                    steps_from(at)
                        .get(to - at - 1)
                        .map_or(f64::INFINITY, |step| costs[count][at] + step)
                };
                let at =
                    (0..to).min_by(|&a, &b| by_way_of(a).total_cmp(&by_way_of(b))).unwrap_or(0);
                corners.push(sides.corner(edge(start + at), edge(start + to)));
                to = at;
            }
            corners
        };
        if costs[most][len] < least {
            (least, corners) = (costs[most][len], path(most, len));
        }
        for (last, &so_far) in costs[most - 2][..len].iter().enumerate() {
            if so_far < least
                && let Some((cost, ends)) = sides.closing_side(edge(start + last), edge(start))
                && so_far + cost < least
            {
                (least, corners) = (so_far + cost, path(most - 2, last));
                corners.extend(ends);
            }
        }
    }
    corners
}
