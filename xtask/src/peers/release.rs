//! Release 0.2 as a peer: [`jobs`](super::jobs), built against that commit of this repository.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::shell::{command, output, root, target};

const COMMIT: &str = "d256cd9";

const MANIFEST: &str = r#"[package]
name = "released"
edition = "2024"

[dependencies]
hullkit = { path = "source/crates/hullkit" }

[workspace]
exclude = ["source"]
"#;

const MAIN: &str = "mod jobs;
fn main() {
    jobs::serve(&Vec::from_iter(std::env::args().skip(1))).unwrap();
}
";

/// Builds it under `target`, and returns its program.
pub fn build() -> Result<PathBuf> {
    let folder = target().join("bench/released");
    let (source, archive) = (folder.join("source"), folder.join("source.tar"));
    if !source.join("Cargo.lock").exists() {
        fs::create_dir_all(&source)?;
        output(command("git", "archive --output").arg(&archive).arg(COMMIT))?;
        output(command("tar", "-xf").arg(&archive).arg("-C").arg(&source))?;
        fs::copy(source.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    }
    fs::create_dir_all(folder.join("src"))?;
    let jobs = fs::read_to_string(root().join("xtask/src/peers/jobs.rs"))?;
    for (file, text) in [("Cargo.toml", MANIFEST), ("src/main.rs", MAIN), ("src/jobs.rs", &jobs)] {
        // Writing a file again would make cargo build it again.
        if fs::read_to_string(folder.join(file)).ok().as_deref() != Some(text) {
            fs::write(folder.join(file), text)?;
        }
    }
    output(command("cargo", "build --release --target-dir target").current_dir(&folder))?;
    Ok(folder.join("target/release/released"))
}
