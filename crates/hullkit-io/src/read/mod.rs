//! Reads any number of files as one sequence of rows.

mod detect;
mod geojson;
mod las;
mod npy;
mod options;
mod png;
mod rows;
mod table;
mod wkt;

use std::collections::{BTreeMap, HashMap};
use std::io::{Read, Seek};
use std::marker::PhantomData;

use self::detect::Kind;
pub use self::las::Grid;
pub use self::options::{Foreground, ReadOptions};
use self::rows::{Remark, Rows};
use crate::limits::MAX_GROUPS;
use crate::{Error, Number};

/// Whatever a caller's sink fails with. It stops the reading, and becomes the error's source.
pub type SinkError = Box<dyn std::error::Error + Send + Sync>;

/// Points from consecutive rows, all of one group.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'a, T> {
    group: usize,
    first_row: u64,
    points: &'a [[T; 2]],
}

impl<'a, T> Chunk<'a, T> {
    /// The group's position in [`Reader::groups`], or 0 without groups.
    pub fn group(&self) -> usize {
        self.group
    }

    /// The number of its first row, from 0, counted through all files and through skipped rows.
    /// In an image each pixel is a row, and in WKT and GeoJSON each position.
    pub fn first_row(&self) -> u64 {
        self.first_row
    }

    /// The points, all finite.
    pub fn points(&self) -> &'a [[T; 2]] {
        self.points
    }
}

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

/// What the files so far have shown.
#[derive(Debug, Default)]
struct Facts {
    rows: u64,
    groups: Vec<String>,
    group_numbers: HashMap<String, usize>,
    remarks: BTreeMap<Remark, (u64, String)>,
    notes: Vec<String>,
    in_degrees: bool,
    is_image: bool,
    /// Whether the first file was LAS, and the grid if it was.
    is_las: Option<bool>,
    grid: Option<Grid>,
}

impl<T: Number> Reader<T> {
    /// A reader that has read nothing.
    pub fn new(options: ReadOptions) -> Self {
        Self { options, facts: Facts::default(), coordinates: PhantomData }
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
        let read = detect::open(input).and_then(|(kind, input)| {
            let intake = &mut self.intake(name, kind, &mut sink)?;
            match kind {
                Kind::Table => table::read(input, intake),
                Kind::Wkt => wkt::read(input, intake),
                Kind::GeoJson => geojson::read(input, intake),
                Kind::Npy => npy::read(input, intake),
                Kind::Png => png::read(input, intake),
                Kind::Las => las::read(las::spool(input)?, intake),
            }
        });
        read.map_err(|error| error.in_file(name))
    }

    /// [`read`](Self::read) for a file that can seek, which spares LAS and LAZ the copy. It must be
    /// at its start.
    ///
    /// # Errors
    /// As for `read`.
    pub fn read_seekable(
        &mut self,
        name: &str,
        mut input: impl Read + Seek + Send + Sync + 'static,
        mut sink: impl FnMut(Chunk<'_, T>) -> Result<(), SinkError>,
    ) -> Result<(), Error> {
        let read = match las::starts_here(&mut input) {
            Ok(false) => return self.read(name, input, sink),
            Ok(true) => self
                .intake(name, Kind::Las, &mut sink)
                .and_then(|mut intake| las::read(input, &mut intake)),
            Err(error) => Err(error.into()),
        };
        read.map_err(|error| error.in_file(name))
    }

    /// The names of the groups, in order of first appearance.
    pub fn groups(&self) -> &[String] {
        &self.facts.groups
    }

    /// What the user should be told of the input so far, each thing once.
    pub fn warnings(&self) -> Vec<String> {
        let remarks = self
            .facts
            .remarks
            .iter()
            .map(|(remark, (count, place))| remark.describe(*count, place));
        remarks.chain(self.facts.notes.iter().cloned()).collect()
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
        if self.options.group.is_some() && !matches!(kind, Kind::Table | Kind::GeoJson) {
            return Err(Error::new("--group-by needs a table or GeoJSON"));
        }
        if self.options.columns.is_some() && !matches!(kind, Kind::Table | Kind::Npy) {
            return Err(Error::new("--x and --y need a table or a .npy array"));
        }
        Ok(Intake { name, options: &self.options, facts: &mut self.facts, sink, rows: 0, lines: 0 })
    }
}

type Sink<'a, T> = dyn FnMut(Chunk<'_, T>) -> Result<(), SinkError> + 'a;

/// Where one file's rows go.
struct Intake<'a, T> {
    name: &'a str,
    options: &'a ReadOptions,
    facts: &'a mut Facts,
    sink: &'a mut Sink<'a, T>,
    /// This file's rows and lines so far.
    rows: u64,
    lines: u64,
}

impl<T: Number> Intake<'_, T> {
    /// Passes on the next stretch of rows.
    fn take(&mut self, rows: Rows<T>) -> Result<(), Error> {
        for (remark, count, [line, row]) in rows.remarks {
            let place = || match line {
                0 => format!("{}, point {}", self.name, self.rows + row),
                _ => format!("{}, line {}", self.name, self.lines + line),
            };
            self.facts.remarks.entry(remark).or_insert_with(|| (0, place())).0 += count;
        }
        let numbers = rows
            .groups
            .into_iter()
            .map(|name| self.facts.number_of(name))
            .collect::<Result<Vec<_>, _>>()?;
        let mut rest = &rows.points[..];
        for span in rows.spans {
            let points;
            (points, rest) = rest.split_at(span.len);
            let group = numbers.get(span.group).copied().unwrap_or(0);
            (self.sink)(Chunk { group, first_row: self.facts.rows + span.first_row, points })
                .map_err(Error::caused_by)?;
        }
        self.facts.rows += rows.count;
        self.rows += rows.count;
        self.lines += rows.lines;
        Ok(())
    }

    /// Passes on `rows` if there are enough of them, and starts them afresh.
    fn take_if_full(&mut self, rows: &mut Rows<T>) -> Result<(), Error> {
        if rows.count >= Rows::<T>::FULL { self.take(std::mem::take(rows)) } else { Ok(()) }
    }

    fn note(&mut self, note: &str) {
        self.facts.notes.push(format!("{}: {note}", self.name));
    }
}

impl Facts {
    fn number_of(&mut self, group: String) -> Result<usize, Error> {
        let number = *self.group_numbers.entry(group).or_insert_with_key(|name| {
            self.groups.push(name.clone());
            self.groups.len() - 1
        });
        if number < MAX_GROUPS {
            Ok(number)
        } else {
            Err(Error::new(format!(
                "there are over {MAX_GROUPS} groups, which is the limit; is --group-by the right column?"
            )))
        }
    }
}
