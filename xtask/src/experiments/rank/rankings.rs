//! What sections 4 and 7 say of the choice of ranking: which give a simple chain, and which saves
//! work on Melkman's deque.

use hullkit::exact::Melkman;
use hullkit::rank::{RankSort, Ranking};
use hullkit::{Orientation, orient};
use hullkit_testkit::shapes::dense_box;

use crate::experiments::prelude::*;
use crate::experiments::shared::{Cells, SMALL_BOX, dense_inputs, melkman, on_each};

const RANKINGS: [Ranking; 3] = [Ranking::Columns, Ranking::Rows, Ranking::Diagonals];

/// The points in the order of a square spiral, from the sides of a square box in to its middle.
fn along_a_spiral(mut points: Cells, side: i32) -> Cells {
    points.sort_by_key(|&[x, y]| {
        // The distances from the bottom, right, top and left, and the way along each.
        let sides = [(y, x), (side - 1 - x, y), (side - 1 - y, -x), (x, -y)];
        let places = sides.into_iter().zip(0..).map(|((depth, along), k)| (depth, k, along));
        places.min()
    });
    points
}

/// Whether two of the chain's segments cross at a point inside both.
fn crosses_itself(chain: &[[i32; 2]]) -> bool {
    let straddles = |a: &[[i32; 2]], b: &[[i32; 2]]| {
        let sides = [b[0], b[1]].map(|end| orient(a[0], a[1], end));
        sides[0] != sides[1] && !sides.contains(&Orientation::Collinear)
    };
    let crosses = |a, b| straddles(a, b) && straddles(b, a);
    chain.windows(2).enumerate().any(|(i, a)| chain[i..].windows(2).any(|b| crosses(a, b)))
}

pub fn simple_chains(bench: &Bench, section: &mut Section) -> Result<()> {
    const SIDE: i32 = 40;
    const SETS: u64 = 100;
    let sets = Vec::from_iter((0..SETS).map(|i| dense_box([SIDE; 2], 0.05, bench.seed + i)));
    let mut crossing = Vec::new();
    for ranking in RANKINGS {
        let chains = sets.iter().map(|set| RankSort::new().ranking(ranking).points(set));
        let chains = chains.collect::<Result<Vec<_>, _>>()?;
        crossing.push(chains.iter().filter(|chain| crosses_itself(chain)).count() as f64);
    }
    let are_simple = section.claim(
        ["of 100 chains by f₁, by f₂ and by diagonals, those that cross themselves", "none"],
        &crossing,
        Exactly(0.0),
    );
    let spirals = sets.into_iter().filter(|set| crosses_itself(&along_a_spiral(set.clone(), SIDE)));
    let some_cross = section.claim(
        ["of 100 chains along a spiral, those that cross themselves", "some"],
        &[spirals.count() as f64],
        AtLeast(1.0),
    );
    section.check("which chains are simple", are_simple && some_cross);
    Ok(())
}

/// The vertices that enter and leave the hull as Melkman's algorithm takes a chain, for each point.
fn changes_to_the_deque(chain: &[[i32; 2]]) -> Result<f64> {
    let (mut online, mut entered, mut last) = (Melkman::new(), 0, 0);
    for (index, point) in chain.iter().enumerate() {
        online.push(point)?;
        let hull = online.hull()?;
        entered += usize::from(hull.indices().contains(&index));
        last = hull.len();
    }
    let left = entered - last;
    Ok((entered + left) as f64 / chain.len() as f64)
}

pub fn deque_work(bench: &Bench, section: &mut Section) -> Result<()> {
    const CLAIM: &str = "changes to the deque by diagonals, over those by f₁";
    const SAVES: crate::bench::verdict::Rule = AtMost(0.95);
    let mut ratios = Vec::new();
    for &percent in bench.size(&[0.5, 3.0, 10.0, 42.0][..], &[0.5, 3.0]) {
        bench.doing(format!("deque work at {percent} %"));
        let sets = dense_inputs(bench, SMALL_BOX, percent / 100.0);
        let mut chains: [Vec<Cells>; 3] = Default::default();
        let mut changes = Vec::new();
        for (chains, ranking) in chains.iter_mut().zip(RANKINGS) {
            for set in &sets {
                chains.push(RankSort::new().ranking(ranking).points(set)?);
            }
            changes.push(changes_to_the_deque(&chains[0])?);
        }
        let hulls = chains.each_ref().map(|all| on_each(all, |one| melkman(one.iter().copied())));
        let mut cells = row![percent, changes[0], changes[1], changes[2]];
        cells.extend(bench.race(0.1, hulls).map(|time| Cell::time(time, US)));
        section.add(
            "Step 5 on 640×480, by ranking: changes to the deque for each point, and time",
            "density (%) | f₁ | f₂ | diagonals | f₁ (µs) | f₂ (µs) | diagonals (µs)",
            cells,
        );
        ratios.push(changes[2] / changes[0]);
    }
    section.claim([CLAIM, "fewer"], &ratios, SAVES);

    // On a full box the spiral is simple, and it meets the whole hull in its first lap.
    let full = dense_box([40; 2], 1.0, bench.seed);
    let by_columns = changes_to_the_deque(&RankSort::new().points(&full)?)?;
    let ratio = changes_to_the_deque(&along_a_spiral(full, 40))? / by_columns;
    section.note(format!(
        "The count of changes does see a saving where there is one: an inward spiral on a full 40×40 box makes {:.0} % of f₁'s.",
        100.0 * ratio
    ));
    section.check("the count of changes sees a spiral's saving", SAVES.holds(ratio));
    Ok(())
}
