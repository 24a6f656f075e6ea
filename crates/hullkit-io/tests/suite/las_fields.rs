//! LAS fields as keys and conditions, in files that the `las` crate writes.

use std::io::Cursor;

use hullkit_io::ReadOptions;
use las::point::{Classification, Format};

use crate::common::{assert_refused, read_as};

/// The description of an extra field, with its value for none and its scale.
fn descriptor(name: &str, code: u8, options: u8, no_data: i64, scale: f64) -> Vec<u8> {
    let mut bytes = vec![0; 192];
    (bytes[2], bytes[3]) = (code, options);
    bytes[4..4 + name.len()].copy_from_slice(name.as_bytes());
    bytes[40..48].copy_from_slice(&no_data.to_le_bytes());
    bytes[112..120].copy_from_slice(&scale.to_le_bytes());
    bytes
}

fn file(format: u8, is_compressed: bool) -> Vec<u8> {
    let mut builder = las::Builder::from((1, 4));
    builder.point_format = Format { extra_bytes: 9, is_compressed, ..Format::new(format).unwrap() };
    let data = [
        descriptor("", 0, 3, 0, 0.0),
        descriptor("treeID", 6, 1, -1, 0.0),
        descriptor("height", 4, 8, 0, 0.1),
    ];
    builder.vlrs.push(las::Vlr {
        user_id: "LASF_Spec".into(),
        record_id: 4,
        data: data.concat(),
        ..Default::default()
    });
    let format = builder.point_format;
    let mut writer =
        las::Writer::new(Cursor::new(Vec::new()), builder.into_header().unwrap()).unwrap();
    for (tree, class) in [(-70_000_i32, Classification::Building), (-1, Classification::Ground)] {
        let point = las::Point {
            z: -1.234,
            intensity: 513,
            return_number: 2,
            number_of_returns: 5,
            is_withheld: true,
            is_edge_of_flight_line: true,
            classification: class,
            user_data: 200,
            point_source_id: 40_000,
            gps_time: format.has_gps_time.then_some(12.5),
            color: format.has_color.then_some(las::Color::new(1, 2, 300)),
            nir: format.has_nir.then_some(77),
            extra_bytes: [&[9; 3][..], &tree.to_le_bytes(), &(-3_i16).to_le_bytes()].concat(),
            ..Default::default()
        };
        writer.write_point(point).unwrap();
    }
    writer.into_inner().unwrap().into_inner()
}

#[test]
fn every_field_of_every_format() {
    for (format, is_compressed) in
        [(0, false), (1, true), (2, false), (3, false), (6, false), (7, true), (8, false)]
    {
        let (file, has) = (file(format, is_compressed), Format::new(format).unwrap());
        let mut fields = vec![
            ("Z", "-1.234"),
            ("intensity", "513"),
            ("ReturnNumber", "2"),
            ("number of returns", "5"),
            ("key_point", "0"),
            ("withheld", "1"),
            ("edge_of_flight_line", "1"),
            ("classification", "6"),
            ("user_data", "200"),
            ("PointSourceId", "40000"),
            ("treeID", "-70000"),
            ("height", "-0.3"),
        ];
        fields.extend(has.has_gps_time.then_some(("gps_time", "12.5")));
        fields.extend(has.has_color.then_some(("blue", "300")));
        fields.extend(has.has_nir.then_some(("nir", "77")));
        for (name, value) in fields {
            let rows =
                read_as::<i32>(&file, ReadOptions::new().group_by(name).only("withheld", "1"))
                    .unwrap()
                    .0;
            assert_eq!(rows[0].0, value, "{name} in format {format}");
        }
        let ground = ReadOptions::new()
            .only("classification", "2")
            .only("withheld", "0")
            .only("withheld", "1")
            .group_by("treeID");
        assert_eq!(read_as::<i32>(&file, ground).unwrap().0, [(String::new(), 1, [0, 0])]);
        let unknown = read_as::<i32>(&file, ReadOptions::new().group_by("crown"));
        assert_refused(unknown, &["\"crown\" names no field", "\"treeID\""]);
    }
}
