//! `cargo xtask compat`: compares every published crate's API with the last release's.

use anyhow::{Context, Result};

use crate::shell::{command, output, run, target};

/// The commit of release 0.1.
const RELEASE: &str = "04ef932";

/// The libraries in that release.
const CRATES: [&str; 8] = [
    "hullkit",
    "hullkit-approx",
    "hullkit-assoc",
    "hullkit-exact",
    "hullkit-filter",
    "hullkit-geom",
    "hullkit-io",
    "hullkit-rank",
];

pub fn run_all() -> Result<()> {
    // It is installed beside the build, unless the user has it already.
    let tools = target().join("tools");
    let paths = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths(std::env::split_paths(&paths).chain([tools.join("bin")]))?;
    if output(command("cargo", "semver-checks --version").env("PATH", &path)).is_err() {
        run(command("cargo", "install cargo-semver-checks --locked --debug --root").arg(&tools))
            .context("cannot install cargo-semver-checks")?;
    }
    // Under semantic versioning 0.2 may break 0.1. We promise more, so every change counts as minor.
    let arguments = format!(
        "semver-checks --baseline-rev {RELEASE} --release-type minor --all-features -p {}",
        CRATES.join(" -p ")
    );
    run(command("cargo", &arguments).env("PATH", &path))
}
