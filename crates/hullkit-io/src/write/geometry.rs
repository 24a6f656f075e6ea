//! JSON, GeoJSON and WKT. They are written directly, because the libraries for them hold every
//! coordinate as `f64`, which would round an `i64` and lengthen an `f32`.

use std::fmt::{self, Display};
use std::io::{self, Write};

use serde_json::json;

use super::Record;
use crate::Number;
use crate::number::Shown;

/// Items with a separator between them.
struct Joined<I>(I, &'static str);

impl<I: Iterator<Item: Display> + Clone> Display for Joined<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .clone()
            .enumerate()
            .try_for_each(|(i, item)| write!(f, "{}{item}", if i > 0 { self.1 } else { "" }))
    }
}

fn positions<'a, T: Number>(points: impl Iterator<Item = &'a [T; 2]> + Clone) -> impl Display {
    Joined(points.map(|&[x, y]| format!("[{},{}]", Shown(x), Shown(y))), ",")
}

/// The vertices, with the first again if they enclose an area.
fn outline<T: Number>(record: &Record<T>) -> impl Iterator<Item = &[T; 2]> + Clone {
    record.vertices().iter().chain(record.vertices().first().filter(|_| record.has_area))
}

/// The members that every JSON form starts with.
fn identity<T>(record: &Record<T>) -> String {
    format!(r#""group":{},"points":{}"#, json!(record.group), record.points)
}

/// A measure beyond `f64::MAX` becomes `null`, as JSON has no infinity.
fn size<T: Number>(record: &Record<T>) -> String {
    format!(r#""area":{},"perimeter":{}"#, json!(record.area), json!(record.perimeter()))
}

/// An array with one item a line.
fn array<T>(records: &[Record<T>], item: impl Fn(&Record<T>) -> String + Clone) -> impl Display {
    format!("[\n{}\n]", Joined(records.iter().map(item), ",\n"))
}

pub(super) fn json<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    let object = |record: &Record<T>| {
        let (indices, vertices) =
            (Joined(record.indices.iter(), ","), positions(record.vertices().iter()));
        format!(
            r#"{{{},"indices":[{indices}],"vertices":[{vertices}],{}}}"#,
            identity(record),
            size(record)
        )
    };
    writeln!(out, "{}", array(records, object))
}

pub(super) fn json_summary<T: Number>(
    records: &[Record<T>],
    out: &mut impl Write,
) -> io::Result<()> {
    let object = |record: &Record<T>| {
        let (vertices, diameter, width) =
            (record.vertices().len(), json!(record.diameter()), json!(record.width()));
        format!(
            r#"{{{},"vertices":{vertices},{},"diameter":{diameter},"width":{width}}}"#,
            identity(record),
            size(record)
        )
    };
    writeln!(out, "{}", array(records, object))
}

pub(super) fn geojson<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    let feature = |record: &Record<T>| {
        let list = positions(outline(record));
        let geometry = match record.vertices().len() {
            0 => "null".into(),
            1 => format!(r#"{{"type":"Point","coordinates":{list}}}"#),
            _ if record.has_area => format!(r#"{{"type":"Polygon","coordinates":[[{list}]]}}"#),
            _ => format!(r#"{{"type":"LineString","coordinates":[{list}]}}"#),
        };
        format!(
            r#"{{"type":"Feature","properties":{{{},{}}},"geometry":{geometry}}}"#,
            identity(record),
            size(record)
        )
    };
    writeln!(out, r#"{{"type":"FeatureCollection","features":{}}}"#, array(records, feature))
}

pub(super) fn wkt<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    records.iter().try_for_each(|record| {
        let list =
            Joined(outline(record).map(|&[x, y]| format!("{} {}", Shown(x), Shown(y))), ", ");
        match record.vertices().len() {
            0 => writeln!(out, "POLYGON EMPTY"),
            1 => writeln!(out, "POINT ({list})"),
            _ if record.has_area => writeln!(out, "POLYGON (({list}))"),
            _ => writeln!(out, "LINESTRING ({list})"),
        }
    })
}
