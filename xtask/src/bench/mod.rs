//! `cargo xtask bench`: runs experiments, and reports them in the terminal, JSON, HTML and the
//! docs.

mod baseline;
mod claims;
pub mod experiment;
mod figure;
mod html;
mod markdown;
pub mod plot;
mod publish;
pub mod results;
pub mod timing;
pub mod verdict;

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use hullkit::filter::internal::Backend;
use hullkit_testkit::corpus::Corpus;
use indicatif::{ProgressBar, ProgressStyle};

use self::experiment::{Bench, Experiment, Kind};
use self::results::{Results, Section, Setting};
use crate::shell::{command, output, target};

#[derive(clap::Args)]
pub struct Args {
    /// The experiments to run [default: those of the five papers]
    names: Vec<String>,
    /// Name the experiments, and stop
    #[arg(long)]
    list: bool,
    /// Small inputs and few rounds, for every experiment that needs no further build
    #[arg(long, conflicts_with = "publish")]
    quick: bool,
    /// Rewrite these experiments' sections of docs/benchmarks.md or docs/reproduction.md
    #[arg(long)]
    publish: bool,
    /// Compare with the results.json of an earlier run
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// The seed of every generator
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

fn setting(args: &Args) -> Setting {
    let said =
        |program, arguments| output(&mut command(program, arguments)).unwrap_or("unknown".into());
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo.lines().find_map(|line| {
        Some(line.strip_prefix("model name")?.split_once(':')?.1.trim().to_owned())
    });
    Setting {
        cpu: model.unwrap_or_else(|| said("sysctl", "-n machdep.cpu.brand_string")),
        threads: rayon::current_num_threads(),
        simd: Backend::best().name().into(),
        compiler: said("rustc", "--version").split(" (").next().unwrap_or_default().into(),
        commit: said("git", "rev-parse --short HEAD")
            + if said("git", "status --porcelain -- crates xtask").is_empty() {
                ""
            } else {
                " with changes"
            },
        seed: args.seed,
        quick: args.quick,
    }
}

fn chosen<'a>(args: &Args, all: &'a [Experiment]) -> Result<Vec<&'a Experiment>> {
    if args.names.is_empty() {
        return Ok(all
            .iter()
            .filter(|e| e.kind == Kind::Paper || args.quick && e.kind == Kind::Product)
            .collect());
    }
    let find = |name: &String| {
        all.iter()
            .find(|e| e.name == name)
            .with_context(|| format!("no experiment is named {name:?}; see --list"))
    };
    args.names.iter().map(find).collect()
}

pub fn run(args: &Args, all: &[Experiment]) -> Result<()> {
    if args.list {
        all.iter().for_each(|e| {
            println!(
                "{:8} {}{}",
                e.name,
                e.title,
                if e.kind == Kind::Paper { " (default)" } else { "" }
            )
        });
        return Ok(());
    }
    let (experiments, earlier) =
        (chosen(args, all)?, args.baseline.as_deref().map(baseline::load).transpose()?);
    let bar = ProgressBar::new(experiments.len() as u64)
        .with_style(ProgressStyle::with_template("{elapsed} [{bar:20}] {prefix}: {msg}")?);
    bar.enable_steady_tick(Duration::from_secs(1));
    let bench = Bench { quick: args.quick, seed: args.seed, corpus: Corpus::find(), bar };
    ensure!(
        bench.corpus.is_some() || std::env::var_os("HULLKIT_REQUIRE_CORPUS").is_none(),
        "the corpus is missing"
    );

    let mut results = Results { setting: setting(args), sections: Vec::new() };
    println!("{}", results.setting);
    for experiment in experiments {
        bench.bar.set_prefix(experiment.name);
        let (mut section, start) =
            (Section::new(experiment.name, experiment.title), Instant::now());
        (experiment.run)(&bench, &mut section)
            .with_context(|| format!("in the experiment {}", experiment.name))?;
        bench.bar.suspend(|| {
            println!("\n{}({:.0?})", markdown::section(&section, None), start.elapsed())
        });
        bench.bar.inc(1);
        results.sections.push(section);
    }
    bench.bar.finish_and_clear();

    if let Some(earlier) = earlier {
        println!("\n{}", markdown::section(&baseline::compare(&earlier, &results), None));
    }
    let folder = target().join("bench");
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("results.json"), serde_json::to_string_pretty(&results)?)?;
    fs::write(folder.join("report.html"), html::report(&results)?)?;
    println!("\nwrote results.json and report.html in {}", folder.display());

    let checks: Vec<_> = results.sections.iter().flat_map(|section| &section.checks).collect();
    let failed: Vec<_> =
        checks.iter().filter(|check| !check.passed).map(|check| &check.what).collect();
    println!("checks: {} passed, {} failed", checks.len() - failed.len(), failed.len());
    ensure!(failed.is_empty(), "figures that do not depend on time are wrong: {failed:#?}");
    if args.publish { publish::publish(&results, all) } else { Ok(()) }
}
