//! `cargo xtask compat`: compares every published crate's API with that of each release.

use anyhow::{Context, Result};

use crate::shell::{command, output, run, target};

/// Each release's commit, and the libraries that first appeared in it, oldest first.
const RELEASES: [(&str, &str); 2] = [
    // 0.1
    (
        "04ef932",
        "hullkit hullkit-approx hullkit-assoc hullkit-exact hullkit-filter hullkit-geom hullkit-io hullkit-rank",
    ),
    // 0.2
    ("d256cd9", "hullkit-image hullkit-sphere hullkit-table"),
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
    let mut libraries = Vec::new();
    for (commit, added) in RELEASES {
        libraries.extend(added.split(' '));
        // Under semantic versioning 0.2 may break 0.1. We promise more, so every change counts as minor.
        let arguments = format!(
            "semver-checks --baseline-rev {commit} --release-type minor --all-features -p {}",
            libraries.join(" -p ")
        );
        run(command("cargo", &arguments).env("PATH", &path))?;
    }
    Ok(())
}
