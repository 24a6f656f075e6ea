//! `cargo xtask soak`: a differential run against the oracle. Case k of a run has the seed
//! `--seed` + k, so a failure can be replayed by itself.

mod groups;
mod planar;
mod sphere;

use std::panic;
use std::time::{Instant, SystemTime};

use anyhow::{Context, Result, anyhow};
use hullkit_testkit::{Rng, Scalar, operations};

#[derive(clap::Args)]
pub struct Args {
    /// How long to run
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    /// The first case's seed [default: from the clock]
    #[arg(long)]
    seed: Option<u64>,
}

const SUBJECTS: [&str; 4] = ["hulls", "groups", "operations", "the globe"];

fn case<T: Scalar>(subject: &str, rng: &mut Rng) -> Result<()> {
    match subject {
        "hulls" => planar::case::<T>(rng),
        "groups" => groups::case::<T>(rng),
        "the globe" => sphere::case(rng),
        _ => {
            let is_grid = rng.bool();
            let [a, b] = operations::pair::<T>(is_grid, rng);
            operations::check_intersection(&a, &b, is_grid);
            operations::check_distance(&a, &b);
            operations::check_sum(&a, &b);
            operations::check_tangents(&a, &b);
            // It is refused where a corner would overflow.
            _ = operations::checked_enclosing_area(&a, rng.usize(3..9));
            Ok(())
        }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let first = args.seed.unwrap_or(SystemTime::UNIX_EPOCH.elapsed()?.as_micros() as u64);
    let (start, mut counts) = (Instant::now(), [0; SUBJECTS.len()]);
    for seed in (0..).map(|number| first.wrapping_add(number)) {
        let mut rng = Rng::with_seed(seed);
        let by_type = [
            case::<f64>,
            case::<f64>,
            case::<f32>,
            case::<i64>,
            case::<i32>,
            case::<i16>,
            case::<u32>,
            case::<u16>,
        ];
        let (case, subject) =
            (by_type[rng.usize(..by_type.len())], [0, 0, 0, 1, 2, 2, 2, 3][rng.usize(..8)]);
        panic::catch_unwind(move || case(SUBJECTS[subject], &mut rng))
            .unwrap_or_else(|_| Err(anyhow!("it panicked")))
            .with_context(|| format!("a case of {} fails: --seed {seed}", SUBJECTS[subject]))?;
        counts[subject] += 1;
        if start.elapsed().as_secs() >= args.seconds {
            break;
        }
    }
    let counts = Vec::from_iter(
        counts.iter().zip(SUBJECTS).map(|(count, subject)| format!("{count} of {subject}")),
    );
    println!("All cases from seed {first} agree with the oracle: {}", counts.join(", "));
    Ok(())
}
