//! The minimum convex polygon at a percentage.

use hullkit::filter::central_percent;
use hullkit::{Error, Filter, Options};
use hullkit_testkit::corpus::Corpus;
use hullkit_testkit::shapes::Shape;

#[test]
fn all_44_published_wild_boar_areas() {
    let Some(corpus) = Corpus::for_test() else { return };
    let number = |text: &String| text.parse::<f64>().unwrap();
    let (fixes, mut count) = (corpus.table("real/telemetry/puechabon-boar.csv", ','), 0);
    for row in corpus.table("real/telemetry/puechabon-published-mcp-ha.csv", ',') {
        for (name, hectares) in ["Brock", "Calou", "Chou", "Jean"].into_iter().zip(&row[1..]) {
            let points: Vec<_> = fixes
                .iter()
                .filter(|fix| fix[0] == name)
                .map(|fix| [number(&fix[2]), number(&fix[3])])
                .collect();
            let area = Options::new().percent(number(&row[0])).convex_hull(&points).unwrap().area();
            assert!((area / 1e4 - number(hectares)).abs() < 1e-9, "{name} at {} %: {area}", row[0]);
            count += 1;
        }
    }
    assert_eq!(count, 44);
}

#[test]
fn the_count_kept_follows_the_quantile_at_any_scale() {
    let points = Shape::Disk.points(1001, 1);
    for (percent, count) in [(100.0, 1001), (95.0, 951), (99.95, 1000), (2.3, 24), (0.01, 1)] {
        let kept = central_percent(&points, percent).unwrap();
        assert_eq!(kept.indices().len(), count);
        for scale in [2.0_f64.powi(1023), 2.0_f64.powi(-1000)] {
            let scaled: Vec<_> = points.iter().map(|point| point.map(|v| v * scale)).collect();
            assert_eq!(central_percent(&scaled, percent).unwrap().indices(), kept.indices());
        }
        let options = Options::new().percent(percent);
        let expected = kept.reindex(hullkit::convex_hull(&kept).unwrap());
        assert_eq!(options.convex_hull(&points).unwrap(), expected);
        assert_eq!(options.filter(Filter::QuadrantQueues).convex_hull(&points).unwrap(), expected);
    }
}

#[test]
fn ties_stay_and_bad_percentages_are_refused() {
    let far = i64::MAX - 2;
    let square = [[far, far], [far + 2, far], [far + 2, far + 2], [far, far + 2]];
    assert_eq!(central_percent(&square, 10.0).unwrap().indices(), [0, 1, 2, 3]);
    for percent in [0.0, -5.0, 100.1, f64::NAN] {
        assert!(matches!(
            central_percent(&square, percent),
            Err(Error::InvalidArgument { name: "percent", .. })
        ));
    }
}
