//! Tells a file's format from its first bytes, and undoes gzip and UTF-16.

use std::io::{Cursor, Read, Seek};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::advice::{OGR, convert};
use super::gzip;
use super::intake::{Input, Source};
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Table,
    Wkt,
    GeoJson,
    Npy,
    Las,
    Parquet,
    Png,
}

/// The bytes that are looked at.
const HEAD: u64 = 1024;

const BINARY: [(&[u8], Kind); 4] = [
    (b"\x93NUMPY", Kind::Npy),
    (b"LASF", Kind::Las),
    (b"PAR1\x15", Kind::Parquet),
    (b"\x89PNG", Kind::Png),
];

const TO_PNG: &str = "gdal_translate -of PNG {} converted.png";
const TO_XYZ: &str = "gdal_translate -of XYZ {} converted.xyz";
const FROM_ARROW: &str = r#"python -c "import sys, pyarrow.feather as f, pyarrow.parquet as p; p.write_table(f.read_table(sys.argv[1]), 'converted.parquet')" {}"#;

/// Formats that people try, each with a command that converts it.
const CONVERTIBLE: [(&[u8], &str, &str); 12] = [
    (
        b"SQLite format 3\0",
        "a GeoPackage or another SQLite database (if it has several layers, add one's name at the end)",
        OGR,
    ),
    (b"\0\0\x27\x0a", "a Shapefile", OGR),
    (b"fgb\x03", "FlatGeobuf", OGR),
    (b"<?xml", "XML, such as KML or GML", OGR),
    (b"ARROW1", "an Arrow or Feather file", FROM_ARROW),
    (b"\xff\xd8\xff", "a JPEG image", TO_PNG),
    (b"II*\0", "a TIFF image", TO_PNG),
    (b"MM\0*", "a TIFF image", TO_PNG),
    (b"ncols ", "a raster grid", TO_XYZ),
    (b"NCOLS ", "a raster grid", TO_XYZ),
    (b"\xff\xfe\0\0", "UTF-32 text", "iconv -f UTF-32 -t UTF-8 {} > converted.txt"),
    (gzip::MAGIC, "gzip inside gzip", "gzip -dc {} > converted.gz"),
];

const MESH: &str = "a mesh; save its vertices as text";

/// Those for which no one command will do.
const UNSUPPORTED: [(&[u8], &str); 6] = [
    (
        b"PK\x03\x04",
        "a zip archive, such as an Excel workbook, a zipped Shapefile or .npz; unpack it, or save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
    (b"PARE\x15", "an encrypted Parquet file; save it without encryption"),
    (b"ply\n", MESH),
    (b"ply\r", MESH),
    (b"OFF\n", MESH),
];

fn binary_kind(head: &[u8]) -> Option<Kind> {
    BINARY.iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, kind)| *kind)
}

/// The format, and the content. Text comes without a byte-order mark, and never as UTF-16.
pub(super) fn open<'a>(mut source: Source<'a>, name: &str) -> Result<(Kind, Source<'a>), Error> {
    if let Source::Seekable(file) = &mut source {
        let mut head = Vec::new();
        file.by_ref().take(8).read_to_end(&mut head)?;
        file.rewind()?;
        if let Some(kind) = binary_kind(&head) {
            return Ok((kind, source));
        }
    }
    let (mut head, mut input) = peek(source.into_stream())?;
    if head.starts_with(gzip::MAGIC) {
        (head, input) = peek(gzip::Members::new(input))?;
    }
    if let Some(kind) = binary_kind(&head) {
        return Ok((kind, Source::Stream(input)));
    } else if memchr::memmem::find(&head, b"<gpx").is_some() && head.starts_with(b"<") {
        let layer = if memchr::memmem::find(&head, b"<wpt").is_some() {
            "waypoints"
        } else {
            "track_points"
        };
        return Err(convert("this is GPX, which is not read", &format!("{OGR} {layer}"), name));
    } else if let Some((_, what, command)) =
        CONVERTIBLE.iter().find(|entry| head.starts_with(entry.0))
    {
        return Err(convert(format!("this is {what}, which is not read"), command, name));
    } else if let Some((_, what)) = UNSUPPORTED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(Error::new(format!("this is {what}")));
    }

    let utf16 = match head[..] {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    };
    if utf16.is_some() {
        (head, input) = peek(DecodeReaderBytesBuilder::new().encoding(utf16).build(input))?;
    } else if head.starts_with("\u{feff}".as_bytes()) {
        input.read_exact(&mut [0; 3])?;
        head.drain(..3);
    }
    if head.iter().filter(|&&byte| byte < 8).count() > 2 + head.len() / 16 {
        return Err(Error::new("this is binary data, and not Parquet, .npy, LAS, LAZ or PNG"));
    }
    let kind = match head.trim_ascii_start() {
        [b'{' | 0x1e, ..] => Kind::GeoJson,
        [b'[', rest @ ..] if matches!(rest.trim_ascii_start(), [b'{' | b'[' | b']', ..]) => {
            Kind::GeoJson
        }
        text if super::wkt::starts(text) => Kind::Wkt,
        _ => Kind::Table,
    };
    Ok((kind, Source::Stream(input)))
}

/// The first bytes, and the whole input again.
fn peek<'a>(mut input: impl Read + Send + 'a) -> Result<(Vec<u8>, Input<'a>), Error> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}
