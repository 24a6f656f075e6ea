//! WKT, GeoJSON, `.npy`, PNG and LAS, sound and mangled.

use std::io::Cursor;

use crate::common::{assert_refused, points, read_as};
use hullkit_io::{Foreground, Format, ReadOptions, Reader, Record, Report};
use hullkit_testkit::heap::{ALLOCATOR, Allocator};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[global_allocator]
static COUNTING: Allocator = ALLOCATOR;

const WKT: &str = "SRID=4326;point z (1 2 9)\nGEOMETRYCOLLECTION (POINT EMPTY,\n MULTIPOINT ((3 4), (5 6)), POLYGON ((7 8, 9 1e1, 7 8)))\nPOLYGON EMPTY\n";

const GEOJSON: &str = r#"{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"id":"a"},"geometry":{"type":"LineString","coordinates":[[0.1,2,9],[3,4]]}},
{"type":"Feature","properties":{"id":null},"geometry":null}]}
{"type":"Feature","properties":{"id":7},"geometry":{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[5,6]}]}}"#;

#[test]
fn wkt() {
    assert_eq!(
        points(WKT).unwrap(),
        [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0], [7.0, 8.0], [9.0, 10.0], [7.0, 8.0]]
    );
    assert_eq!(
        read_as::<i64>(b"POINT(9007199254740993 0)", ReadOptions::new()).unwrap().0[0].2[0],
        9007199254740993
    );
    assert_refused(points(format!("{WKT}LINESTRING (1 2, 3)")), &["line 5", "not valid WKT"]);
    assert_refused(points("POINT (1 2) and more"), &["not valid WKT"]);
    assert_refused(points("LINESTRING (1 2,\n3 1e999)"), &["line 2", "infinite"]);
    assert_refused(points("GEOMETRYCOLLECTION (".repeat(100_000)), &["limit of 64"]);
}

