//! The `hullkit` command. `docs/command-line.md` is its manual.

#![forbid(unsafe_code)]

mod args;
mod demo;
mod input;
mod output;
mod run;
mod store;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::args::{Args, Type};

fn main() -> ExitCode {
    match dispatch(&Args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever was reading has all that they wanted.
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            output::tell("error", describe(&error));
            ExitCode::FAILURE
        }
    }
}

fn dispatch(args: &Args) -> Result<()> {
    if let Some(shell) = args.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Args::command(), "hullkit", &mut script);
        return Ok(io::stdout().write_all(&script)?);
    }
    if let Some(threads) = args.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global()?;
    }
    if args.demo {
        return demo::run(args);
    }
    if args.files.is_empty() && io::stdin().is_terminal() {
        args::misuse("give a file, or pipe points in, or try --demo");
    }
    match args.coordinate {
        Type::F64 => run::run::<f64>(args),
        Type::F32 => run::run::<f32>(args),
        Type::I64 => run::run::<i64>(args),
        Type::I32 => run::run::<i32>(args),
    }
}

/// A reader's error already says all that its source does.
fn describe(error: &anyhow::Error) -> String {
    if error.is::<hullkit_io::Error>() { error.to_string() } else { format!("{error:#}") }
}
