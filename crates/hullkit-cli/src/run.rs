//! The main job: read the files, take each group's hull, and write them.

use anyhow::Result;
use hullkit::{Error, Pixels};
use hullkit_io::{
    Attributes, Chunk, Crs, Format, Grid, Number, Reader, Record, Report, Sample, SinkError,
};
use rayon::prelude::*;

use crate::args::{Args, Type};
use crate::input::{self, Progress};
use crate::output::{Destination, tell};
use crate::store::{Store, Wanted};

pub fn run<T: Number>(args: &Args) -> Result<()> {
    let (mut job, mut store) = (Job::<T>::start(args)?, Store::new(args));
    let sample = job.read(&mut |chunk, counts| Ok(store.take(chunk, counts)?))?;
    let finished = store.finish(&mut job.counts)?;
    let (reader, grid) = (&job.reader, job.reader.grid());
    let in_world = grid.filter(|_| matches!(args.coordinate, Type::F64 | Type::F32));
    // Where a LAS file's scales differ, only the world has true distances and directions.
    let uneven = grid.filter(|grid| !grid.is_square());
    match args.approx {
        None => {
            let records = job.records(&|wanted| {
                let mut hull = finished.exact(wanted, uneven)?;
                if args.pixels == Some(Pixels::Corners) {
                    hull = reader.corner_hull(&hull, args.collinear);
                }
                Ok(Record::exact(None, wanted.points, &hull))
            })?;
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

pub struct Job<'a, T> {
    args: &'a Args,
    format: Format,
    destination: Destination,
    reader: Reader<T>,
    progress: Progress,
    /// The points of each group, before any percentage.
    pub counts: Vec<u64>,
}

/// Takes some rows, and sees to it that they are counted.
type Sink<'a, T> = dyn FnMut(Chunk<'_, T>, &mut Vec<u64>) -> Result<(), SinkError> + 'a;

impl<'a, T: Number> Job<'a, T> {
    pub fn start(args: &'a Args) -> Result<Self> {
        let (format, destination) =
            (args.checked_format(), Destination::open(args.output().map(AsRef::as_ref))?);
        let (reader, progress) = (Reader::new(args.read_options()), Progress::start());
        Ok(Self { args, format, destination, reader, progress, counts: Vec::new() })
    }

    /// A group has a record for each percentage.
    fn records_per_group(&self) -> usize {
        self.args.percent.len().max(1)
    }

    /// Reads all files into `sink`, and returns the points for a picture.
    pub fn read(&mut self, sink: &mut Sink<'_, T>) -> Result<Sample<T>> {
        let (args, per_group) = (self.args, self.records_per_group());
        let (mut sample, counts) = (Sample::new(), &mut self.counts);
        input::read_all(&args.files, &mut self.reader, &self.progress, &mut |chunk| {
            if self.format == Format::Svg {
                sample.extend(chunk.group() * per_group, chunk.points());
            }
            sink(chunk, counts)
        })?;
        self.progress.computing();
        // A group whose rows were all skipped still has a hull, an empty one.
        counts.resize(if args.has_groups() { self.reader.groups().len() } else { 1 }, 0);
        Ok(sample)
    }

    /// What `make` gives for each percentage of each group, side by side.
    pub fn each<R: Send>(&self, make: &(dyn Fn(Wanted, Attributes) -> R + Sync)) -> Vec<R> {
        let (per_group, percents) = (self.records_per_group(), &self.args.percent);
        let (counts, attributes) = (&self.counts, self.reader.attributes());
        let one = |at: usize| {
            let (group, percent) = (at / per_group, percents.get(at % per_group).copied());
            let own = attributes.get(group).cloned().unwrap_or_default();
            let own = percent.into_iter().filter(|_| per_group > 1).fold(own, Attributes::percent);
            make(Wanted { group, points: counts[group], percent }, own)
        };
        (0..counts.len() * per_group).into_par_iter().map(one).collect()
    }

    /// The first error is the first group's, whichever thread meets it.
    fn records<U: Number>(
        &self,
        record: &(dyn Fn(Wanted) -> Result<Record<U>, Error> + Sync),
    ) -> Result<Vec<Record<U>>, Error> {
        self.each(&|wanted, own| Ok(record(wanted)?.attributes(own))).into_iter().collect()
    }

    /// `grid` moves the report into the world, if it is not there yet.
    pub fn write<U: Number>(self, report: Report<U>, grid: Option<Grid>) -> Result<()> {
        match grid {
            Some(grid) => self.fit(report.in_world(grid)),
            None => self.fit(report),
        }
    }

    fn fit<U: Number>(self, report: Report<U>) -> Result<()> {
        match self.args.fit() {
            Some(fit) => self.finish(report.fitted(fit)?),
            None => self.finish(report),
        }
    }

    fn finish<U: Number>(self, report: Report<U>) -> Result<()> {
        let Self { args, format, destination, reader, progress, counts } = self;
        drop(progress);
        // A LAS file's stored integers are in no reference system.
        let is_stored = reader.grid().is_some() && matches!(args.coordinate, Type::I64 | Type::I32);
        let crs =
            reader.crs().or(args.geographic.then(Crs::default_degrees)).filter(|_| !is_stored);
        let (report, mut warnings) = (report.y_down(reader.is_image()).crs(crs), reader.warnings());

        let misreads_degrees = reader.in_degrees() && !args.geographic && !is_stored;
        if counts.iter().all(|&count| count == 0) {
            warnings.push("the input has no points".into());
        } else if misreads_degrees && report.has_hull_wider_than_180() {
            warnings.push("a hull is over 180° wide: across the antimeridian a planar hull goes the long way round and is wrong; add --geographic".into());
        } else if misreads_degrees && !matches!(format, Format::Csv | Format::Indices | Format::Wkt)
        {
            warnings.push("the coordinates are longitude and latitude, so areas are in square degrees; --geographic gives square metres".into());
        }
        if let Some(percent) = args.percent.iter().find(|&&percent| percent <= 1.0) {
            warnings.push(format!("--percent {percent} keeps {percent} % of the points; it is not a fraction, and 100 keeps all"));
        }
        warnings
            .into_iter()
            .chain(report.warning(format))
            .for_each(|warning| tell("warning", warning));
        destination.commit(&|out| report.write(format, out))
    }
}
