//! Tells a file's format from its first bytes, and undoes gzip and UTF-16.

use std::io::{Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::intake::Input;
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Table,
    Wkt,
    GeoJson,
    Npy,
    Las,
    Png,
}

const MESH: &str = "a mesh; save its vertices as text";
const RASTER: &str = "a raster grid; save it as x, y rows or as PNG";

/// Formats that people try, with what to do instead.
const UNSUPPORTED: [(&[u8], &str); 14] = [
    (
        b"PK\x03\x04",
        "a zip archive, such as an Excel workbook or .npz; unpack it, or save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
    (b"\xff\xd8\xff", "a JPEG image; save it as PNG"),
    (b"II*\0", "a TIFF image; save it as PNG"),
    (b"PAR1\x15", "a Parquet file; save it as CSV"),
    (b"\0\0\x27\x0a", "a shapefile; save it as GeoJSON or WKT"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\x1f\x8b", "gzip inside gzip; unpack it once"),
    (b"ply\n", MESH),
    (b"ply\r", MESH),
    (b"OFF\n", MESH),
    (b"ncols ", RASTER),
    (b"NCOLS ", RASTER),
    (b"<?xml", "XML, such as GPX or KML; save it as CSV or GeoJSON"),
];

/// The format, and the content. Text comes without a byte-order mark, and never as UTF-16.
pub(super) fn open<'a>(input: impl Read + Send + 'a) -> Result<(Kind, Input<'a>), Error> {
    let (mut head, mut input) = peek(input)?;
    if head.starts_with(b"\x1f\x8b") {
        (head, input) = peek(MultiGzDecoder::new(input))?;
    }
    for (magic, kind) in
        [(&b"\x93NUMPY"[..], Kind::Npy), (super::las::MAGIC, Kind::Las), (b"\x89PNG", Kind::Png)]
    {
        if head.starts_with(magic) {
            return Ok((kind, input));
        }
    }
    if let Some((_, what)) = UNSUPPORTED.iter().find(|(magic, _)| head.starts_with(magic)) {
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
        return Err(Error::new("this is binary data, and not .npy, LAS, LAZ or PNG"));
    }
    let kind = match head.trim_ascii_start() {
        [b'{', ..] => Kind::GeoJson,
        text if super::wkt::starts(text) => Kind::Wkt,
        _ => Kind::Table,
    };
    Ok((kind, input))
}

/// The first bytes, and the whole input again.
fn peek<'a>(mut input: impl Read + Send + 'a) -> Result<(Vec<u8>, Input<'a>), Error> {
    let mut head = Vec::new();
    input.by_ref().take(1024).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}
