//! The binary on real files.

use crate::common::hullkit;
use hullkit::Collinear;
use hullkit_testkit::corpus::{Corpus, wkt_points};
use hullkit_testkit::oracle;
use serde_json::{Value, json};

#[track_caller]
fn assert_size(hull: &Value, points: &str, vertices: &str, area: f64) {
    assert_eq!([hull["points"].to_string(), hull["vertices"].to_string()], [points, vertices]);
    assert!((hull["area"].as_f64().unwrap() / area - 1.0).abs() < 1e-9, "{hull}");
}

#[test]
fn every_row_of_the_expected_table() {
    let Some(corpus) = Corpus::for_test() else { return };
    let summary = |file: &str, flags: &str| {
        hullkit(
            &[&corpus.path(&format!("real/{file}"))],
            &format!("{flags} --summary --format json"),
            "",
        )
    };
    let rows = corpus.table("real/EXPECTED.tsv", '\t');
    assert_eq!(rows.len(), 15);
    for row in rows {
        let flags = match &row[1][..] {
            "xy" | "all" => "",
            "raw integer XY" => "--type i32",
            _ if row[0].contains("boar") => "--group-by name",
            _ => "--group-by individual-local-identifier",
        };
        let outcome = summary(&row[0], flags);
        let hull = outcome
            .json()
            .into_iter()
            .find(|hull| hull["group"].is_null() || hull["group"] == row[1])
            .unwrap();
        assert_size(&hull, &row[2], &row[3], row[4].parse().unwrap());
        assert_eq!(
            outcome.err.matches("square degrees").count(),
            usize::from(row[0].contains("ASSEN"))
        );
    }
    assert_size(&summary("images/horse.png", "").json()[0], "43412", "29", 83263.5);
    assert_size(&summary("lidar/autzen_trim.laz", "").json()[0], "110000", "29", 558832.7247);

    let tile = std::fs::read(corpus.path("real/lidar/autzen_trim.laz")).unwrap();
    assert_eq!(
        hullkit(&[], "", tile).out,
        hullkit(&[&corpus.path("real/lidar/autzen_trim.xyz")], "", "").out
    );
}

#[test]
fn the_bug_reports() {
    let Some(corpus) = Corpus::for_test() else { return };
    let rows = corpus.table("cases/INDEX.tsv", '\t');
    assert_eq!(rows.len(), 17);
    for row in rows {
        let found = hullkit(
            &[&corpus.path(&format!("cases/{}.txt", row[0]))],
            &format!("--format indices --type {}", row[1]),
            "",
        );
        assert_eq!(
            found.out,
            corpus.text(&format!("cases/{}.idx", row[0])),
            "{}: {}",
            row[0],
            found.err
        );
    }
}

#[test]
fn the_wkt_of_geo() {
    let Some(corpus) = Corpus::for_test() else { return };
    for name in [
        "east_baton_rouge",
        "louisiana",
        "nl_plots_epsg_28992",
        "nl_zones",
        "norway_main",
        "poly1",
        "poly2",
    ] {
        let file = format!("public/geo/{name}.wkt");
        let (points, hull) = (
            wkt_points(&corpus.text(&file)),
            &hullkit(&[&corpus.path(&file)], "--format json", "").json()[0],
        );
        let expected = oracle::as_hull(&points, Collinear::Drop);
        assert_eq!(
            (&hull["indices"], &hull["points"]),
            (&json!(expected.indices()), &json!(points.len()))
        );
    }
}

#[test]
fn the_boars_published_ranges() {
    let Some(corpus) = Corpus::for_test() else { return };
    let table = hullkit(
        &[&corpus.path("real/telemetry/puechabon-boar.csv")],
        "--group-by name --percent 95 --summary",
        "",
    )
    .out;
    let ranges: Vec<_> = table
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>())
        .map(|row| [row[0], row[3]].join(" "))
        .collect();
    assert_eq!(
        ranges,
        ["group area", "Brock 226467", "Calou 416881.5", "Chou 719320.5", "Jean 558841.5"]
    );
}
