//! `serde`: a hull is a struct of `vertices` and `indices`, checked when it is read.

use alloc::vec::Vec;

use serde::de::Error as _;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Coord, Hull};

impl<T: Coord + Serialize, I: Serialize> Serialize for Hull<T, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Hull", 2)?;
        fields.serialize_field("vertices", self.vertices())?;
        fields.serialize_field("indices", self.indices())?;
        fields.end()
    }
}

/// Fails unless the data keeps [`Hull`]'s invariants. The format must give floats back exactly,
/// as `serde_json` does with its `float_roundtrip` feature.
impl<'de, T: Coord + Deserialize<'de>, I: Deserialize<'de>> Deserialize<'de> for Hull<T, I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Hull")]
        struct Fields<T, I> {
            vertices: Vec<[T; 2]>,
            indices: Vec<I>,
        }
        let Fields { vertices, indices } = Fields::deserialize(deserializer)?;
        Self::try_from_parts(vertices, indices).map_err(D::Error::custom)
    }
}
