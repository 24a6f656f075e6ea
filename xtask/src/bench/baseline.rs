//! `--baseline`: what has changed since an earlier run.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};

use super::results::{Cell, Results, Section};
use crate::row;

/// Smaller changes are within the noise of a shared machine.
const NOTABLE: f64 = 0.1;

pub fn load(path: &Path) -> Result<Results> {
    let read = || anyhow::Ok(serde_json::from_slice(&std::fs::read(path)?)?);
    read().with_context(|| format!("cannot read {} as an earlier results.json", path.display()))
}

/// Every number, under its experiment, table, row and column.
fn numbers(results: &Results) -> impl Iterator<Item = ([&str; 4], f64)> {
    let tables = results
        .sections
        .iter()
        .flat_map(|section| section.tables.iter().map(move |table| (section, table)));
    let rows =
        tables.flat_map(|(section, table)| table.rows.iter().map(move |row| (section, table, row)));
    rows.flat_map(|(section, table, row)| {
        let cells = row.iter().zip(&table.columns).skip(1);
        cells.filter_map(|(cell, column)| {
            Some((
                [&section.name, &table.title, &row[0].text, column].map(String::as_str),
                cell.value?,
            ))
        })
    })
}

pub fn compare(earlier: &Results, now: &Results) -> Section {
    let (before, mut section) = (
        numbers(earlier).collect::<HashMap<_, _>>(),
        Section::new("baseline", "Against the baseline"),
    );
    let shared: Vec<_> =
        numbers(now).filter_map(|(key, value)| Some((key, *before.get(&key)?, value))).collect();
    for &([name, table, row, column], old, new) in
        shared.iter().filter(|(_, old, new)| (new - old).abs() > NOTABLE * old.abs())
    {
        let cells = row![name, table, row, column, old, new, Cell::new(new / old, "×")];
        section.add(
            "Changes of over 10 %",
            "experiment | table | row | column | before | now | ratio",
            cells,
        );
    }
    section.note(format!(
        "{} figures are in both runs. The baseline: {}.",
        shared.len(),
        earlier.setting
    ));
    section
}
