//! The main job: read the files, take each group's hull, and write them.

use anyhow::Result;
use hullkit_io::{Format, Number, Reader, Record, Report, Sample};

use crate::args::{Args, Type};
use crate::group::Group;
use crate::input::{self, Progress};
use crate::output::{Destination, tell};

pub fn run<T: Number>(args: &Args) -> Result<()> {
    let format = args.checked_format();
    let destination = Destination::open(args.output().map(AsRef::as_ref))?;

    let progress = Progress::start();
    let (mut reader, mut groups, mut sample) =
        (Reader::<T>::new(args.read_options()), Vec::new(), Sample::new());
    input::read_all(&args.files, &mut reader, &progress, |chunk| {
        while groups.len() <= chunk.group() {
            groups.push(Group::new(args));
        }
        if format == Format::Svg {
            sample.extend(chunk.group(), chunk.points());
        }
        Ok(groups[chunk.group()].extend(chunk.first_row(), chunk.points(), args)?)
    })?;

    // A group whose rows were all skipped still has a hull, an empty one.
    let names: Vec<_> = if args.group_by.is_some() {
        reader.groups().iter().cloned().map(Some).collect()
    } else {
        vec![None]
    };
    groups.resize_with(names.len(), || Group::new(args));
    let is_empty = groups.iter().all(|group| group.count() == 0);
    let groups = names.into_iter().zip(groups);

    progress.computing();
    let result = match args.approx {
        None => {
            let records = groups
                .map(|(name, group)| Ok(Record::exact(name, group.count(), &group.hull(args)?)));
            Outcome::Exact(Report::new(records.collect::<Result<_>>()?).sample(sample))
        }
        Some(method) => {
            let records = groups.map(|(name, group)| {
                Ok(Record::approximate(name, group.count(), &group.approximation(method, args)?))
            });
            Outcome::Approximate(
                Report::new(records.collect::<Result<_>>()?).sample(sample.into_f64()),
            )
        }
    };
    drop(progress);

    reader.warnings().iter().for_each(|warning| tell("warning", warning));
    if is_empty {
        tell("warning", "the input has no points");
    } else if reader.in_degrees() && !matches!(format, Format::Csv | Format::Indices | Format::Wkt)
    {
        tell(
            "warning",
            "the coordinates are longitude and latitude, so areas are in square degrees; project them for metres",
        );
    }
    match result {
        Outcome::Exact(report) => write(report, &reader, args, format, destination),
        Outcome::Approximate(report) => write(report, &reader, args, format, destination),
    }
}

enum Outcome<T> {
    Exact(Report<T>),
    Approximate(Report<f64>),
}

fn write<T: Number, U: Number>(
    report: Report<U>,
    reader: &Reader<T>,
    args: &Args,
    format: Format,
    destination: Destination,
) -> Result<()> {
    let report = report.y_down(reader.is_image());
    match reader.grid().filter(|_| matches!(args.coordinate, Type::F64 | Type::F32)) {
        Some(grid) => destination.commit(|out| report.in_world(grid).write(format, out)),
        None => destination.commit(|out| report.write(format, out)),
    }
}
