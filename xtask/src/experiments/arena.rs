//! Races of the default engine against other libraries, with every result checked.

use std::time::Duration;

use hullkit::Hull;
use hullkit_testkit::Scalar;

use super::prelude::*;
use crate::bench::timing::Contender;
use crate::peers::{Outcome, Peers};

pub const FLOATS: [&str; 5] = ["geo", "parry2d", "CGAL", "Qhull", "planar"];

/// Small calls are timed over this many different points, so that no predictor learns them.
pub const POOL: usize = 1 << 18;

/// The times of one call on one workload.
pub struct Race {
    pub read: Timing,
    pub ours: Timing,
    /// `None` for a peer that is not installed.
    pub peers: Vec<Option<(Outcome, Option<Timing>)>>,
}

impl Race {
    /// How many times slower a peer is, if it finished.
    pub fn lead(&self, peer: usize) -> Option<f64> {
        Some(self.peers[peer]?.1?.over(self.ours))
    }

    /// The same for the fastest peer.
    pub fn least_lead(&self) -> Option<f64> {
        (0..self.peers.len()).filter_map(|peer| self.lead(peer)).reduce(f64::min)
    }

    /// The same for the fastest peer whose hull was right.
    pub fn least_lead_over_right(&self) -> Option<f64> {
        let is_right =
            |peer: &usize| self.peers[*peer].is_some_and(|(outcome, _)| outcome.is_right());
        (0..self.peers.len()).filter(is_right).filter_map(|peer| self.lead(peer)).reduce(f64::min)
    }

    pub fn cells(&self, name: &str, unit: f64) -> Vec<Cell> {
        let peer = |entry: &Option<(Outcome, Option<Timing>)>| match *entry {
            None => "not installed".into(),
            Some((outcome, None)) => outcome.remark().into(),
            Some((Outcome::Right, Some(time))) => Cell::time(time, unit),
            Some((outcome, Some(time))) => Cell::time(time, unit).and(outcome.remark()),
        };
        row![
            name,
            Cell::time(self.read, unit),
            Cell::time(self.ours, unit),
            self.ours.over(self.read)
        ]
        .into_iter()
        .chain(self.peers.iter().map(peer))
        .collect()
    }

    pub fn add_to(
        &self,
        section: &mut Section,
        title: &str,
        name: &str,
        peers: &[&str],
        unit: f64,
    ) {
        section.add(
            title,
            &[&["input | one read | hullkit | in reads"], peers].concat().join(" | "),
            self.cells(name, unit),
        );
    }
}

pub struct Arena<'a> {
    pub bench: &'a Bench,
    pub section: &'a mut Section,
    pub peers: Peers,
}

impl<'a> Arena<'a> {
    pub fn new(bench: &'a Bench, section: &'a mut Section) -> Result<Self> {
        let peers = Peers::find(Duration::from_secs(Self::patience(bench)))?;
        section.notes.extend(peers.advice().cloned());
        Ok(Self { bench, section, peers })
    }

    /// The seconds after which a peer has timed out.
    pub fn patience(bench: &Bench) -> u64 {
        bench.size(12, 1)
    }

    /// Races on calls of `call` points each. Every coordinate must be exact as an `f64`.
    pub fn race<T: Scalar + bytemuck::Pod>(
        &mut self,
        name: &str,
        points: &[[T; 2]],
        call: usize,
        names: &[&str],
    ) -> Result<Race> {
        self.bench.doing(format!("{name}, {call} {} points", T::NAME));
        let wide: Vec<_> = points.iter().map(|point| point.map(T::to_f64)).collect();
        let expected = wide
            .chunks(call)
            .map(|part| exact::monotone_chain(part, Drop))
            .collect::<Result<Vec<_>, _>>()?;
        let is_right = |(part, hull): (&[[T; 2]], &Hull<f64>)| {
            convex_hull(part).is_ok_and(|ours| ours.indices() == hull.indices())
        };
        self.section.check(
            format!("our hull of {name}, {call} points"),
            points.chunks(call).zip(&expected).all(is_right),
        );

        self.peers.load(&wide)?;
        let mut peers =
            names.iter().map(|name| self.peers.start(name, call)).collect::<Result<Vec<_>>>()?;
        peers.iter_mut().flatten().try_for_each(|peer| peer.check(&expected))?;
        let ours = match points.len() == call {
            true => timed(|| convex_hull(points)),
            false => timed(|| {
                points.chunks(call).for_each(|part| drop(std::hint::black_box(convex_hull(part))))
            }),
        };
        let theirs =
            peers.iter_mut().map(|peer| Box::new(|| peer.as_mut()?.time()) as Contender<'_>);
        let times =
            self.bench.race_all(0.5, [reading(points), ours].into_iter().chain(theirs).collect());

        let mut times = times.into_iter().map(|time| time.map(|time| time.each(expected.len())));
        let [read, ours] = [(); 2].map(|()| times.next().flatten().expect("it cannot drop out"));
        Ok(Race {
            read,
            ours,
            peers: peers
                .iter()
                .zip(times)
                .map(|(peer, time)| Some((peer.as_ref()?.outcome, time)))
                .collect(),
        })
    }

    pub fn lead(&mut self, what: &str, lead: Option<f64>, wanted: f64) {
        lead.into_iter().for_each(|lead| self.section.target(what, lead, AtLeast(wanted)));
    }
}
