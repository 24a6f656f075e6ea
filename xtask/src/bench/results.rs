//! What experiments produce, and what `results.json` holds.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::figure::figure;
use super::plot::Plot;

/// The titles of the tables that judge, which a report shows first.
pub const CLAIMS: &str = "Claims";
pub const CONTROLS: &str = "Controls";
pub const TARGETS: &str = "Targets";

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub setting: Setting,
    pub sections: Vec<Section>,
}

#[derive(Serialize, Deserialize)]
pub struct Setting {
    pub cpu: String,
    pub threads: usize,
    pub simd: String,
    pub compiler: String,
    pub commit: String,
    pub seed: u64,
    pub quick: bool,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cpu, threads, simd, compiler, commit, seed, quick } = self;
        let caveat =
            if *quick { "; a quick run, whose times and verdicts mean little" } else { "" };
        write!(
            f,
            "{cpu}, {threads} threads, {simd}, {compiler}, commit {commit}, seed {seed}{caveat}"
        )
    }
}

/// One experiment's results.
#[derive(Default, Serialize, Deserialize)]
pub struct Section {
    pub name: String,
    pub title: String,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
    pub plots: Vec<Plot>,
    pub checks: Vec<Check>,
}

/// A fact that does not depend on time. If one fails, so does the run.
#[derive(Serialize, Deserialize)]
pub struct Check {
    pub what: String,
    pub passed: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    /// The first cell names the row.
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Cell {
    pub text: String,
    /// The number behind the text, for `--baseline`.
    pub value: Option<f64>,
}

/// A row of anything that converts to cells.
#[macro_export]
macro_rules! row {
    ($($cell:expr),* $(,)?) => {
        vec![$($crate::bench::results::Cell::from($cell)),*]
    };
}

impl Cell {
    pub fn new(value: f64, unit: &str) -> Self {
        Self { text: figure(value) + unit, value: value.is_finite().then_some(value) }
    }

    pub fn and(self, remark: &str) -> Self {
        Self { text: format!("{}, {remark}", self.text), ..self }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::new(value, "")
    }
}

impl From<usize> for Cell {
    fn from(value: usize) -> Self {
        (value as f64).into()
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, value: None }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Section {
    pub fn new(name: &str, title: &str) -> Self {
        Self { name: name.into(), title: title.into(), ..Self::default() }
    }

    /// Adds a row to the table with this title, which is made if need be. `columns` are separated by
    /// `|`.
    pub fn add(&mut self, title: &str, columns: &str, row: Vec<Cell>) {
        let columns: Vec<_> = columns.split('|').map(|name| name.trim().to_owned()).collect();
        assert_eq!(columns.len(), row.len(), "{title}");
        match self.tables.iter_mut().find(|table| table.title == title) {
            Some(table) => table.rows.push(row),
            None => self.tables.push(Table { title: title.into(), columns, rows: vec![row] }),
        }
    }

    pub fn check(&mut self, what: impl Into<String>, passed: bool) {
        self.checks.push(Check { what: format!("{}: {}", self.name, what.into()), passed });
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// The tables, with the verdicts first.
    pub fn ordered_tables(&self) -> Vec<&Table> {
        let mut tables: Vec<_> = self.tables.iter().collect();
        tables.sort_by_key(|table| {
            [CLAIMS, TARGETS, CONTROLS].iter().position(|title| *title == table.title).unwrap_or(3)
        });
        tables
    }
}
