//! hullkit's own jobs as a worker. It is part of xtask, and is also built alone against release 0.2, so that the two
//! are timed by the same code. It may therefore use only the standard library and the facade's API in that release.
//!
//! Its arguments are a job, a file of `f64` pairs, and the points in each call. It prints `ready`, and then the seconds
//! of one run for each line that it reads.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use hullkit::approx::Method;
use hullkit::{Batch, Options, convex_hull, locate_all};

pub fn serve(arguments: &[String]) -> Result<(), Box<dyn Error + Send + Sync>> {
    let [job, file, call] = arguments else {
        return Err("expected a job, a file and a size".into());
    };
    let (bytes, call) = (std::fs::read(file)?, call.parse::<usize>()?);
    let values = bytes.as_chunks().0.as_chunks().0.iter();
    let points = &Vec::from_iter(values.map(|pair: &[_; 2]| pair.map(f64::from_ne_bytes)))[..];
    let (hull, offsets) = (convex_hull(points)?, Vec::from_iter((0..=points.len()).step_by(call)));
    let (options, mut batch) = (Options::new(), Batch::default());
    println!("ready");
    for _ in std::io::stdin().lines() {
        let start = Instant::now();
        match &job[..] {
            "hull" => points.chunks(call).for_each(|part| drop(black_box(convex_hull(part)))),
            "batch" => batch.compute(points, &offsets)?,
            "ach" => drop(black_box(options.approximate(points, Method::Ach, 64)?)),
            "bch" => drop(black_box(options.approximate(points, Method::Bch, 64)?)),
            "percent" => drop(black_box(options.percent(95.0).convex_hull(points)?)),
            "locate" => drop(black_box(locate_all(&hull, points))),
            _ => return Err(format!("no job is named {job}").into()),
        }
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
