//! Binary images against one read of them.

use hullkit::{Mask, Packing, Pixels, mask_hull};
use hullkit_testkit::shapes::ring_mask;

use super::prelude::*;

pub const TITLE: &str = "Masks";
pub const KIND: Kind = Kind::Product;

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let side = bench.size(4096, 1024);
    for percent in [5.0, 50.0, 100.0] {
        let pixels = ring_mask(side, percent / 100.0);
        let mask = Mask::new(&pixels, Packing::Bytes, [side; 2], side)?;
        let [read, hull] =
            bench.race(0.2, [reading(&pixels), timed(|| mask_hull(&mask, Pixels::Centres, Drop))]);
        let cells = row![percent, Cell::time(read, US), Cell::time(hull, US)];
        section.add(
            &format!("A ring in a {side}×{side} byte mask (µs)"),
            "its width (% of the side) | one read | hull",
            cells,
        );
        section.target(
            &format!("hull / one read, a ring of {percent} % of the side"),
            hull.over(read),
            AtMost(1.5),
        );

        let foreground = (0..side * side)
            .filter(|&i| pixels[i] != 0)
            .map(|i| [(i % side) as i32, (i / side) as i32]);
        let expected = convex_hull(&Vec::from_iter(foreground))?;
        section.check(
            format!("the hull at {percent} %"),
            mask_hull(&mask, Pixels::Centres, Drop).vertices() == expected.vertices(),
        );
    }
    Ok(())
}
