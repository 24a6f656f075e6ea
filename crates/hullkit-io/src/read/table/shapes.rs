//! Turns a block of whole records with a column of geometries into rows.

use std::borrow::Cow;

use serde_json::Value as Json;

use super::layout::Layout;
use super::parse::{too_long, uneven};
use super::records::{Record, next_record, unquote};
use crate::limits::MAX_GEOMETRY_LINE;
use crate::read::geometry::Policy;
use crate::read::rows::Rows;
use crate::read::text::decode;
use crate::{Error, Number, ReadOptions};

pub(super) fn parse<T: Number>(
    mut block: &[u8],
    layout: &Layout,
    options: &ReadOptions,
) -> Result<Rows<T>, Error> {
    let mut rows = Rows::default();
    while let Some(record) = next_record(&mut block, layout.dialect()) {
        rows.lines += 1;
        let is_comment = record.is_comment()
            && !record
                .fields(layout.delimiter)
                .any(|field| hullkit_table::internal::starts_as_geometry(&unquote(field)));
        if !record.is_blank(layout.delimiter) && !is_comment {
            row(record, layout, options, &mut rows).map_err(|error| error.below(rows.lines))?;
        }
        rows.lines += record.breaks;
    }
    Ok(rows)
}

fn row<T: Number>(
    record: Record<'_>,
    layout: &Layout,
    options: &ReadOptions,
    rows: &mut Rows<T>,
) -> Result<(), Error> {
    if record.unclosed || record.text.len() > MAX_GEOMETRY_LINE {
        return Err(too_long(MAX_GEOMETRY_LINE));
    }
    let (all, column) =
        (Vec::from_iter(record.fields(layout.delimiter).map(unquote)), layout.columns.points[0]);
    if all.len() < layout.width || all[layout.width..].iter().any(|field| !field.is_empty()) {
        return Err(uneven(record, all.len(), layout));
    }
    let fields =
        Vec::from_iter(layout.columns.fields.iter().map(|&at| Some(Cow::Borrowed(&all[at][..]))));
    let properties = || {
        let others = layout.names.iter().zip(&all).enumerate().filter(|(at, _)| *at != column);
        let value = |field: &[u8]| if field.is_empty() { Json::Null } else { decode(field).into() };
        others.map(|(_, (name, field))| (name.clone(), value(field))).collect()
    };
    // A row of delimiters alone makes no group.
    let is_void = all.len() > 1 && all.iter().all(|field| field.is_empty());
    let is_wanted = is_void || rows.enter_feature(&options.selection, &fields, properties);
    if is_wanted {
        rows.check_visible(&layout.columns, &fields);
    }
    rows.push_geometry(&all[column], Policy { is_wanted, strict: options.strict })
        .map_err(|error| error.in_column(column + 1))
}
