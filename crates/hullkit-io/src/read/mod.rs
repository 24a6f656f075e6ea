//! Reads any number of files as one sequence of rows.

mod detect;
mod geojson;
mod grid;
mod groups;
mod intake;
mod las;
mod npy;
mod options;
mod png;
mod rows;
mod selection;
mod table;
mod text;
mod wkt;

use std::io::{Read, Seek};
use std::marker::PhantomData;

use self::detect::Kind;
pub use self::grid::Grid;
pub use self::intake::Chunk;
use self::intake::{Facts, Intake, Sink, Source};
pub use self::options::{Foreground, ReadOptions};
use crate::{Attributes, Error, Number, SinkError};

/// Reads points of type `T`, and passes them on in [`Chunk`]s.
///
/// Tables are streamed and parsed on rayon's current pool. `.npy` files in C order, LAS and LAZ are
/// streamed too. A WKT geometry, a GeoJSON value or an image is held whole.
#[derive(Debug)]
pub struct Reader<T> {
    options: ReadOptions,
    facts: Facts,
    coordinates: PhantomData<T>,
}

impl<T: Number> Reader<T> {
    /// A reader that has read nothing.
    pub fn new(options: ReadOptions) -> Self {
        Self { facts: Facts::new(&options), options, coordinates: PhantomData }
    }

    /// Reads one more file, in time linear in its size. `name` is only for messages. LAS and LAZ
    /// need to seek, and go through a temporary file.
    ///
    /// # Errors
    /// For bad input, a failure to read, or a failure of `sink`. Earlier rows have been passed on.
    pub fn read(
        &mut self,
        name: &str,
        input: impl Read + Send,
        mut sink: impl FnMut(Chunk<'_, T>) -> Result<(), SinkError>,
    ) -> Result<(), Error> {
        self.read_source(name, Source::Stream(Box::new(input)), &mut sink)
            .map_err(|error| error.in_file(name))
    }

    /// [`read`](Self::read) for a file that can seek, which spares LAS and LAZ the copy. It must be
    /// at its start.
    ///
    /// # Errors
    /// As for `read`.
    pub fn read_seekable(
        &mut self,
        name: &str,
        input: impl Read + Seek + Send + Sync + 'static,
        mut sink: impl FnMut(Chunk<'_, T>) -> Result<(), SinkError>,
    ) -> Result<(), Error> {
        self.read_source(name, Source::Seekable(Box::new(input)), &mut sink)
            .map_err(|error| error.in_file(name))
    }

    /// The names of the groups, in order of first appearance. Several keys are joined by commas.
    pub fn groups(&self) -> &[String] {
        &self.facts.groups.names
    }

    /// What to write with each group's hull: its keys, or its feature's number and properties, or
    /// its file's name.
    pub fn attributes(&self) -> &[Attributes] {
        &self.facts.groups.attributes
    }

    /// What the user should be told of the input so far, each thing once.
    pub fn warnings(&self) -> Vec<String> {
        let remarks = self
            .facts
            .remarks
            .iter()
            .map(|(remark, (count, place))| remark.describe(*count, place));
        let none_met = (self.facts.passed_over > 0 && self.facts.passed_over == self.facts.rows)
            .then(|| "no row meets --where, which compares text exactly".into());
        remarks.chain(self.facts.notes.iter().cloned()).chain(none_met).collect()
    }

    /// Whether the input says that its coordinates are longitude and latitude.
    pub fn in_degrees(&self) -> bool {
        self.facts.in_degrees
    }

    /// Whether the input is an image, whose y runs down.
    pub fn is_image(&self) -> bool {
        self.facts.is_image
    }

    /// For LAS and LAZ, whose points are passed on as the stored integers: their place in the
    /// world.
    pub fn grid(&self) -> Option<Grid> {
        self.facts.grid
    }

    /// Reads one file. It is not generic over the caller's input or sink, so that the parsers are
    /// compiled once for each coordinate type.
    fn read_source(
        &mut self,
        name: &str,
        source: Source<'_>,
        sink: &mut Sink<'_, T>,
    ) -> Result<(), Error> {
        let stream = match source {
            Source::Stream(stream) => stream,
            Source::Seekable(mut file) => {
                if las::starts_here(&mut file)? {
                    return las::read(file, &mut self.intake(name, Kind::Las, sink)?);
                }
                file
            }
        };
        let (kind, input) = detect::open(stream)?;
        let intake = &mut self.intake(name, kind, sink)?;
        match kind {
            Kind::Table => table::read(input, intake),
            Kind::Wkt => wkt::read(input, intake),
            Kind::GeoJson => geojson::read(input, intake),
            Kind::Npy => npy::read(input, intake),
            Kind::Png => png::read(input, intake),
            Kind::Las => las::read(Box::new(las::spool(input)?), intake),
        }
    }

    fn intake<'a>(
        &'a mut self,
        name: &'a str,
        kind: Kind,
        sink: &'a mut Sink<'a, T>,
    ) -> Result<Intake<'a, T>, Error> {
        if *self.facts.is_las.get_or_insert(kind == Kind::Las) != (kind == Kind::Las) {
            return Err(Error::new(
                "LAS files cannot join other formats, because their hull is taken on their stored integers",
            ));
        }
        if let Some((flag, _)) = self.options.selection.fields().next()
            && !matches!(kind, Kind::Table | Kind::GeoJson | Kind::Las)
        {
            return Err(Error::new(format!(
                "{flag} needs a table or GeoJSON, or a LAS or LAZ file"
            )));
        }
        if self.options.selection.each && !matches!(kind, Kind::Wkt | Kind::GeoJson) {
            self.facts.start_group(Attributes::default().with("file", name.into()));
        }
        if self.options.columns.is_some() && !matches!(kind, Kind::Table | Kind::Npy) {
            return Err(Error::new("--x and --y need a table or a .npy array"));
        }
        Ok(Intake { name, options: &self.options, facts: &mut self.facts, sink, rows: 0, lines: 0 })
    }
}
