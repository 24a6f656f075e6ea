//! The groups of all files so far, numbered in order of first appearance.

use std::sync::Arc;

use hullkit_table::internal::TextKeys;
use serde_json::Value as Json;

use super::text::decode;
use crate::attributes::free_name;
use crate::limits::MAX_GROUPS;
use crate::{Attributes, Error};

/// Stands where a field's length would, for a null.
const NULL: u32 = u32::MAX;

/// Appends a field to a key. A key is each of its fields' length and bytes, so it is never empty.
#[inline]
pub(super) fn push_field(key: &mut Vec<u8>, field: Option<&[u8]>) {
    let field = field.map(|field| &field[..field.len().min(NULL as usize - 1)]);
    key.extend(field.map_or(NULL, |field| field.len() as u32).to_le_bytes());
    key.extend_from_slice(field.unwrap_or_default());
}

fn fields(mut key: &[u8]) -> impl Iterator<Item = Option<&[u8]>> {
    std::iter::from_fn(move || {
        let len = u32::from_le_bytes(key.split_off(..4)?.try_into().ok()?);
        Some(if len == NULL { None } else { key.split_off(..len as usize) })
    })
}

#[derive(Debug, Default)]
pub(super) struct Groups {
    pub names: Vec<String>,
    pub attributes: Vec<Attributes>,
    /// The names under which the keys are written.
    columns: Vec<Arc<str>>,
    /// Whether each key column holds numbers or booleans, which are then not written as text.
    pub is_literal: Vec<bool>,
    /// Every spelling of every key, and the group of each. Decoded, a key has only one.
    spellings: TextKeys,
    groups: Vec<u32>,
}

impl Groups {
    pub fn by(keys: &[String]) -> Self {
        let columns = match keys {
            [_] => vec!["group".into()],
            _ => keys.iter().map(|name| free_name(name)).collect(),
        };
        Self { columns, ..Self::default() }
    }

    /// Starts a group that no key leads to.
    pub fn add(&mut self, attributes: Attributes) -> u32 {
        self.names.push(attributes.joined());
        self.attributes.push(attributes);
        (self.names.len() - 1) as u32
    }

    /// The group of a key that has been met in this spelling.
    #[inline(always)]
    pub fn find(&self, key: &[u8]) -> Option<u32> {
        let spelling = self.spellings.find(key)?;
        // As a rule each key has one spelling, and their numbers are the same.
        Some(if self.groups.len() == self.names.len() {
            spelling
        } else {
            self.groups[spelling as usize]
        })
    }

    /// The group of a key, as the file spells it in this row.
    pub fn number(&mut self, key: &[u8], row: u64) -> Result<u32, Error> {
        match self.groups.get(self.spellings.number(key) as usize) {
            Some(&group) => Ok(group),
            None => self.number_new(key, row),
        }
    }

    #[cold]
    fn number_new(&mut self, key: &[u8], row: u64) -> Result<u32, Error> {
        let (values, mut decoded) =
            (Vec::from_iter(fields(key).map(|field| field.map(decode))), Vec::new());
        values
            .iter()
            .for_each(|value| push_field(&mut decoded, value.as_ref().map(String::as_bytes)));
        let known = self.groups.get(self.spellings.number(&decoded) as usize).copied();
        let group = known.unwrap_or_else(|| {
            let value = |(column, text): (usize, Option<String>)| {
                let literal = text.as_ref().filter(|_| self.is_literal.get(column) == Some(&true));
                let literal = literal.and_then(|text| serde_json::from_str::<Json>(text).ok());
                literal.unwrap_or_else(|| text.into())
            };
            let values = Vec::from_iter(values.into_iter().enumerate().map(value));
            self.add(Attributes::default().with_all(self.columns.iter().cloned().zip(values)))
        });
        self.groups.resize(self.spellings.len(), group);
        if self.names.len() > MAX_GROUPS {
            return Err(Error::new(format!(
                "at row {row} there are over {MAX_GROUPS} groups, which is the limit; is --group-by the right column?"
            )));
        }
        Ok(group)
    }
}
