//! Commands that convert what is not read, for error messages.

use crate::Error;

pub(super) const OGR: &str = "ogr2ogr -f GeoJSON converted.geojson {}";
pub(super) const LINEAR: &str = "ogr2ogr -f GeoJSON -nlt CONVERT_TO_LINEAR straight.geojson {}";

/// The error for something that is not read. In `command`, `{}` stands for the file.
pub(super) fn convert(what: impl std::fmt::Display, command: &str, file: &str) -> Error {
    let is_plain = |letter: char| letter.is_alphanumeric() || "_./-+".contains(letter);
    let word = match file {
        "standard input" => "FILE".into(),
        _ if file.contains(char::is_control) => "FILE".into(),
        _ if file.chars().all(is_plain) => file.into(),
        _ => format!("'{}'", file.replace('\'', r"'\''")),
    };
    Error::new(format!("{what}; convert it with: {}", command.replace("{}", &word)))
}
