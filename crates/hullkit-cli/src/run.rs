//! The main job: read the files, take each group's hull, and write them.

use anyhow::Result;
use hullkit::Error;
use hullkit_io::{Attributes, Format, Grid, Number, Reader, Record, Report, Sample};
use rayon::prelude::*;

use crate::args::{Args, Type};
use crate::input::{self, Progress};
use crate::output::{Destination, tell};
use crate::store::{Finished, Store, Wanted};

pub fn run<T: Number>(args: &Args) -> Result<()> {
    let format = args.checked_format();
    let destination = Destination::open(args.output().map(AsRef::as_ref))?;
    let (reader, progress) = (Reader::<T>::new(args.read_options()), Progress::start());
    let mut job = Job { args, format, destination, reader, progress, counts: Vec::new() };
    let (finished, sample) = job.read()?;
    let grid = job.reader.grid();
    let in_world = grid.filter(|_| matches!(args.coordinate, Type::F64 | Type::F32));
    // Where a LAS file's scales differ, only the world has true distances and directions.
    let uneven = grid.filter(|grid| !grid.is_square());
    match args.approx {
        None => {
            let records = job.records(&|wanted| finished.exact(wanted, uneven))?;
            drop(finished);
            job.write(Report::new(records).sample(sample), in_world)
        }
        Some(method) => {
            let (moved, sectors) = (uneven.and(in_world), args.sectors as usize);
            let records = job.records(&|wanted| {
                finished.approximate(wanted, method, sectors, uneven, moved.is_some())
            })?;
            let sample = sample.into_f64();
            match moved {
                Some(grid) => job.write(Report::new(records).sample(sample.in_world(grid)), None),
                None => job.write(Report::new(records).sample(sample), in_world),
            }
        }
    }
}

struct Job<'a, T> {
    args: &'a Args,
    format: Format,
    destination: Destination,
    reader: Reader<T>,
    progress: Progress,
    /// The points of each group, before any percentage.
    counts: Vec<u64>,
}

impl<T: Number> Job<'_, T> {
    /// A group has a record for each percentage.
    fn records_per_group(&self) -> usize {
        self.args.percent.len().max(1)
    }

    fn read(&mut self) -> Result<(Finished<T>, Sample<T>)> {
        let (args, per_group) = (self.args, self.records_per_group());
        let (mut store, mut sample, counts) = (Store::new(args), Sample::new(), &mut self.counts);
        input::read_all(&args.files, &mut self.reader, &self.progress, &mut |chunk| {
            if self.format == Format::Svg {
                sample.extend(chunk.group() * per_group, chunk.points());
            }
            Ok(store.take(chunk, counts)?)
        })?;
        self.progress.computing();
        let finished = store.finish(counts)?;
        // A group whose rows were all skipped still has a hull, an empty one.
        counts.resize(if args.has_groups() { self.reader.groups().len() } else { 1 }, 0);
        Ok((finished, sample))
    }

    fn records<U: Number>(
        &self,
        record: &(dyn Fn(Wanted) -> Result<Record<U>, Error> + Sync),
    ) -> Result<Vec<Record<U>>, Error> {
        let (per_group, percents) = (self.records_per_group(), &self.args.percent);
        let (counts, attributes) = (&self.counts, self.reader.attributes());
        let record = |at: usize| {
            let (group, percent) = (at / per_group, percents.get(at % per_group).copied());
            let own = attributes.get(group).cloned().unwrap_or_default();
            let own = percent.into_iter().filter(|_| per_group > 1).fold(own, Attributes::percent);
            Ok(record(Wanted { group, points: counts[group], percent })?.attributes(own))
        };
        // The first error is the first group's, whichever thread meets it.
        let records: Vec<_> = (0..counts.len() * per_group).into_par_iter().map(record).collect();
        records.into_iter().collect()
    }

    /// `grid` moves the report into the world, if it is not there yet.
    fn write<U: Number>(self, report: Report<U>, grid: Option<Grid>) -> Result<()> {
        let Self { args, format, destination, reader, progress, counts } = self;
        drop(progress);
        let has_points = counts.iter().any(|&count| count > 0);
        reader
            .warnings()
            .into_iter()
            .chain(cautions(args, format, &reader, has_points))
            .for_each(|warning| tell("warning", warning));
        // A LAS file's stored integers are in no reference system.
        let is_stored = reader.grid().is_some() && matches!(args.coordinate, Type::I64 | Type::I32);
        let report = report.y_down(reader.is_image()).crs(reader.crs().filter(|_| !is_stored));
        match grid {
            Some(grid) => commit(&report.in_world(grid), format, destination),
            None => commit(&report, format, destination),
        }
    }
}

fn commit<T: Number>(report: &Report<T>, format: Format, destination: Destination) -> Result<()> {
    report.warning(format).into_iter().for_each(|warning| tell("warning", warning));
    destination.commit(|out| report.write(format, out))
}

/// Ways in which the result may not be what the user meant.
fn cautions<T: Number>(
    args: &Args,
    format: Format,
    reader: &Reader<T>,
    has_points: bool,
) -> Vec<String> {
    let mut cautions = Vec::new();
    let has_areas = !matches!(format, Format::Csv | Format::Indices | Format::Wkt);
    if !has_points {
        cautions.push("the input has no points".into());
    } else if reader.straddles_180() {
        cautions.push("the points lie on both sides of 180°, so this planar hull goes the long way round the globe".into());
    } else if reader.in_degrees() && has_areas {
        cautions.push("the coordinates are longitude and latitude, so areas are in square degrees; project them for metres".into());
    }
    if let Some(percent) = args.percent.iter().find(|&&percent| percent <= 1.0) {
        cautions.push(format!("--percent {percent} keeps {percent} % of the points; it is not a fraction, and 100 keeps all"));
    }
    cautions
}
