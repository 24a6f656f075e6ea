//! JSON, GeoJSON and WKT. They are written directly, because the libraries for them hold every
//! coordinate as `f64`, which would round an `i64` and lengthen an `f32`.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use hullkit_table::Outline;
use serde_json::json;

use super::Record;
use super::parallel::write_each;
use crate::number::Shown;
use crate::{Crs, Number};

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

fn positions<T: Number>(points: impl Iterator<Item = [T; 2]> + Clone) -> impl Display {
    Joined(points.map(|[x, y]| format!("[{},{}]", Shown(x), Shown(y))), ",")
}

/// The members that every JSON form starts with. A hull without attributes has a null `group`.
fn identity<T>(record: &Record<T>) -> String {
    let members = record.attributes.iter().map(|(name, value)| format!("{}:{value},", json!(name)));
    let members = members.reduce(|all, next| all + &next);
    format!(r#"{}"points":{}"#, members.as_deref().unwrap_or(r#""group":null,"#), record.points)
}

/// A measure beyond `f64::MAX` becomes `null`, as JSON has no infinity.
fn size<T: Number>(record: &Record<T>) -> String {
    format!(r#""area":{},"perimeter":{}"#, json!(record.area), json!(record.perimeter()))
}

/// An array with one item a line, between two texts.
fn array<T: Number>(
    records: &[Record<T>],
    [before, after]: [&str; 2],
    item: impl Fn(&Record<T>) -> String + Sync,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "{before}[")?;
    write_each(records.len(), out, &|at, text| {
        write!(text, "{}{}", if at > 0 { ",\n" } else { "" }, item(&records[at]))
    })?;
    writeln!(out, "\n]{after}")
}

pub(super) fn json<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    let object = |record: &Record<T>| {
        let (indices, vertices) =
            (Joined(record.indices.iter(), ","), positions(record.vertices().iter().copied()));
        format!(
            r#"{{{},"indices":[{indices}],"vertices":[{vertices}],{}}}"#,
            identity(record),
            size(record)
        )
    };
    array(records, [""; 2], object, out)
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
    array(records, [""; 2], object, out)
}

pub(super) fn geojson<T: Number>(
    records: &[Record<T>],
    crs: Option<&Crs>,
    out: &mut impl Write,
) -> io::Result<()> {
    let feature = |record: &Record<T>| {
        let list = positions(record.outline.positions(record.vertices()));
        let geometry = match record.outline {
            Outline::Empty => "null".into(),
            Outline::Point => format!(r#"{{"type":"Point","coordinates":{list}}}"#),
            Outline::Polygon => format!(r#"{{"type":"Polygon","coordinates":[[{list}]]}}"#),
            Outline::Line => format!(r#"{{"type":"LineString","coordinates":[{list}]}}"#),
        };
        format!(
            r#"{{"type":"Feature","properties":{{{},{}}},"geometry":{geometry}}}"#,
            identity(record),
            size(record)
        )
    };
    let crs =
        crs.filter(|crs| !crs.is_wgs84()).map(|crs| format!(r#""crs":{},"#, crs.to_geojson()));
    let start = format!(r#"{{"type":"FeatureCollection",{}"features":"#, crs.unwrap_or_default());
    array(records, [&start, "}"], feature, out)
}

pub(super) fn wkt<T: Number>(records: &[Record<T>], out: &mut impl Write) -> io::Result<()> {
    write_each(records.len(), out, &|at, out| {
        let record = &records[at];
        let list = Joined(
            record
                .outline
                .positions(record.vertices())
                .map(|[x, y]| format!("{} {}", Shown(x), Shown(y))),
            ", ",
        );
        match record.outline {
            Outline::Empty => writeln!(out, "POLYGON EMPTY"),
            Outline::Point => writeln!(out, "POINT ({list})"),
            Outline::Polygon => writeln!(out, "POLYGON (({list}))"),
            Outline::Line => writeln!(out, "LINESTRING ({list})"),
        }
    })
}
