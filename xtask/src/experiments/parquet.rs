//! The command line on Parquet, against pyarrow's reading alone. The timing is in
//! `crates/hullkit-py/benches/`.

use serde::Deserialize;

use super::prelude::*;
use super::scripts::{Race, script};
use crate::shell::{self, command, target};

pub const TITLE: &str = "Parquet on the command line";
pub const KIND: Kind = Kind::Package;

#[derive(Deserialize)]
struct Measured {
    rows: usize,
    version: String,
    files: Vec<File>,
}

#[derive(Deserialize)]
struct File {
    #[serde(flatten)]
    race: Race<2>,
    peak: f64,
}

pub fn run(bench: &Bench, section: &mut Section) -> Result<()> {
    shell::run(&mut command("cargo", "build --release --quiet -p hullkit-cli"))?;
    let Measured { rows, version, files } =
        script(bench, "parquet_files", &[&target().join("release/hullkit")])?;
    let peak = files.iter().map(|file| file.peak).fold(0.0, f64::max);
    for File { race, .. } in files {
        let (name, [ours, theirs]) = race.checked(section);
        let cells = row![&name[..], Cell::time(ours, MS), Cell::time(theirs, MS)];
        section.add(
            &format!("{rows} rows on one thread (ms)"),
            "file | hullkit's whole run | pyarrow's reading",
            cells,
        );
        section.target(&format!("hullkit / pyarrow, {name}"), ours.over(theirs), AtMost(1.3));
    }
    section.target("peak resident memory (MB)", peak / 1e6, AtMost(100.0));
    section.note(format!(
        "pyarrow {version} reads the two columns, in a process that is already running."
    ));
    Ok(())
}
