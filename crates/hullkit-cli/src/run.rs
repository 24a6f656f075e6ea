//! The main job: read the files, take each group's hull, and write them.

use anyhow::Result;
use hullkit::Accumulator;
use hullkit_io::{Format, Number, Reader, Record, Report, Sample};

use crate::args::{Args, Type};
use crate::group::{Group, Held, can_stream};
use crate::input::{self, Progress};
use crate::output::{Destination, tell};

pub fn run<T: Number>(args: &Args) -> Result<()> {
    let format = args.checked_format();
    let destination = Destination::open(args.output().map(AsRef::as_ref))?;
    let (reader, progress) = (Reader::<T>::new(args.read_options()), Progress::start());
    let mut job = Job { args, format, destination, reader, progress };
    match args.approx {
        None if can_stream(args) => job.exact::<Accumulator<T>>(),
        None => job.exact::<Held<T>>(),
        Some(method) => {
            let (groups, sample) = job.read::<Held<T>>()?;
            let is_empty = groups.iter().all(|(_, group)| group.count() == 0);
            let records = groups.into_iter().map(|(name, group)| {
                Ok(Record::approximate(name, group.count(), &group.approximation(method, args)?))
            });
            let report = Report::new(records.collect::<Result<_>>()?).sample(sample.into_f64());
            job.write(report, is_empty)
        }
    }
}

struct Job<'a, T> {
    args: &'a Args,
    format: Format,
    destination: Destination,
    reader: Reader<T>,
    progress: Progress,
}

type Named<G> = Vec<(Option<String>, G)>;

impl<T: Number> Job<'_, T> {
    fn exact<G: Group<T>>(mut self) -> Result<()> {
        let (groups, sample) = self.read::<G>()?;
        let is_empty = groups.iter().all(|(_, group)| group.count() == 0);
        let records = groups
            .into_iter()
            .map(|(name, group)| Ok(Record::exact(name, group.count(), &group.hull(self.args)?)));
        let report = Report::new(records.collect::<Result<_>>()?).sample(sample);
        self.write(report, is_empty)
    }

    fn read<G: Group<T>>(&mut self) -> Result<(Named<G>, Sample<T>)> {
        let (args, mut groups, mut sample) = (self.args, Vec::new(), Sample::new());
        input::read_all(&args.files, &mut self.reader, &self.progress, &mut |chunk| {
            while groups.len() <= chunk.group() {
                groups.push(G::new(args));
            }
            if self.format == Format::Svg {
                sample.extend(chunk.group(), chunk.points());
            }
            Ok(groups[chunk.group()].extend(chunk.first_row(), chunk.points(), args)?)
        })?;
        self.progress.computing();

        // A group whose rows were all skipped still has a hull, an empty one.
        let names: Vec<_> = if args.group_by.is_some() {
            self.reader.groups().iter().cloned().map(Some).collect()
        } else {
            vec![None]
        };
        groups.resize_with(names.len(), || G::new(args));
        Ok((names.into_iter().zip(groups).collect(), sample))
    }

    fn write<U: Number>(self, report: Report<U>, is_empty: bool) -> Result<()> {
        let Self { args, format, destination, reader, progress } = self;
        drop(progress);
        reader.warnings().iter().for_each(|warning| tell("warning", warning));
        let has_areas = !matches!(format, Format::Csv | Format::Indices | Format::Wkt);
        if is_empty {
            tell("warning", "the input has no points");
        } else if reader.in_degrees() && has_areas {
            tell(
                "warning",
                "the coordinates are longitude and latitude, so areas are in square degrees; project them for metres",
            );
        }
        let report = report.y_down(reader.is_image());
        match reader.grid().filter(|_| matches!(args.coordinate, Type::F64 | Type::F32)) {
            Some(grid) => destination.commit(|out| report.in_world(grid).write(format, out)),
            None => destination.commit(|out| report.write(format, out)),
        }
    }
}
