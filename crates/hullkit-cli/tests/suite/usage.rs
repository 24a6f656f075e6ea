//! Flags, exit statuses and output files.

use std::fs;
use std::io::Write;

use crate::common::{command, hullkit};
use hullkit::Algorithm;
use hullkit_testkit::shapes::Shape;
use serde_json::json;

const SQUARE: &str = "0 0\n2 0\n1 1\n2 2\n0 2\n1 0\n";

#[test]
fn each_format() {
    for (flags, expected) in [
        ("", "index,x,y\n0,0,0\n1,2,0\n3,2,2\n4,0,2\n"),
        ("- --format indices --collinear keep --threads 1", "0\n5\n1\n3\n4\n"),
        ("--format wkt", "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))\n"),
        (
            "--summary",
            "points,vertices,area,perimeter,diameter,width\n6,4,4,8,2.8284271247461903,2\n",
        ),
        (
            "--group-by 2 --percent 100",
            "group,index,x,y\n0,0,0,0\n0,1,2,0\n1,2,1,1\n2,4,0,2\n2,3,2,2\n",
        ),
    ] {
        let outcome = hullkit(&[], flags, SQUARE);
        assert_eq!((outcome.status, &outcome.out[..], &outcome.err[..]), (Some(0), expected, ""));
    }
    let expected = json!({"group": null, "points": 6, "indices": [0, 1, 3, 4], "vertices": [[0, 0], [2, 0], [2, 2], [0, 2]], "area": 4.0, "perimeter": 8.0});
    assert_eq!(hullkit(&[], "--format json", SQUARE).json(), [expected]);
    assert_eq!(hullkit(&[], "--format json", "").json()[0]["points"], 0);
    assert_eq!(
        hullkit(&[], "--format json --group-by g", "g,x,y\na,,\nb,1,2\nc,NA,1\n").json().len(),
        3
    );
}

/// Long enough that the held points are cut down along the way.
#[test]
fn every_algorithm_and_approximation() {
    let points = Shape::DenseGrid.points(20_000, 1);
    let text: String = points.iter().map(|[x, y]| format!("{x} {y} 7\n")).collect();
    let expected = hullkit::convex_hull(&points).unwrap();
    for algorithm in Algorithm::ALL {
        let hulls = hullkit(
            &[],
            &format!("--algorithm {algorithm} --type i32 --format json --group-by 3"),
            &text,
        )
        .json();
        assert_eq!(hulls[0]["indices"], json!(expected.indices()));
    }
    for method in ["ach", "bch"] {
        let hull = &hullkit(&[], &format!("--approx {method} --sectors 256 --format json"), &text)
            .json()[0];
        assert!(
            (hull["area"].as_f64().unwrap() / expected.area() - 1.0).abs() < 0.02
                && hull["indices"] == json!([])
        );
    }
}

#[test]
fn bad_usage_is_status_2_and_bad_input_status_1() {
    for (flags, input, status, cause) in [
        ("--algorithm rank", SQUARE, 2, "--type"),
        ("--approx ach --sectors 2", SQUARE, 2, "3..=65536"),
        ("--sectors 9", SQUARE, 2, "--approx"),
        ("--approx ach --format indices", SQUARE, 2, "no indices"),
        ("--percent 0", SQUARE, 2, "above 0"),
        ("--x 1", SQUARE, 2, "--y"),
        ("--threads 0", SQUARE, 2, "from 1"),
        ("--summary --format svg", SQUARE, 2, "csv, json or parquet"),
        ("-o hull.xlsx", SQUARE, 2, ".xlsx"),
        ("", "0 0\n1 one\n", 1, "standard input, line 2, column 2: \"one\""),
        ("--strict", "0 0\nNaN 1\n", 1, "line 2"),
        ("no-such-file.csv", "", 1, "cannot open no-such-file.csv"),
        ("-o no/such/folder.csv", SQUARE, 1, "folder does not exist"),
        ("--algorithm rank --type i32", "0 0\n2000000000 2000000000\n", 1, "over the limit"),
    ] {
        let outcome = hullkit(&[], flags, input);
        assert!(
            outcome.status == Some(status) && outcome.out.is_empty() && outcome.err.contains(cause),
            "{flags}: {}",
            outcome.err
        );
    }
}

#[test]
fn several_files_are_one_set_and_the_output_is_replaced_only_on_success() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, output] =
        ["a.csv", "b.wkt", "hull.IDX"].map(|name| folder.path().join(name));
    fs::write(&first, "y,x\n0,0\nNA,1\n").unwrap();
    fs::write(&second, "LINESTRING (4 0, 1 1)").unwrap();
    fs::write(&output, "old").unwrap();

    let files = [&*first, &second, "-".as_ref(), "-o".as_ref(), &output];
    assert_eq!(hullkit(&files, "", "0 oops").status, Some(1));
    assert_eq!(fs::read_to_string(&output).unwrap(), "old");
    assert_eq!(hullkit(&files, "", "0 4").status, Some(0));
    assert_eq!(fs::read_to_string(&output).unwrap(), "0\n2\n4\n");
    assert_eq!(hullkit(&[&first, "-o".as_ref(), &first], "", "").status, Some(2));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&[], "").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(SQUARE.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn help_completions_and_the_demo() {
    assert!(hullkit(&[], "--help", "").out.contains("Examples:"));
    assert!(hullkit(&[], "--completions bash", "").out.contains("--group-by"));
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("demo.svg");
    assert!(hullkit(&["-o".as_ref(), &picture], "--demo", "").out.contains("area 3.141"));
    assert!(fs::read_to_string(picture).unwrap().contains("10000000 points"));
}
