//! Which of a table's columns hold its points, going by their names.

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

/// The positions of x and y, for each pair of columns with their usual names: x and y, longitude and
/// latitude in their common spellings, or easting and northing. Letter case and a unit in brackets do
/// not matter. It gives at most four pairs of each kind.
pub fn named_pairs(header: &[impl AsRef<str>]) -> Vec<[usize; 2]> {
    let names: Vec<String> = header.iter().map(|name| plain(name.as_ref())).collect();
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

/// Whether a column's name is one of the usual ones for longitude.
pub fn is_longitude(name: &str) -> bool {
    LONGITUDES.contains(&plain(name).as_str())
}

/// The positions of x and y in a data frame: its one [named pair](named_pairs), or else its only two
/// columns, unless one of those has the name of a coordinate. `None` where that is not clear.
///
/// ```
/// use hullkit_table::coordinate_columns;
///
/// assert_eq!(coordinate_columns(&["bird", "Lat", "Lon"]), Some([2, 1]));
/// assert_eq!(coordinate_columns(&["a", "b"]), Some([0, 1]));
/// assert_eq!(coordinate_columns(&["id", "x"]), None);
/// ```
pub fn coordinate_columns(header: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let is_usual =
        |name: &str| USUAL.as_flattened().iter().any(|names| names.contains(&&plain(name)[..]));
    match (&named_pairs(header)[..], header) {
        (&[pair], _) => Some(pair),
        ([], [x, y]) if !is_usual(x.as_ref()) && !is_usual(y.as_ref()) => Some([0, 1]),
        _ => None,
    }
}

/// The position of the first column with a usual name for geometries.
pub fn geometry_column(header: &[impl AsRef<str>]) -> Option<usize> {
    const NAMES: [&str; 6] = ["geometry", "geom", "the-geom", "wkb", "wkb-geometry", "wkt"];
    header.iter().position(|name| NAMES.contains(&&plain(name.as_ref())[..]))
}
