//! Hulls on the globe, against S2 and against the plane. The timing is in `crates/hullkit-py/benches/`.

use serde::Deserialize;

use super::prelude::*;
use super::scripts::{Race, script};

pub const TITLE: &str = "On the globe";
pub const KIND: Kind = Kind::Package;

#[derive(Deserialize)]
struct Measured {
    points: usize,
    version: String,
    ones: Vec<Race<2>>,
    repeated: Vec<Race<2>>,
    groups: Vec<Race<3>>,
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let Measured { points, version, ones, repeated, groups } = script(bench, "sphere", &[])?;
    let wanted = |races: Vec<Race<2>>, lead: f64| races.into_iter().map(move |race| (race, lead));
    for (race, lead) in wanted(ones, 50.0).chain(wanted(repeated, 5.0)) {
        let (name, [ours, theirs]) = race.checked(section);
        let title = format!("One hull of {points} points, some 2,000 km wide (ms)");
        section.add(
            &title,
            "region | hullkit | S2",
            row![&name[..], Cell::time(ours, MS), Cell::time(theirs, MS)],
        );
        section.target(&format!("S2 / hullkit, {name}"), theirs.over(ours), AtLeast(lead));
    }
    for race in groups {
        let (name, times @ [globe, plane, _]) = race.checked(section);
        let cells = row![&name[..]].into_iter().chain(times.map(|time| Cell::time(time, MS)));
        let columns = "groups | on the globe | in the plane | on the globe, with areas";
        section.add(&format!("The hulls of {points} shuffled rows (ms)"), columns, cells.collect());
        section.target(&format!("globe / plane, {name}"), globe.over(plane), AtMost(3.0));
    }
    section.note(format!(
        "From Python, on one thread. S2 is spherely {version}, given its multi-point ready made. An area takes a geodesic for each edge."
    ));
    Ok(())
}
