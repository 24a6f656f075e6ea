//! The columns to read, for delimited text and Parquet alike: those that the options name, or else
//! those that `hullkit-table`'s rule finds.

use hullkit_table::internal::{Content, PointColumns, is_longitude};

use super::options::position;
use crate::error::quoted;
use crate::{Error, ReadOptions};

#[derive(Clone, Debug)]
pub(super) struct Columns {
    /// x and y, or a column of geometries twice.
    pub points: [usize; 2],
    pub is_geometry: bool,
    /// The columns of the selection's fields, and then Movebank's `visible` if it `has_visible`.
    pub fields: Vec<usize>,
    pub has_visible: bool,
    /// Whether the names say longitude and latitude, in that order or in the other.
    pub in_degrees: bool,
    pub is_swapped: bool,
    /// What to tell the user, as that the choice was a guess.
    pub notes: Vec<String>,
}

impl Columns {
    /// `header` is empty if there is none. `declared` is the table's own geometry column.
    pub fn choose(
        header: &[String],
        width: usize,
        declared: Option<usize>,
        content: &mut dyn FnMut(usize) -> Content,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let fields = options.selection.fields().map(|(flag, name)| find(header, flag, name, width));
        let mut fields: Vec<_> = fields.collect::<Result<_, _>>()?;
        let keys = &fields[..options.selection.keys.len()];
        let mut content =
            |column| if keys.contains(&column) { Content::Other } else { content(column) };
        let found = match (&options.columns, &options.geometry, declared) {
            (Some([x, y]), ..) => PointColumns::Named([
                find(header, "--x", x, width)?,
                find(header, "--y", y, width)?,
            ]),
            (_, Some(column), _) => {
                PointColumns::Geometry(find(header, "--geometry", column, width)?)
            }
            (.., Some(column)) => PointColumns::Geometry(column),
            _ if header.is_empty() => {
                let unnamed = vec![""; width];
                let geometry = PointColumns::geometry_column(&unnamed, &mut content)
                    .map_err(|error| unclear(&error, header))?;
                geometry.map_or(PointColumns::Named([0, 1]), PointColumns::Geometry)
            }
            _ => {
                PointColumns::find(header, &mut content).map_err(|error| unclear(&error, header))?
            }
        };
        let (points, note) = match found {
            PointColumns::Named(pair) => (pair, None),
            PointColumns::Geometry(column) => ([column; 2], None),
            PointColumns::Guessed(pair) => {
                let [x, y] = pair.map(|column| quoted(&header[column]));
                (pair, Some(format!("took the column {x} as x and {y} as y; --x and --y choose")))
            }
        };
        let is_geometry = matches!(found, PointColumns::Geometry(_));
        let [x, y] = points.map(|column| {
            !is_geometry && header.get(column).is_some_and(|name| is_longitude(name))
        });
        let is_south_or_west = |name: &str| {
            ["(s)", "(w)", "°s)", "°w)", "_s", "_w"]
                .iter()
                .any(|end| name.to_lowercase().ends_with(end))
        };
        let has_letters = |name: &&String| {
            ["ns", "ew", "n/s", "e/w", "hemisphere"].contains(&&name.to_lowercase()[..])
        };
        let signed = points
            .iter()
            .filter_map(|&column| header.get(column))
            .find(|name| is_south_or_west(name));
        let sign_note = signed.or(header.iter().find(has_letters)).filter(|_| x || y).map(|name| {
            format!("the column {} may give a hemisphere, but degrees were taken as written: south and west must be negative", quoted(name))
        });
        let visible =
            named(header, "visible").first().copied().filter(|column| !fields.contains(column));
        fields.extend(visible);
        Ok(Self {
            points,
            is_geometry,
            fields,
            has_visible: visible.is_some(),
            in_degrees: x || y,
            is_swapped: y && !x,
            notes: note.into_iter().chain(sign_note).collect(),
        })
    }
}

fn unclear(error: &hullkit_table::Error, header: &[String]) -> Error {
    if error.cause().contains("geometries") {
        return Error::new(format!(
            "{error}; choose one with --geometry, by name or number. {}",
            listing(header)
        ));
    }
    ambiguous(error.cause(), header)
}

/// The columns with this name: exactly if there are any, else in any letter case.
pub(super) fn named(header: &[String], name: &str) -> Vec<usize> {
    let name = super::text::decode(name.trim().as_bytes());
    let such = |same: &dyn Fn(&str) -> bool| {
        Vec::from_iter((0..header.len()).filter(|&i| same(&header[i])))
    };
    let (exact, lower) = (such(&|other| other == name), name.to_lowercase());
    if exact.is_empty() { such(&|other| other.to_lowercase() == lower) } else { exact }
}

/// The column that a flag asks for, by name or by number.
fn find(header: &[String], flag: &str, column: &str, width: usize) -> Result<usize, Error> {
    let problem = match (position(column), &named(header, column)[..]) {
        (Some(at), _) if at < width => return Ok(at),
        (None, &[at]) => return Ok(at),
        (None, [_, _, ..]) => "names several columns, so give its number",
        _ if header.is_empty() => {
            return Err(Error::new(format!(
                "{flag} {} names no column: there is no header, and the columns are 1 to {width}",
                quoted(column)
            )));
        }
        _ => "names no column",
    };
    Err(Error::new(format!("{flag} {} {problem}. {}", quoted(column), listing(header))))
}

/// The error for coordinates that the user must point out.
pub(super) fn ambiguous(why: &str, first_line: &[String]) -> Error {
    if first_line.len() < 2 {
        return Error::new(format!("{why}: it has only one column. {}", listing(first_line)));
    }
    Error::new(format!(
        "{why}; choose them with --x and --y, by name or number. {}",
        listing(first_line)
    ))
}

fn listing(header: &[String]) -> String {
    const MOST: usize = 100;
    let names: Vec<_> = header
        .iter()
        .take(MOST)
        .zip(1..)
        .map(|(name, number)| format!("{number} {}", quoted(name)))
        .collect();
    format!("The columns are: {}{}", names.join(", "), if header.len() > MOST { ", …" } else { "" })
}
