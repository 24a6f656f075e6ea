//! `--shape`, `--max-vertices` and `--pixels`.

use std::f64::consts::PI;

use hullkit::convex_hull;
use serde_json::{Value, json};

use crate::common::hullkit;

const POINTS: &str =
    "radius,x,y\na,1,0\na,7,0\na,8,1\na,8,5\na,7,6\na,1,6\na,0,5\na,0,1\nb,3,3\nc,,\n";

fn shapes(flags: &str) -> Vec<Value> {
    hullkit(&[], &format!("--group-by radius --format json {flags}"), POINTS).json()
}

#[test]
fn a_rectangle_or_a_polygon_stands_in_for_the_hull() {
    for flags in
        ["--shape rectangle", "--max-vertices 4", "--shape hull --max-vertices 4 --type i32"]
    {
        let [octagon, point, empty] = &shapes(flags)[..] else { panic!() };
        assert_eq!(octagon["vertices"], json!([[0, 0], [8, 0], [8, 6], [0, 6]]));
        assert_eq!([&octagon["area"], &octagon["indices"]], [&json!(48.0), &json!([])]);
        assert_eq!([&point["vertices"], &empty["vertices"]], [&json!([[3, 3]]), &json!([])]);
    }
    let table = hullkit(&[], "--shape rectangle --summary", POINTS).out;
    let header = "centre_x,centre_y,angle,points,vertices,area,perimeter,diameter,width";
    assert_eq!(table, format!("{header}\n4.0,3.0,0.0,9,4,48,28,10,6\n"));
    assert_eq!(shapes("--shape hull"), shapes(""));
}

#[test]
fn a_circle_has_its_own_measures_and_a_polygon_around_it() {
    let [circle, point, empty] = &shapes("--shape circle")[..] else { panic!() };
    let number = |name: &str| circle[name].as_f64().unwrap();
    assert_eq!(
        [number("centre_x"), number("centre_y"), number("radius")],
        [4.0, 3.0, 20_f64.sqrt()]
    );
    let polygon: Vec<[f64; 2]> = serde_json::from_value(circle["vertices"].clone()).unwrap();
    let polygon = convex_hull(&polygon).unwrap();
    assert!((number("area") - 20.0 * PI).abs() < 1e-12 && polygon.area() < 20.005 * PI);
    assert!(polygon.contains([8.0, 1.0]) && polygon.contains([4.0, 3.0 + 20_f64.sqrt()]));
    assert_eq!([&point["radius"], &empty["radius"]], [&json!(0.0), &json!(null)]);

    let table = hullkit(&[], "--shape circle --summary --group-by radius --group-by x", POINTS).out;
    assert!(table.starts_with("input_radius,input_x,centre_x,centre_y,radius,points,"));
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    for flags in [
        "--max-vertices 2",
        "--shape circle --max-vertices 8",
        "--shape rectangle --geographic",
        "--max-vertices 8 --approx ach",
        "--shape circle --format indices",
        "--pixels edges",
    ] {
        assert_eq!(hullkit(&[], flags, POINTS).status, Some(2), "{flags}");
    }
    assert!(hullkit(&[], "--pixels corners", POINTS).err.contains("--pixels needs an image"));
    let huge = "x,y\n-1.7e308,-1.7e308\n1.7e308,-1.7e308\n1.7e308,1.7e308\n-1.7e308,1.7e308\n";
    for flags in ["--shape circle", "--max-vertices 3"] {
        assert!(hullkit(&[], flags, huge).err.contains("overflows"));
    }
}
