//! GeoJSON: one value, or a sequence of them such as one feature a line.

use std::io::BufReader;
use std::sync::Arc;

use geojson::feature::Id;
use geojson::{Feature, GeoJson, Geometry, GeometryValue, Position};
use serde_json::Value as Json;

use super::intake::{Input, Intake};
use super::rows::Rows;
use crate::attributes::{free_name, text};
use crate::error::quoted;
use crate::number::{F64_EXACT_BELOW, Value};
use crate::{Error, Number};

pub(super) fn read<T: Number>(input: Input<'_>, intake: &mut Intake<'_, T>) -> Result<(), Error> {
    let selection = &intake.options.selection;
    let (mut unseen, mut properties) = (Vec::from_iter(selection.fields()), Vec::new());
    let (mut rows, mut in_range) = (Rows::default(), true);
    for value in serde_json::Deserializer::from_reader(BufReader::new(input)).into_iter() {
        let features = match value.map_err(invalid)? {
            GeoJson::Geometry(geometry) => vec![Feature::from(geometry)],
            GeoJson::Feature(feature) => vec![feature],
            GeoJson::FeatureCollection(collection) => collection.features,
        };
        for mut feature in features {
            unseen.retain(|(_, name)| !feature.contains_property(name));
            if properties.is_empty() && !unseen.is_empty() {
                properties
                    .extend(feature.properties_iter().take(100).map(|(name, _)| quoted(name)));
            }
            let field = |(_, name)| Some(text(feature.property(name)?)?.into_owned());
            let is_wanted = rows.enter(selection, &Vec::from_iter(selection.fields().map(field)));
            if selection.each {
                let number = intake.facts.next_feature();
                if is_wanted {
                    intake.take(std::mem::take(&mut rows))?;
                    intake.facts.start_group(number.with_all(attributes(&mut feature)));
                }
            }
            let positions = feature.geometry.as_ref().map(positions).unwrap_or_default();
            if !is_wanted {
                rows.pass_over(positions.len() as u64);
                continue;
            }
            for position in positions {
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
    match unseen.first() {
        Some((flag, name)) if intake.rows > 0 => Err(Error::new(format!(
            "{flag} {} names no property. The properties are: {}",
            quoted(name),
            properties.join(", ")
        ))),
        _ => Ok(()),
    }
}

/// Takes a feature's properties, and its id unless one of them has that name.
fn attributes(feature: &mut Feature) -> impl ExactSizeIterator<Item = (Arc<str>, Json)> + use<> {
    let mut properties = feature.properties.take().unwrap_or_default();
    if let Some(id) = feature.id.take() {
        properties.entry("id").or_insert(match id {
            Id::String(text) => text.into(),
            Id::Number(number) => number.into(),
        });
    }
    properties.into_iter().map(|(name, value)| (free_name(&name), value))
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
