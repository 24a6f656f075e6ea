//! Whole jobs of many hulls: from Python against SedonaDB, DuckDB and Shapely, and on the command line.
//! The Python timing is in `crates/hullkit-py/benches/`.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufWriter, Write};

use hullkit_testkit::Rng;
use serde::Deserialize;

use super::prelude::*;
use super::scripts::script;
use crate::shell::{self, command, output, target};

pub const TITLE: &str = "Many hulls";
pub const KIND: Kind = Kind::Package;

const PEERS: [&str; 3] = ["SedonaDB", "DuckDB", "Shapely"];

#[derive(Deserialize)]
struct Measured {
    versions: String,
    races: Vec<Race>,
}

#[derive(Deserialize)]
struct Race {
    name: String,
    target: f64,
    agrees: bool,
    seconds: HashMap<String, Vec<f64>>,
}

/// The seconds for a tenth of the rows and for all, and the peak memory in bytes.
#[derive(Deserialize)]
struct Stream {
    rows: usize,
    short: f64,
    long: f64,
    peak: f64,
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    let Measured { versions, races } = script(bench, "jobs", &[])?;
    for Race { name, target, agrees, seconds } in races {
        let time = |contender: &str| seconds.get(contender).cloned().map(Timing::of);
        let ours = Timing::of(seconds["hullkit"].clone());
        let columns = [&["hullkit", "two threads"][..], &PEERS, &["Polars"]].concat();
        let cells =
            columns.iter().map(|name| time(name).map_or("–".into(), |time| Cell::time(time, MS)));
        section.add(
            "From the data to the answers (ms)",
            &format!("job | {}' min and max", columns.join(" | ")),
            row![&name[..]].into_iter().chain(cells).collect(),
        );
        section.check(format!("all agree on {name}"), agrees);
        let lead = PEERS
            .into_iter()
            .filter_map(time)
            .map(|peer| peer.over(ours))
            .fold(f64::INFINITY, f64::min);
        section.target(&format!("the best peer / hullkit, {name}"), lead, AtLeast(target));
        if let Some(two) = time("two threads").filter(|_| name.ends_with("groups")) {
            section.target(&format!("one thread / two, {name}"), ours.over(two), AtLeast(1.6));
        }
    }
    let Stream { rows, short, long, peak } = script(bench, "stream", &[])?;
    section.target(
        &format!("Python's peak memory on {rows} streamed rows (MB)"),
        peak / 1e6,
        AtMost(300.0),
    );
    section.target("their time / that of a tenth of them", long / short, AtMost(12.0));
    section.note(format!(
        "{versions}. All are on one thread but the second column, and each peer is in the fastest of the forms \
         tried. The SQL engines' tables are loaded beforehand. The rows are an Arrow table, shuffled, and each \
         group is a normal cloud. For SpatialBench, the month is a ready column, and all find the same 100 \
         largest areas."
    ));
    command_line(bench, section)
}

fn command_line(bench: &Bench, section: &mut Section) -> Result<()> {
    shell::run(&mut command("cargo", "build --release --quiet -p hullkit-cli"))?;
    let (rows, file) = (bench.size(10_000_000, 100_000), tempfile::NamedTempFile::new()?);
    let (mut text, mut rng) = (BufWriter::new(File::create(&file)?), Rng::with_seed(bench.seed));
    writeln!(text, "id,x,y")?;
    for [x, y] in Shape::Normal.points(rows, bench.seed) {
        writeln!(text, "{},{x},{y}", rng.usize(..rows / 100))?;
    }
    text.flush()?;

    let hullkit = |flags| {
        output(
            command(target().join("release/hullkit"), flags)
                .args(["--threads", "1"])
                .arg(file.path()),
        )
    };
    let forms = ["--summary", "--summary --group-by id", "--group-by id"];
    section.check("a row for each group", hullkit(forms[1])?.lines().count() == rows / 100 + 1);
    let times = bench.race_all(10.0, forms.map(|flags| timed(move || hullkit(flags))).into());
    let times: Vec<_> = times.into_iter().flatten().collect();
    let title = format!(
        "The command line on a CSV of {rows} rows with {} ids, on one thread (ms)",
        rows / 100
    );
    for (flags, &time) in forms.into_iter().zip(&times) {
        section.add(&title, "flags | time", row![flags, Cell::time(time, MS)]);
        if flags != forms[0] {
            section.target(&format!("`{flags}` / ungrouped"), time.over(times[0]), AtMost(3.0));
        }
    }
    Ok(())
}
