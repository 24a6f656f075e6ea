//! Finds columns in a header.

use crate::Error;
use crate::error::quoted;
use crate::read::options::position;

const LONGITUDES: &[&str] =
    &["lon", "long", "lng", "longitude", "location-long", "decimallongitude"];
const LATITUDES: &[&str] = &["lat", "latitude", "location-lat", "decimallatitude"];

/// The usual names of x and y, as [`plain`] spells them.
const USUAL: [[&[&str]; 2]; 3] =
    [[&["x"], &["y"]], [LONGITUDES, LATITUDES], [&["easting", "east"], &["northing", "north"]]];

/// A name in lower case, with hyphens between words, and without a unit such as "(m)".
fn plain(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.trim_start_matches(['#', '/', '%']).trim().to_lowercase().replace(['_', '.', ' '], "-")
}

/// Every pair of columns with the usual names.
pub(super) fn usual_pairs(header: &[String]) -> Vec<[usize; 2]> {
    let names: Vec<String> = header.iter().map(|name| plain(name)).collect();
    // Two of each are enough to show that a choice is needed.
    let among = |usual: &[&str]| {
        Vec::from_iter((0..names.len()).filter(|&i| usual.contains(&names[i].as_str())).take(2))
    };
    let pairs = |[xs, ys]: [&[&str]; 2]| {
        let ys = among(ys);
        among(xs).into_iter().flat_map(move |x| ys.clone().into_iter().map(move |y| [x, y]))
    };
    USUAL.into_iter().flat_map(pairs).collect()
}

pub(super) fn is_longitude(name: &str) -> bool {
    LONGITUDES.contains(&plain(name).as_str())
}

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
    if first_line.iter().any(|name| ["wkt", "geom", "geometry"].contains(&plain(name).as_str())) {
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
