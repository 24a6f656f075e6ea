//! The project's own tasks: `cargo xtask --help`.

#![forbid(unsafe_code)]

mod bench;
mod ci;
mod compat;
mod cross;
mod experiments;
mod peers;
mod shell;
mod soak;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Reproduce the papers' tables, and race the peers
    Bench(bench::Args),
    /// Compare hulls, groups, operations and the globe with the oracle on random hard input, for a given time
    Soak(soak::Args),
    /// Run hard inputs on ARM, WebAssembly and 32 bits, and compare the answers with this machine's
    Cross,
    /// Run every check
    Ci,
    /// Check that the Rust API of every release is all still there
    Compat,
    #[command(hide = true)]
    Worker(peers::worker::Args),
    #[command(hide = true)]
    Job { arguments: Vec<String> },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(args) => bench::run(&args, experiments::ALL),
        Task::Soak(args) => soak::run(&args),
        Task::Cross => cross::run_all(),
        Task::Ci => ci::run_all(),
        Task::Compat => compat::run_all(),
        Task::Worker(args) => peers::worker::serve(&args),
        Task::Job { arguments } => {
            peers::jobs::serve(&arguments).map_err(anyhow::Error::from_boxed)
        }
    }
}
