//! GeoJSON: one value, or a sequence of them such as one feature a line.

use std::io::BufReader;

use geojson::{Feature, GeoJson, Geometry, GeometryValue, Position};
use serde_json::Value as Json;

use super::intake::{Input, Intake};
use super::rows::Rows;
use crate::error::quoted;
use crate::number::{F64_EXACT_BELOW, Value};
use crate::{Error, Number};

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let (mut has_group, mut in_range, mut properties) = (false, true, Vec::new());
    let mut rows = Rows::default();
    for value in serde_json::Deserializer::from_reader(BufReader::new(input)).into_iter() {
        let features = match value.map_err(invalid)? {
            GeoJson::Geometry(geometry) => vec![Feature::from(geometry)],
            GeoJson::Feature(feature) => vec![feature],
            GeoJson::FeatureCollection(collection) => collection.features,
        };
        for feature in features {
            if let Some(name) = &intake.options.group {
                let value = feature.property(name);
                has_group |= value.is_some();
                if properties.is_empty() {
                    properties
                        .extend(feature.properties_iter().take(100).map(|(name, _)| quoted(name)));
                }
                rows.enter_group(group_name(value).as_bytes());
            }
            for position in feature.geometry.iter().flat_map(positions) {
                let &[x, y, ..] = position.as_slice() else {
                    return Err(Error::new("a position has fewer than two numbers"));
                };
                in_range &= x.abs() <= 360.0 && y.abs() <= 90.0;
                rows.push_numbered([x, y].map(coordinate), intake.options.strict, intake.rows)?;
            }
            intake.take_if_full(&mut rows)?;
        }
    }
    intake.facts.in_degrees |= in_range;
    intake.take(rows)?;
    match &intake.options.group {
        Some(name) if !has_group && intake.rows > 0 => Err(Error::new(format!(
            "--group-by {} names no property. The properties are: {}",
            quoted(name),
            properties.join(", ")
        ))),
        _ => Ok(()),
    }
}

fn invalid(error: serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
    let cause = if cause.contains("unicode") { "its encoding is not UTF-8" } else { cause };
    let refusal = Error::new(format!(
        "not valid GeoJSON: {}",
        cause.chars().take(200).filter(|c| !c.is_control()).collect::<String>()
    ));
    if error.line() > 0 {
        refusal.below(error.line() as u64).in_column(error.column())
    } else {
        refusal
    }
}

fn group_name(value: Option<&Json>) -> String {
    match value {
        None | Some(Json::Null) => String::new(),
        Some(Json::String(name)) => name.clone(),
        Some(other) => other.to_string(),
    }
}

/// JSON numbers arrive as `f64`, so a long integer may have been rounded already.
fn coordinate<T: Number>(value: f64) -> Value<T> {
    match T::from_float(value) {
        Value::Number(near) if (F64_EXACT_BELOW..1e19).contains(&value.abs()) => {
            Value::Rounded(near)
        }
        other => other,
    }
}

fn positions(geometry: &Geometry) -> Vec<&Position> {
    match &geometry.value {
        GeometryValue::Point { coordinates } => vec![coordinates],
        GeometryValue::MultiPoint { coordinates } | GeometryValue::LineString { coordinates } => {
            coordinates.iter().collect()
        }
        GeometryValue::MultiLineString { coordinates } | GeometryValue::Polygon { coordinates } => {
            coordinates.iter().flatten().collect()
        }
        GeometryValue::MultiPolygon { coordinates } => {
            coordinates.iter().flatten().flatten().collect()
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().flat_map(positions).collect()
        }
    }
}