#[test]
fn geojson() {
    let rows = read_as::<f64>(GEOJSON.as_bytes(), ReadOptions::new().group_by("id")).unwrap().0;
    assert_eq!(
        rows,
        [("a".into(), 0, [0.1, 2.0]), ("a".into(), 1, [3.0, 4.0]), ("7".into(), 2, [5.0, 6.0])]
    );
    assert_refused(
        read_as::<f64>(GEOJSON.as_bytes(), ReadOptions::new().group_by("name")),
        &["no property", "\"id\""],
    );
    assert_refused(
        points("{\"type\":\"Point\",\n\"coordinates\":[1,]}"),
        &["line 2", "not valid GeoJSON"],
    );
    assert!(points(r#"{"type":"Point","coordinates":[1]}"#).is_err());
    assert_refused(
        points(r#"{"type":"GeometryCollection","geometries":["#.repeat(100_000)),
        &["recursion limit"],
    );
}

fn npy(descr: &str, fortran: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header = format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [
        b"\x93NUMPY\x01\x00",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        &Vec::from_iter(data),
    ]
    .concat()
}

#[test]
fn npy_arrays() {
    let expected = Ok(vec![[1.0, -2.0], [3.0, 4.0]]);
    assert_eq!(
        points(npy(
            "'<f8'",
            "False",
            "(2, 3)",
            [1.0, -2.0, 0.0, 3.0, 4.0, 0.0].into_iter().flat_map(f64::to_le_bytes)
        )),
        expected
    );
    assert_eq!(
        points(npy(
            "'>f4'",
            "True",
            "(3, 2)",
            [1.0, f32::NAN, 3.0, -2.0, 0.0, 4.0].into_iter().flat_map(f32::to_be_bytes)
        )),
        expected
    );
    assert_eq!(
        points(npy(
            "'<i2'",
            "False",
            "(2, 1, 2)",
            [1, -2, 3, 4].into_iter().flat_map(i16::to_le_bytes)
        )),
        expected
    );
    let halves = [0x3c00_u16, 0xc000, 0x4200, 0x4400].into_iter().flat_map(u16::to_be_bytes);
    assert_eq!(points(npy("'>f2'", "False", "(2, 2)", halves)), expected);
    let swapped = read_as::<i32>(
        &npy("'|u1'", "True", "(1, 3)", [7, 8, 200]),
        ReadOptions::new().columns("3", "1"),
    );
    assert_eq!(swapped.unwrap().0[0].2, [200, 7]);

    // As Python 2 and other writers spell it.
    for shape in ["(2L, 2L)", "(2,2,)", "[ 2 , 2 ]"] {
        assert_eq!(points(npy("\"<i1\"", " False", shape, [1, 254, 3, 4])), expected, "{shape}");
    }
    for [order, shape] in
        [["0", "(2, 2)"], ["False", "(2 2, 2)"], ["False", "(-2, 2)"], ["False", "2"]]
    {
        assert_refused(points(npy("'|i1'", order, shape, [0; 44])), &["header is not valid"]);
    }
    assert_refused(points(npy("[('t', '<M8[ns]')]", "False", "(0,)", [])), &["structured"]);
    assert_refused(points(npy("'< f8'", "False", "(0, 2)", [])), &["dtype"]);
    assert_refused(points(npy("'<M8[ns]'", "False", "(0, 2)", [])), &["dtype"]);
    assert_refused(points(npy("'<c16'", "False", "(0, 2)", [])), &["dtype"]);
    assert_refused(points(npy("'|O'", "False", "(0, 2)", [])), &["dtype"]);
    assert_refused(points(npy("[('x', '<f8')]", "False", "(0,)", [])), &["structured"]);
    assert_refused(points(npy("'<f8'", "False", "(5,)", [])), &["shape"]);
    assert_refused(points(npy("'<f8'", "False", "(2, 500)", [])), &["transpose"]);
    assert_refused(
        points(npy("'<f8'", "False", "(99999999999, 99999999999)", [])),
        &["more elements"],
    );
}

fn png(size: [u32; 2], colour: png::ColorType, depth: png::BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    let mut writer = encoder.write_header().unwrap();
    if data.is_empty() {
        writer.write_chunk(png::chunk::IDAT, &[0x78, 0x9c])
    } else {
        writer.write_image_data(data)
    }
    .unwrap();
    drop(writer);
    bytes
}

#[test]
fn png_masks() {
    use png::BitDepth::{Eight, One, Sixteen};
    use png::ColorType::{Grayscale, Rgb, Rgba};
    let spot = |ground: &[u8], pixel: &[u8]| [&ground.repeat(6), pixel, &ground.repeat(5)].concat();
    for (colour, depth, data, taken) in [
        (Grayscale, Eight, spot(&[0], &[255]), "light"),
        (Grayscale, Eight, spot(&[250], &[127]), "dark"),
        (Grayscale, Sixteen, spot(&[0, 0], &[0, 1]), "nonzero"),
        (Grayscale, One, vec![0, 0b0010_0000, 0], "light"),
        (Rgb, Eight, spot(&[9, 9, 30], &[0, 255, 0]), "light"),
        (Rgba, Eight, spot(&[255, 255, 255, 0], &[0, 0, 0, 255]), "opaque"),
    ] {
        let (rows, warnings) =
            read_as::<i32>(&png([4, 3], colour, depth, &data), ReadOptions::new()).unwrap();
        assert_eq!(rows, [(String::new(), 6, [2, 1])]);
        assert!(warnings[0].contains(taken), "{warnings:?}");
    }
    let dark = read_as::<i32>(
        &png([4, 3], Grayscale, Eight, &spot(&[0], &[255])),
        ReadOptions::new().foreground(Foreground::Dark),
    );
    assert_eq!(dark.map(|(rows, warnings)| (rows.len(), warnings.len())), Ok((11, 0)));
    assert_refused(
        points(png([100_000, 100_000], Grayscale, Eight, &[])),
        &["100000 × 100000", "limit"],
    );
}

fn las(scale: f64, offset: f64, compressed: bool, points: &[[f64; 2]]) -> Vec<u8> {
    let (mut builder, transform) = (las::Builder::from((1, 2)), las::Transform { scale, offset });
    builder.transforms = las::Vector { x: transform, y: transform, z: transform };
    builder.point_format.is_compressed = compressed;
    let mut writer =
        las::Writer::new(Cursor::new(Vec::new()), builder.into_header().unwrap()).unwrap();
    points.iter().for_each(|&[x, y]| {
        writer.write_point(las::Point { x, y, z: offset, ..Default::default() }).unwrap()
    });
    writer.into_inner().unwrap().into_inner()
}

#[test]
fn las_tiles_share_the_first_ones_grid() {
    let (mut reader, mut stored) = (Reader::<f64>::new(ReadOptions::new()), Vec::new());
    let tiles = [
        las(0.01, 1000.0, false, &[[1000.07, 999.0]]),
        las(0.01, 2000.5, true, &[[2000.57, 2001.0]]),
    ];
    for tile in tiles {
        let keep = |chunk: hullkit_io::Chunk<'_, f64>| {
            stored.extend_from_slice(chunk.points());
            Ok(())
        };
        reader.read_seekable("tile", Cursor::new(tile), keep).unwrap();
    }
    assert_eq!(stored, [[7.0, -100.0], [100_057.0, 100_100.0]]);
    assert_eq!(
        (reader.grid().unwrap().to_world(stored[1]), reader.warnings().len()),
        ([2000.57, 2001.0], 0)
    );
    assert!(
        reader
            .read("text", &b"1 2"[..], |_| Ok(()))
            .unwrap_err()
            .to_string()
            .contains("cannot join")
    );
}

#[test]
fn data_past_the_declared_end_is_mentioned() {
    let array = npy("'|u1'", "True", "(1, 3)", [1, 2, 3]);
    let warnings = |bytes: &[u8]| read_as::<f64>(bytes, ReadOptions::new()).unwrap().1;
    assert!(
        warnings(&array).is_empty() && warnings(&array.repeat(2))[0].contains("more data follows")
    );
}

#[test]
fn a_wrong_count_of_points_never_passes_in_silence() {
    let rng = &mut hullkit_testkit::Rng::with_seed(1);
    for (format, compressed, len) in
        [(0, false, 90), (0, true, 90), (6, true, 90), (1, true, 50_001), (6, true, 50_000)]
    {
        let mut builder = las::Builder::from((1, 4));
        builder.point_format = las::point::Format::new(format).unwrap();
        builder.point_format.is_compressed = compressed;
        let mut writer =
            las::Writer::new(Cursor::new(Vec::new()), builder.into_header().unwrap()).unwrap();
        for at in 0..len {
            let (x, y, gps_time) = (1e3 * rng.f64(), 1e3 * rng.f64(), (format > 0).then_some(0.0));
            writer
                .write_point(las::Point {
                    x,
                    y,
                    gps_time,
                    is_withheld: at == 7,
                    ..Default::default()
                })
                .unwrap();
        }
        let mut file = writer.into_inner().unwrap().into_inner();
        let mut read = |count: u64| {
            file[247..255].copy_from_slice(&count.to_le_bytes());
            read_as::<f64>(&file, ReadOptions::new())
                .map(|(rows, warnings)| (rows.len() as u64, warnings))
        };
        let (kept, warnings) = read(len).unwrap();
        assert!(
            kept == len - 1 && warnings.len() == 1 && warnings[0].contains("1 withheld point,"),
            "{warnings:?}"
        );
        assert!(read(len - 1).unwrap().1[1].contains(&format!("counts {} points", len - 1)));
        assert_refused(read(len + 1), &[&format!("counts {} points", len + 1)]);
    }
}

/// The bound is far above what the other tests in this process hold, and far below each claim.
#[test]
fn a_header_that_lies_allocates_nothing() {
    let (mut plain, mut packed) =
        (las(0.01, 0.0, false, &[[1.0, 2.0]]), las(0.01, 0.0, true, &[[1.0, 2.0]]));
    plain[107..111].fill(0xff);
    let start = u32::from_le_bytes(packed[96..100].try_into().unwrap()) as usize;
    let table = u64::from_le_bytes(packed[start..start + 8].try_into().unwrap()) as usize;
    packed[table + 4..table + 8].fill(0xff);
    let lies = [
        plain,
        packed,
        npy("'<f8'", "True", "(1000000000000, 2)", [0; 64]),
        [&b"\x93NUMPY\x02\x00"[..], &[0xff; 40]].concat(),
        png([32_000, 32_000], png::ColorType::Rgba, png::BitDepth::Eight, &[]),
    ];
    assert!(lies.iter().all(|lie| points(lie).is_err()));
    assert!(ALLOCATOR.peak_usage() < 200 << 20);
}

fn samples() -> Vec<Vec<u8>> {
    let tables = [
        "Title\n\"id\";x;y\n\"a\r\n\"\"b\";1,5;2\n# c\n;NA;4\n",
        "2 rbox\n2\n1 2\n3e0 4\n",
        "\"x\" \"y\"\n\"1\" 2 3\n",
        "id;wkt\n1;TIN (((0 0, 1 1)))\n2;0101000000000000000000F03F0000000000000040\n",
        "lon\tlat\tnote\n6°34'53.4\"E\t53 00 N\t\"a\n1\t2\tb\"\n",
        WKT,
        GEOJSON,
    ];
    let mask = png([3, 2], png::ColorType::Grayscale, png::BitDepth::Eight, &[0, 255, 0, 9, 0, 0]);
    let (hull, mut parquet) =
        (hullkit::convex_hull(&[[0, 0], [4, 0], [0, 3]]).unwrap(), Vec::new());
    Report::new(vec![Record::exact(Some("a".into()), 3, &hull)])
        .write(Format::Parquet, &mut parquet)
        .unwrap();
    assert_eq!(points(&parquet).map(|all| all.len()), Ok(4));
    let binary = [
        npy("'<i4'", "True", "(2, 2)", [1; 16]),
        las(0.01, 0.0, false, &[[1.0, 2.0]; 3]),
        las(0.01, 0.0, true, &[[1.0, 2.0]; 3]),
        mask,
        parquet,
    ];
    tables.into_iter().map(Vec::from).chain(binary).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn mangled_input_gives_finite_points_or_an_error(
        mut bytes in prop::sample::select(samples()),
        edits in prop::collection::vec((0..4, any::<usize>(), prop_oneof![any::<u8>(), prop::sample::select(&b"\"\r\n,;# \t()[.-e09"[..])]), 1..6),
        form in 0..4_usize,
    ) {
        for (kind, at, byte) in edits {
            let at = at % (bytes.len() + 1);
            match kind {
                0 => bytes.insert(at, byte),
                1 if at < bytes.len() => drop(bytes.remove(at)),
                2 if byte < 64 => bytes.truncate(at),
                _ => bytes.get_mut(at).into_iter().for_each(|old| *old = byte),
            }
        }
        let options = [ReadOptions::new(), ReadOptions::new(), ReadOptions::new().group_by("1"), ReadOptions::new().columns("2", "1")][form].clone();
        match read_as::<f32>(&bytes, options.clone()) {
            Ok((rows, _)) => prop_assert!(rows.iter().all(|row| row.2.iter().all(|value| value.is_finite()))),
            Err(message) => prop_assert!(message.starts_with("file")),
        }
        if let Ok((rows, _)) = read_as::<i64>(&bytes, options) {
            prop_assert!(rows.is_sorted_by(|a, b| a.1 < b.1));
        }
    }
}
