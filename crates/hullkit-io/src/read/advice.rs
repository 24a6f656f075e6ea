//! Commands that convert what is not read, for error messages.

use crate::Error;

pub(super) const OGR: &str = "ogr2ogr -f GeoJSON converted.geojson {}";

/// Text as one word of a shell's command, or else a placeholder.
fn word(text: &str, placeholder: &str) -> String {
    match text {
        _ if text == "standard input" || text.contains(char::is_control) => placeholder.into(),
        _ if text.chars().all(|letter| letter.is_alphanumeric() || "_./-+".contains(letter)) => {
            text.into()
        }
        _ => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

/// The error for something that is not read. In `command`, the last `{}` stands for the file.
pub(super) fn convert(what: impl std::fmt::Display, command: &str, file: &str) -> Error {
    let (before, after) = command.rsplit_once("{}").unwrap_or((command, ""));
    Error::new(format!("{what}; convert it with: {before}{}{after}", word(file, "FILE")))
}

/// The error for arcs in a table's column.
pub(super) fn straighten(cause: &str, column: Option<&str>, file: &str) -> Error {
    let column = column.map_or("field_*".into(), String::from);
    let options =
        format!("-oo GEOM_POSSIBLE_NAMES={} -oo KEEP_GEOM_COLUMNS=NO", word(&column, "COLUMN"));
    convert(
        cause,
        &format!("ogr2ogr -f GeoJSON -nlt CONVERT_TO_LINEAR {options} straight.geojson CSV:{{}}"),
        file,
    )
}
