//! The default engine against other libraries.

use hullkit_testkit::oracle;

use super::arena::{Arena, FLOATS, POOL};
use super::inputs::{LONG, ON_EDGES, RINGS};
use super::prelude::*;
use crate::peers::Outcome;

pub const TITLE: &str = "Against other libraries";
pub const KIND: Kind = Kind::Product;

impl Arena<'_> {
    fn shapes(&mut self, n: usize) -> Result<()> {
        let mut plot = Plot::new(
            "shapes",
            &format!("{n} points on one thread"),
            ["time (ms), where the hull was right", ""],
            Style::Rows(Vec::new()),
        );
        let is_elsewhere = |shape: &Shape| {
            [&LONG[..], &ON_EDGES, &RINGS, &Shape::SEVERAL_SCALES].concat().contains(shape)
                && *shape != Shape::Circle
        };
        for &shape in Shape::ALL.iter().filter(|shape| !is_elsewhere(shape)) {
            let (name, points) = (shape.name(), shape.points(n, self.bench.seed));
            let is_headline = Shape::CLOUDS.contains(&shape) || shape == Shape::Circle;
            let names = &FLOATS[..if is_headline { 5 } else { 3 }];
            let race = self.race(name, &points, n, names)?;
            race.add_to(
                self.section,
                &format!(
                    "{}: {n} points (ms)",
                    if is_headline { "Headline" } else { "Other shapes" }
                ),
                name,
                names,
                MS,
            );
            plot.add_to_row("hullkit", name, race.ours.median / MS);
            plot.add_to_row("one read", name, race.read.median / MS);
            for (peer, entry) in names.iter().zip(&race.peers) {
                if let Some((Outcome::Right | Outcome::Loose, Some(time))) = entry {
                    plot.add_to_row(peer, name, time.median / MS);
                }
            }

            match shape {
                _ if is_headline => self.memory(shape, n)?,
                Shape::DiskByX
                | Shape::DiskByRadius
                | Shape::Clusters
                | Shape::Outlier
                | Shape::DenseGrid => {
                    self.section.target(
                        &format!("hullkit / one read, {name}"),
                        race.ours.over(race.read),
                        AtMost(3.0),
                    );
                }
                _ => {
                    let is_right = race.peers[0].is_some_and(|(outcome, _)| outcome.is_right());
                    self.lead(
                        &format!("geo / hullkit, {name}"),
                        race.lead(0).filter(|_| is_right),
                        1.0,
                    );
                    let tenth = shape.points(n / 10, self.bench.seed);
                    let [small, large] = self.bench.race(
                        0.3,
                        [timed(|| convex_hull(&tenth[..])), timed(|| convex_hull(&points[..]))],
                    );
                    let cells =
                        row![name, Cell::time(small, MS), Cell::time(large, MS), large.over(small)];
                    self.section.add(
                        "hullkit on ten times the points (ms)",
                        &format!("input | {} points | {n} points | ratio", n / 10),
                        cells,
                    );
                }
            }
            if shape == Shape::Circle {
                self.lead("geo / hullkit, circle", race.lead(0), 8.0);
                self.lead("CGAL / hullkit, circle", race.lead(2), 4.0);
            }
        }
        self.section.plots.push(plot);
        Ok(())
    }

    /// On the points last raced.
    fn memory(&mut self, shape: Shape, n: usize) -> Result<()> {
        let mut cells = row![shape.name()];
        for name in ["hullkit", "geo", "parry2d", "CGAL"] {
            let rise = self
                .peers
                .start(name, n)?
                .and_then(|mut peer| peer.peak_memory())
                .map(|bytes| 100.0 * bytes / (16 * n) as f64);
            cells.push(rise.map_or("–".into(), Cell::from));
            if let Some(rise) =
                rise.filter(|_| name == "hullkit" && matches!(shape, Shape::Disk | Shape::Circle))
            {
                self.section.target(
                    &format!("extra memory (% of the input), {}", shape.name()),
                    rise,
                    AtMost(if shape == Shape::Disk { 1.0 } else { 300.0 }),
                );
            }
        }
        self.section.add(
            "Rise in resident memory (% of the input), result included",
            "input | hullkit | geo | parry2d | CGAL",
            cells,
        );
        Ok(())
    }

    fn sizes(&mut self) -> Result<()> {
        let mut plot = Plot::new(
            "sizes",
            "A disk, by the points in a call",
            ["points in a call", "time for each point (ns)"],
            Style::Curves,
        );
        for (call, wanted) in [
            (8, None),
            (16, Some(2.0)),
            (64, None),
            (256, Some(4.0)),
            (4096, Some(8.0)),
            (65_536, None),
            (1 << 20, None),
        ] {
            let call = call.min(self.bench.size(usize::MAX, 4096 + call / 16));
            let race = self.race(
                "disk",
                &Shape::Disk.points(
                    self.bench.size(POOL, POOL / 16).max(call) / call * call,
                    self.bench.seed,
                ),
                call,
                &FLOATS,
            )?;
            race.add_to(
                self.section,
                "A disk, by the points in a call (µs a call)",
                &call.to_string(),
                &FLOATS,
                US,
            );
            wanted.into_iter().for_each(|wanted| {
                self.lead(&format!("geo / hullkit, {call} points a call"), race.lead(0), wanted)
            });
            let theirs = FLOATS
                .into_iter()
                .zip(&race.peers)
                .filter_map(|(name, entry)| Some((name, entry.as_ref()?.1?)));
            for (name, time) in
                [("hullkit", race.ours), ("one read", race.read)].into_iter().chain(theirs)
            {
                plot.add(name, [call as f64, time.each(call).median * 1e9]);
            }
        }
        self.section.plots.push(plot);
        Ok(())
    }

    fn types(&mut self, n: usize) -> Result<()> {
        let (title, seed) = (format!("Other types: {n} points (ms)"), self.bench.seed);
        let (small, wide) =
            (Shape::DenseGrid.points_as::<i32>(n, seed), Shape::Disk.points_as::<i32>(n, seed));
        let races = [
            ("dense grid, i32", self.race("dense grid", &small, n, &["geo i32", "imageproc"])?),
            ("disk, i32", self.race("disk", &wide, n, &["geo i32", "imageproc"])?),
            (
                "disk, i64",
                self.race(
                    "disk",
                    &Vec::from_iter(wide.iter().map(|point| point.map(i64::from))),
                    n,
                    &["geo i64", "imageproc"],
                )?,
            ),
        ];
        races.iter().for_each(|(name, race)| {
            race.add_to(self.section, &title, name, &["geo", "imageproc"], MS)
        });
        let mut cells = self
            .race("disk", &Shape::Disk.points_as::<f32>(n, seed), n, &["geo f32"])?
            .cells("disk, f32", MS);
        cells.push("–".into());
        self.section.add(&title, "input | one read | hullkit | in reads | geo | imageproc", cells);
        Ok(())
    }

    fn corpus(&mut self) -> Result<()> {
        let Some(corpus) = &self.bench.corpus else {
            self.section.note(NO_CORPUS);
            return Ok(());
        };
        let cases = corpus.hard_cases();
        for name in ["hullkit"].into_iter().chain(FLOATS).chain(["imageproc"]) {
            self.bench.doing(format!("hard cases, {name}"));
            let mut counts = [0_usize; 5];
            for case in
                cases.iter().filter(|case| name != "imageproc" || case.coord.starts_with('i'))
            {
                let points = if case.coord == "f32" {
                    case.points::<f32>().iter().map(|point| point.map(f64::from)).collect()
                } else {
                    case.points::<f64>()
                };
                self.peers.load(&points)?;
                if let Some(mut peer) = self.peers.start(name, points.len())? {
                    peer.check(&[oracle::as_hull(&points, Drop)])?;
                    counts[peer.outcome as usize] += 1;
                }
            }
            self.section.check(
                "our hulls of the hard cases",
                name != "hullkit" || counts[0] == cases.len(),
            );
            let cells = row![name, counts.iter().sum::<usize>()]
                .into_iter()
                .chain(counts.map(Cell::from))
                .collect();
            self.section.add("The corpus's hard cases", "library | cases | right | with extra points | wrong | crashed or refused | timed out", cells);
        }
        Ok(())
    }
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let patience = Arena::patience(bench);
    section.note(format!(
        "Peers: geo 0.34 (quick_hull on a ready buffer), parry2d 0.31, imageproc 0.27, planar_convex_hull 0.3 (\"planar\"), and the installed CGAL (convex_hull_2, exact predicates) and Qhull. \
         Each runs in its own process, with conversions outside the timing, and has timed out after {patience} s. \"Extra points\" is the right shape with points on its edges."
    ));
    let (mut arena, n) = (Arena::new(bench, section)?, bench.size(10_000_000, 50_000));
    arena.shapes(n)?;
    arena.sizes()?;
    arena.types(n)?;
    arena.corpus()
}
