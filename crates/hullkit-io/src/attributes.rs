//! What tells one hull of a report from the others.

use std::borrow::Cow;
use std::sync::Arc;

use serde_json::Value as Json;

/// The names that the writers use themselves.
const TAKEN: [&str; 14] = [
    "area",
    "diameter",
    "feature",
    "file",
    "geometry",
    "index",
    "indices",
    "percent",
    "perimeter",
    "points",
    "vertices",
    "width",
    "x",
    "y",
];
const PREFIX: &str = "input_";

/// A geometry's properties, under the names that they are written with.
pub(crate) type Properties = Vec<(Arc<str>, Json)>;

/// Named values that are written before a hull: its keys, or its feature's properties.
/// [`Reader::attributes`](crate::Reader::attributes) gives them.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Attributes(Properties);

impl Attributes {
    /// Adds the percentage of its group that the hull was taken of.
    pub fn percent(self, percent: f64) -> Self {
        let whole = Some(percent).filter(|percent| percent.fract() == 0.0);
        self.with("percent", whole.map_or(percent.into(), |whole| (whole as i64).into()))
    }

    pub(crate) fn with(self, name: &str, value: Json) -> Self {
        self.with_all([(name.into(), value)].into_iter())
    }

    /// Adds a value of ours whose name is taken only now. Any of the input's that has it gives way.
    pub(crate) fn with_ours(mut self, name: &str, value: Json) -> Self {
        for (other, _) in
            self.0.iter_mut().filter(|(other, _)| other.trim_start_matches(PREFIX) == name)
        {
            *other = format!("{PREFIX}{other}").into();
        }
        self.with(name, value)
    }

    pub(crate) fn with_all(
        mut self,
        more: impl ExactSizeIterator<Item = (Arc<str>, Json)>,
    ) -> Self {
        self.0.reserve_exact(more.len());
        self.0.extend(more);
        self
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Json)> + Clone {
        self.0.iter().map(|(name, value)| (&**name, value))
    }

    /// The values on one line, for a caption or a message.
    #[doc(hidden)]
    pub fn joined(&self) -> String {
        Vec::from_iter(self.iter().map(|(_, value)| text(value).unwrap_or_default())).join(", ")
    }
}

/// The name under which a column or property of the input is written. Distinct names stay distinct.
pub(crate) fn free_name(name: &str) -> Arc<str> {
    if TAKEN.contains(&name.trim_start_matches(PREFIX)) {
        format!("{PREFIX}{name}").into()
    } else {
        name.into()
    }
}

/// A value as text, unless it is null.
pub(crate) fn text(value: &Json) -> Option<Cow<'_, str>> {
    match value {
        Json::Null => None,
        Json::String(text) => Some(text.into()),
        other => Some(other.to_string().into()),
    }
}
