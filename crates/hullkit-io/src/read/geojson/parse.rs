//! Walks GeoJSON as it is read, and hands on each feature when it ends. Members may come in any order,
//! so an object is judged only at its end; but those of `features` do not wait for their collection's.

use std::fmt;
use std::io::Read;

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value as Json};

use crate::error::quoted;

/// Starts the message for JSON of another kind.
pub(super) const OTHER_JSON: &str = "it is JSON, but not GeoJSON";

#[derive(Clone, Copy)]
pub(super) enum Ordinate {
    /// NaN for a null.
    Float(f64),
    Signed(i64),
    Unsigned(u64),
}

#[derive(Default)]
pub(super) struct Feature {
    /// `None` without a geometry.
    pub positions: Option<Vec<[Ordinate; 2]>>,
    pub properties: Map<String, Json>,
    pub id: Option<Json>,
}

pub(super) trait Handler {
    /// Whether properties are worth parsing.
    fn wants_properties(&self) -> bool;
    /// These return false to stop the walk.
    fn feature(&mut self, feature: Feature) -> bool;
    fn crs(&mut self, crs: &Json) -> bool;
}

/// Reads any number of values.
pub(super) fn walk(input: &mut dyn Read, handler: &mut dyn Handler) -> serde_json::Result<()> {
    let mut json =
        serde_json::Deserializer::from_reader(std::io::BufReader::with_capacity(1 << 16, input));
    while json.end().is_err() {
        Object { handler, place: Place::Top }.deserialize(&mut json)?;
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Top,
    InFeatures,
    InFeature,
}

/// Any GeoJSON object, a null, or an array of objects. A geometry gives its positions.
struct Object<'a> {
    handler: &'a mut dyn Handler,
    place: Place,
}

/// An array of objects, whose positions it joins.
struct Objects<'a>(Object<'a>);

type Positions = Option<Vec<[Ordinate; 2]>>;

macro_rules! seed {
    ($($name:ident)*) => {$(
        impl<'de> DeserializeSeed<'de> for $name<'_> {
            type Value = <Self as Visitor<'de>>::Value;

            fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Self::Value, D::Error> {
                json.deserialize_any(self)
            }
        }
    )*};
}

seed!(Object Objects Coordinates);

fn go_on<E: Error>(goes_on: bool) -> Result<(), E> {
    if goes_on { Ok(()) } else { Err(E::custom("stopped")) }
}

impl Object<'_> {
    fn inner(&mut self, place: Place) -> Object<'_> {
        Object { handler: self.handler, place }
    }
}

impl<'de> Visitor<'de> for Objects<'_> {
    type Value = Positions;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Positions, A::Error> {
        let (mut all, place) = (Vec::new(), self.0.place);
        while let Some(positions) = items.next_element_seed(self.0.inner(place))? {
            all.extend(positions.unwrap_or_default());
        }
        Ok(Some(all))
    }
}

