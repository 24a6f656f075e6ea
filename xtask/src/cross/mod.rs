//! `cargo xtask cross`: runs the program `hullkit-cross` on other platforms, and compares its answers with the host's.

mod cases;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::ci::NO_STD;
use crate::shell::{command, output, run, target};

struct Platform {
    triple: &'static str,
    flags: &'static str,
    /// The program that runs it, with its first arguments.
    runner: &'static str,
    linker: &'static str,
    /// Debian's packages for those two.
    packages: &'static str,
    /// An instruction set that must have run.
    simd: &'static str,
}

const PLATFORMS: [Platform; 3] = [
    Platform {
        triple: "aarch64-unknown-linux-gnu",
        flags: "-Ctarget-feature=+crt-static",
        runner: "qemu-aarch64",
        linker: "aarch64-linux-gnu-gcc",
        packages: "gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user",
        simd: "NEON",
    },
    Platform {
        triple: "wasm32-unknown-unknown",
        flags: "-Ctarget-feature=+simd128",
        runner: "node crates/hullkit-cross/run.mjs",
        linker: "wasm-ld",
        packages: "lld nodejs",
        simd: "SIMD128",
    },
    Platform {
        triple: "i686-unknown-linux-gnu",
        flags: "-Ctarget-feature=+crt-static",
        runner: "qemu-i386",
        linker: "i686-linux-gnu-gcc",
        packages: "gcc-i686-linux-gnu libc6-dev-i386-cross qemu-user",
        simd: "SSE2",
    },
];

/// It has no floating-point unit and no atomic updates.
const BARE_METAL: &str = "thumbv6m-none-eabi";

/// Debian's compiler, which can build the standard library for any target.
const DEBIAN: [&str; 2] = ["/usr/bin/cargo", "/usr/bin/rustc"];
const DEBIAN_PACKAGES: &str = "rustc-web cargo-web rust-web-src";

/// `cargo build` for a target: rustup's if it has that, and else Debian's with these parts of the standard library.
fn build(triple: &str, library: &str) -> Result<Command> {
    let installed = output(&mut command("rustup", "target list --installed")).unwrap_or_default();
    let has_source = output(&mut command(DEBIAN[1], "--print sysroot"))
        .is_ok_and(|root| Path::new(&root).join("lib/rustlib/src/rust/library").exists());
    let mut build = if installed.lines().any(|line| line == triple) {
        command("cargo", "build")
    } else if has_source {
        let mut build = command(DEBIAN[0], &format!("build -Zbuild-std={library}"));
        build.env("RUSTC", DEBIAN[1]).env("RUSTC_BOOTSTRAP", "1");
        build
    } else {
        bail!(
            "there is no standard library for {triple}: run `rustup target add {triple}`, or install Debian's {DEBIAN_PACKAGES}"
        );
    };
    build
        .args(["--quiet", "--locked", "--release", "--target", triple, "--target-dir"])
        .arg(target().join("cross"));
    Ok(build)
}

impl Platform {
    /// The command that builds the program, if everything is installed.
    fn build(&self) -> Result<Command> {
        for tool in [self.linker, self.runner()[0]] {
            let is_installed = output(&mut command(tool, "--version")).is_ok();
            ensure!(
                is_installed,
                "{} needs {tool}: install Debian's {}",
                self.triple,
                self.packages
            );
        }
        let mut build = build(self.triple, "std,panic_abort")?;
        // An overflow of a 32-bit index must not pass unseen.
        build.args(["-p", "hullkit-cross"]).env(
            "RUSTFLAGS",
            format!("{} -Clinker={} -Coverflow-checks -Cpanic=abort", self.flags, self.linker),
        );
        Ok(build)
    }

    fn runner(&self) -> [&str; 2] {
        self.runner.split_once(' ').unwrap_or((self.runner, "")).into()
    }

    fn report(&self, cases: &Path) -> Result<String> {
        let name =
            if self.triple.starts_with("wasm") { "hullkit-cross.wasm" } else { "hullkit-cross" };
        let program = target().join("cross").join(self.triple).join("release").join(name);
        let [runner, arguments] = self.runner();
        output(command(runner, arguments).arg(program).stdin(File::open(cases)?))
    }
}

pub fn run_all() -> Result<()> {
    let builds = PLATFORMS.iter().map(Platform::build).collect::<Result<Vec<_>>>()?;
    run(build(BARE_METAL, "core,alloc")?
        .arg("--no-default-features")
        .args(NO_STD.iter().flat_map(|name| ["-p", name])))?;
    println!("{BARE_METAL}: the no_std crates build");

    let (cases, file) = (cases::all()?, tempfile::NamedTempFile::new()?);
    fs::write(&file, cases.concat())?;
    let expected = hullkit_cross::report(&cases.concat());
    println!(
        "the host: {} cases agree with the oracle, on {}",
        cases.len(),
        expected.lines().next().unwrap_or_default()
    );

    for (platform, mut build) in PLATFORMS.iter().zip(builds) {
        run(&mut build)?;
        let (found, triple) = (platform.report(file.path())?, platform.triple);
        let sets = found.lines().next().unwrap_or_default();
        ensure!(
            sets.split(", ").any(|set| set == platform.simd),
            "{triple} ran on {sets}, without {}",
            platform.simd
        );
        if let Some((ours, theirs)) =
            expected.lines().zip(found.lines()).skip(1).find(|(ours, theirs)| ours != theirs)
        {
            bail!("{triple} differs from the host\nhost: {ours:.300}\nthere: {theirs:.300}");
        }
        ensure!(found.lines().count() == expected.lines().count(), "{triple} stopped early");
        println!("{triple} in {}: the same answers, on {sets}", platform.runner()[0]);
    }
    Ok(())
}
