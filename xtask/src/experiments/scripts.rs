//! The Python scripts in `crates/hullkit-py/benches/`, which print their timings as JSON.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::prelude::*;
use crate::shell::{self, command, output, python_with_wheel};

/// Runs a script with the seed, "full" or "quick", and any paths. All share one environment.
pub fn script<V: DeserializeOwned>(bench: &Bench, name: &str, paths: &[&Path]) -> Result<V> {
    static PYTHON: OnceLock<PathBuf> = OnceLock::new();
    let python = match PYTHON.get() {
        Some(python) => python,
        None => {
            let python = python_with_wheel()?;
            shell::run(&mut command(
                &python,
                "-m pip install --quiet -r crates/hullkit-py/benches/requirements.txt",
            ))?;
            PYTHON.get_or_init(|| python)
        }
    };
    let arguments = format!(
        "crates/hullkit-py/benches/{name}.py {} {}",
        bench.seed,
        bench.size("full", "quick")
    );
    Ok(serde_json::from_str(&output(command(python, &arguments).args(paths))?)?)
}

/// The seconds of each run of so many contenders, and whether their results agreed.
#[derive(Deserialize)]
pub struct Race<const N: usize> {
    name: String,
    agrees: bool,
    seconds: Vec<Vec<f64>>,
}

impl<const N: usize> Race<N> {
    /// Its name and its timings, once its agreement is among the section's checks.
    pub fn checked(self, section: &mut Section) -> (String, [Timing; N]) {
        section.check(format!("the results agree for {}", self.name), self.agrees);
        (self.name, std::array::from_fn(|at| Timing::of(self.seconds[at].clone())))
    }
}
