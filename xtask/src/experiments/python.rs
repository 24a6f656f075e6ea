//! The Python package against SciPy, Shapely and OpenCV, and through Dask. The timing itself is in
//! `crates/hullkit-py/benches/peers.py`.

use std::collections::HashMap;

use serde::Deserialize;

use super::prelude::*;
use crate::shell::{command, output, python_with_wheel};

pub const TITLE: &str = "Python and Dask";
pub const KIND: Kind = Kind::Package;

#[derive(Deserialize)]
struct Measured {
    versions: String,
    races: Vec<Race>,
    dask: HashMap<String, f64>,
}

#[derive(Deserialize)]
struct Race {
    shape: String,
    points: usize,
    seconds: HashMap<String, Vec<f64>>,
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let script = format!(
        "crates/hullkit-py/benches/peers.py {} {}",
        bench.seed,
        bench.size("full", "quick")
    );
    let Measured { versions, races, dask } =
        serde_json::from_str(&output(&mut command(python_with_wheel()?, &script))?)?;
    for Race { shape, points, seconds } in races {
        let times @ [ours, theirs @ ..] =
            ["hullkit", "SciPy", "Shapely", "OpenCV"].map(|name| Timing::of(seconds[name].clone()));
        let name = format!("{shape}, {points}");
        let cells =
            row![&name[..]].into_iter().chain(times.map(|time| Cell::time(time, MS))).collect();
        section.add(
            "One call on one thread (ms)",
            "input | hullkit | SciPy | Shapely | OpenCV (float32)",
            cells,
        );
        if points == 16 {
            section.target("a call on 16 points (µs)", ours.median / US, AtMost(3.0));
        } else {
            let lead = theirs.iter().map(|time| time.over(ours)).fold(f64::INFINITY, f64::min);
            section.target(&format!("the best peer / hullkit, {name}"), lead, AtLeast(25.0));
        }
    }
    let cells =
        row![dask["points"], dask["seconds"], dask["making"], dask["peak"] / 1e6, dask["state"]];
    let columns = "points | make and reduce (s) | make alone (s) | a worker's peak memory (MB) | final state (bytes)";
    section.add("A uniform square through Dask, on two worker processes", columns, cells);
    section.note(format!("{versions}. Each peer is given its own ready form of the points."));
    Ok(())
}
