//! `--geographic`.

use serde_json::{Value, json};

use crate::common::hullkit;

const FIJI: &str = "lon,lat\n179.5,-17\n-179.5,-17\n-179.5,-16\n179.5,-16\n";

#[test]
fn a_hull_across_180_is_cut_in_two_and_has_no_width() {
    let drawn: Value =
        serde_json::from_str(&hullkit(&[], "--geographic --format geojson", FIJI).out).unwrap();
    let geometry = &drawn["features"][0]["geometry"];
    assert_eq!(
        (&geometry["type"], geometry["coordinates"].as_array().unwrap().len()),
        (&json!("MultiPolygon"), 2)
    );
    assert!(hullkit(&[], "--geographic --format wkt", FIJI).out.starts_with("MULTIPOLYGON ((("));
    let summary = hullkit(&[], "--geographic --summary", FIJI);
    assert!(
        summary.out.contains("\n4,4,11815019")
            && summary.out.ends_with(",\n")
            && summary.err.is_empty(),
        "{}",
        summary.out
    );
    assert!(hullkit(&[], "", FIJI).err.contains("180°"));
}

#[test]
fn a_group_that_fits_no_hemisphere_is_named_and_the_others_are_written() {
    let table = "who,x,y\ntern,0,0\nwren,5,52\ntern,120,0\ntern,240,0\n";
    let outcome = hullkit(&[], "--geographic --group-by who --summary", table);
    assert!(outcome.out.ends_with("tern,3,0,,,,\nwren,1,1,0,0,0,\n"), "{}", outcome.out);
    assert!(
        outcome.status == Some(1)
            && outcome.err.contains("\"tern\"")
            && outcome.err.contains("hemisphere")
    );
    let alone = hullkit(&[], "--geographic --where who=tern", table);
    assert_eq!((alone.status, &alone.out[..]), (Some(1), ""));
}

#[test]
fn what_is_not_degrees_is_refused() {
    for (input, words) in [
        ("x,y\n1,2\n37,-122\n", "line 3: the point has the latitude -122"),
        ("MULTIPOINT (1 2, 37 -122)", "index 1 has the latitude -122"),
        ("SRID=28992;POINT (1 2)", "EPSG:28992"),
    ] {
        let outcome = hullkit(&[], "--geographic", input);
        assert!(outcome.status == Some(1) && outcome.err.contains(words), "{}", outcome.err);
    }
}

#[test]
fn the_map_has_a_scale_and_areas_and_keeps_names_as_text() {
    let table = "who,lon,lat\n<b>,6,53\n<b>,6.01,53\n<b>,6,53.01\n";
    let map = hullkit(&[], "--geographic --group-by who --format svg", table).out;
    assert!(map.contains(">&lt;b&gt;: 37.36 ha<") && map.contains(">200 m<"), "{map}");
}
