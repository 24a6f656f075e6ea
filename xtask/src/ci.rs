//! `cargo xtask ci`: every check, the quick ones first. It needs Rust and Python 3.

use anyhow::{Result, ensure};

use crate::shell::{command, output, python_with_wheel, run};

/// The crates that must build without `std`.
pub const NO_STD: [&str; 8] = [
    "hullkit-geom",
    "hullkit-rank",
    "hullkit-filter",
    "hullkit-exact",
    "hullkit-assoc",
    "hullkit-approx",
    "hullkit-image",
    "hullkit",
];

const FEATURES: [&str; 8] =
    ["std", "rayon", "sphere", "geo-types", "glam", "mint", "nalgebra", "serde"];

/// All that the facade's default build may pull in, beside hullkit's own crates.
const LIGHT: &str = "bitvec cfg-if crc32fast crossbeam-deque crossbeam-epoch crossbeam-utils either fearless_simd funty libc libm radium rayon rayon-core smallvec tap wyz";

fn cargo(arguments: &str) -> Result<()> {
    run(command("cargo", arguments)
        .env("RUSTDOCFLAGS", "-D warnings")
        .env("HULLKIT_REQUIRE_CORPUS", "1"))
}

pub fn run_all() -> Result<()> {
    cargo("fmt --all --check")?;
    cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings")?;

    cargo(&format!("clippy --no-default-features -p {} -- -D warnings", NO_STD.join(" -p ")))?;
    let enabled = output(&mut command(
        "cargo",
        "tree -p hullkit --no-default-features -e normal --prefix none -f {f}",
    ))?;
    ensure!(
        !enabled.split([',', '\n', ' ']).any(|feature| feature == "std"),
        "a dependency turns std on"
    );
    for feature in FEATURES {
        cargo(&format!(
            "clippy -p hullkit --no-default-features --features {feature} -- -D warnings"
        ))?;
    }
    for line in output(&mut command("cargo", "tree -p hullkit -e normal --prefix none"))?.lines() {
        let name = line.split(' ').next().unwrap_or(line);
        ensure!(
            NO_STD.contains(&name) || LIGHT.split(' ').any(|light| light == name),
            "the facade depends on {name}"
        );
    }
    cargo("doc --workspace --no-deps --all-features")?;

    cargo("test --workspace")?;
    let xtask = std::env::current_exe()?;
    run(command(&xtask, "bench --quick").env("HULLKIT_REQUIRE_CORPUS", "1"))?;
    run(&mut command(&xtask, "soak --seconds 10 --seed 1"))?;

    let python = python_with_wheel()?;
    for tool in ["ruff check", "ruff format --check", "mypy", "pytest"] {
        run(command(&python, &format!("-m {tool}")).env("HULLKIT_REQUIRE_CORPUS", "1"))?;
    }
    Ok(())
}