impl<'de> Visitor<'de> for Object<'_> {
    type Value = Positions;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_unit<E: Error>(self) -> Result<Positions, E> {
        Ok(None)
    }

    /// Programs often write a bare array of features.
    fn visit_seq<A: SeqAccess<'de>>(mut self, items: A) -> Result<Positions, A::Error> {
        match self.place {
            Place::Top => Objects(self.inner(Place::InFeatures)).visit_seq(items),
            _ => Err(A::Error::custom(format!("{OTHER_JSON}: an array stands for an object"))),
        }
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Positions, A::Error> {
        let (mut kind, mut feature, mut has_features) = (Json::Null, Feature::default(), false);
        let (mut coordinates, mut depth, mut geometries) = (Vec::new(), None, None);
        let wants_properties = self.handler.wants_properties();
        while let Some(name) = members.next_key::<String>()? {
            match &name[..] {
                "type" => kind = members.next_value()?,
                "crs" => go_on(self.handler.crs(&members.next_value()?))?,
                "coordinates" => {
                    depth = Some(members.next_value_seed(Coordinates(&mut coordinates))?)
                }
                "geometry" => {
                    feature.positions = members.next_value_seed(self.inner(Place::InFeature))?
                }
                "geometries" => {
                    geometries = members.next_value_seed(Objects(self.inner(Place::InFeature)))?
                }
                "features" if self.place != Place::InFeature => {
                    members.next_value_seed(Objects(self.inner(Place::InFeatures)))?;
                    has_features = true;
                }
                "id" if wants_properties => feature.id = members.next_value()?,
                "properties" if wants_properties => {
                    if let Json::Object(properties) = members.next_value()? {
                        feature.properties = properties;
                    }
                }
                _ => _ = members.next_value::<IgnoredAny>()?,
            }
        }

        let Some(kind) = kind.as_str() else {
            return Err(A::Error::custom(format!("{OTHER_JSON}: an object has no \"type\"")));
        };
        let malformed = |what: &str| Err(A::Error::custom(format!("a {kind} {what}")));
        let positions = match (kind, depth_of(kind)) {
            ("FeatureCollection", _) if has_features => return Ok(None),
            ("FeatureCollection", _) => return malformed("has no \"features\""),
            _ if has_features => return malformed("has \"features\""),
            ("Feature", _) if self.place == Place::InFeature => {
                return malformed("stands for a geometry");
            }
            ("Feature", _) => return go_on(self.handler.feature(feature)).map(|()| None),
            ("GeometryCollection", _) if geometries.is_some() => geometries,
            ("GeometryCollection", _) => return malformed("has no \"geometries\""),
            (_, Some(wanted)) => match depth {
                Some(Depth::Empty) => Some(coordinates),
                Some(Depth::Arrays(depth)) if depth == wanted => Some(coordinates),
                Some(_) => return malformed("has \"coordinates\" of the wrong depth"),
                None => return malformed("has no \"coordinates\""),
            },
            _ => {
                return Err(A::Error::custom(format!(
                    "{OTHER_JSON}: it has the type {}",
                    quoted(kind)
                )));
            }
        };
        if self.place == Place::InFeature {
            return Ok(positions);
        }
        go_on(self.handler.feature(Feature { positions, ..feature })).map(|()| None)
    }
}

/// The arrays that stand around each number of a geometry.
fn depth_of(kind: &str) -> Option<usize> {
    match kind {
        "Point" => Some(1),
        "MultiPoint" | "LineString" => Some(2),
        "MultiLineString" | "Polygon" => Some(3),
        "MultiPolygon" => Some(4),
        _ => None,
    }
}

/// A number, or nested arrays of numbers, whose positions it appends.
struct Coordinates<'a>(&'a mut Vec<[Ordinate; 2]>);

#[derive(Clone, Copy)]
enum Depth {
    Number(Ordinate),
    Arrays(usize),
    /// Arrays without any number, which fit any depth.
    Empty,
}

impl<'de> Visitor<'de> for Coordinates<'_> {
    type Value = Depth;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number or an array")
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Depth, E> {
        Ok(Depth::Number(Ordinate::Float(value)))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Depth, E> {
        Ok(Depth::Number(Ordinate::Signed(value)))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Depth, E> {
        Ok(Depth::Number(Ordinate::Unsigned(value)))
    }

    fn visit_unit<E: Error>(self) -> Result<Depth, E> {
        self.visit_f64(f64::NAN)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Depth, A::Error> {
        let (mut position, mut numbers, mut inner) = ([Ordinate::Signed(0); 2], 0, None);
        let mut has_arrays = false;
        while let Some(item) = items.next_element_seed(Coordinates(self.0))? {
            match item {
                Depth::Number(ordinate) => {
                    position.get_mut(numbers).into_iter().for_each(|slot| *slot = ordinate);
                    numbers += 1;
                }
                Depth::Arrays(depth) if *inner.get_or_insert(depth) != depth => {
                    return Err(A::Error::custom("coordinates are nested unevenly"));
                }
                _ => has_arrays = true,
            }
        }
        match numbers {
            0 => Ok(inner.map_or(Depth::Empty, |depth| Depth::Arrays(depth + 1))),
            _ if has_arrays => Err(A::Error::custom("coordinates are nested unevenly")),
            1 => Err(A::Error::custom("a position has fewer than two numbers")),
            _ => {
                self.0.push(position);
                Ok(Depth::Arrays(1))
            }
        }
    }
}
