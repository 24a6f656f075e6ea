//! Finds columns in a header.

use hullkit_table::geometry_column;

use crate::Error;
use crate::error::quoted;
use crate::read::options::position;

/// The columns with this name: exactly if there are any, else in any letter case.
pub(super) fn named(header: &[String], name: &str) -> Vec<usize> {
    let name = crate::read::text::decode(name.trim().as_bytes());
    let such = |same: &dyn Fn(&str) -> bool| {
        Vec::from_iter((0..header.len()).filter(|&i| same(&header[i])))
    };
    let (exact, lower) = (such(&|other| other == name), name.to_lowercase());
    if exact.is_empty() { such(&|other| other.to_lowercase() == lower) } else { exact }
}

/// The column that a flag asks for, by name or by number.
pub(super) fn find(
    header: &[String],
    flag: &str,
    column: &str,
    width: usize,
) -> Result<usize, Error> {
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
    if geometry_column(first_line).is_some() {
        return Error::new(
            "a column of geometries is not read; export x and y columns, or GeoJSON",
        );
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
